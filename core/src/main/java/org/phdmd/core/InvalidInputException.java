package org.phdmd.core;

/** The caller's input cannot be used. The message names the cause and what would be right. */
public class InvalidInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final Diagnostic diagnostic;

  public InvalidInputException(String message) {
    this(Diagnostic.of(Diagnostic.GENERAL, String.valueOf(message)));
  }

  public InvalidInputException(String message, Throwable cause) {
    this(Diagnostic.of(Diagnostic.GENERAL, String.valueOf(message)), cause);
  }

  public InvalidInputException(Diagnostic diagnostic) {
    super(diagnostic.text());
    this.diagnostic = diagnostic;
  }

  public InvalidInputException(Diagnostic diagnostic, Throwable cause) {
    super(diagnostic.text(), cause);
    this.diagnostic = diagnostic;
  }

  /** The message as a value, with the key, places and settings that it concerns. */
  public Diagnostic diagnostic() {
    return diagnostic;
  }

  /** The same failure, with the file or key where it arose in front of the message. */
  public InvalidInputException at(Object place) {
    return new InvalidInputException(diagnostic.at(place), this);
  }
}
