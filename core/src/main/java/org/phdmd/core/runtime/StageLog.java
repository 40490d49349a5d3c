package org.phdmd.core.runtime;

import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.phdmd.core.text.Words;

/**
 * Logs a stage of the work with its sizes and time, at level INFO of the logger {@code org.phdmd}.
 * Log4j is loaded only where it would be heard, since it is slow to start and complains if it has
 * no provider.
 */
public final class StageLog {
  private static volatile boolean heard =
      System.getProperty("log4j.provider") != null
          || StageLog.class.getResource("/META-INF/services/org.apache.logging.log4j.spi.Provider")
              != null;

  private StageLog() {}

  private static final class Loaded {
    static final Logger LOG = LogManager.getLogger("org.phdmd");
  }

  /** For the command line, which logs only when asked to. */
  public static void setHeard(boolean value) {
    heard = value;
  }

  /** Runs a stage. Its sizes are told from its result, and only if they are logged. */
  public static <T> T timed(String stage, Supplier<T> work, Function<T, String> sizes) {
    long start = System.nanoTime();
    T result = work.get();
    if (heard && Loaded.LOG.isInfoEnabled()) {
      Loaded.LOG.info(
          "{}: {}, {} s",
          Words.printable(stage),
          sizes.apply(result),
          Words.number((System.nanoTime() - start) / 1e9, 3));
    }
    return result;
  }

  /** A failure that does not end the run, with its stack trace. */
  public static void failed(String what, Throwable cause) {
    if (heard) {
      Loaded.LOG.error(Words.printable(what) + " failed", cause);
    }
  }
}
