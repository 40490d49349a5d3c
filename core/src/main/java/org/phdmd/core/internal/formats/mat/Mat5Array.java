package org.phdmd.core.internal.formats.mat;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import org.phdmd.core.internal.formats.ComplexArray;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.internal.formats.Node;
import org.phdmd.core.internal.formats.NumberType;
import org.phdmd.core.internal.formats.NumberType.Kind;
import org.phdmd.core.internal.formats.RawArray;
import org.phdmd.core.internal.formats.Variable;
import org.phdmd.core.internal.formats.mat.Mat5Parser.Element;

/**
 * A numeric, sparse or character array of a MAT file of level 5. MATLAB stores numbers in the
 * smallest type that holds them, so the type of each element counts, and not the array's class.
 *
 * @param parts the values, and any imaginary parts; for a sparse matrix, the rows and the starts of
 *     the columns come first
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Mat5Array(
    Mat5File.Stored stored, int kind, boolean complex, long[] dimensions, List<Element> parts)
    implements Node {
  private static final int CHAR = 4;
  private static final int UTF8 = 16;

  @Override
  public Variable numbers(String name) throws IOException {
    if (kind == CHAR) {
      return Node.super.numbers(name);
    }
    if (complex) {
      throw Container.notReal(name);
    }
    int[] shape = Container.shape(name, dimensions);
    Element values = parts.get(parts.size() - 1);
    NumberType type = type(values.type());
    if (parts.size() == 1) {
      if ((double) shape[0] * shape[1] * type.width() != (double) values.length()) {
        throw new IOException(
            name
                + " is "
                + shape[0]
                + " x "
                + shape[1]
                + ", but has "
                + values.length()
                + " bytes");
      }
      return new RawArray(name, stored, values.offset(), type, shape[0], shape[1], true);
    }
    // The rows and values may have room for more entries than the starts count.
    double[] starts = vector(name, parts.get(1), type(parts.get(1).type()));
    // MATLAB marks the values of a logical sparse matrix as doubles, and stores bytes.
    boolean bytes = starts.length > 0 && values.length() < starts[starts.length - 1] * type.width();
    return Variable.Sparse.compressed(
        shape[0],
        shape[1],
        false,
        starts,
        vector(name, parts.get(0), type(parts.get(0).type())),
        vector(name, values, bytes ? type(2) : type));
  }

  @Override
  public ComplexArray complex(String name) throws IOException {
    if (kind == CHAR || parts.size() > 2) {
      return Node.super.complex(name);
    }
    double[] real = vector(name, parts.get(0), type(parts.get(0).type()));
    double[] imaginary =
        complex ? vector(name, parts.get(1), type(parts.get(1).type())) : new double[0];
    if (real.length != ComplexArray.count(name, dimensions)
        || (complex && imaginary.length != real.length)) {
      throw new IOException(name + " does not have the entries that its size says");
    }
    return new ComplexArray(dimensions, real, imaginary, true);
  }

  @Override
  public String text(String name) throws IOException {
    if (kind != CHAR) {
      return Node.super.text(name);
    }
    Element letters = parts.get(0);
    double[] codes = vector(name, letters, type(letters.type()));
    if (letters.type() == UTF8) {
      byte[] bytes = new byte[codes.length];
      for (int k = 0; k < codes.length; k++) {
        bytes[k] = (byte) codes[k];
      }
      return MatText.unescape(new String(bytes, UTF_8));
    }
    return MatText.unescape(Node.text(codes));
  }

  private double[] vector(String name, Element element, NumberType type) throws IOException {
    return new RawArray(
            name,
            stored,
            element.offset(),
            type,
            Container.shape(name, element.length() / type.width())[0],
            1,
            true)
        .dense(false)
        .toArray();
  }

  private NumberType type(int code) throws IOException {
    return switch (code) {
      case 1, 3, 5 -> new NumberType(Kind.SIGNED, 1 << (code / 2), stored.order());
      case 2, 4, 6 -> new NumberType(Kind.UNSIGNED, 1 << (code / 2 - 1), stored.order());
      case 7, 9 -> new NumberType(Kind.FLOAT, code == 7 ? 4 : 8, stored.order());
      case 12, 13 -> new NumberType(code == 12 ? Kind.SIGNED : Kind.UNSIGNED, 8, stored.order());
      case UTF8, 17, 18 -> new NumberType(Kind.UNSIGNED, 1 << (code - UTF8), stored.order());
      default -> throw new IOException("an array has the unknown type " + code);
    };
  }
}
