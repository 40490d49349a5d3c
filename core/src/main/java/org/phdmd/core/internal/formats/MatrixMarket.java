package org.phdmd.core.internal.formats;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.files.TextFile;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.text.Words;

/**
 * A matrix in the Matrix Market exchange format: coordinate or array; general, symmetric or
 * skew-symmetric.
 */
public final class MatrixMarket {
  private static final Pattern BLANKS = Pattern.compile("\\s+");

  private final TextFile text;
  private final NumberParser numbers = new NumberParser('.');

  private MatrixMarket(TextFile text) {
    this.text = text;
  }

  public static Variable read(Path file) throws IOException {
    try (TextFile text = TextFile.open(file, fraction -> {})) {
      try {
        return new Variable.Sparse(new MatrixMarket(text).parse());
      } catch (InvalidInputException e) {
        throw e.at("line " + text.lineNumber());
      }
    }
  }

  private SparseMatrix.Builder parse() throws IOException {
    String[] banner =
        BLANKS.split(String.valueOf(text.readLine()).strip().toLowerCase(Locale.ROOT), -1);
    if (banner.length == 5 && banner[3].equals("complex")) {
      throw Container.notReal("the matrix");
    }
    if (!String.join(" ", banner)
        .matches(
            "%%matrixmarket matrix (coordinate|array) (real|double|integer)"
                + " (general|symmetric|skew-symmetric)")) {
      throw new InvalidInputException(
          "expected '%%MatrixMarket matrix coordinate|array real|integer"
              + " general|symmetric|skew-symmetric'");
    }
    boolean coordinate = banner[2].equals("coordinate");
    int mirror = banner[4].equals("general") ? 0 : banner[4].equals("symmetric") ? 1 : -1;
    double[] size = next(coordinate ? 3 : 2, "the sizes");
    int[] shape = Container.shape("the matrix", whole(size[0]), whole(size[1]));
    if (mirror != 0 && shape[0] != shape[1]) {
      throw new InvalidInputException("a " + banner[4] + " matrix must be square");
    }
    long count =
        coordinate
            ? whole(size[2])
            : mirror == 0 ? (long) shape[0] * shape[1] : (long) shape[0] * (shape[0] + mirror) / 2;
    SparseMatrix.Builder builder = new SparseMatrix.Builder(shape[0], shape[1]);
    int i = mirror < 0 ? 1 : 0;
    int j = 0;
    int side = 0;
    for (long k = 0; k < count; k++) {
      double[] entry = next(coordinate ? 3 : 1, "entry " + (k + 1) + " of " + count);
      if (coordinate) {
        i = (int) Math.min(Integer.MAX_VALUE, whole(entry[0]) - 1);
        j = (int) Math.min(Integer.MAX_VALUE, whole(entry[1]) - 1);
      }
      builder.add(i, j, entry[entry.length - 1]);
      if (mirror != 0 && i != j) {
        if (side == Integer.signum(j - i)) {
          throw new InvalidInputException(
              "a " + banner[4] + " file must list one triangle only; call it general");
        }
        side = Integer.signum(i - j);
        builder.add(j, i, mirror * entry[entry.length - 1]);
      }
      if (++i == shape[0]) {
        j++;
        i = mirror == 0 ? 0 : mirror > 0 ? j : j + 1;
      }
    }
    if (nextLine() != null) {
      throw new InvalidInputException(
          "there are more than the " + count + " entries that the header announces");
    }
    return builder;
  }

  private static long whole(double value) {
    if (value < 0 || value != Math.rint(value)) {
      throw new InvalidInputException(
          Words.number(value, 15) + " must be a whole number, not negative");
    }
    return (long) value;
  }

  private @Nullable String nextLine() throws IOException {
    String line = text.readLine();
    while (line != null && (line.isBlank() || line.stripLeading().startsWith("%"))) {
      line = text.readLine();
    }
    return line;
  }

  private double[] next(int count, String what) throws IOException {
    String line = nextLine();
    if (line == null) {
      throw new InvalidInputException("the file ends before " + what + "; it is truncated");
    }
    double[] values =
        Arrays.stream(BLANKS.split(line.strip(), -1)).mapToDouble(numbers::parse).toArray();
    if (values.length != count || !Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new InvalidInputException(
          "expected "
              + Words.count(count, "finite number")
              + " for "
              + what
              + ", but found "
              + Words.quote(line));
    }
    return values;
  }
}
