package org.phdmd.core.internal.formats.mat;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.internal.formats.Node;
import org.phdmd.core.internal.formats.Variable;
import org.phdmd.core.matrix.Matrix;

/** Finds the structure of one variable of a MAT file of level 5, and where its numbers lie. */
final class Mat5Parser implements Closeable {
  private static final int MATRIX = 14;
  private static final int CELL = 1;
  private static final int STRUCT = 2;
  private static final int OBJECT = 3;
  private static final int SPARSE = 5;
  private static final int LAST_NUMERIC = 15;
  private static final int OPAQUE = 17;
  private static final int COMPLEX = 0x800;
  private static final int DEEPEST = 64;

  /** The most bytes of a name, a size or a list of fields. */
  private static final int LONGEST_LABEL = 1 << 22;

  /** About what a node of the tree takes. */
  private static final int NODE_BYTES = 400;

  private final Mat5File.Stored stored;
  private final DataInputStream in;
  private long position;
  private long nodes;

  /** A data element, whose content starts at the offset, and which is padded up to the end. */
  record Element(int type, long offset, long length, long end) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Heading(int kind, boolean complex, long[] dimensions, String name) {}

  private Mat5Parser(Mat5File.Stored stored) throws IOException {
    this.stored = stored;
    in = new DataInputStream(stored.open());
  }

  static String name(Mat5File.Stored stored) throws IOException {
    try (Mat5Parser parser = new Mat5Parser(stored)) {
      return parser.matrix().length == 0 ? "" : parser.heading().name;
    }
  }

  static Node parse(Mat5File.Stored stored) throws IOException {
    try (Mat5Parser parser = new Mat5Parser(stored)) {
      return parser.array(parser.matrix(), 0);
    }
  }

  private Element matrix() throws IOException {
    Element element = tag();
    if (element.type != MATRIX) {
      throw new IOException(
          "an array was expected, but an element of type " + element.type + " was found");
    }
    return element;
  }

  /** Up to four bytes share their eight with the tag. */
  private Element tag() throws IOException {
    int first = integer();
    if (first >>> 16 != 0) {
      return new Element(first & 0xFFFF, position, Math.min(4, first >>> 16), position + 4);
    }
    long length = Integer.toUnsignedLong(integer());
    return new Element(first, position, length, position + (length + 7) / 8 * 8);
  }

  private int integer() throws IOException {
    position += 4;
    return stored.order() == ByteOrder.BIG_ENDIAN
        ? in.readInt()
        : Integer.reverseBytes(in.readInt());
  }

  private void skipTo(long place) throws IOException {
    in.skipNBytes(place - position);
    position = Math.max(position, place);
  }

  private ByteBuffer label() throws IOException {
    Element element = tag();
    if (element.length > LONGEST_LABEL) {
      throw new IOException("the heading of an array claims " + element.length + " bytes");
    }
    byte[] bytes = new byte[(int) element.length];
    in.readFully(bytes);
    position += bytes.length;
    skipTo(element.end);
    return ByteBuffer.wrap(bytes).order(stored.order());
  }

  private long[] integers() throws IOException {
    ByteBuffer bytes = label();
    if (bytes.limit() < 4) {
      throw new IOException("the heading of an array is incomplete");
    }
    return IntStream.range(0, bytes.limit() / 4).mapToLong(k -> bytes.getInt(4 * k)).toArray();
  }

  private String word() throws IOException {
    return new String(label().array(), UTF_8);
  }

  private Heading heading() throws IOException {
    long flags = integers()[0];
    int kind = (int) (flags & 0xFF);
    return new Heading(
        kind, (flags & COMPLEX) != 0, kind == OPAQUE ? new long[0] : integers(), word());
  }

  private Node array(Element element, int depth) throws IOException {
    Memory.require((double) ++nodes * NODE_BYTES, "a struct or cell array of this size");
    if (element.length == 0) {
      return Node.of(Variable.of(Matrix.zeros(0, 0)));
    }
    if (depth > DEEPEST) {
      return Node.refused("is nested deeper than the limit of " + DEEPEST + " levels");
    }
    Heading heading = heading();
    double count = Arrays.stream(heading.dimensions).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (heading.kind == CELL) {
      List<Node> items = new ArrayList<>();
      while (items.size() < count) {
        items.add(nested(depth));
      }
      return Node.list(items);
    }
    if (heading.kind == STRUCT || heading.kind == OBJECT) {
      if (heading.kind == OBJECT) {
        word();
      }
      return struct(count, depth);
    }
    if (heading.kind == OPAQUE) {
      word();
      return Node.matlabObject(word());
    }
    if (heading.kind > LAST_NUMERIC) {
      return Node.refused("is not a numeric array");
    }
    List<Element> parts = new ArrayList<>(List.of(tag()));
    // Octave gives a logical sparse matrix the class of a full one.
    boolean sparse =
        heading.kind == SPARSE || (!heading.complex && parts.get(0).end + 16 <= element.end);
    while (parts.size() < (sparse ? 3 : heading.complex ? 2 : 1)) {
      skipTo(parts.get(parts.size() - 1).end);
      parts.add(tag());
    }
    return new Mat5Array(stored, heading.kind, heading.complex, heading.dimensions, parts);
  }

  private Node nested(int depth) throws IOException {
    Element element = matrix();
    Node node = array(element, depth + 1);
    // Octave miscounts the bytes of some text, and so of the structs around it; the content
    // decides.
    if (node instanceof Mat5Array leaf && !leaf.complex()) {
      skipTo(leaf.parts().get(leaf.parts().size() - 1).end);
    } else if (node.fields().isEmpty() && node.elements().isEmpty()) {
      skipTo(element.end);
    }
    return node;
  }

  private Node struct(double count, int depth) throws IOException {
    int width = (int) integers()[0];
    byte[] letters = label().array();
    List<String> names = new ArrayList<>();
    for (int at = 0; width > 0 && width <= letters.length - at; at += width) {
      names.add(new String(letters, at, width, UTF_8).split("\0", -1)[0]);
    }
    List<Node> structs = new ArrayList<>();
    while (structs.size() < count && !names.isEmpty()) {
      Map<String, Node> members = new LinkedHashMap<>();
      for (String name : names) {
        members.put(name, nested(depth));
      }
      structs.add(Node.struct(members));
    }
    return structs.size() == 1 ? structs.get(0) : Node.list(structs);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
