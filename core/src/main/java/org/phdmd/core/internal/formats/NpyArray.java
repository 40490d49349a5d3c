package org.phdmd.core.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;

/**
 * One array in NumPy's NPY format, versions 1 to 3. Object arrays are pickles, and are never read.
 */
public final class NpyArray {
  private static final int LONGEST_HEADER = 1 << 16;
  private static final int LONGEST_TEXT = 1 << 26;
  private static final int CHUNK = 1 << 16;
  private static final Pattern TYPE =
      Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>|=]?)([a-zA-Z])(\\d{0,7})([^'\"]*)['\"]");
  private static final Pattern ORDER =
      Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
  private static final Pattern SHAPE =
      Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\d\\s,L]*)\\)");

  private final RawArray.Source source;
  private final String name;
  private final long offset;
  private final ByteOrder order;
  private final char kind;
  private final int width;
  private final String suffix;
  private final boolean byColumns;
  private final long[] dimensions;

  /** Takes a run of bytes. */
  @FunctionalInterface
  public interface Chunks {
    void accept(ByteBuffer bytes) throws IOException;
  }

  private NpyArray(RawArray.Source source, String name, long offset, String header) {
    this.source = source;
    this.name = name;
    this.offset = offset;
    Matcher type = TYPE.matcher(header);
    Matcher fortran = ORDER.matcher(header);
    Matcher sizes = SHAPE.matcher(header);
    if (!type.find() || !fortran.find() || !sizes.find()) {
      throw new InvalidInputException(
          name
              + (header.contains("[(")
                  ? " is a structured array; save plain arrays"
                  : " has a damaged NPY header"));
    }
    order = type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    kind = type.group(2).charAt(0);
    width = type.group(3).isEmpty() ? 0 : Integer.parseInt(type.group(3)) * (kind == 'U' ? 4 : 1);
    suffix = type.group(4);
    byColumns = fortran.group(1).equals("True");
    dimensions =
        Arrays.stream(sizes.group(1).split("[\\s,L]+"))
            .filter(size -> !size.isEmpty())
            .mapToLong(size -> size.length() > 18 ? Long.MAX_VALUE : Long.parseLong(size))
            .toArray();
  }

  /** Reads the header, and checks it against the length of the file in bytes. */
  public static NpyArray open(RawArray.Source source, long length, String name) throws IOException {
    try (DataInputStream in = new DataInputStream(source.open())) {
      byte[] magic = new byte[8];
      in.readFully(magic);
      int size =
          magic[6] == 1
              ? Short.toUnsignedInt(Short.reverseBytes(in.readShort()))
              : Integer.reverseBytes(in.readInt());
      if (magic[0] != (byte) 0x93
          || magic[6] < 1
          || magic[6] > 3
          || size < 0
          || size > LONGEST_HEADER) {
        throw new InvalidInputException(name + " has a damaged NPY header");
      }
      byte[] header = new byte[size];
      in.readFully(header);
      NpyArray array =
          new NpyArray(source, name, (magic[6] == 1 ? 10L : 12L) + size, new String(header, UTF_8));
      if (array.kind == 'O') {
        throw new InvalidInputException(
            name
                + " holds pickled Python objects, which are never read; save plain arrays, or a"
                + " sparse matrix with scipy.sparse.save_npz");
      }
      if (array.dimensions.length <= 2) {
        Container.shape(name, array.dimensions);
      }
      double claimed =
          Arrays.stream(array.dimensions).asDoubleStream().reduce(array.width, (a, b) -> a * b);
      if (length != Long.MAX_VALUE && claimed != (double) (length - array.offset)) {
        throw new InvalidInputException(
            name
                + " claims "
                + Arrays.stream(
                        Arrays.copyOf(array.dimensions, Math.max(2, array.dimensions.length)))
                    .map(each -> each == 0 && claimed > 0 ? 1 : each)
                    .mapToObj(String::valueOf)
                    .collect(Collectors.joining(" x "))
                + " entries in "
                + Words.number(claimed, 15)
                + " bytes, but has "
                + (length - array.offset)
                + "; it is truncated or damaged");
      }
      return array;
    }
  }

  public Variable numbers() {
    if (kind == 'c') {
      throw Container.notReal(name);
    }
    int[] shape = Container.shape(name, dimensions);
    return stored(kind, width, shape[0], shape[1]);
  }

  ComplexArray complex() throws IOException {
    int count = ComplexArray.count(name, dimensions);
    int parts = kind == 'c' ? 2 : 1;
    double[] all =
        stored(kind == 'c' ? 'f' : kind, width / parts, ComplexArray.count(name, count, parts), 1)
            .dense(false)
            .toArray();
    return new ComplexArray(
        dimensions,
        Vectors.of(count, k -> all[parts * k]),
        Vectors.of(count * (parts - 1), k -> all[2 * k + 1]),
        byColumns);
  }

  private Variable stored(char kind, int width, int rows, int columns) {
    boolean integer = "iubmM".indexOf(kind) >= 0 && Integer.bitCount(width) == 1 && width <= 8;
    if (!integer && !(kind == 'f' && (width == 4 || width == 8))) {
      throw new InvalidInputException(
          name + " has the type '" + kind + width + "'; it must be float32, float64 or an integer");
    }
    RawArray.Source whole =
        new RawArray.Source() {
          @Override
          public InputStream open() throws IOException {
            return source.open();
          }

          /** Reading to the end makes gzip and zip check their sums. */
          @Override
          public void finish(InputStream rest) throws IOException {
            Require.that(
                rest.read() < 0, name + " has more data than its header says; it is damaged");
          }
        };
    NumberType.Kind meaning =
        kind == 'f'
            ? NumberType.Kind.FLOAT
            : kind == 'u' ? NumberType.Kind.UNSIGNED : NumberType.Kind.SIGNED;
    return new RawArray(
        name, whole, offset, new NumberType(meaning, width, order), rows, columns, byColumns);
  }

  /**
   * That of a timedelta64 or datetime64, where NumPy's m is a minute and its M a month; else empty.
   */
  String unit() {
    String unit = suffix.replaceAll("[\\[\\]]", "");
    return Map.of("m", "min", "M", "months", "Y", "years", "W", "weeks").getOrDefault(unit, unit);
  }

  String text() throws IOException {
    if ((kind != 'U' && kind != 'S')
        || Arrays.stream(dimensions).anyMatch(size -> size != 1)
        || width > LONGEST_TEXT) {
      throw new InvalidInputException(name + " must be text");
    }
    try (InputStream in = source.open()) {
      in.skipNBytes(offset);
      return new String(
              in.readNBytes(width),
              kind == 'S'
                  ? UTF_8
                  : Charset.forName(order == ByteOrder.BIG_ENDIAN ? "UTF-32BE" : "UTF-32LE"))
          .replace("\0", "");
    }
  }

  static void write(OutputStream out, Matrix matrix) throws IOException {
    writeHeader(out, "<f8", "(" + matrix.rows() + ", " + matrix.columns() + ")");
    forEachChunk(
        matrix,
        ByteOrder.LITTLE_ENDIAN,
        bytes -> out.write(bytes.array(), bytes.arrayOffset(), bytes.limit()));
  }

  static void write(OutputStream out, String text) throws IOException {
    byte[] bytes = text.getBytes(Charset.forName("UTF-32LE"));
    writeHeader(out, "<U" + bytes.length / 4, "()");
    out.write(bytes);
  }

  /** The entries by columns, as doubles of the given byte order. */
  public static void forEachChunk(Matrix matrix, ByteOrder order, Chunks chunks)
      throws IOException {
    DoubleBuffer entries = matrix.entries();
    ByteBuffer bytes =
        ByteBuffer.allocate((int) Math.min(CHUNK, (long) entries.capacity() * Double.BYTES))
            .order(order);
    for (int from = 0; from < entries.capacity(); from += CHUNK / Double.BYTES) {
      int count = Math.min(CHUNK / Double.BYTES, entries.capacity() - from);
      bytes.clear().asDoubleBuffer().put(entries.slice(from, count));
      chunks.accept(bytes.limit(count * Double.BYTES));
    }
  }

  private static void writeHeader(OutputStream out, String type, String shape) throws IOException {
    String text = "{'descr': '" + type + "', 'fortran_order': True, 'shape': " + shape + ", }";
    String padded = text + " ".repeat(63 - (10 + text.length()) % 64) + "\n";
    out.write(
        ("\u0093NUMPY\1\0"
                + (char) (padded.length() & 255)
                + (char) (padded.length() >> 8)
                + padded)
            .getBytes(StandardCharsets.ISO_8859_1));
  }
}
