package org.phdmd.solvers;

import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.data.Experiment;

/** A seeded experiment on a known system, as a test rig would log it. */
public record Rig(Random random, PortHamiltonianSystem truth, double step) {
  /**
   * A random damped system of n states and m ports, with a step that is a tenth of its fastest time
   * scale.
   */
  public static Rig of(long seed, int n, int m) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    PortHamiltonianSystem truth = Cases.system(random, n, m);
    return new Rig(
        random,
        truth,
        0.1 / Analysis.of(truth).poles().stream().mapToDouble(Complex::norm).max().orElseThrow());
  }

  /**
   * Random levels that last for five samples, from a random state, under that sampling and a delay
   * of so many steps.
   */
  public Trajectory steps(int samples, Sampling sampling, double delay) {
    Matrix levels = Cases.gaussian(random, truth.inputCount(), samples / 5 + 1);
    return run(
        Vectors.of(samples, k -> k * step),
        Matrix.of(levels.rows(), samples, (i, k) -> levels.get(i, k / 5)),
        Model.of(truth).withSampling(sampling).withDelay(delay * step));
  }

  /** Twelve sines up to beyond the fastest pole, sampled from the continuous response. */
  public Trajectory sines(double[] times) {
    Matrix phases = Cases.gaussian(random, truth.inputCount(), 12).times(10);
    return run(
        times,
        Matrix.of(
            phases.rows(),
            times.length,
            (i, k) ->
                IntStream.range(0, 12)
                    .mapToDouble(
                        j ->
                            Math.sin(
                                0.15 / step * Math.pow(0.72, j + 0.4 * i) * times[k]
                                    + phases.get(i, j)))
                    .sum()),
        Model.of(truth).withSampling(Sampling.CONTINUOUS));
  }

  public Trajectory sines(int samples) {
    return sines(Vectors.of(samples, k -> k * step));
  }

  private Trajectory run(double[] times, Matrix inputs, Model model) {
    return new Simulator(model)
        .simulate(times, inputs, Cases.gaussian(random, truth.order(), 1).times(0.3).column(0));
  }

  /**
   * With white noise of that share of each signal's size, and three times as much on every other
   * one.
   */
  public Trajectory noisy(Trajectory clean, double share) {
    UnaryOperator<Matrix> measure =
        signals -> {
          double[] norms = signals.rowNorms();
          return signals.plus(
              Cases.gaussian(random, signals.rows(), signals.columns())
                  .scaleRows(
                      Vectors.of(
                          norms.length,
                          i -> share * (1 + i % 2 * 2) * norms[i] / Math.sqrt(signals.columns()))));
        };
    return Trajectory.of(
        clean.times(),
        measure.apply(clean.states()),
        clean.inputs(),
        measure.apply(clean.outputs()));
  }

  public Experiment experiment(Trajectory... runs) {
    return Experiment.of(Dataset.of(runs)).withTruth(truth);
  }

  public double error(Model model) {
    return Analysis.of(model.system()).h2Error(Analysis.of(truth)).orElseThrow().value();
  }
}
