package org.phdmd.core.internal.backend;

import java.util.Locale;
import org.apache.logging.log4j.LogManager;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.Words;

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
      LogManager.getLogger("phdmd")
          .warn("OpenBLAS did not load ({}); using the much slower Java back end", e.toString());
      return new HipparchusKernels();
    }
  }

  /**
   * Starts to load the kernels on another thread. A failure shows again when they are first used.
   */
  public static void preload() {
    Thread loader =
        new Thread(
            () -> {
              try {
                requested();
              } catch (InvalidInputException reportedLater) {
                return;
              }
              kernels();
            },
            "phdmd-load");
    loader.setDaemon(true);
    loader.start();
  }

  /** Sets how many threads one kernel call may use. */
  public static void limitThreads(int count) {
    kernels().threads(count);
  }
}
