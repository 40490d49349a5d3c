package org.phdmd.solvers.internal.ports;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.CascadePorts;
import org.phdmd.solvers.internal.cascade.Cost;
import org.phdmd.solvers.internal.cascade.FreePorts;
import org.phdmd.solvers.internal.optimize.DampedFactor;

/** Adds a real pole or a pair to a model, where the linearised error promises most. */
final class PoleAddition {
  /** The real poles that are tried lie this factor apart. */
  private static final double SPACING = 4;

  /** A new passive state gets this drive, since with none the search would start on a saddle. */
  private static final double FIRST_DRIVE = 0.02;

  /** The damping with which a pole's gain is predicted, relative to the diagonal of JᵀJ. */
  private static final double DAMPING = 1e-7;

  /** Pairs are tried up to this factor beyond the present poles. */
  private static final double BEYOND = 2;

  /** The pairs lie this far apart in the logarithm of their frequency, up to the count below. */
  private static final double PAIR_SPACING = 0.25;

  private static final int MOST_PAIRS = 12;

  private PoleAddition() {}

  /** Adds the best real pole among the time scales between the step and the duration. */
  static PortEstimate byRealPole(PortEstimate smaller) {
    PortRecords records = smaller.records();
    return by(
        smaller,
        DoubleStream.iterate(
                records.nyquist() / 2, rate -> rate > 1 / records.duration, rate -> rate / SPACING)
            .mapToObj(rate -> new Complex(-rate))
            .toList());
  }

  /** A model of one state with those ports, and with the conditions and the noise of another. */
  static PortEstimate firstPole(PortEstimate like, CascadePorts ports) {
    PortEstimate first =
        byRealPole(
            SimulatedEstimate.start(like.records(), like.hypothesis(), Cascade.empty(ports)));
    return like instanceof SimulatedEstimate
        ? first
        : like.refitted(like.records(), like.hypothesis(), first.cascade);
  }

  /** Adds the best resonance across the band of the model's poles. */
  static PortEstimate byPair(PortEstimate smaller) {
    DoubleSummaryStatistics moduli =
        smaller.cascade.poles().stream().mapToDouble(Complex::norm).summaryStatistics();
    double high = Math.min(smaller.records().nyquist(), BEYOND * moduli.getMax());
    double low = Math.min(high, Math.max(1 / smaller.records().duration, moduli.getMin())) / BEYOND;
    int count = (int) Math.min(MOST_PAIRS, 2 + Math.log(high / low) / PAIR_SPACING);
    double damping = Math.min(0.7, Math.log(high / low) / (count - 1) / 2);
    return by(
        smaller,
        Arrays.stream(Vectors.logarithmic(low, high, count))
            .mapToObj(
                size -> new Complex(-damping, Math.sqrt(1 - damping * damping)).multiply(size))
            .toList());
  }

  /** Adds the best of these poles, where each pair is given by its upper pole. */
  private static PortEstimate by(PortEstimate smaller, List<Complex> poles) {
    List<Complex> both =
        poles.stream()
            .flatMap(
                pole ->
                    pole.getImaginary() == 0 ? Stream.of(pole) : Stream.of(pole, pole.conjugate()))
            .toList();
    FilteredRecords data =
        new FilteredRecords(
            smaller.records(),
            smaller.hypothesis(),
            FilterBank.around(smaller.cascade.poles(), both, smaller.records()));
    SimulationCost cost = new SimulationCost(data, smaller.weights(), 1);
    int width = smaller.cascade.ports().width();
    double drive =
        smaller.cascade.ports() instanceof FreePorts
            ? 0
            : FIRST_DRIVE * Math.min(1, smaller.error());
    List<Cascade> grown = new ArrayList<>();
    for (Complex pole : poles) {
      for (int column = 0; column < width; column++) {
        grown.add(smaller.cascade.grown(pole, Matrix.identity(width).column(column), drive));
      }
    }
    Cascade best = Best.of(grown, each -> predicted(cost, each)).orElseThrow();
    return smaller instanceof SimulatedEstimate
        ? SimulationSearch.linear(new SimulatedEstimate(data, best, smaller.weights()))
        : smaller.refitted(smaller.records(), smaller.hypothesis(), best);
  }

  private static double predicted(SimulationCost cost, Cascade at) {
    Cost.Linearisation here = cost.linearise(at);
    return cost.value(at)
        - DampedFactor.of(here.hessian(), DAMPING)
            .map(factor -> Math.pow(factor.solveLower(here.gradient()).norm(), 2))
            .orElse(0.0);
  }
}
