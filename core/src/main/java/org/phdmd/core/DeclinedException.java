package org.phdmd.core;

/**
 * A method does not apply to the data that it was given. In a study, its row is skipped with this
 * reason.
 */
public class DeclinedException extends InvalidInputException {
  private static final long serialVersionUID = 1L;

  public DeclinedException(String reason) {
    super(reason);
  }

  public DeclinedException(Diagnostic reason) {
    super(reason);
  }
}
