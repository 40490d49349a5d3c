package org.phdmd.solvers.internal;

/**
 * The thresholds by which an order or a condition is chosen, and by which a model is trusted.
 *
 * <p>Each says where its value comes from. A <i>convention</i> defines a word of the verdict, and
 * docs/trust.md tells users of it. An <i>empirical</i> value separates the cases of our tests and
 * benchmarks, and has no theory behind it. Errors are relative. Limits on time, memory and
 * round-off are no decisions of this kind, and stand beside their algorithms.
 */
public final class Thresholds {
  // Significance.

  /**
   * The probability that noise alone passes a test. Convention: a fit makes up to a hundred tests,
   * so at most one fit in a hundred gets a state or a condition by chance.
   */
  public static final double LEVEL = 1e-4;

  /** The level for claims that are unlikely beforehand. Convention: it is as hard as two tests. */
  public static final double STRICT_LEVEL = LEVEL * LEVEL;

  /** The half width of a 95% interval in standard errors, from the normal distribution. */
  public static final double CONFIDENCE_95 = 1.96;

  /**
   * Residuals count as white if their correlation inflates variances by less than this factor.
   * Convention: standard errors are then at most 22% too small.
   */
  public static final double WHITE_INFLATION = 1.5;

  /**
   * If residuals are not white, any further parameter absorbs some misfit. It then counts only if
   * it brings the error down to this share. Empirical.
   */
  public static final double CLEAR_FALL = 0.8;

  /**
   * If even the better model has a {@link #LARGE_ERROR}, a further parameter counts only if it
   * brings the error down to this share. Empirical.
   */
  public static final double HALVED = 0.5;

  /** A smaller misfit has no cause worth naming. Empirical: the schemes' own errors reach it. */
  public static final double NEGLIGIBLE_MISFIT = 1e-4;

  // The noise.

  /**
   * Residuals that do not inflate a variance get a noise model only if one pole of it would take
   * this share of their variance. Convention: less cannot lower an error by more than 1%.
   */
  public static final double COLOURED_SHARE = 0.02;

  /**
   * Prediction errors are not noise if the inputs, nonlinear terms or a change with time explain
   * this share of them. Empirical.
   */
  public static final double NOT_NOISE = 0.015;

  /**
   * Nor are they if nonlinear terms explain this share of what the noise model gains. Empirical.
   */
  public static final double NONLINEAR_GAIN = 0.1;

  /** {@link #NOT_NOISE} where white noise would give the plant false modes for hum. Empirical. */
  public static final double NOT_NOISE_BESIDE_HUM = 0.15;

  /**
   * Prediction errors are not noise if their variance is this many times as large after large
   * changes of the input as while it is quiet. Empirical.
   */
  public static final double NOISE_BURST = 2;

  /**
   * A model and its noise have missed something if a prediction error is this many times that of a
   * long autoregression. Empirical: a right model has about 1.
   */
  public static final double ERROR_TO_AUTOREGRESSION = 1.25;

  /**
   * Noise on an input is too small to forbid a noise model if the residuals have this many times
   * the power that it causes. Empirical.
   */
  public static final double FLOOR_TO_RESIDUAL = 30;

  /**
   * No noise model is looked for if such terms explain this share of what an autoregression leaves.
   * Empirical: under drift they explain up to 2.5% of it, though the system is linear.
   */
  public static final double PLAINLY_NOT_NOISE = 0.03;

  // The order.

  /**
   * If residuals are not white, each further state must lower the error by this share. Convention:
   * real systems have no finite order, and 70 further states should at least halve the error.
   */
  public static final double GAIN_PER_STATE = 0.01;

  /**
   * In a large model of a frequency response it is enough that twice the states bring the error
   * down to this share. Convention: a delay or an echo takes hundreds of states, of which each
   * gains little.
   */
  public static final double GAIN_PER_DOUBLING = CLEAR_FALL;

  /**
   * Below this error, each further state must halve it. Convention: it is the precision of six
   * digits, and simulated data would otherwise get states without end.
   */
  public static final double ACCURATE = 1e-6;

  /**
   * A frequency response counts as free of noise if an unconstrained model has a smaller error.
   * Empirical: instruments do not reach it.
   */
  public static final double NOISE_FREE = 1e-4;

  /** A smaller error is round-off, so no state is added. Empirical, for sums of many terms. */
  public static final double EXACT = 1e-12;

  /**
   * A POD mode counts as signal if its lag-one autocorrelation is above this. A smooth signal with
   * white noise of the same power has this value.
   */
  public static final double SIGNAL_AUTOCORRELATION = 0.5;

  // Trust.

  /** Above this error a model is poor, whatever the cause. Convention. */
  public static final double POOR = 0.25;

  /** A model that misses its data by more, beyond their noise, is doubtful. Convention. */
  public static final double LARGE_ERROR = 0.1;

  /** A model whose impulse response is expected to be off by more is doubtful. Convention. */
  public static final double DOUBTFUL = 0.05;

  /** A known cause makes a model doubtful if it accounts for a larger error. Convention. */
  public static final double MATTERS = 0.02;

  /**
   * A known cause also makes a model doubtful if it shifts a pole by a larger share. Empirical:
   * such a shift changes a typical response by 2%.
   */
  public static final double MATTERS_IN_POLES = 0.007;

  /**
   * A cause that accounts for a smaller error gets no warning. Convention: a tenth of what matters.
   */
  public static final double NOTICEABLE = MATTERS / 10;

  /**
   * A model is doubtful if its error on other data is large, and this many times its training
   * error. Empirical.
   */
  public static final double TEST_TO_TRAINING = 3;

  /**
   * On validation records, an error counts as large above this. Empirical: their initial state is
   * less well known than that of the training data.
   */
  public static final double LARGE_TEST_ERROR = 2 * LARGE_ERROR;

  /**
   * Data count as noise alone if the best model has a larger error. Convention: it then explains
   * under a tenth of their variance.
   */
  public static final double NOISE_ALONE = 0.95;

  /** A cause explains an error if it accounts for this share of it. Convention: most of it. */
  public static final double MOST_OF_IT = 0.6;

  /** A state is missing if the past inputs explain most of a misfit above this. Empirical. */
  public static final double MISSING_STATE = 0.03;

  /**
   * If the misfit is below a {@link #LARGE_ERROR}, a state counts as missing only if the past
   * inputs explain this share of the misfit. Empirical: a periodic input explains much of any small
   * misfit, whatever its cause.
   */
  public static final double SURELY_LINEAR = 0.9;

  /**
   * With measured states, data count as active only if passivity costs this error. Empirical: a
   * projected H costs up to so much on passive data.
   */
  public static final double ACTIVE_WITH_STATES = 0.01;

  /**
   * A frequency response counts as active beyond its noise if it is active at this many frequencies
   * in a row. Empirical.
   */
  public static final int ACTIVE_IN_A_ROW = 12;

  /**
   * A sign, a delay or the direction from input to output counts as wrong if another one brings the
   * error down to this share. Empirical.
   */
  public static final double WRONG_SIGN = 1 / 3.0;

  /**
   * Two sweeps differ if they are this many times their noise apart. Empirical: noise and its
   * estimate stay below that.
   */
  public static final double FILES_TO_NOISE = 3;

  /**
   * Drift explains the low end of a sweep in place of several resonances if it leaves at most this
   * many times their error. Empirical.
   */
  public static final double DRIFT_AGAINST_RESONANCES = 3;

  /**
   * A signal is flat at the end of its range if it follows its simulation by less than this share
   * of the usual slope. Empirical.
   */
  public static final double CLIPPED_SLOPE = 0.3;

  /**
   * A flat end is clipped if a model's squared error there is this many times that elsewhere.
   * Empirical: the plateaus of a drive under position control reach 3.
   */
  public static final double CLIPPED_EXCESS = 6;

  /**
   * A flat peak of a sweep is clipped if it has fallen to this share at twice its width. A
   * resonance has 0.83 there.
   */
  public static final double CLIPPED_FLANK = 0.7;

  /**
   * A drift is about this many times the violation of the Kramers-Kronig relations that it causes.
   * Empirical.
   */
  public static final double DRIFT_TO_VIOLATION = 4;

  // Excitation.

  /**
   * An input is a few sines if its Hankel singular values fall by this factor at once. Empirical.
   */
  public static final double SPECTRAL_GAP = 10;

  /**
   * The part of an input that the states do not explain may be noise if it is at most this many
   * times the states' relative noise. Empirical.
   */
  public static final double INPUT_NOISE = 5;

  /** An input of which the states leave a larger share is independent at any noise. Empirical. */
  public static final double INDEPENDENT_INPUT = 0.3;

  /**
   * An input is a steady sine if a sine's recurrence leaves at most this share of it. Empirical.
   */
  public static final double STEADY_SINE = 0.05;

  // Outliers.

  /**
   * An outlier jumps by at least this many times the usual change between samples. Empirical: noise
   * stays below that.
   */
  public static final double JUMP_TO_USUAL_STEP = 8;

  /**
   * A frequency is an outlier if the others' model misses it by this many times the noise nearby.
   * Empirical: Gaussian noise stays below that, also where its level is judged from few values.
   */
  public static final double OUTLIER_TO_NOISE = 6;

  /**
   * An outlier's jump is at least this many times the jumps nearby, or it is part of a transient.
   * Empirical.
   */
  public static final double JUMP_TO_NEIGHBOURS = 4;

  /**
   * An outlier's jump is at least this share of the signal's range. Empirical: the kinks where an
   * input switches are smaller.
   */
  public static final double LEAST_JUMP = 0.01;

  /**
   * A run of more than three samples counts as outliers if it jumps by this many times the signal's
   * range. Empirical.
   */
  public static final double OUTSIDE_THE_RANGE = 2;

  /**
   * A jump of this many times the signal's range is an outlier whatever the input does. Empirical:
   * the error codes of instruments are larger.
   */
  public static final double GROSS_JUMP = 1e3;

  private Thresholds() {}
}
