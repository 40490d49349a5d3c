package org.phdmd.core.internal.formats;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.text.Words;

/** A zip of NPY arrays. One written by scipy.sparse.save_npz holds a single sparse matrix. */
public final class NpzFile implements Node {
  private static final String ENDING = ".npy";

  private final ZipFile zip;
  private final List<String> members;

  private NpzFile(ZipFile zip) {
    this.zip = zip;
    members =
        zip.stream()
            .map(ZipEntry::getName)
            .filter(name -> name.endsWith(ENDING))
            .map(name -> name.substring(0, name.length() - ENDING.length()))
            .toList();
  }

  public static Container open(Path file) throws IOException {
    try {
      ZipFile zip = FileAccess.parse(() -> new ZipFile(file.toFile()));
      return new Container(FileAccess.parse(() -> new NpzFile(zip)), zip);
    } catch (ZipException e) {
      throw new InvalidInputException(
          "the NPZ archive is truncated or damaged (" + e.getMessage() + ")", e);
    }
  }

  private boolean isSparse() {
    return members.containsAll(List.of("format", "shape", "data"))
        && Stream.of("indptr", "row", "coords", "offsets").anyMatch(members::contains);
  }

  @Override
  public List<String> fields() {
    return isSparse() ? List.of(Container.ONLY) : members;
  }

  @Override
  public Node field(String field) {
    return new Node() {
      @Override
      public Variable numbers(String name) throws IOException {
        return isSparse() ? sparse() : member(field).numbers();
      }

      @Override
      public ComplexArray complex(String name) throws IOException {
        return isSparse() ? ComplexArray.of(sparse()) : member(field).complex();
      }

      @Override
      public String text(String name) throws IOException {
        return member(field).text();
      }

      @Override
      public String unit() throws IOException {
        return isSparse() ? "" : member(field).unit();
      }
    };
  }

  private NpyArray member(String name) throws IOException {
    ZipEntry entry = zip.getEntry(name + ENDING);
    if (entry == null) {
      throw new InvalidInputException("the archive lacks " + Words.quote(name));
    }
    return NpyArray.open(() -> checked(entry), entry.getSize(), Words.quote(name));
  }

  /** ZipFile does not check the sums itself. */
  private InputStream checked(ZipEntry entry) throws IOException {
    return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
      @Override
      public long skip(long count) throws IOException {
        return readNBytes((int) Math.min(count, 1 << 16)).length;
      }

      @Override
      public int read() throws IOException {
        int next = super.read();
        if (next < 0 && getChecksum().getValue() != entry.getCrc()) {
          throw new ZipException("wrong checksum for " + entry.getName());
        }
        return next;
      }

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        return super.read(bytes, offset, length);
      }
    };
  }

  private double[] vector(String name) throws IOException {
    return member(name).numbers().dense(false).toArray();
  }

  private Variable sparse() throws IOException {
    int[] shape =
        Container.shape(
            "the sparse matrix",
            Arrays.stream(vector("shape")).mapToLong(size -> (long) size).toArray());
    String format = member("format").text();
    if (format.equals("csr") || format.equals("csc")) {
      return Variable.Sparse.compressed(
          shape[0],
          shape[1],
          format.equals("csr"),
          vector("indptr"),
          vector("indices"),
          vector("data"));
    }
    SparseMatrix.Builder builder = new SparseMatrix.Builder(shape[0], shape[1]);
    if (format.equals("coo")) {
      double[] rows = vector("row");
      double[] columns = vector("col");
      double[] values = vector("data");
      requireSame(rows.length == values.length && columns.length == values.length);
      for (int k = 0; k < values.length; k++) {
        builder.add((int) rows[k], (int) columns[k], values[k]);
      }
    } else if (format.equals("dia")) {
      double[] offsets = vector("offsets");
      Matrix diagonals = member("data").numbers().dense(false);
      requireSame(offsets.length == diagonals.rows());
      for (int k = 0; k < offsets.length; k++) {
        for (int j = 0; j < Math.min(shape[1], diagonals.columns()); j++) {
          if (j - offsets[k] >= 0 && j - offsets[k] < shape[0]) {
            builder.add((int) (j - offsets[k]), j, diagonals.get(k, j));
          }
        }
      }
    } else {
      throw new InvalidInputException(
          "the sparse format " + Words.quote(format) + " is not read; convert it with tocsr()");
    }
    return new Variable.Sparse(builder);
  }

  private static void requireSame(boolean lengthsAgree) {
    if (!lengthsAgree) {
      throw new InvalidInputException("the parts of the sparse matrix differ in length");
    }
  }

  public static void write(
      OutputStream out, Map<String, Matrix> matrices, Map<String, String> texts)
      throws IOException {
    ZipOutputStream zip = new ZipOutputStream(out);
    zip.setLevel(Deflater.BEST_SPEED);
    for (Map.Entry<String, Matrix> entry : matrices.entrySet()) {
      zip.putNextEntry(new ZipEntry(entry.getKey() + ENDING));
      NpyArray.write(zip, entry.getValue());
    }
    for (Map.Entry<String, String> entry : texts.entrySet()) {
      zip.putNextEntry(new ZipEntry(entry.getKey() + ENDING));
      NpyArray.write(zip, entry.getValue());
    }
    zip.finish();
  }
}
