package org.phdmd.core.internal;

import org.phdmd.core.InvalidInputException;

/**
 * Checks of options. Each message starts with the key, by which a reader of YAML finds the line.
 */
public final class Require {
  private Require() {}

  public static void that(boolean holds, String message) {
    if (!holds) {
      throw new InvalidInputException(message);
    }
  }

  public static void positive(String key, double value) {
    if (!(value > 0) || Double.isInfinite(value)) {
      throw new InvalidInputException(key + " must be positive, but is " + Words.number(value, 12));
    }
  }

  public static void atLeast(String key, double value, double least) {
    if (!(value >= least) || Double.isInfinite(value)) {
      throw new InvalidInputException(
          key + " must be at least " + Words.number(least) + ", but is " + Words.number(value, 12));
    }
  }

  /** At least 0 and below 1. */
  public static void fraction(String key, double value) {
    if (!(value >= 0 && value < 1)) {
      throw new InvalidInputException(
          key + " must be at least 0 and below 1, but is " + Words.number(value, 12));
    }
  }
}
