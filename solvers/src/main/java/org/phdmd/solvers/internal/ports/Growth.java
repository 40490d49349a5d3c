package org.phdmd.solvers.internal.ports;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.Cost;
import org.phdmd.solvers.internal.cascade.FreePorts;
import org.phdmd.solvers.internal.likelihood.DampedFactor;

/** Starts with one more real pole or pair, where the linearised error promises most. */
final class Growth {
  /** The real poles that are tried lie this factor apart. */
  private static final double SPACING = 4;

  /** A new passive state is driven this much, since without any drive it would sit on a saddle. */
  private static final double FIRST_DRIVE = 0.02;

  /** The damping of the step that is foreseen, relative to the diagonal of JᵀJ. */
  private static final double DAMPING = 1e-7;

  /**
   * Pairs are tried up to this factor beyond the poles, this far apart in their logarithm, and at
   * most so many.
   */
  private static final double BEYOND = 2;

  private static final double PAIR_SPACING = 0.25;
  private static final int MOST_PAIRS = 12;

  private Growth() {}

  /** From the time scales between the step and the duration. */
  static PortEstimate byRealPole(PortEstimate smaller) {
    PortRecords records = smaller.records();
    return by(
        smaller,
        DoubleStream.iterate(
                records.nyquist() / 2, rate -> rate > 1 / records.duration, rate -> rate / SPACING)
            .mapToObj(rate -> new Complex(-rate))
            .toList());
  }

  /** From resonances across the band of the poles that it has. */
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

  /** By one of these, where each pair is given by its upper pole. */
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
    Cascade best =
        poles.stream()
            .flatMap(
                pole ->
                    IntStream.range(0, width)
                        .mapToObj(
                            column ->
                                smaller.cascade.grown(
                                    pole, Vectors.of(width, j -> j == column ? 1 : 0), drive)))
            .map(grown -> Map.entry(grown, foreseen(cost, grown)))
            .min(Map.Entry.comparingByValue())
            .orElseThrow()
            .getKey();
    return SimulationSearch.linear(new PortEstimate(data, best, smaller.weights()));
  }

  private static double foreseen(SimulationCost cost, Cascade at) {
    Cost.Linearisation here = cost.linearise(at);
    return cost.value(at)
        - DampedFactor.of(here.curvature(), DAMPING)
            .map(factor -> Math.pow(factor.whiten(here.slope()).norm(), 2))
            .orElse(0.0);
  }
}
