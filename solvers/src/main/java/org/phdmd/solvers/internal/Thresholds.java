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

  /** The same share where even the better model has a {@link #LARGE_ERROR}. Empirical. */
  public static final double HALVED = 0.5;

  /** A smaller misfit has no cause worth naming. Empirical: the schemes' own errors reach it. */
  public static final double NEGLIGIBLE_MISFIT = 1e-4;

  // The order.

  /**
   * If residuals are not white, each further state must lower the error by this share. Convention:
   * real systems have no finite order, and 70 further states should at least halve the error.
   */
  public static final double GAIN_PER_STATE = 0.01;

  /**
   * Below this error, each further state must halve it. Convention: it is the precision of six
   * digits, and simulated data would otherwise get states without end.
   */
  public static final double ACCURATE = 1e-6;

  /** A smaller error is round-off, so no state is added. Empirical, for sums of many terms. */
  public static final double EXACT = 1e-12;

  /**
   * A POD mode is a signal above this lag-one autocorrelation, which as much noise as signal gives.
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

  /** The same for the shift of a pole. Empirical: it changes a typical response by 2%. */
  public static final double MATTERS_IN_POLES = 0.007;

  /**
   * A cause that accounts for a smaller error gets no warning. Convention: a tenth of what matters.
   */
  public static final double NOTICEABLE = MATTERS / 10;

  /** An error on other data counts if it is so many times that on the training data. Empirical. */
  public static final double TEST_TO_TRAINING = 3;

  /**
   * It must also be above this on validation records, whose start is less well known. Empirical.
   */
  public static final double LARGE_TEST_ERROR = 2 * LARGE_ERROR;

  /** Data are noise alone if the best model leaves more of them, a tenth of the variance less. */
  public static final double NOISE_ALONE = 0.95;

  /** A cause explains an error if it accounts for this share of it. Convention: most of it. */
  public static final double MOST_OF_IT = 0.6;

  /** A state is missing if the past inputs explain most of a misfit above this. Empirical. */
  public static final double MISSING_STATE = 0.03;

  /**
   * Below a {@link #LARGE_ERROR}, they must explain this share of it. Empirical: a periodic input
   * explains much of any small misfit, whatever its cause.
   */
  public static final double SURELY_LINEAR = 0.9;

  /**
   * With measured states, data count as active only if passivity costs this error. Empirical: a
   * projected H costs up to so much on passive data.
   */
  public static final double ACTIVE_WITH_STATES = 0.01;

  /** A frequency response is active beyond its noise if it is at so many neighbours. Empirical. */
  public static final int ACTIVE_IN_A_ROW = 12;

  /** A sign counts as wrong if the other one brings the error down to this share. Empirical. */
  public static final double WRONG_SIGN = 1 / 3.0;

  // Excitation.

  /**
   * An input is a few sines if its Hankel singular values fall by this factor at once. Empirical.
   */
  public static final double SPECTRAL_GAP = 10;

  /** What the states leave of an input may be noise up to so many times theirs. Empirical. */
  public static final double INPUT_NOISE = 5;

  /** An input of which the states leave a larger share is independent at any noise. Empirical. */
  public static final double INDEPENDENT_INPUT = 0.3;

  // Outliers.

  /** A jump is an outlier's if it is so many times the usual step. Empirical: noise stays below. */
  public static final double JUMP_TO_USUAL_STEP = 8;

  /** It must also be so many times the jumps nearby, or it is part of a transient. Empirical. */
  public static final double JUMP_TO_NEIGHBOURS = 4;

  /** And this share of the signal's range. Empirical: kinks at switches of the input are less. */
  public static final double LEAST_JUMP = 0.01;

  /** A run of more than three samples counts if it jumps by so many times the range. Empirical. */
  public static final double OUTSIDE_THE_RANGE = 2;

  /** At so many times the range a jump counts whatever the input does. Empirical: error codes. */
  public static final double GROSS_JUMP = 1e3;

  private Thresholds() {}
}
