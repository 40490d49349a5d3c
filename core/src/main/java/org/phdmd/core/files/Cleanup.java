package org.phdmd.core.files;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.phdmd.core.ComputationException;

/**
 * What must be undone if the process ends before the work does, such as a temporary file. Closing
 * it undoes that now.
 */
public final class Cleanup implements AutoCloseable {
  private static final Set<Cleanup> OPEN = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(Cleanup::closeAll, "phdmd-cleanup"));
  }

  private static volatile boolean ending;

  private final Runnable action;

  private Cleanup(Runnable action) {
    this.action = action;
  }

  /**
   * Call this before making what the action undoes.
   *
   * @throws ComputationException if the process is ending already
   */
  public static Cleanup register(Runnable action) {
    Cleanup cleanup = new Cleanup(action);
    OPEN.add(cleanup);
    if (ending) {
      cleanup.close();
      throw new ComputationException("the work was interrupted");
    }
    return cleanup;
  }

  /** For a process that is about to end. */
  public static void closeAll() {
    ending = true;
    OPEN.forEach(Cleanup::close);
  }

  /** Runs the action once. A second caller waits until it is done. */
  @Override
  public synchronized void close() {
    if (OPEN.contains(this)) {
      try {
        action.run();
      } finally {
        OPEN.remove(this);
      }
    }
  }
}
