package org.phdmd.core.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.text.Words;

/** The kinds of file that are read, recognised by their content. */
public enum Format {
  MAT("a MAT file", ".mat"),
  MAT4("a MAT file of level 4", ".mat"),
  WORKBOOK("an Excel workbook", ".xlsx", ".xlsm"),
  HDF5("a MAT 7.3 or HDF5 file", ".mat", ".h5", ".hdf5"),
  NPY("an NPY file", ".npy"),
  NPZ("an NPZ file", ".npz"),
  MARKET("a Matrix Market file", ".mtx"),
  TABLE("a text table", ".csv", ".tsv");

  private static final int HEAD = 520;
  private static final String HDF5_SIGNATURE = "\u0089HDF\r\n\032\n";
  private static final int LONGEST_LEVEL4_NAME = 4096;

  /** Valid files of other kinds, by how they start, with what to do about them. */
  private static final Map<String, String> FOREIGN =
      Map.of(
          "# Created by Octave", "Octave's text format; save it with save -v7",
          "Octave-1-", "Octave's binary format; save it with save -v7",
          "\u00d0\u00cf\021\u00e0",
              "an Excel workbook of the old kind, or one with a password; save it as plain .xlsx or"
                  + " CSV",
          "PAR1\025", "a Parquet file; save it as CSV",
          "TDSm", "a TDMS file; export it as CSV, LVM or HDF5",
          "CDF\1", "a classic netCDF file; convert it to netCDF-4, which is HDF5",
          "CDF\2", "a classic netCDF file; convert it to netCDF-4, which is HDF5");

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
    FOREIGN.forEach((start, advice) -> Require.that(!text.startsWith(start), "this is " + advice));
    Format format = recognise(file, head, text);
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

  public boolean isTable() {
    return this == TABLE || this == WORKBOOK;
  }

  private boolean isNamed(String name) {
    return endings.stream().anyMatch(name::endsWith);
  }

  /** The five integers that start a variable of a level 4 MAT file, if the bytes can be those. */
  public static Optional<ByteBuffer> level4Heading(byte[] bytes) {
    return Stream.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)
        .map(order -> ByteBuffer.wrap(bytes).order(order))
        .filter(heading -> bytes.length >= 20)
        .filter(
            heading ->
                String.valueOf(heading.getInt(0) + 10_000L)
                    .matches(
                        heading.order() == ByteOrder.BIG_ENDIAN
                            ? "110[0-5][0-2]"
                            : "100[0-5][0-2]"))
        .filter(
            heading ->
                heading.getInt(4) >= 0 && heading.getInt(8) >= 0 && heading.getInt(12) >>> 1 == 0)
        .filter(heading -> heading.getInt(16) > 0 && heading.getInt(16) <= LONGEST_LEVEL4_NAME)
        .findFirst();
  }

  /**
   * A user block of 512 bytes, or twice that any number of times, may stand before the signature.
   */
  private static boolean hasUserBlock(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      for (long offset = 512; offset < channel.size(); offset *= 2) {
        ByteBuffer bytes = ByteBuffer.allocate(HDF5_SIGNATURE.length());
        channel.read(bytes, offset);
        if (new String(bytes.array(), ISO_8859_1).equals(HDF5_SIGNATURE)) {
          return true;
        }
      }
    }
    return false;
  }

  private static Format archive(Path file) throws IOException {
    List<String> members;
    try (ZipFile zip = FileAccess.parse(() -> new ZipFile(file.toFile()))) {
      members = FileAccess.parse(() -> zip.stream().map(ZipEntry::getName).toList());
    } catch (ZipException e) {
      throw new InvalidInputException(
          "the zip archive is truncated or damaged (" + e.getMessage() + ")", e);
    }
    if (members.contains("[Content_Types].xml")
        && members.stream().anyMatch(name -> name.matches("xl/workbook.*\\.xml"))) {
      return WORKBOOK;
    }
    Require.that(
        !members.contains("content.xml") && !members.contains("xl/workbook.bin"),
        "workbooks of this kind (.ods, .xlsb) are not read; save it as .xlsx or CSV");
    Require.that(
        members.isEmpty() || members.stream().anyMatch(name -> name.endsWith(".npy")),
        "this is a zip archive of other files (" + Words.list(members) + "); unpack it first");
    return NPZ;
  }

  private static Format recognise(Path file, byte[] bytes, String head) throws IOException {
    if (head.startsWith(HDF5_SIGNATURE) || head.startsWith("MATLAB 7.3")) {
      return HDF5;
    }
    if (level4Heading(bytes).isPresent()) {
      return MAT4;
    }
    if (head.startsWith("\0\1IM", 124) || head.startsWith("\1\0MI", 124)) {
      return MAT;
    }
    if (head.startsWith("\u0093NUMPY")) {
      return NPY;
    }
    if (head.startsWith("PK\3\4") || head.startsWith("PK\5\6")) {
      return FileAccess.isGzip(file) ? NPZ : archive(file);
    }
    if (hasUserBlock(file)) {
      return HDF5;
    }
    return head.replace("\0", "").toLowerCase(Locale.ROOT).matches("(?s).{0,4}%%matrixmarket.*")
        ? MARKET
        : TABLE;
  }
}
