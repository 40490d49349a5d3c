package org.phdmd.solvers.internal.diagnosis;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.likelihood.Optimum;

/**
 * How much better one explanation of the data is than another.
 *
 * @param gain in χ², allowing for residuals that are not white
 * @param before the simpler one's relative error, in the channel that gains most
 * @param after the richer one's
 * @param misfit what the richer one still leaves that is no noise
 */
record Evidence(double gain, double before, double after, boolean white, double misfit) {
  /** Relative residuals below this are those of the arithmetic, and tell nothing. */
  private static final double NEGLIGIBLE = 1e-9;

  /**
   * Where the residuals are no noise, χ² is no measure. The error must then fall to this share, and
   * be above the second to begin with.
   */
  private static final double WORTH_IT = 0.8;

  private static final double WORTH_MENDING = 1e-4;

  /**
   * With more misfit than this the model is wrong either way, and anything helps a little. The
   * error must then halve.
   */
  private static final double STILL_WRONG = 0.1;

  static Evidence of(Optimum simpler, Optimum richer) {
    double[] before = simpler.residuals().errors();
    double[] after = richer.residuals().errors();
    int channel =
        IntStream.range(0, before.length)
            .boxed()
            .max(
                Comparator.comparingDouble(i -> (before[i] + NEGLIGIBLE) / (after[i] + NEGLIGIBLE)))
            .orElseThrow();
    double inflation = richer.residuals().inflation();
    return new Evidence(
        richer.noise().gainOver(simpler.noise(), NEGLIGIBLE) / inflation,
        before[channel],
        after[channel],
        inflation < 1.5,
        richer.residuals().misfit());
  }

  /** Whether the data show it, where noise alone might gain that much χ². */
  boolean exceeds(double chance) {
    return gain > chance
        && (white
            || (before > WORTH_MENDING
                && after < before * (misfit > STILL_WRONG ? 0.5 : WORTH_IT)));
  }

  /** More than so many further unknowns gain by chance, once in a million times. */
  static double chance(int unknowns) {
    return unknowns + 5 * Math.sqrt(2.0 * unknowns) + 17;
  }

  /** The relative error that the richer one removes. */
  double effect() {
    return Math.sqrt(Math.max(0, before * before - after * after));
  }

  /** For a message. */
  String fall() {
    return "the error falls from " + Words.percent(before) + " to " + Words.percent(after);
  }
}
