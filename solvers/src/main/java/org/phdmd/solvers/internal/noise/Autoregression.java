package org.phdmd.solvers.internal.noise;
import java.util.OptionalInt;
import org.phdmd.solvers.internal.Thresholds;
import java.util.ArrayList;
import java.util.Arrays;
import org.phdmd.core.linalg.BlockQr;
import java.util.stream.IntStream;
import org.phdmd.core.cache.Lazy;
import java.util.List;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.solvers.internal.statistics.Significance;
import org.phdmd.core.numeric.Vectors;

/**
 * What records show without any model of the plant, from a regression of the signals on their own
 * past and that of the inputs (ARX of high order). It is consistent in a closed loop too, and its
 * residuals are close to the least prediction errors of any linear model.
 */
public final class Autoregression {
  /** The regression has at most so many lags, and so many regressors. */
  private static final int MOST_LAGS = 30;

  private static final int MOST_REGRESSORS = 130;

  /** Each regressor needs so many samples. */
  private static final int SAMPLES_PER_REGRESSOR = 8;

  /** Nonlinear terms are made of at most so many signals, which are the last ones. */
  private static final int MOST_NONLINEAR = 5;

  /** The tests for nonlinear and for changing dynamics have so many lags. */
  private static final int TESTED_LAGS = 3;

  /** The integral of a signal forgets this share at each sample. */
  private static final double LEAK = 0.02;

  private final Traces traces;
  private final int lags;
  private final LagRegression.Group pastSignals;
  private final LagRegression.Group pastInputs;
  private final LagRegression.Group disturbances;
  private final LagRegression whole;
  private final Lazy<LagRegression> inputRegression;
private final Lazy<Double> feedback = new Lazy<>(this::findFeedback);

  public Autoregression(Traces traces) {
    this.traces = traces;
    lags = lags(traces);
    pastSignals = new LagRegression.Group(traces.measured, 1, lags);
    pastInputs = new LagRegression.Group(traces.inputs, 1, lags);
    disturbances = new LagRegression.Group(traces.disturbances, 0, lags);
    whole =
        new LagRegression(
            traces.ages, traces.measured, pastSignals, pastInputs, disturbances, presentInputs());
    LagRegression.Group present = new LagRegression.Group(traces.measured, 0, 0);
    inputRegression = new Lazy<>(() -> new LagRegression(traces.ages, traces.inputs, pastInputs, pastSignals, present));
  }

  private LagRegression.Group presentInputs() {
    return new LagRegression.Group(traces.inputs, 0, 0);
  }

  private static int lags(Traces traces) {
    int all = traces.measured.rows() + traces.inputs.rows() + traces.disturbances.rows();
    int longest = Arrays.stream(traces.ages).max().orElseThrow();
    int regressors = Math.min(MOST_REGRESSORS, traces.size() / SAMPLES_PER_REGRESSOR);
    return Math.max(2, Math.min(Math.min(MOST_LAGS, longest / 4), regressors / all));
  }

  /** The median over the signals of the prediction error over the signal's size. */
  public double typicalError() {
    double[] all = whole.deviations(4);
    Arrays.sort(all);
    return all[all.length / 2];
  }

  /** Whether the inputs react to the noise. A periodic input may pass for one that does. */
  public boolean showsLaterCorrelation() {
    return feedback.get() > 0;
  }

  /** The share of what is new in the inputs that earlier noise explains. */
  double laterCorrelation() {
    return feedback.get();
  }

  private double findFeedback() {
    return laterCorrelation(traces, whole.residuals());
  }

  /** The same for given prediction errors, of which the inputs are independent in an open loop. */
  static double laterCorrelation(Traces traces, Matrix errors) {
    int lags = lags(traces);
    return traces.inputs.rows() == 0
        ? 0
        : new LagRegression(
                traces.ages,
                traces.inputs,
                new LagRegression.Group(traces.inputs, 1, lags),
                new LagRegression.Group(errors, 1, lags))
            .share(2);
  }

  /** The share of the prediction errors that past inputs explain. A right model leaves none. */
  public static double earlierCorrelation(Traces traces) {
    int lags = lags(traces);
    return new LagRegression(
            traces.ages,
            traces.errors,
            new LagRegression.Group(traces.errors, 1, lags),
            new LagRegression.Group(traces.inputs, 1, lags))
        .share(2);
  }

  /**
   * Whether the outputs, from that signal on, rise with the present inputs. A controller that reacts
   * within the sample does the opposite, since it opposes the output, and a passive D cannot.
   */
  public boolean showsFeedthrough(int firstOutput) {
    Matrix factor = whole.lastFactor();
    int m = traces.inputs.rows();
    int q = traces.measured.rows();
    Matrix d = LagRegression.coefficients(factor, q);
    double[] deviations = whole.deviations(4);
    return IntStream.range(0, Math.min(m, q - firstOutput))
        .anyMatch(
            j ->
                d.get(firstOutput + j, j) * Math.abs(factor.get(j, j))
                    > Significance.ORDINARY.standardErrors() * deviations[firstOutput + j]);
  }

  /** Whether a controller may act on the outputs of the same sample, which would pass for a D. */
  public boolean hidesFeedthrough(int firstOutput) {
    return showsLaterCorrelation() && !showsFeedthrough(firstOutput);
  }

  /**
   * The share of the prediction errors that is explained by powers and signs of the signals, or by
   * dynamics that change with time. True noise has none.
   */
  public double notLinear(int firstOutput) {
    Matrix seen = traces.measured;
    Matrix last = seen.rowRange(Math.max(0, seen.rows() - MOST_NONLINEAR), seen.rows());
    Matrix both = Matrix.above(last, traces.inputs);
    List<double[]> powers = new ArrayList<>();
    for (int i = 0; i < both.rows(); i++) {
      double[] values = both.row(i);
      addPowers(values, powers);
      // A spring acts on the integral of a velocity, and friction on the change of a position.
      if (i < last.rows() && firstOutput == 0) {
        addPowers(Vectors.of(values.length, k -> values[k] - values[Math.max(0, k - 1)]), powers);
        double[] sums = centred(values);
        IntStream.range(1, sums.length).forEach(k -> sums[k] += (1 - LEAK) * sums[k - 1]);
        addPowers(sums, powers);
      }
    }
    double[] time = Vectors.of(traces.size(), k -> 2.0 * k / traces.size() - 1);
    Matrix changing =
        Matrix.above(
            both.scaleColumns(time), both.scaleColumns(Vectors.map(time, each -> each * each)));
    LagRegression tests =
        new LagRegression(
            traces.ages,
            seen,
            pastSignals,
            hidesFeedthrough(firstOutput)
                ? pastInputs
                : new LagRegression.Group(traces.inputs, 0, lags),
            disturbances,
            new LagRegression.Group(Matrix.ofRows(powers.toArray(double[][]::new)), 1, TESTED_LAGS),
            new LagRegression.Group(changing, 1, TESTED_LAGS));
    if (Debug.ON) System.err.println("nonlinear " + tests.share(4) + " changing " + tests.share(5) + " later " + laterCorrelation() + " D " + showsFeedthrough(firstOutput));
    return Math.max(tests.share(4), tests.share(5));
  }

  private static double[] centred(double[] values) {
    double mean = Arrays.stream(values).average().orElseThrow();
    return Vectors.map(values, value -> value - mean);
  }

  private static void addPowers(double[] values, List<double[]> powers) {
    double[] centred = centred(values);
    powers.add(Vectors.map(centred, value -> value * value));
    powers.add(Vectors.map(centred, value -> value * value * value));
    powers.add(Vectors.map(values, Math::signum));
  }

  /** The taps of one filter that makes the noise of all signals about white, from lag 0 on. */
  public double[] whitening() {
    BlockQr all = new BlockQr(lags + 1);
    for (int i = 0; i < traces.measured.rows(); i++) {
      Matrix own = traces.measured.rowRange(i, i + 1);
      Matrix factor =
          new LagRegression(
                  traces.ages,
                  own,
                  hidesFeedthrough(0) ? pastInputs : new LagRegression.Group(traces.inputs, 0, lags),
                  disturbances,
                  new LagRegression.Group(own, 1, lags))
              .lastFactor();
      all.add(factor.times(1 / factor.get(lags, lags)));
    }
    Matrix past = LagRegression.coefficients(all.factor(), 1);
    return Vectors.of(lags + 1, lag -> lag == 0 ? 1 : -past.get(0, lag - 1));
  }

/** The share of each input's deviation that the past does not tell. */
  double[] inputNovelty() {
    double[] all = inputRegression.get().deviations(0);
    double[] left = inputRegression.get().deviations(2);
    return Vectors.of(all.length, j -> left[j] / all[j]);
  }

  /**
   * An input that the outputs and the past determine, though the outputs are not predictable. Exact
   * data of a system with feedthrough are so too, but there the output rises with the input.
   */
  OptionalInt inputWithoutExcitation(int firstOutput) {
    if (traces.inputs.rows() == 0 || showsFeedthrough(firstOutput)) {
      return OptionalInt.empty();
    }
    double[] all = inputRegression.get().deviations(0);
    double[] alone = inputRegression.get().deviations(1);
    double[] left = inputRegression.get().deviations(3);
    double noise = Vectors.maxAbs(whole.deviations(3));
    return IntStream.range(0, all.length)
        .filter(j -> !InputNoise.isCommand(traces.inputs.row(j)))
        .filter(j -> left[j] < Thresholds.MATTERS * Math.min(alone[j], noise * all[j]))
        .findFirst();
  }


}
