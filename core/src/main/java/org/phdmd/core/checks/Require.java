package org.phdmd.core.checks;

import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.text.Words;

/**
 * Checks of arguments and options. A refused option carries its key, by which a reader of YAML
 * finds the line.
 */
public final class Require {
  private Require() {}

  public static void that(boolean holds, String message) {
    if (!holds) {
      throw new InvalidInputException(message);
    }
  }

  /** With the code and the parts of a {@link Diagnostic}. */
  public static void coded(boolean holds, String code, Object... parts) {
    if (!holds) {
      throw new InvalidInputException(Diagnostic.of(code, parts));
    }
  }

  /** The complaint goes on from the key, as in "must not be empty". */
  public static void option(boolean holds, String key, String complaint) {
    if (!holds) {
      throw new InvalidInputException(Diagnostic.of("bad-option", complaint).concerning(key));
    }
  }

  public static void positive(String key, double value) {
    if (!(value > 0) || Double.isInfinite(value)) {
      throw outOfRange(key, "positive", value);
    }
  }

  public static void atLeast(String key, double value, double least) {
    if (!(value >= least) || Double.isInfinite(value)) {
      throw outOfRange(key, "at least " + Words.number(least), value);
    }
  }

  /** At least 0 and below 1. */
  public static void fraction(String key, double value) {
    if (!(value >= 0 && value < 1)) {
      throw outOfRange(key, "at least 0 and below 1", value);
    }
  }

  private static InvalidInputException outOfRange(String key, String range, double value) {
    return new InvalidInputException(
        Diagnostic.of("bad-option", "must be " + range + ", but is " + Words.number(value, 12))
            .concerning(key)
            .withFigure("value", value));
  }
}
