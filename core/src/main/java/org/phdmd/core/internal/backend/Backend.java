package org.phdmd.core.internal.backend;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.logging.log4j.LogManager;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.Words;

/** Chooses the kernels once: OpenBLAS, unless it does not load or PHDMD_BACKEND=java is set. */
public final class Backend {
  private static final int MOST_SHARES = 4;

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

  /** A task that is told which of how many shares of some work is its own. */
  @FunctionalInterface
  public interface Share<T> {
    T run(int index, int count);
  }

  /**
   * Runs the shares of some work on the threads that kernel calls would otherwise use, and returns
   * their results in order. This is for work in which passes over arrays in Java take as long as
   * the kernels.
   */
  public static <T> List<T> share(Share<T> task) {
    int limit;
    synchronized (Backend.class) {
      limit = kernels().threads();
      if (limit > 1) {
        limitThreads(1);
      }
    }
    int count = Math.min(limit, MOST_SHARES);
    try {
      List<CompletableFuture<T>> others =
          IntStream.range(1, count)
              .mapToObj(
                  index ->
                      CompletableFuture.supplyAsync(
                          () -> task.run(index, count),
                          job -> new Thread(job, "phdmd-share").start()))
              .toList();
      List<T> results = new ArrayList<>(List.of(task.run(0, count)));
      others.forEach(other -> results.add(other.join()));
      return results;
    } catch (java.util.concurrent.CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      if (limit > 1) {
        limitThreads(limit);
      }
    }
  }
}
