package org.phdmd.core.checks;

import org.phdmd.core.ComputationException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.text.Words;

/** Turns what was thrown into a diagnostic of one line. */
public final class Failures {
  private Failures() {}

  public static Diagnostic describe(Throwable cause) {
    if (cause instanceof InvalidInputException refusal) {
      return refusal.diagnostic();
    }
    if (cause instanceof OutOfMemoryError) {
      return Diagnostic.of(
          "memory",
          "out of memory; the limit is "
              + Words.bytes((double) Memory.limit())
              + " (raise it with ",
          Setting.HEAP,
          ", or lower the order or the number of threads)");
    }
    return Diagnostic.of(
        Diagnostic.GENERAL,
        Words.printable(
            cause instanceof ComputationException
                ? String.valueOf(cause.getMessage())
                : cause.toString()));
  }
}
