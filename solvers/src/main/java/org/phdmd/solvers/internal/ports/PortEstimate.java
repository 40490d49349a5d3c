package org.phdmd.solvers.internal.ports;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.system.Surroundings;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.CascadeSensitivity;
import org.phdmd.solvers.internal.cascade.Signals;
import org.phdmd.solvers.internal.cascade.Structure;
import org.phdmd.solvers.internal.noise.Prediction;
import org.phdmd.solvers.internal.selection.Hypothesis;
import org.phdmd.solvers.internal.statistics.Comparison;
import org.phdmd.solvers.internal.statistics.Residuals;

/** A model of the ports under one hypothesis, with its errors on the records. Immutable. */
abstract sealed class PortEstimate permits SimulatedEstimate, PredictedEstimate {
  /** The least noise of an output relative to the noisiest, which bounds the weights. */
  private static final double LEAST_NOISE_RATIO = 1e-3;

  /** Relative noise below this is round-off. */
  private static final double ROUND_OFF = 1e-13;

  /** A relative error below this comes from the arithmetic, and says nothing of the system. */
  private static final double NEGLIGIBLE = 1e-10;

  /** The error of interpolating a smooth input is negligible too, up to this size. */
  private static final double MOST_INTERPOLATION = 1e-4;

  /** A pole counts as undamped if it decays by less than this over the records. */
  private static final double UNDAMPED = 1e-4;

  /** A search only creeps towards an undamped pole, and stops at about this error. */
  private static final double NEGLIGIBLE_UNDAMPED = 1e-7;

  /** A lead of this χ² cannot be made up for by having fewer unknowns. */
  private static final double DECISIVE_GAIN = 300;

  final Cascade cascade;
  private final PortRecords records;
  private final Hypothesis hypothesis;

  PortEstimate(PortRecords records, Hypothesis hypothesis, Cascade cascade) {
    this.records = records;
    this.hypothesis = hypothesis;
    this.cascade = cascade;
  }

  /**
   * A start with the same kind of noise, and with the cascade's linear unknowns at their optimum.
   */
  abstract PortEstimate refitted(PortRecords others, Hypothesis under, Cascade other);

  abstract PortSearch search();

  /**
   * Each output's root mean square error over its deviation. A noise model predicts a part of it.
   */
  abstract double[] errors();

  /** As {@link #score()}, where a relative error below the least counts as that. */
  abstract double score(double least);

  abstract Residuals residuals();

  /** The offsets of the scaled outputs and sensors, as a column; empty without offsets. */
  abstract Matrix offsets();

  /** JᵀJ of the cascade's unknowns, with all others eliminated. */
  abstract Matrix hessian();

  /** The same model as a predictor of the samples that count. */
  abstract Prediction<PortPlant> prediction();

  PortRecords records() {
    return records;
  }

  Hypothesis hypothesis() {
    return hypothesis;
  }

  int order() {
    return cascade.order();
  }

  Signals signals() {
    return cascade.ports().signals();
  }

  private double negligible() {
    if (cascade.poles().stream()
        .anyMatch(pole -> -pole.getReal() * records().duration < UNDAMPED)) {
      return Math.max(NEGLIGIBLE_UNDAMPED, interpolationError());
    }
    return Math.max(NEGLIGIBLE, interpolationError());
  }

  private double interpolationError() {
    DoubleStream errors = records().inputs.stream().mapToDouble(SignalSummary::interpolationError);
    boolean smooth = hypothesis().sampling() == Sampling.CONTINUOUS;
    return smooth ? Math.min(MOST_INTERPOLATION, errors.max().orElseThrow()) : 0;
  }

  double noise(int output, double least) {
    double[] errors = errors();
    return Math.hypot(errors[output], Math.max(least, LEAST_NOISE_RATIO * Vectors.maxAbs(errors)));
  }

  double[] weights() {
    return Vectors.of(errors().length, i -> 1 / (noise(i, ROUND_OFF) * records().deviation(i)));
  }

  /** −2·log of the likelihood and of the prior, up to a constant. */
  double score() {
    return score(ROUND_OFF);
  }

  /** A score above which another estimate is surely worse than this one, however much simpler. */
  double scoreLimit() {
    return score(negligible()) + DECISIVE_GAIN * residuals().inflation();
  }

  /** How much better it is than a simpler model, by the geometric mean of the outputs' errors. */
  Comparison against(PortEstimate simpler) {
    double least = Math.max(negligible(), simpler.negligible());
    double gain = (simpler.score(least) - score(least)) / residuals().inflation();
    return new Comparison(gain, simpler.typicalError(), typicalError(), residuals());
  }

  /** The root mean square of the ports' residuals, each over its output's standard deviation. */
  double error() {
    return Vectors.norm(Arrays.copyOf(errors(), signals().outputs()))
        / Math.sqrt(signals().outputs());
  }

  /** The geometric mean of the relative errors of all outputs and sensors. */
  double typicalError() {
    return Math.exp(
        IntStream.range(0, errors().length)
            .mapToDouble(i -> Math.log(noise(i, negligible())))
            .average()
            .orElseThrow());
  }

  boolean isExact() {
    return Vectors.maxAbs(errors()) < negligible();
  }

  CascadeSensitivity sensitivity() {
    Matrix units =
        Matrix.of(
            signals().outputs(),
            signals().inputs(),
            (i, j) -> records().inputScales[j] / records().outputScales[i]);
    return new CascadeSensitivity(cascade, hessian(), residuals().inflation(), units, 1);
  }

  /** The model in the units of the data. */
  Model model() {
    int n = order();
    int m = signals().inputs();
    int p = signals().outputs();
    double[] in = records().inputScales;
    double[] out = Vectors.reciprocals(records().outputScales);
    LtiSystem whole = cascade.whole();
    Matrix b = whole.b().scaleColumns(in);
    Matrix c = whole.c().scaleRows(out);
    Matrix d = whole.d().scaleColumns(in).scaleRows(out);
    LtiSystem system =
        LtiSystem.of(whole.a(), b.columnRange(0, m), c.rowRange(0, p), d.block(0, p, 0, m));
    if (cascade.system() instanceof PortHamiltonianSystem port) {
      system = Structure.scaled(port, Vectors.of(n + m, i -> i < n ? 1 : in[i - n]));
    }
    Matrix direct = hypothesis().offsets() ? Matrix.beside(d, offsets().scaleRows(out)) : d;
    return Model.of(system)
        .withSurroundings(
            Surroundings.of(
                Matrix.beside(
                    b.columnRange(m, in.length), Matrix.zeros(n, direct.columns() - in.length)),
                direct.block(0, p, m, direct.columns()),
                Matrix.beside(c, direct).rowRange(p, out.length),
                hypothesis().offsets()))
        .withSampling(hypothesis().sampling())
        .withDelay(hypothesis().delay())
        .withOutputForm(records().form)
        .withInternalStates();
  }
}
