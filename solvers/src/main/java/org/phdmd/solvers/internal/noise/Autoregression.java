package org.phdmd.solvers.internal.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.linalg.BlockQr;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.statistics.Significance;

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

  /** The test for a change with time takes at most so many signals, which are the last ones. */
  private static final int MOST_CHANGING = 5;

  /** The tests for nonlinear and for changing dynamics have so many lags. */
  private static final int TESTED_LAGS = 3;

  /** The running means of the test for feedback keep these shares of their value at each sample. */
  private static final double[] MEMORIES = {0, 0.6, 0.85, 0.95};

  /**
   * Inputs jump if the median of what is new in them is below this share of its root mean square.
   * Gaussian values have 0.67.
   */
  private static final double JUMPY = 0.5;

  /** The tests of noise hold for many samples, and are not made on fewer than this. */
  static final int FEWEST_SAMPLES = 200;

  private static final int PARTS = 4;

  /** A signal is foretold if the past leaves less than this share of it. */
  private static final double FORETOLD = 1e-6;

  /** The inputs count as active in this share of the samples, and as quiet in half of them. */
  private static final double ACTIVE = 0.15;

  private final Traces traces;
  private final int lags;
  private final LagRegression.Group pastSignals;
  private final LagRegression.Group pastInputs;
  private final LagRegression.Group disturbances;
  private final LagRegression whole;
  private final Lazy<LagRegression> inputRegression;
  private final Lazy<Boolean> feedback = new Lazy<>(this::findFeedback);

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
    inputRegression =
        new Lazy<>(
            () -> new LagRegression(traces.ages, traces.inputs, pastInputs, pastSignals, present));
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

  /**
   * Each signal's prediction error over its size. The present inputs count only for a feedthrough.
   */
  private double[] errors(int firstOutput) {
    return whole.deviations(showsFeedthrough(firstOutput) ? 4 : 3);
  }

  /** Whether a model's prediction errors are about as small as these, and so are noise. */
  public boolean isReachedBy(Traces other, int firstOutput, double floor) {
    double[] least = errors(firstOutput);
    double[] norms = other.errors.rowNorms();
    return IntStream.range(0, least.length)
        .allMatch(
            i ->
                norms[i] / Math.sqrt(other.size())
                    <= Thresholds.ERROR_TO_AUTOREGRESSION * least[i] + floor);
  }

  /** Whether the inputs react to the noise. A periodic input may pass for one that does. */
  public boolean showsLaterCorrelation() {
    return feedback.get();
  }

  private boolean findFeedback() {
    return Vectors.maxAbs(whole.deviations(4)) > FORETOLD && reactsTo(traces, whole.residuals(), 1);
  }

  /**
   * Whether prediction errors tell anything of the inputs that come so many samples later or more.
   * In an open loop they cannot. A loop answers smoothly, so a few running means of the errors make
   * a sharper test than all their lags, and those serve for an answer that oscillates.
   */
  public static boolean reactsTo(Traces traces, Matrix errors, int firstLag) {
    int lags = lags(traces);
    LagRegression.Group past = new LagRegression.Group(traces.inputs, 1, lags);
    if (traces.inputs.rows() == 0 || traces.size() < FEWEST_SAMPLES) {
      return false;
    }
    // Inputs that their own past foretells, as that of a few sines does, have reacted to nothing.
    LagRegression own = new LagRegression(traces.ages, traces.inputs, past);
    if (IntStream.range(0, traces.inputs.rows())
        .anyMatch(j -> own.deviations(1)[j] <= FORETOLD * own.deviations(0)[j])) {
      return false;
    }
    boolean commanded =
        IntStream.range(0, traces.inputs.rows())
            .allMatch(j -> InputNoise.isCommand(traces.inputs.row(j)));
    Matrix means =
        Matrix.above(
            Arrays.stream(MEMORIES)
                .mapToObj(pole -> NoisePoles.filtered(errors, traces.ages, new Complex(pole)))
                .toArray(Matrix[]::new));
    Predicate<int[]> reacts =
        ages -> {
          LagRegression tests =
              new LagRegression(
                  ages,
                  traces.inputs,
                  past,
                  new LagRegression.Group(errors, commanded ? 1 : firstLag, 0),
                  new LagRegression.Group(means, 0, 0),
                  new LagRegression.Group(errors, 2, lags));
          return IntStream.rangeClosed(2, 4)
              .anyMatch(group -> tests.share(group, Significance.ORDINARY) > 0);
        };
    return reacts.test(traces.ages)
        || (!commanded && withoutJumps(traces, own.residuals()).filter(reacts).isPresent());
  }

  /**
   * The ages of the samples, with 0 for those at which the inputs jump; empty if they seldom do.
   * The steps of a reference would drown the controller's answer to the noise. The samples are
   * chosen by the inputs alone, so the test keeps its level.
   */
  private static Optional<int[]> withoutJumps(Traces traces, Matrix novel) {
    double[] sizes = novel.scaleRows(Vectors.reciprocals(novel.rowNorms())).transpose().rowNorms();
    double typical = Vectors.norm(sizes) / Math.sqrt(sizes.length);
    double median = Arrays.stream(sizes).sorted().skip(sizes.length / 2).findFirst().orElseThrow();
    return median > JUMPY * typical
        ? Optional.empty()
        : Optional.of(
            IntStream.range(0, sizes.length)
                .map(k -> sizes[k] < typical ? traces.ages[k] : 0)
                .toArray());
  }

  /** The share of the prediction errors that past inputs explain. A right model leaves none. */
  public static double earlierCorrelation(Traces traces) {
    return earlierCorrelation(traces, traces.ages);
  }

  /**
   * The largest such share in a quarter of the samples. It shows a system that differs between
   * them.
   */
  static double earlierCorrelationInParts(Traces traces) {
    int count = traces.size();
    return IntStream.range(0, PARTS)
        .mapToObj(
            part ->
                IntStream.range(0, count).map(k -> k * PARTS / count == part ? traces.ages[k] : 0))
        .mapToDouble(ages -> earlierCorrelation(traces, ages.toArray()))
        .max()
        .orElseThrow();
  }

  private static double earlierCorrelation(Traces traces, int[] ages) {
    int lags = lags(traces);
    return new LagRegression(
            ages,
            traces.errors,
            new LagRegression.Group(traces.errors, 1, lags),
            new LagRegression.Group(traces.inputs, 1, lags))
        .share(2, Significance.STRICT);
  }

  /**
   * Whether the outputs, from that signal on, rise with the present inputs. A controller that
   * reacts within the sample does the opposite, since it opposes the output, and a passive D
   * cannot.
   */
  public boolean showsFeedthrough(int firstOutput) {
    return feedthroughs(firstOutput).anyMatch(t -> t > Significance.ORDINARY.standardErrors());
  }

  /**
   * Whether the inputs fall as the outputs of the same sample rise. Under a rough reference, that
   * can be all that shows of a controller.
   */
  public boolean opposesOutputs() {
    return !showsFeedthrough(0)
        && feedthroughs(0).anyMatch(t -> t < -Significance.ORDINARY.standardErrors())
        && IntStream.range(0, traces.inputs.rows())
            .noneMatch(j -> InputNoise.isCommand(traces.inputs.row(j)));
  }

  /** Each port's entry of D, in standard errors. */
  private DoubleStream feedthroughs(int firstOutput) {
    Matrix factor = whole.lastFactor();
    int q = traces.measured.rows();
    Matrix d = LagRegression.coefficients(factor, q);
    double[] deviations = whole.deviations(4);
    return IntStream.range(0, Math.min(traces.inputs.rows(), q - firstOutput))
        .mapToDouble(
            j ->
                d.get(firstOutput + j, j)
                    * Math.abs(factor.get(j, j))
                    / deviations[firstOutput + j]);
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
    return notLinear(
        traces,
        traces.measured,
        firstOutput,
        hidesFeedthrough(firstOutput)
            ? pastInputs
            : new LagRegression.Group(traces.inputs, 0, lags));
  }

  /**
   * The same share for the prediction errors of a model. That is the surer test, since these terms
   * can also make up for the lags that an autoregression lacks.
   */
  static double notLinearIn(Traces traces, int firstOutput) {
    return notLinear(
        traces,
        traces.errors,
        firstOutput,
        new LagRegression.Group(traces.inputs, 1, lags(traces)));
  }

  private static double notLinear(
      Traces traces, Matrix explained, int firstOutput, LagRegression.Group inputs) {
    int lags = lags(traces);
    Matrix seen = traces.measured;
    Matrix last = seen.rowRange(Math.max(0, seen.rows() - MOST_CHANGING), seen.rows());
    Matrix both = Matrix.above(last, traces.inputs);
    Matrix powers =
        NonlinearTerms.of(
            Matrix.above(NonlinearTerms.motions(seen, firstOutput == 0), traces.inputs));
    double[] time = Vectors.of(traces.size(), k -> 2.0 * k / traces.size() - 1);
    Matrix changing =
        Matrix.above(
            both.scaleColumns(time), both.scaleColumns(Vectors.map(time, each -> each * each)));
    LagRegression tests =
        new LagRegression(
            traces.ages,
            explained,
            new LagRegression.Group(explained, 1, lags),
            inputs,
            new LagRegression.Group(traces.disturbances, 0, lags),
            new LagRegression.Group(powers, 1, TESTED_LAGS),
            new LagRegression.Group(changing, 1, TESTED_LAGS));
    return Math.max(tests.share(4, Significance.STRICT), tests.share(5, Significance.STRICT));
  }

  /**
   * The variance of the prediction errors just after large changes of the inputs, over that while
   * they are quiet. An error of the model shows where the system is driven hardest, and noise does
   * not. In a closed loop the present input holds the error itself, so it never counts.
   */
  double burst() {
    Matrix inputs = traces.inputs;
    Matrix errors = whole.residuals();
    double[] units = Vectors.reciprocals(inputs.rowNorms());
    double[] weights = Vectors.reciprocals(errors.rowNorms());
    int first = showsFeedthrough(0) ? 0 : 1;
    double[] activity = new double[traces.size()];
    int[] counted =
        IntStream.range(0, activity.length)
            .filter(k -> traces.ages[k] >= lags + TESTED_LAGS)
            .toArray();
    for (int k : counted) {
      for (int lag = first; lag < first + TESTED_LAGS; lag++) {
        for (int j = 0; j < units.length; j++) {
          activity[k] +=
              Math.pow(units[j] * (inputs.get(j, k - lag) - inputs.get(j, k - lag - 1)), 2);
        }
      }
    }
    double[] squares =
        Vectors.map(errors.scaleRows(weights).transpose().rowNorms(), norm -> norm * norm);
    double[] sorted =
        Arrays.stream(counted)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> activity[k]))
            .mapToDouble(k -> squares[k])
            .toArray();
    int count = sorted.length;
    double quiet = Arrays.stream(sorted, 0, count / 2).average().orElse(0);
    return quiet > 0 && inputs.rows() > 0
        ? Arrays.stream(sorted, (int) ((1 - ACTIVE) * count), count).average().orElse(0) / quiet
        : 1;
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
                  hidesFeedthrough(0)
                      ? pastInputs
                      : new LagRegression.Group(traces.inputs, 0, lags),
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
        .filter(j -> !InputNoise.isCommand(traces.inputs.row(j)) && takesPower(j, firstOutput))
        .filter(j -> left[j] < Thresholds.MATTERS * Math.min(alone[j], noise * all[j]))
        .filter(j -> ofController(j) < Thresholds.MATTERS)
        .findFirst();
  }

  /** A controller opposes the output. Columns that are only swapped still have positive power. */
  private boolean takesPower(int port, int firstOutput) {
    return firstOutput + port >= traces.measured.rows()
        || Vectors.dot(
                Vectors.centred(traces.inputs.row(port)), traces.measured.row(firstOutput + port))
            < 0;
  }

  /**
   * The share of an input that the signals and their integrals leave. A smooth reference is
   * foretold by its own past, but stays in this.
   */
  private double ofController(int input) {
    List<double[]> integrals = new ArrayList<>(List.of(Vectors.of(traces.size(), k -> k)));
    for (int i = 0; i < traces.measured.rows(); i++) {
      integrals.add(traces.measured.row(i));
      Arrays.parallelPrefix(integrals.get(i + 1), Double::sum);
    }
    LagRegression controller =
        new LagRegression(
            traces.ages,
            traces.inputs.rowRange(input, input + 1),
            new LagRegression.Group(traces.measured, 0, lags),
            new LagRegression.Group(Matrix.ofRows(integrals.toArray(double[][]::new)), 0, 0));
    return controller.deviations(2)[0] / controller.deviations(0)[0];
  }
}
