package org.phdmd.experiments.internal.yaml;

import java.util.function.Supplier;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;

/**
 * Bad input at a key, such as {@code training.noise} or {@code solvers.1.window}, whose file and
 * line are added later.
 */
public final class KeyException extends InvalidInputException {
  private static final long serialVersionUID = 1L;
  private final String path;

  public KeyException(String path, String message) {
    super(message);
    this.path = path;
  }

  KeyException(String path, Diagnostic diagnostic, Throwable cause) {
    super(diagnostic, cause);
    this.path = path;
  }

  public String path() {
    return path;
  }

  /** Runs a step whose bad input is the fault of that key. */
  public static <T> T at(String path, Supplier<T> step) {
    try {
      return step.get();
    } catch (KeyException e) {
      throw e;
    } catch (InvalidInputException e) {
      throw new KeyException(path, e.diagnostic(), e);
    }
  }

  public static void require(boolean holds, String path, String message) {
    if (!holds) {
      throw new KeyException(path, message);
    }
  }

  /** The same complaint about keys that stand below another path, with words on where it arose. */
  public KeyException within(String parent, String context) {
    return new KeyException(
        path.isEmpty() ? parent : Trees.join(parent, path), diagnostic().at(context), this);
  }
}
