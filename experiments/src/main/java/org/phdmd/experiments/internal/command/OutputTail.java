package org.phdmd.experiments.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.phdmd.core.runtime.StageLog;
import org.phdmd.core.text.Words;

/** The end of what a process prints. All of it is read, so that the process never waits. */
final class OutputTail {
  private static final int KEPT_BYTES = 4096;
  private static final int SHOWN_CHARACTERS = 400;
  private static final long PATIENCE_MILLIS = 1000;

  private final Thread reader;
  private byte[] kept = new byte[0];

  OutputTail(InputStream output) {
    reader = new Thread(() -> drain(output), "phdmd-command-output");
    reader.setDaemon(true);
    reader.start();
  }

  private void drain(InputStream output) {
    byte[] buffer = new byte[1 << 16];
    try (output) {
      for (int count = output.read(buffer); count >= 0; count = output.read(buffer)) {
        keep(buffer, count);
      }
    } catch (IOException e) {
      StageLog.failed("read a command's output", e);
    }
  }

  private synchronized void keep(byte[] buffer, int count) {
    int fresh = Math.min(count, KEPT_BYTES);
    int old = Math.min(kept.length, KEPT_BYTES - fresh);
    kept =
        ByteBuffer.allocate(old + fresh)
            .put(kept, kept.length - old, old)
            .put(buffer, count - fresh, fresh)
            .array();
  }

  /**
   * On one line and without colours, once the process has ended. The name of the temporary folder
   * is cut from any path, since it differs from call to call.
   */
  String text(Path folder) throws InterruptedException {
    reader.join(PATIENCE_MILLIS);
    synchronized (this) {
      String line =
          Words.printable(
              new String(kept, UTF_8)
                  .replace(folder + File.separator, "")
                  .replaceAll("\\e\\[[\\d;]*[A-Za-z]|(?m)^ *[~^]+ *$", "")
                  .replaceAll("\\s+", " ")
                  .strip());
      return line.length() <= SHOWN_CHARACTERS
          ? line
          : "... " + line.substring(line.length() - SHOWN_CHARACTERS);
    }
  }
}
