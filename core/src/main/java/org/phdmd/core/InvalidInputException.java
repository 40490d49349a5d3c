package org.phdmd.core;

/** The caller's input cannot be used. The message names the cause and what would be right. */
public class InvalidInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public InvalidInputException(String message) {
    super(message);
  }

  public InvalidInputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** The same failure, with the file or key where it arose in front of the message. */
  public InvalidInputException at(Object place) {
    return new InvalidInputException(place + ": " + getMessage(), this);
  }
}
