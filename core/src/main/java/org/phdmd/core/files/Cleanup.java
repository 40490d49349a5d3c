package org.phdmd.core.files;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What must be undone if the process ends before the work does, such as a temporary file. Closing
 * it undoes that now.
 */
public final class Cleanup implements AutoCloseable {
  private static final Set<Cleanup> OPEN = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(Cleanup::closeAll, "phdmd-cleanup"));
  }

  private final Runnable action;

  private Cleanup(Runnable action) {
    this.action = action;
  }

  public static Cleanup register(Runnable action) {
    Cleanup cleanup = new Cleanup(action);
    OPEN.add(cleanup);
    return cleanup;
  }

  /** For a process that is about to end. */
  public static void closeAll() {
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
