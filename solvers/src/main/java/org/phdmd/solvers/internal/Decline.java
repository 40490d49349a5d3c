package org.phdmd.solvers.internal;

import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;

/** Says that a method does not apply, which a study records as a skipped row. */
public final class Decline {
  private Decline() {}

  /** With a code and the parts of the text, as {@link Diagnostic#of} takes them. */
  public static DeclinedException because(String code, Object... parts) {
    return new DeclinedException(Diagnostic.of(code, parts));
  }
}
