package org.phdmd.experiments.internal.cli;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Map;
import org.phdmd.core.files.Cleanup;

/**
 * Ends the process at once on SIGTERM, SIGINT and SIGHUP.
 *
 * <p>Java would exit through the C library, which runs OpenBLAS's destructor. While a kernel is at
 * work, that can wait for its threads for ever, or free the memory that they use. So the handler
 * cleans up, restores the signal's default action and has the signal sent again, which runs no
 * destructor.
 */
final class Termination {
  /** If the signal has not come back after so many milliseconds, Java's own way is taken. */
  private static final long PATIENCE = 3000;

  private Termination() {}

  /**
   * sun.misc.Signal is called by reflection, since the compiler's warning on it cannot be switched
   * off.
   */
  static void install() {
    if (System.getProperty("os.name", "").startsWith("Windows")) {
      return;
    }
    try {
      Class<?> signals = Class.forName("sun.misc.Signal");
      Class<?> handlers = Class.forName("sun.misc.SignalHandler");
      Method handle = signals.getMethod("handle", signals, handlers);
      Constructor<?> named = signals.getConstructor(String.class);
      Object usual = handlers.getField("SIG_DFL").get(null);
      for (Map.Entry<String, Integer> each : Map.of("HUP", 1, "INT", 2, "TERM", 15).entrySet()) {
        Object signal = named.newInstance(each.getKey());
        handle.invoke(
            null,
            signal,
            Proxy.newProxyInstance(
                Termination.class.getClassLoader(),
                new Class<?>[] {handlers},
                (proxy, method, arguments) -> {
                  try {
                    Cleanup.closeAll();
                    handle.invoke(null, signal, usual);
                    new ProcessBuilder(
                            "/bin/sh",
                            "-c",
                            "kill -s " + each.getKey() + " " + ProcessHandle.current().pid())
                        .start();
                    Thread.sleep(PATIENCE);
                  } finally {
                    Runtime.getRuntime().halt(128 + each.getValue());
                  }
                  return null;
                }));
      }
    } catch (ReflectiveOperationException unavailable) {
      // Under -Xrs the signals have their default action already.
    }
  }
}
