package org.phdmd.solvers.internal.energy;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.data.CompressedData;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.TrainingData;
import org.phdmd.solvers.internal.Decline;

/**
 * An energy for data that come without one. The unconstrained model (A, B, C, D) is fitted first. H
 * is then the positive definite matrix that brings sym([−HA −HB; C D]) nearest to the semidefinite
 * cone, in a norm weighted by the data. The ports determine its scale. All is done on signals
 * scaled to norm 1, so that units do not matter.
 */
public record LearnedEnergy(Hamiltonian hamiltonian, Optional<Diagnostic> warning) {
  /** The largest order at which H is learned, since a step of the search costs O(n⁶). */
  public static final int LARGEST_ORDER = 50;

  /** Signals that are dependent to within this, each scaled to norm 1, do not determine a model. */
  private static final double DEPENDENT = 1e-11;

  /** A system is active if, even under the best H, it creates this share of ‖u‖·‖y‖ in energy. */
  private static final double ACTIVE = 0.05;

  /** H is learned from data that are smoothed over this many columns, if they are long enough. */
  private static final int SMOOTHING = 21;

  public static LearnedEnergy of(
      TrainingData training, DataOptions options, boolean noFeedthrough) {
    return of(training, options, noFeedthrough, null);
  }

  /** The energy for a given model with E = I, which is better than the least-squares fit. */
  public static LearnedEnergy of(TrainingData training, LtiSystem model, boolean noFeedthrough) {
    return of(
        training,
        new DataOptions(),
        noFeedthrough,
        Matrix.blocks(
            model.a(), model.b(), model.c().times(-1), model.d().times(noFeedthrough ? 0 : -1)));
  }

  private static LearnedEnergy of(
      TrainingData training, DataOptions options, boolean noFeedthrough, @Nullable Matrix known) {
    int n = training.order();
    int m = training.inputCount();
    if (m == 0) {
      throw new DeclinedException(
          "without ports the data do not determine an energy, since any multiple of H fits them as"
              + " well; give H");
    }
    if (n > LARGEST_ORDER) {
      String text = "H can be learned up to order " + LARGEST_ORDER + ", but the order is " + n;
      throw Decline.because("order", text, "; reduce it with ", Setting.of("order"));
    }
    requireMotion(training);
    CompressedData data =
        training.compress(
            smoothed(options, training).withScaling(DataOptions.Scaling.NONE),
            Hamiltonian.scalar(n, 1));
    double[] efforts = data.t().rowNorms();
    double[] flows = data.z().rowNorms();
    requireExcited(
        data.t().scaleRows(Vectors.reciprocals(efforts)),
        flows,
        n,
        Math.max(DEPENDENT, options.rankTolerance()));
    // States get norm 1. Each port's input and output get equal norms, with a mean product of 1.
    double power =
        IntStream.range(n, n + m).mapToDouble(i -> efforts[i] * flows[i]).average().orElseThrow();
    double[] scale =
        Vectors.of(n + m, i -> i < n ? 1 / efforts[i] : Math.sqrt(flows[i] / efforts[i] / power));
    Matrix t = data.t().scaleRows(scale);
    double[] flowScale = Vectors.of(n + m, i -> i < n ? scale[i] : 1 / (scale[i] * power));
    Matrix z = data.z().scaleRows(flowScale);
    Svd svd = Svd.of(t);
    Matrix k =
        known == null
            ? svd.rightDivide(z)
            : known.scaleRows(flowScale).scaleColumns(Vectors.reciprocals(scale));
    if (noFeedthrough && known == null) {
      k =
          Matrix.above(
              k.rowRange(0, n),
              Matrix.beside(
                  Svd.of(t.rowRange(0, n)).rightDivide(z.rowRange(n, n + m)), Matrix.zeros(m, m)));
    }
    Matrix metric = svd.left().scaleColumns(Vectors.map(svd.values(), Math::sqrt));
    Matrix weighted = k.times(metric);
    EnergyPath path =
        new EnergyPath(
            metric.rowRange(0, n),
            weighted.rowRange(0, n),
            metric.rowRange(n, n + m).transposeTimes(weighted.rowRange(n, n + m)).sym().times(-1));
    EnergyPath.End end =
        path.follow(Matrix.identity(n).times(Math.sqrt(n) / z.rowRange(0, n).norm()));
    double[] back = Vectors.of(n, i -> scale[i] * Math.sqrt(power));
    Optional<Diagnostic> warning = Optional.empty();
    if (end.violation() > ACTIVE) {
      String text =
          "the system looks active: under any energy, its unconstrained model creates %s of the"
              + " power at the ports. So the learned H means little; check the sign of the output";
      warning =
          Optional.of(Diagnostic.of("active", text.replace("%s", Words.percent(end.violation()))));
    } else if (!end.settled()) {
      String text =
          "the search for H stopped at its limit of steps; the model is passive, but H may not be"
              + " the best";
      warning = Optional.of(Diagnostic.of("not-converged", text));
    }
    Matrix h = end.h().scaleRows(back).scaleColumns(back).sym();
    if (Cholesky.of(h).isEmpty()) {
      throw new DeclinedException(EnergyPath.SINGULAR);
    }
    return new LearnedEnergy(Hamiltonian.of(h), warning);
  }

  /**
   * Noise in differences biases the unconstrained model, and H would inherit that. Smoothing adds
   * no bias of its own.
   */
  private static DataOptions smoothed(DataOptions options, TrainingData training) {
    int shortest = training.trajectories().stream().mapToInt(Samples::size).min().orElseThrow();
    int columns = Math.min(SMOOTHING, shortest / (4 * (training.order() + training.inputCount())));
    return options.derivative() == DataOptions.Derivative.MIDPOINT && columns > options.smoothing()
        ? options.withSmoothing(columns)
        : options;
  }

  /** Refuses a constant state, since any energy fits it and the search would diverge. */
  private static void requireMotion(TrainingData training) {
    BitSet still = new BitSet();
    still.set(0, training.trajectories().get(0).stateCount());
    for (Samples samples : training.trajectories()) {
      Matrix first = samples.read(0, 1).states();
      for (Trajectory block : samples.blocks()) {
        for (int i = still.nextSetBit(0); i >= 0; i = still.nextSetBit(i + 1)) {
          double start = first.get(i, 0);
          // A state that is zero throughout has no part in any POD mode, and so does no harm there.
          still.set(
              i,
              (start != 0 || training.basis().isEmpty())
                  && Arrays.stream(block.states().row(i)).allMatch(value -> value == start));
        }
        if (still.isEmpty()) {
          return;
        }
      }
    }
    throw Decline.because(
        "constant-state",
        "the state "
            + Words.quote(training.stateName(still.nextSetBit(0)))
            + " is constant, so the data do not determine an energy; leave it out of ",
        Setting.of("states"));
  }

  private static void requireExcited(Matrix t, double[] flows, int n, double tolerance) {
    int states = Svd.of(t.rowRange(0, n)).cut(tolerance).left().columns();
    if (states < n) {
      String text =
          "the states have rank "
              + states
              + " of "
              + n
              + ", so the data do not determine an energy";
      throw Decline.because(
          "excitation", text, "; excite the system more, or reduce it with ", Setting.of("order"));
    }
    if (Svd.of(t).cut(tolerance).left().columns() < t.rows()) {
      throw Decline.because(
          "excitation",
          "the inputs do not excite the system (they are zero, or follow from each other or"
              + " from the states), so the data do not determine an energy");
    }
    if (Arrays.stream(flows, n, flows.length).anyMatch(norm -> norm == 0)
        || Arrays.stream(flows, 0, n).allMatch(norm -> norm == 0)) {
      throw new DeclinedException(
          "an output is zero or the states are constant, so the data do not determine an energy");
    }
  }
}
