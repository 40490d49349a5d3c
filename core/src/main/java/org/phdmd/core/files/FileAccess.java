package org.phdmd.core.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.text.Words;

/** Opens and replaces files, and turns what goes wrong into a message that names the file. */
public final class FileAccess {
  private static final int BUFFER = 1 << 16;

  /** Work on a regular file, which may be the copy of a pipe. */
  @FunctionalInterface
  public interface FileReading<T> {
    T run(Path regular) throws IOException;
  }

  /** Work that reads. */
  @FunctionalInterface
  public interface Reading<T> {
    T run() throws IOException;
  }

  /** The content of a file to be written. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private FileAccess() {}

  /** Text in UTF-8, which is made only when it is written. */
  public static Content text(Supplier<String> text) {
    return out -> out.write(text.get().getBytes(UTF_8));
  }

  /** Reads a file, a pipe, or standard input if the name is "-". */
  public static <T> T read(Path file, FileReading<T> reading) {
    try {
      if (Pipes.isStream(file)) {
        return Pipes.readCopy(file, reading);
      }
      if (!Files.isRegularFile(file)) {
        throw new InvalidInputException(
            Files.isDirectory(file) ? "this is a folder, not a file" : "no such file");
      }
      return reading.run(file);
    } catch (InvalidInputException e) {
      throw e.at(file);
    } catch (OutOfMemoryError e) {
      throw tooLarge(e).at(file);
    } catch (EOFException e) {
      throw new InvalidInputException(file + ": the file ends too early; it is truncated", e);
    } catch (AccessDeniedException e) {
      throw new InvalidInputException(file + ": permission denied", e);
    } catch (IOException e) {
      throw new InvalidInputException(
          file
              + ": the file is damaged or unreadable ("
              + Words.printable(String.valueOf(e.getMessage()))
              + ")",
          e);
    }
  }

  /**
   * Runs a library's parser, which may meet a damaged file with any exception or with a huge
   * allocation.
   */
  public static <T> T parse(Reading<T> reading) throws IOException {
    try {
      return reading.run();
    } catch (InvalidInputException e) {
      throw e;
    } catch (RuntimeException | StackOverflowError e) {
      throw new IOException(
          "truncated or malformed: "
              + Objects.requireNonNullElse(e.getMessage(), "unexpected content"),
          e);
    } catch (OutOfMemoryError e) {
      throw tooLarge(e);
    }
  }

  private static InvalidInputException tooLarge(OutOfMemoryError cause) {
    return new InvalidInputException(
        Diagnostic.of(
            "memory",
            "reading it takes more than the "
                + Words.bytes((double) Memory.limit())
                + " of memory that Java has; raise that with ",
            Setting.HEAP),
        cause);
  }

  public static boolean isGzip(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return in.read() == 0x1f && in.read() == 0x8b;
    }
  }

  /** The content, unpacked if it is gzip. Progress is the share of the file that has been read. */
  public static InputStream open(Path file, DoubleConsumer progress) throws IOException {
    double size = (double) Math.max(1, Files.size(file));
    boolean packed = isGzip(file);
    InputStream counted =
        new FilterInputStream(Files.newInputStream(file)) {
          private long done;

          @Override
          public int read(byte[] bytes, int offset, int length) throws IOException {
            int count = super.read(bytes, offset, length);
            done += Math.max(0, count);
            progress.accept(done / size);
            return count;
          }
        };
    try {
      return new BufferedInputStream(
          packed ? new GZIPInputStream(counted, BUFFER) : counted, BUFFER);
    } catch (IOException e) {
      counted.close();
      throw e;
    }
  }

  /**
   * Writes beside the target and then renames, so that the target is never half written. A link is
   * followed, and a pipe or device is written to directly.
   */
  public static void replace(Path file, Content content) {
    try {
      if (Pipes.isStream(file)) {
        try (OutputStream out = new BufferedOutputStream(Pipes.openForWriting(file), BUFFER)) {
          content.writeTo(out);
        }
      } else {
        rename(Files.exists(file) ? file.toRealPath() : file.toAbsolutePath(), content);
      }
    } catch (IOException e) {
      throw cannotWrite(file, e);
    }
  }

  private static void rename(Path target, Content content) throws IOException {
    Path temporary =
        target.resolveSibling(
            ".phdmd-"
                + Long.toHexString(new SplittableRandom().nextLong() ^ System.nanoTime())
                + ".tmp");
    Files.createDirectories(temporary.getParent());
    try {
      try (OutputStream out =
          new BufferedOutputStream(
              Files.newOutputStream(temporary, StandardOpenOption.CREATE_NEW), BUFFER)) {
        content.writeTo(out);
      }
      Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
    }
  }

  public static InvalidInputException cannotWrite(Path file, IOException cause) {
    String reason =
        cause instanceof AccessDeniedException
            ? "permission denied"
            : cause instanceof NoSuchFileException
                ? "its folder cannot be made"
                : cause instanceof java.nio.file.FileAlreadyExistsException
                    ? cause.getMessage() + " is in the way"
                    : cause.getMessage();
    return new InvalidInputException(file + ": cannot be written (" + reason + ")", cause);
  }

  /** Removes a file, or a folder with all in it, read-only or not. Links are not followed. */
  public static void deleteTree(Path tree) throws IOException {
    if (Files.isDirectory(tree, LinkOption.NOFOLLOW_LINKS)) {
      tree.toFile().setWritable(true);
      try (Stream<Path> inside = Files.list(tree)) {
        for (Path each : inside.toList()) {
          deleteTree(each);
        }
      }
    }
    Files.deleteIfExists(tree);
  }
}
