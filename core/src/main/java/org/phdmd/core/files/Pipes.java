package org.phdmd.core.files;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;

/**
 * Standard input and output, pipes and devices. Readers jump about in a file, so a pipe is first
 * copied to a temporary one.
 */
public final class Pipes implements AutoCloseable {
  private static final InheritableThreadLocal<@Nullable Pipes> KEPT =
      new InheritableThreadLocal<>();
  private static final int TYPE_BITS = 0170000;
  private static final int CHARACTER_DEVICE = 0020000;

  private final Map<Path, Path> copies = new HashMap<>();

  private Pipes() {}

  /**
   * Until it is closed, this thread and those that it starts get the same content each time that
   * they read a pipe. A second read would otherwise find it empty, or wait for ever.
   */
  public static Pipes keepCopies() {
    Pipes pipes = new Pipes();
    KEPT.set(pipes);
    return pipes;
  }

  /** Whether this thread can read a pipe more than once. */
  public static boolean areKept() {
    return KEPT.get() != null;
  }

  @Override
  public synchronized void close() {
    KEPT.remove();
    copies.values().forEach(copy -> copy.toFile().delete());
  }

  public static boolean isDash(Path file) {
    return file.toString().equals("-");
  }

  /** These names are never replaced, even where they lead to a regular file. */
  public static boolean isStandardOutput(Path file) {
    return file.toString().matches("-|/dev/stdout|/(dev|proc/self)/fd/1");
  }

  private static boolean isStandardInput(Path file) {
    return file.toString().matches("-|/dev/stdin|/(dev|proc/self)/fd/0");
  }

  /** Whether the name is that of something which can be read or written only once, in order. */
  public static boolean isStream(Path file) {
    return file.toString().matches("-|/dev/std(in|out|err)|/(dev|proc/self)/fd/\\d+")
        || (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file));
  }

  static OutputStream openForWriting(Path file) throws IOException {
    if (!isStandardOutput(file)) {
      return Files.newOutputStream(file, StandardOpenOption.WRITE, StandardOpenOption.APPEND);
    }
    return new FileOutputStream(FileDescriptor.out) {
      @Override
      public void close() {
        // Standard output stays open.
      }
    };
  }

  static <T> T readCopy(Path pipe, FileAccess.FileReading<T> reading) throws IOException {
    Pipes kept = KEPT.get();
    if (kept != null) {
      return reading.run(kept.copyOf(isStandardInput(pipe) ? Path.of("-") : pipe));
    }
    Path copy = copy(pipe);
    try {
      return reading.run(copy);
    } finally {
      Files.deleteIfExists(copy);
    }
  }

  private synchronized Path copyOf(Path pipe) throws IOException {
    Path copy = copies.get(pipe);
    if (copy == null) {
      copy = copy(pipe);
      copies.put(pipe, copy);
    }
    return copy;
  }

  private static Path copy(Path pipe) throws IOException {
    boolean standard = isStandardInput(pipe);
    Require.that(
        standard || !isStandardOutput(pipe), "this is standard output, which cannot be read");
    Require.that(
        standard ? System.in.available() > 0 || !isDevice(Path.of("/dev/stdin")) : !isDevice(pipe),
        standard
            ? "nothing is piped into standard input"
            : "this is a terminal or device, not a file or pipe");
    Path copy = Files.createTempFile("phdmd-", ".pipe");
    // Ctrl-C skips the ordinary removal.
    Cleanup.register(() -> copy.toFile().delete());
    try (OutputStream out = Files.newOutputStream(copy);
        InputStream in = standard ? null : Files.newInputStream(pipe)) {
      Objects.requireNonNullElse(in, System.in).transferTo(out);
    } catch (IOException e) {
      Files.deleteIfExists(copy);
      throw new InvalidInputException(
          "the pipe cannot be copied to " + copy.getParent() + " (" + e.getMessage() + ")", e);
    }
    return copy;
  }

  /** A terminal would wait for typing, and /dev/zero never ends. */
  private static boolean isDevice(Path file) {
    try {
      return ((Integer) Files.getAttribute(file, "unix:mode") & TYPE_BITS) == CHARACTER_DEVICE;
    } catch (IOException | UnsupportedOperationException | IllegalArgumentException notUnix) {
      return false;
    }
  }
}
