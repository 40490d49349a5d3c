package org.phdmd.core.internal.formats.hdf5;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.jhdf.Constants;
import io.jhdf.FractalHeap;
import io.jhdf.Utils;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.AttributeNameForIndexedAttributesRecord;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.dataset.DatasetReader;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.Message;
import io.jhdf.object.message.ObjectHeaderContinuationMessage;
import io.jhdf.object.message.SharedMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.phdmd.core.cache.Lazy;

/**
 * The header of a group or dataset. Each of its messages is parsed only when it is asked for, so an
 * attribute that jHDF does not know does no harm.
 */
final class Hdf5Object {
  /** The message is only the address of another header, such as that of a named type. */
  private static final int SHARED = 2;

  private static final int MOST_BLOCKS = 10_000;

  final HdfBackingStorage storage;
  private final List<Stored> stored = new ArrayList<>();
  private final Lazy<Map<String, AttributeMessage>> attributes = new Lazy<>(this::readAttributes);

  private record Stored(int type, int flags, ByteBuffer content) {}

  Hdf5Object(HdfBackingStorage storage, long address) {
    this.storage = storage;
    ByteBuffer start = read(address, 12);
    boolean old = start.get(0) == 1;
    if (!old && !ISO_8859_1.decode(start.slice(0, 4)).toString().equals("OHDR")) {
      throw new HdfException("there is no object where a link leads");
    }
    // The flags of version 2 give the width of the size, and say if times and limits stand before
    // it.
    int flags = start.get(5);
    int width = 1 << (flags & 3);
    int lead = 6 + ((flags & 32) != 0 ? 16 : 0) + ((flags & 16) != 0 ? 4 : 0);
    int prefix = old ? 8 : (flags & 4) != 0 ? 6 : 4;
    split(
        old
            ? read(address + 16, start.getInt(8))
            : checked(
                    address,
                    lead
                        + width
                        + Utils.readBytesAsUnsignedLong(read(address + lead, width), width)
                        + 4)
                .position(lead + width),
        old,
        prefix);
    int blocks = 0;
    for (int k = 0; k < stored.size(); k++) {
      if (stored.get(k).type == ObjectHeaderContinuationMessage.MESSAGE_TYPE) {
        if (++blocks > MOST_BLOCKS) {
          throw new HdfException("the header of an object does not end");
        }
        ObjectHeaderContinuationMessage more =
            (ObjectHeaderContinuationMessage) parse(stored.get(k));
        split(
            old
                ? read(more.getOffset(), more.getLength())
                : checked(more.getOffset(), more.getLength()).position(4),
            old,
            prefix);
      }
    }
  }

  private ByteBuffer read(long address, long length) {
    if (length < 0 || length > storage.size()) {
      throw new HdfException("the header of an object is larger than the file");
    }
    return storage.readBufferFromAddress(address, Math.toIntExact(length));
  }

  /** Without its checksum. */
  private ByteBuffer checked(long address, long length) {
    ByteBuffer block = read(address, length);
    ChecksumUtils.validateChecksum(block);
    return block.clear().limit(block.capacity() - 4);
  }

  private void split(ByteBuffer block, boolean old, int prefix) {
    while (block.remaining() >= prefix) {
      int content = block.position() + prefix;
      int type = old ? block.getChar() : Byte.toUnsignedInt(block.get());
      int size = block.getChar();
      stored.add(new Stored(type, block.get(), block.slice(content, size)));
      block.position(content + size);
    }
  }

  /** jHDF parses a single message only behind the prefix of version 1. */
  private Message parse(Stored message) {
    ByteBuffer bytes =
        ByteBuffer.allocate(8 + message.content.capacity()).order(ByteOrder.LITTLE_ENDIAN);
    bytes.putShort((short) message.type).putShort((short) message.content.capacity()).position(8);
    return Message.readObjectHeaderV1Message(
        bytes.put(message.content.duplicate()).flip(), storage);
  }

  boolean has(int type) {
    return stored.stream().anyMatch(message -> message.type == type);
  }

  private Stream<Stored> ofType(int type) {
    return stored.stream().filter(message -> message.type == type);
  }

  <T extends Message> List<T> messages(int type, Class<T> kind) {
    return ofType(type)
        .flatMap(
            message ->
                (message.flags & SHARED) == 0
                    ? Stream.of(message)
                    : new Hdf5Object(
                            storage,
                            new SharedMessage(
                                    message.content.duplicate().order(ByteOrder.LITTLE_ENDIAN),
                                    storage.getSuperblock())
                                .getObjectHeaderAddress())
                        .ofType(type))
        .map(message -> kind.cast(parse(message)))
        .toList();
  }

  boolean isDataset() {
    return has(DataSpaceMessage.MESSAGE_TYPE);
  }

  DataSpace space() {
    return messages(DataSpaceMessage.MESSAGE_TYPE, DataSpaceMessage.class).get(0).getDataSpace();
  }

  DataType type() {
    return messages(DataTypeMessage.MESSAGE_TYPE, DataTypeMessage.class).get(0).getDataType();
  }

  /** The attribute as text, if it is one value. */
  Optional<String> attribute(String name) {
    AttributeMessage attribute = attributes.get().get(name);
    return attribute == null
            || attribute.getDataSpace().getTotalLength() != 1
            || attribute.getDataBuffer() == null
        ? Optional.empty()
        : Optional.of(
            String.valueOf(
                DatasetReader.readDataset(
                    attribute.getDataType(), attribute.getDataBuffer(), new int[0], storage)));
  }

  private Map<String, AttributeMessage> readAttributes() {
    List<Supplier<Message>> sources = new ArrayList<>();
    ofType(AttributeMessage.MESSAGE_TYPE).forEach(message -> sources.add(() -> parse(message)));
    for (AttributeInfoMessage info :
        messages(AttributeInfoMessage.MESSAGE_TYPE, AttributeInfoMessage.class)) {
      if (info.getFractalHeapAddress() != Constants.UNDEFINED_ADDRESS) {
        FractalHeap heap = new FractalHeap(storage, info.getFractalHeapAddress());
        new BTreeV2<AttributeNameForIndexedAttributesRecord>(
                storage, info.getAttributeNameBTreeAddress())
            .getRecords()
            .forEach(
                each ->
                    sources.add(
                        () ->
                            new AttributeMessage(
                                heap.getId(each.getHeapId()), storage, each.getFlags())));
      }
    }
    Map<String, AttributeMessage> found = new HashMap<>();
    for (Supplier<Message> source : sources) {
      try {
        AttributeMessage attribute = (AttributeMessage) source.get();
        found.put(attribute.getName(), attribute);
      } catch (RuntimeException exotic) {
        // Those that we ask for are plain text and numbers.
      }
    }
    return found;
  }
}
