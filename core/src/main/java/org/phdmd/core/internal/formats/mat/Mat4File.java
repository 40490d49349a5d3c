package org.phdmd.core.internal.formats.mat;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.phdmd.core.internal.formats.ComplexArray;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.internal.formats.Format;
import org.phdmd.core.internal.formats.Node;
import org.phdmd.core.internal.formats.NumberType;
import org.phdmd.core.internal.formats.NumberType.Kind;
import org.phdmd.core.internal.formats.RawArray;
import org.phdmd.core.internal.formats.Variable;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.text.Words;

/**
 * A MAT file of level 4: for each variable five integers, its name, and its numbers by columns. The
 * first integer's decimal digits give the byte order, the type, and full, text or sparse.
 */
public final class Mat4File {
  private static final int HEADING = 20;
  private static final int TEXT = 1;
  private static final int SPARSE = 2;

  private Mat4File() {}

  /** One variable; a text has the code of a character in each entry. */
  record Entry(RawArray values, int form, boolean complex) implements Node {
    @Override
    public Variable numbers(String name) throws IOException {
      if (complex || (form == SPARSE && values.columns() == 4)) {
        throw Container.notReal(name);
      }
      return form == TEXT ? Node.super.numbers(name) : form == SPARSE ? sparse(name) : values;
    }

    @Override
    public ComplexArray complex(String name) throws IOException {
      if (!complex || form == SPARSE) {
        return Node.super.complex(name);
      }
      RawArray imaginary =
          new RawArray(
              name,
              values.source(),
              values.offset() + (long) values.rows() * values.columns() * values.type().width(),
              values.type(),
              values.rows(),
              values.columns(),
              true);
      return new ComplexArray(
          new long[] {values.rows(), values.columns()},
          values.dense(false).toArray(),
          imaginary.dense(false).toArray(),
          true);
    }

    /** Rows of row, column and value; the last row holds the size. */
    private Variable sparse(String name) throws IOException {
      int last = values.rows() - 1;
      if (last < 0 || values.columns() != 3) {
        throw new IOException(name + " is sparse, but its table is " + values.size());
      }
      Matrix table = values.dense(false);
      int[] shape = Container.shape(name, (long) table.get(last, 0), (long) table.get(last, 1));
      SparseMatrix.Builder builder = new SparseMatrix.Builder(shape[0], shape[1]);
      for (int k = 0; k < last; k++) {
        builder.add((int) table.get(k, 0) - 1, (int) table.get(k, 1) - 1, table.get(k, 2));
      }
      return new Variable.Sparse(builder);
    }

    @Override
    public String text(String name) throws IOException {
      return form == TEXT ? Node.text(values.dense(true).toArray()) : Node.super.text(name);
    }
  }

  public static Container open(Path file) throws IOException {
    Map<String, Entry> entries = new LinkedHashMap<>();
    long size = Files.size(file);
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      long position = 0;
      while (position < size) {
        byte[] start = new byte[HEADING];
        in.readFully(start);
        ByteBuffer heading =
            Format.level4Heading(start)
                .orElseThrow(
                    () ->
                        new IOException(
                            "a variable of this level 4 MAT file has a heading that makes no"
                                + " sense"));
        int code = heading.getInt(0);
        byte[] letters = new byte[heading.getInt(16)];
        in.readFully(letters);
        String name = new String(letters, UTF_8).split("\0", -1)[0];
        RawArray values =
            new RawArray(
                Words.quote(name),
                () -> Files.newInputStream(file),
                position + HEADING + letters.length,
                type(code / 10 % 10, heading.order()),
                heading.getInt(4),
                heading.getInt(8),
                true);
        double length =
            (1.0 + heading.getInt(12)) * values.rows() * values.columns() * values.type().width();
        if (length > size - values.offset()) {
          throw new EOFException();
        }
        entries.put(name, new Entry(values, code % 10, heading.getInt(12) == 1));
        in.skipNBytes((long) length);
        position = values.offset() + (long) length;
      }
    }
    Map<String, Node> variables = new LinkedHashMap<>(ModelicaResult.signals(entries));
    entries.forEach(variables::putIfAbsent);
    return new Container(Node.struct(variables), () -> {});
  }

  private static NumberType type(int digit, ByteOrder order) {
    return new NumberType(
        digit < 2 ? Kind.FLOAT : digit < 4 ? Kind.SIGNED : Kind.UNSIGNED,
        List.of(8, 4, 4, 2, 2, 1).get(digit),
        order);
  }
}
