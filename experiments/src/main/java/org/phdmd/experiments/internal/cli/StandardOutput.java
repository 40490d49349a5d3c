package org.phdmd.experiments.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.files.FileAccess;

/**
 * The process's standard output, which remembers a failure that a {@link PrintWriter} would
 * swallow.
 */
public final class StandardOutput extends FileOutputStream {
  private @Nullable IOException failure;

  public StandardOutput() {
    super(FileDescriptor.out);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      super.write(bytes, offset, length);
    } catch (IOException e) {
      failure = e;
      throw e;
    }
  }

  /**
   * The exit status, given the command's. A reader that has had enough, such as head, is no
   * failure.
   */
  public int status(int status, PrintWriter err) {
    if (failure == null
        || String.valueOf(failure.getMessage()).toLowerCase(Locale.ROOT).contains("pipe")) {
      return status;
    }
    err.println("error: standard output cannot be written (" + failure.getMessage() + ")");
    return status == 0 ? 2 : status;
  }

  /** Writes content that is ASCII. Returns false, and stops early, if the writer takes no more. */
  static boolean print(PrintWriter out, FileAccess.Content content) {
    try {
      content.writeTo(
          new OutputStream() {
            @Override
            public void write(int value) throws IOException {
              write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
              out.print(new String(bytes, offset, length, UTF_8));
              if (out.checkError()) {
                throw new IOException("standard output is closed");
              }
            }
          });
      return true;
    } catch (IOException closed) {
      return false;
    }
  }
}
