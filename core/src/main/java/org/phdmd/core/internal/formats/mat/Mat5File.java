package org.phdmd.core.internal.formats.mat;

import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.InflaterInputStream;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.internal.formats.Node;
import org.phdmd.core.internal.formats.RawArray;

/**
 * The variables of a MAT file of level 5, after "MAT-File Format" (MathWorks). The library that
 * writes our files parses every variable at once, so that any which it does not know, or which does
 * not fit in memory, would block the file. Here only their names are read at first.
 */
public final class Mat5File implements Node {
  private static final int HEADER = 128;
  private static final int COMPRESSED = 15;

  private final Map<String, Stored> variables = new LinkedHashMap<>();
  private final Map<String, Node> parsed = new HashMap<>();

  /** One variable's bytes, which start with the tag of its array. */
  record Stored(Path file, long start, boolean compressed, ByteOrder order)
      implements RawArray.Source {
    @Override
    public InputStream open() throws IOException {
      InputStream in =
          new BufferedInputStream(
              Channels.newInputStream(FileChannel.open(file).position(start)), 1 << 14);
      return compressed ? new BufferedInputStream(new InflaterInputStream(in)) : in;
    }

    /** The checksum is at the end. */
    @Override
    public void finish(InputStream rest) throws IOException {
      if (compressed) {
        rest.transferTo(OutputStream.nullOutputStream());
      }
    }
  }

  private Mat5File() {}

  public static Container open(Path file) throws IOException {
    Mat5File result = new Mat5File();
    try (InputStream in = Files.newInputStream(file)) {
      ByteOrder order =
          in.readNBytes(HEADER)[HEADER - 1] == 'M' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
      long size = Files.size(file);
      long position = HEADER;
      while (position < size) {
        ByteBuffer tag = ByteBuffer.wrap(in.readNBytes(8)).order(order);
        long length = tag.limit() < 8 ? size : Integer.toUnsignedLong(tag.getInt(4));
        if (position + 8 + length > size) {
          throw new EOFException();
        }
        boolean compressed = tag.getInt(0) == COMPRESSED;
        Stored stored = new Stored(file, position + (compressed ? 8 : 0), compressed, order);
        // MATLAB keeps the insides of its objects in a variable without a name.
        String name = length == 0 ? "" : Mat5Parser.name(stored);
        if (!name.isEmpty()) {
          result.variables.put(name, stored);
        }
        in.skipNBytes(length);
        position += 8 + length;
      }
    }
    return new Container(result, () -> {});
  }

  @Override
  public List<String> fields() {
    return List.copyOf(variables.keySet());
  }

  @Override
  public Node field(String field) throws IOException {
    Node node = parsed.get(field);
    if (node == null) {
      node = Mat5Parser.parse(requireNonNull(variables.get(field)));
      parsed.put(field, node);
    }
    return node;
  }
}
