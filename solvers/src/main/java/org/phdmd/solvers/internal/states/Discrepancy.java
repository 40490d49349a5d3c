package org.phdmd.solvers.internal.states;

import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import org.hipparchus.complex.Complex;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.Norm;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Sampling;

/**
 * How far a model is from a better one.
 *
 * @param h2 relative, in the H2 norm; empty if that is not finite, or the model is discrete
 * @param horizon as {@link Uncertainty#horizonError}
 * @param poles the largest shift of a pole that the record can show, relative to its modulus
 * @param midpointShift by how much the midpoint rule would shift the better model's poles, likewise
 */
record Discrepancy(OptionalDouble h2, double horizon, double poles, double midpointShift) {
  /** A pole counts if its standard error is below this share of its modulus. */
  private static final double KNOWN_POLE = 0.05;

  static Discrepancy of(
      LtiSystem model, LtiSystem better, Uncertainty ofBetter, Measurements data) {
    List<Complex> own = poles(model);
    double rate = 1 / data.duration();
    double shift = 0;
    double peak = 0;
    double midpointShift = 0;
    for (Uncertainty.Pole known : ofBetter.poles()) {
      Complex pole = known.location();
      double distance = nearest(pole, own).subtract(pole).norm();
      double error = Math.hypot(known.frequencyError(), known.frequency() * known.dampingError());
      peak = Math.max(peak, distance / (Math.abs(pole.getReal()) + rate));
      if (error < KNOWN_POLE * known.frequency()) {
        shift = Math.max(shift, Math.max(0, distance - 2 * error) / (known.frequency() + rate));
        midpointShift = Math.max(midpointShift, Math.pow(known.frequency() * data.step(), 2) / 12);
      }
    }
    if (model.isDiscrete() || model.inputCount() == 0 || model.outputCount() == 0) {
      return new Discrepancy(OptionalDouble.empty(), peak, shift, midpointShift);
    }
    double growth =
        Math.max(0, poles(better).stream().mapToDouble(Complex::getReal).max().orElse(0));
    return new Discrepancy(
        distance(model, better, 0),
        distance(model, better, growth + rate).orElse(Double.POSITIVE_INFINITY),
        shift,
        midpointShift);
  }

  /** The discrepancy of the most likely model, which only the midpoint rule can have shifted. */
  static Discrepancy ofMostLikely(Model model, Uncertainty own, Measurements data) {
    double midpointShift = of(model.system(), model.system(), own, data).midpointShift;
    return new Discrepancy(
        OptionalDouble.of(0),
        0,
        model.sampling() == Sampling.MIDPOINT ? midpointShift : 0,
        midpointShift);
  }

  private static OptionalDouble distance(LtiSystem model, LtiSystem better, double shift) {
    return Analysis.of(model.damped(shift)).h2Error(Analysis.of(better.damped(shift))).stream()
        .mapToDouble(Norm::value)
        .findFirst();
  }

  /** The poles in continuous time. */
  static List<Complex> poles(LtiSystem system) {
    return Analysis.of(system).poles().stream()
        .map(pole -> system.isDiscrete() ? pole.log().divide(system.step()) : pole)
        .filter(Complex::isFinite)
        .toList();
  }

  private static Complex nearest(Complex pole, List<Complex> others) {
    return others.stream()
        .min(Comparator.comparingDouble(other -> other.subtract(pole).norm()))
        .orElse(Complex.ZERO);
  }

  /** The model's poles. Each error includes its distance from the better model's nearest pole. */
  static List<Uncertainty.Pole> withErrors(LtiSystem model, Uncertainty ofBetter, double scale) {
    return poles(model).stream()
        .filter(pole -> pole.getImaginary() >= 0)
        .map(
            pole -> {
              Uncertainty.Pole near =
                  ofBetter.poles().stream()
                      .min(
                          Comparator.comparingDouble(
                              other -> other.location().subtract(pole).norm()))
                      .orElseThrow();
              double damping = pole.norm() == 0 ? 1 : -pole.getReal() / pole.norm();
              return new Uncertainty.Pole(
                  pole.norm(),
                  damping,
                  Math.hypot(scale * near.frequencyError(), pole.norm() - near.frequency()),
                  Math.hypot(scale * near.dampingError(), damping - near.damping()));
            })
        .sorted(Comparator.comparingDouble(Uncertainty.Pole::frequency))
        .toList();
  }
}
