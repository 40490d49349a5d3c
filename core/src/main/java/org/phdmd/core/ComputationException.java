package org.phdmd.core;

/** A computation on valid input failed, for instance by overflow or lack of convergence. */
public class ComputationException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public ComputationException(String message) {
    super(message);
  }

  public ComputationException(String message, Throwable cause) {
    super(message, cause);
  }
}
