package org.phdmd.solvers.internal.noise;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.phdmd.core.Setting;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Samples;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.NoiseColour;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.statistics.LeastSquares;
import org.phdmd.solvers.internal.statistics.Residuals;

/**
 * Decides whether what a plant leaves of its records is noise that a filter should model. A noise
 * model would also absorb much of an error of the model, such as friction that is not linear, and
 * so hide it and spoil the simulation. Unless the user insists, the noise then stays white.
 */
public final class NoiseScreen {
  /** The least prediction error that a signal is given, relative to the typical one. */
  private static final double LEAST_ERROR_RATIO = 1e-3;

  private static final double ROUND_OFF = 1e-12;

  /** This share of a record counts as its start. */
  private static final double START = 0.05;

  /** An input has a tone if taking that out lowers its deviation by this share. */
  private static final double SHARED_TONE = 0.02;

  private final Prediction<?> white;
  private final Traces traces;
  private final int firstOutput;
  private final boolean insists;
  private final Lazy<Autoregression> regression;

  /**
   * For a plant under white noise.
   *
   * @param firstOutput the number of measured states that come before the outputs
   */
  public NoiseScreen(Prediction<?> white, int firstOutput, NoiseColour wanted) {
    this.white = white;
    this.firstOutput = firstOutput;
    insists = wanted == NoiseColour.COLOURED;
    traces = white.traces();
    regression = new Lazy<>(() -> new Autoregression(traces));
  }

  /**
   * Whether a noise model is asked for, and can be had on these records at that order.
   *
   * @throws InvalidInputException if the user insists on one that cannot
   */
  public static boolean applies(
      NoiseColour wanted, List<? extends Samples> records, int order, int signals) {
    if (wanted == NoiseColour.WHITE) {
      return false;
    }
    Samples first = records.get(0);
    boolean even = Observed.areEven(records);
    boolean small =
        NoiseSelection.isAffordable(order, first.inputCount() + first.disturbanceCount(), signals);
    Require.coded(
        wanted == NoiseColour.AUTO || (even && small),
        "noise-model",
        even
            ? "a model of " + Words.count(order, "state") + " is too large to be fitted with "
            : "the steps are uneven or differ between the records, so they cannot be fitted with ",
        Setting.of("noise-model", "coloured"));
    return even && small;
  }

  /**
   * What the conditions ask for, or else the usual. The filter of a band colours the noise on
   * purpose, and a noise model would undo it.
   *
   * @throws InvalidInputException if they have a band and insist on a noise model
   */
  public static NoiseColour wanted(Conditions conditions, NoiseColour usual) {
    NoiseColour asked = conditions.noiseModel().orElse(usual);
    Require.coded(
        conditions.band().isEmpty() || asked != NoiseColour.COLOURED,
        "noise-model",
        "a noise model would undo the filter of ",
        Setting.of("band"),
        "; leave out that or ",
        Setting.of("noise-model", "coloured"));
    return conditions.band().isPresent() ? NoiseColour.WHITE : asked;
  }

  /** Whether one more pole of the noise would gain enough to matter. */
  public boolean isColoured(Residuals residuals) {
    double colour = NoiseSelection.colour(white, traces);
    return colour > (insists || !residuals.areWhite() ? 0 : Thresholds.COLOURED_SHARE);
  }

  /**
   * Whether the residuals are independent of the inputs, as noise is.
   *
   * @param falseModes whether the plant has taken hum or drift for modes of its own, which is worse
   *     than a noise model that absorbs a little misfit
   */
  public boolean looksLikeNoise(boolean falseModes) {
    if (insists) {
      return true;
    }
    Autoregression tests = regression.get();
    return traces.size() >= Autoregression.FEWEST_SAMPLES
        && (firstOutput > 0 || keepsMoving())
        && tests.inputWithoutExcitation(firstOutput).isEmpty()
        && tests.notLinear(firstOutput)
            < (falseModes ? Thresholds.NOT_NOISE_BESIDE_HUM : Thresholds.PLAINLY_NOT_NOISE)
        && tests.burst() < Thresholds.NOISE_BURST
        && !hasNoisyInput();
  }

  /**
   * Without states, the response to a step or a blow at the start of a record cannot be told from
   * the initial state of the noise.
   */
  private boolean keepsMoving() {
    int first = (int) (START * Arrays.stream(traces.ages).max().orElseThrow());
    int[] later = IntStream.range(0, traces.size()).filter(k -> traces.ages[k] > first).toArray();
    return IntStream.range(0, traces.inputs.rows())
        .mapToObj(traces.inputs::row)
        .allMatch(
            input ->
                Vectors.norm(Vectors.centred(Vectors.of(later.length, k -> input[later[k]])))
                    > Thresholds.LARGE_ERROR * Vectors.norm(Vectors.centred(input))
                        + ROUND_OFF * Vectors.norm(input));
  }

  /** In an open loop, a tone that the inputs have too is a part of the response to them. */
  private boolean takesAnInputForHum(Prediction<?> found) {
    double[] tones = found.tones();
    if (tones.length == 0 || regression.get().showsLaterCorrelation()) {
      return false;
    }
    double[] all = LeastSquares.residual(traces.inputs, traces.waves(new double[0], 0)).rowNorms();
    double[] left =
        LeastSquares.residual(traces.inputs, traces.waves(tones, found.data.step())).rowNorms();
    return IntStream.range(0, all.length).anyMatch(j -> left[j] < (1 - SHARED_TONE) * all[j]);
  }

  private boolean hasNoisyInput() {
    InputNoise noise = new InputNoise(white, traces);
    return noise.isEvident()
        || (noise.explainsResiduals() && regression.get().showsLaterCorrelation());
  }

  /**
   * Whether a noise model was found that hides no error of the plant. Nonlinear terms hide behind
   * it if they explain a fair part of what it has gained.
   */
  public boolean accepts(Prediction<?> found) {
    if (found.noise.isWhite() || insists) {
      return !found.noise.isWhite();
    }
    Traces own = found.traces();
    double gained = -Math.expm1((found.score() - white.score()) / found.data.count());
    double nonlinear = NonlinearTerms.share(found, own, firstOutput);
    return !takesAnInputForHum(found)
        && regression.get().isReachedBy(own, firstOutput, floor())
        && (found.tones().length > 0
            || Autoregression.notLinearIn(own, firstOutput) < Thresholds.NOT_NOISE)
        && Autoregression.earlierCorrelationInParts(own) < Thresholds.NOT_NOISE
        && Autoregression.earlierCorrelation(own) < Thresholds.NOT_NOISE
        && (nonlinear == 0
            || nonlinear
                < (found.tones().length > 0
                    ? Thresholds.NOT_NOISE_BESIDE_HUM
                    : Math.min(Thresholds.NOT_NOISE, Thresholds.NONLINEAR_GAIN * gained)));
  }

  public Autoregression regression() {
    return regression.get();
  }

  /** As {@link Observed#floor}, for the searches with a noise model. */
  public double floor() {
    return Math.max(ROUND_OFF, LEAST_ERROR_RATIO * regression.get().typicalError());
  }
}
