package org.phdmd.core.internal.backend;

import java.util.Locale;
import org.apache.logging.log4j.LogManager;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.text.Words;

/** Chooses the kernels once: OpenBLAS, unless it does not load or PHDMD_BACKEND=java is set. */
public final class Backend {

  private Backend() {}

  private static final class Chosen {
    static final Kernels KERNELS = choose();
  }

  public static Kernels kernels() {
    return Chosen.KERNELS;
  }

  /** The back end that the user asks for; the property phdmd.backend goes before the variable. */
  public static String requested() {
    String name = System.getProperty("phdmd.backend", System.getenv("PHDMD_BACKEND"));
    String choice =
        name == null || name.isBlank() ? "openblas" : name.strip().toLowerCase(Locale.ROOT);
    if (!choice.equals("java") && !choice.equals("openblas")) {
      throw new InvalidInputException(
          "PHDMD_BACKEND is " + Words.quote(choice) + "; it must be java or openblas");
    }
    return choice;
  }

  private static Kernels choose() {
    if (requested().equals("java")) {
      return new HipparchusKernels();
    }
    try {
      return new OpenBlasKernels();
    } catch (LinkageError e) {
      LogManager.getLogger("org.phdmd")
          .warn("OpenBLAS did not load ({}); using the much slower Java back end", e.toString());
      return new HipparchusKernels();
    }
  }
}
