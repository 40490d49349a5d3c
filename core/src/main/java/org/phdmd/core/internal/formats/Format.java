package org.phdmd.core.internal.formats;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.phdmd.core.InvalidInputException;

/** The kinds of file that are read, recognised by their content. */
public enum Format {
  MAT("a MAT file", ".mat"),
  HDF5("a MAT 7.3 or HDF5 file", ".mat", ".h5", ".hdf5"),
  NPY("an NPY file", ".npy"),
  NPZ("an NPZ file", ".npz"),
  MARKET("a Matrix Market file", ".mtx"),
  TABLE("a text table", ".csv", ".tsv");

  private static final int HEAD = 520;

  private final String description;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> endings;

  Format(String description, String... endings) {
    this.description = description;
    this.endings = List.of(endings);
  }

  /** Refuses a file whose name promises another format than it holds. */
  public static Format of(Path file) throws IOException {
    byte[] head;
    try (InputStream in = FileAccess.open(file, fraction -> {})) {
      head = in.readNBytes(HEAD);
    }
    String name =
        String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    String text = new String(head, StandardCharsets.ISO_8859_1);
    if (head.length == 0) {
      throw new InvalidInputException("the file is empty");
    }
    if (name.matches(".*\\.(xlsx?|xlsm|ods)")) {
      throw new InvalidInputException("spreadsheet workbooks are not read; save the sheet as CSV");
    }
    if (text.startsWith("# Created by Octave")) {
      throw new InvalidInputException("this is Octave's text format; save it with save -v7");
    }
    Format format = recognise(text);
    for (Format other : values()) {
      if (other.isNamed(name) && !format.isNamed(name)) {
        throw new InvalidInputException(
            "the name says "
                + other.description
                + ", but "
                + (format == TABLE
                    ? "the content is not one: it may be cut short, or be text that should end in"
                        + " .csv"
                    : "it is "
                        + format.description
                        + "; rename it to end in "
                        + format.endings.get(0)));
      }
    }
    if (format != TABLE && format != MARKET && format != NPY && FileAccess.isGzip(file)) {
      throw new InvalidInputException(
          "this is " + format.description + " inside gzip; unpack it first");
    }
    return format;
  }

  private boolean isNamed(String name) {
    return endings.stream().anyMatch(name::endsWith);
  }

  private static Format recognise(String head) {
    if (head.startsWith("\u0089HDF")
        || head.startsWith("\u0089HDF", 512)
        || head.startsWith("MATLAB 7.3")) {
      return HDF5;
    }
    if (head.startsWith("\0\1IM", 124) || head.startsWith("\1\0MI", 124)) {
      return MAT;
    }
    if (head.startsWith("\u0093NUMPY")) {
      return NPY;
    }
    if (head.startsWith("PK\3\4") || head.startsWith("PK\5\6")) {
      return NPZ;
    }
    return head.replace("\0", "").toLowerCase(Locale.ROOT).matches("(?s).{0,4}%%matrixmarket.*")
        ? MARKET
        : TABLE;
  }
}
