package org.phdmd.core.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Memory;

/**
 * The lines of a text file in UTF-8, UTF-16, UTF-32 or a legacy code page, perhaps gzipped, with
 * any line ends.
 */
public final class TextFile implements Closeable {
  private static final int HEAD = 1 << 16;

  private final Reader reader;
  private final boolean legacy;
  private final char[] buffer = new char[HEAD];
  private final long longestLine = Math.min(1 << 26, Memory.limit() / 64);
  private int position;
  private int filled;
  private boolean afterReturn;
  private long number;

  private TextFile(Reader reader, boolean legacy) {
    this.reader = reader;
    this.legacy = legacy;
  }

  public static TextFile open(Path file, DoubleConsumer progress) throws IOException {
    byte[] head;
    try (InputStream in = FileAccess.open(file, fraction -> {})) {
      head = in.readNBytes(HEAD);
    }
    Charset charset = charset(head);
    if (new String(head, charset).chars().anyMatch(c -> c < '\t')) {
      throw new InvalidInputException("this is not text, nor an Excel, MAT, HDF5, NPY or NPZ file");
    }
    return new TextFile(
        new InputStreamReader(FileAccess.open(file, progress), charset),
        !charset.name().startsWith("UTF"));
  }

  /** Numbers are ASCII in every legacy code page, so the choice among those affects only names. */
  private static Charset charset(byte[] head) {
    String start = new String(head, 0, Math.min(4, head.length), StandardCharsets.ISO_8859_1);
    if (start.equals("\377\376\0\0") || start.equals("\0\0\376\377")) {
      return Charset.forName("UTF-32");
    }
    if (start.startsWith("\377\376") || start.matches("(?s)[^\0]\0[^\0]\0")) {
      return StandardCharsets.UTF_16LE;
    }
    if (start.startsWith("\376\377") || start.matches("(?s)\0[^\0]\0[^\0]")) {
      return StandardCharsets.UTF_16BE;
    }
    boolean utf8 =
        !UTF_8
            .newDecoder()
            .decode(ByteBuffer.wrap(head), CharBuffer.allocate(head.length), head.length < HEAD)
            .isError();
    return utf8 ? UTF_8 : Charset.forName("windows-1252");
  }

  /**
   * Whether text from this file may not be what its writer meant, since it is not ASCII and the
   * file not Unicode.
   */
  public boolean isGuess(String text) {
    return text.chars().anyMatch(c -> c == 0xFFFD || (legacy && c > 127));
  }

  /** The number, from 1, of the line read last. */
  public long lineNumber() {
    return number;
  }

  /** The next line, or null at the end. */
  public @Nullable String readLine() throws IOException {
    StringBuilder pending = null;
    while (position < filled || fill()) {
      if (afterReturn && buffer[position] == '\n') {
        position++;
      }
      afterReturn = false;
      int start = position;
      int end = start;
      while (end < filled && buffer[end] != '\n' && buffer[end] != '\r') {
        end++;
      }
      position = end;
      if (end < filled) {
        afterReturn = buffer[position++] == '\r';
        return finish(
            pending == null
                ? new String(buffer, start, end - start)
                : pending.append(buffer, start, end - start).toString());
      }
      pending =
          (pending == null ? new StringBuilder() : pending).append(buffer, start, end - start);
      if (pending.length() > longestLine) {
        throw new InvalidInputException(
            "line " + (number + 1) + " is longer than the limit of " + longestLine + " characters");
      }
    }
    return pending == null || pending.isEmpty() ? null : finish(pending.toString());
  }

  private String finish(String line) {
    number++;
    return !line.isEmpty() && line.charAt(0) == 0xFEFF ? line.substring(1) : line;
  }

  private boolean fill() throws IOException {
    position = 0;
    filled = Math.max(0, reader.read(buffer));
    return filled > 0;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
