package org.phdmd.core.internal.formats.hdf5;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.jhdf.Constants;
import io.jhdf.Utils;
import io.jhdf.btree.BTreeV1;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.DatasetInfo;
import io.jhdf.dataset.chunked.indexing.BTreeIndex;
import io.jhdf.dataset.chunked.indexing.ChunkImpl;
import io.jhdf.dataset.chunked.indexing.SingleChunkIndex;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the chunks of a dataset that were written. In the implicit, fixed-array and
 * extensible-array indexes a chunk is known only by its number, which counts over the array at its
 * largest size, with the unlimited axis slowest.
 */
final class ChunkIndex {
  /** The signature, version and client of a block. */
  private static final int PREFIX = 6;

  private static final int CHECKSUM = 4;

  private final HdfBackingStorage storage;
  private final DataLayoutMessage layout;
  private final long[] dimensions;
  private final long[] largest;

  /** The size of a chunk along each axis. */
  final int[] extent;

  final int chunkBytes;
  private final int offsetBytes;
  private final List<Chunk> found = new ArrayList<>();
  private int entryBytes;
  private int pageEntries;

  ChunkIndex(Hdf5Object dataset, DataLayoutMessage layout) {
    storage = dataset.storage;
    this.layout = layout;
    dimensions = dataset.space().getDimensionsAsLong();
    largest = dataset.space().getMaxSizes();
    extent = extent(layout, dimensions.length);
    chunkBytes = Arrays.stream(extent).reduce(dataset.type().getSize(), Math::multiplyExact);
    offsetBytes = storage.getSizeOfOffsets();
  }

  /** The size of a chunk along each of so many axes. */
  static int[] extent(DataLayoutMessage layout, int axes) {
    return Arrays.copyOf(
        layout instanceof ChunkedDataLayoutMessage old
            ? old.getChunkDimensions()
            : ((ChunkedDataLayoutMessageV4) layout).getChunkDimensions(),
        axes);
  }

  Collection<Chunk> chunks() {
    if (layout instanceof ChunkedDataLayoutMessage old) {
      return old.getBTreeAddress() == Constants.UNDEFINED_ADDRESS
          ? List.of()
          : BTreeV1.createDataBTree(storage, old.getBTreeAddress(), extent.length).getChunks();
    }
    ChunkedDataLayoutMessageV4 message = (ChunkedDataLayoutMessageV4) layout;
    long address = message.getAddress();
    if (address == Constants.UNDEFINED_ADDRESS) {
      return List.of();
    }
    DatasetInfo info = new DatasetInfo(chunkBytes, dimensions, extent);
    switch (message.getIndexingType()) {
      case ChunkedDataLayoutMessageV4.SINGLE_CHUNK_INDEX ->
          found.addAll(new SingleChunkIndex(message, info).getAllChunks());
      case ChunkedDataLayoutMessageV4.IMPLICIT_INDEX -> implicit(address);
      case ChunkedDataLayoutMessageV4.FIXED_ARRAY_INDEX -> fixedArray(address);
      case ChunkedDataLayoutMessageV4.EXTENSIBLE_ARRAY_INDEX -> extensibleArray(address);
      default -> found.addAll(new BTreeIndex(storage, address, info).getAllChunks());
    }
    return found;
  }

  private long[] corner(long number) {

    long[] corner = new long[extent.length];
    int slowest =
        IntStream.range(0, extent.length).filter(axis -> largest[axis] < 0).findFirst().orElse(0);
    long rest = number;
    for (int axis = extent.length - 1; axis >= 0; axis--) {
      if (axis != slowest) {
        long count = (largest[axis] + extent[axis] - 1) / extent[axis];
        corner[axis] = rest % count * extent[axis];
        rest /= count;
      }
    }
    corner[slowest] = rest * extent[slowest];
    return corner;
  }

  private void implicit(long address) {
    for (long number = 0; corner(number)[0] < dimensions[0]; number++) {
      if (address + number * chunkBytes > storage.size()) {
        throw new HdfException("a chunk lies beyond the end of the file");
      }
      found.add(new ChunkImpl(address + number * chunkBytes, chunkBytes, corner(number)));
    }
  }

  /**
   * A block or page with its checksum checked, positioned after its prefix if it has a signature.
   */
  private ByteBuffer block(long address, String signature, long bytes) {
    if (bytes > storage.size()) {
      throw new HdfException("a block of the chunk index is larger than the file");
    }
    ByteBuffer block =
        storage.readBufferFromAddress(
            address, Math.toIntExact((signature.isEmpty() ? 0 : PREFIX) + bytes + CHECKSUM));
    if (!ISO_8859_1.decode(block.slice(0, signature.length())).toString().equals(signature)) {
      throw new HdfException("the block " + signature + " of the chunk index is missing");
    }
    ChecksumUtils.validateChecksum(block);
    return block.clear().position(signature.isEmpty() ? 0 : PREFIX);
  }

  private long address(ByteBuffer block) {
    long address = Utils.readBytesAsUnsignedLong(block, offsetBytes);
    return offsetBytes < 8 && address == (1L << (8 * offsetBytes)) - 1
        ? Constants.UNDEFINED_ADDRESS
        : address;
  }

  /** With filters, an entry also has the chunk's size and mask. */
  private void entries(ByteBuffer block, long first, long count) {
    for (long number = first; number < first + count; number++) {
      long address = address(block);
      boolean filtered = entryBytes > offsetBytes;
      int size =
          filtered
              ? Math.toIntExact(Utils.readBytesAsUnsignedLong(block, entryBytes - offsetBytes - 4))
              : chunkBytes;
      BitSet mask =
          BitSet.valueOf(new long[] {filtered ? Integer.toUnsignedLong(block.getInt()) : 0});
      if (address != Constants.UNDEFINED_ADDRESS) {
        found.add(new ChunkImpl(address, size, corner(number), mask));
      }
    }
  }

  /** Pages follow each other, and exist only where their bit is set, counted from the highest. */
  private void pages(long address, long first, long count, byte[] bitmap, int firstBit) {
    for (int page = 0; (long) page * pageEntries < count; page++) {
      long before = (long) page * pageEntries;
      long length = Math.min(pageEntries, count - before);
      if ((bitmap[(firstBit + page) / 8] & (128 >> ((firstBit + page) % 8))) != 0) {
        entries(
            block(address + before * entryBytes + (long) page * CHECKSUM, "", length * entryBytes),
            first + before,
            length);
      }
    }
  }

  private void fixedArray(long address) {
    ByteBuffer header = block(address, "FAHD", 2L + storage.getSizeOfLengths() + offsetBytes);
    entryBytes = header.get();
    pageEntries = 1 << header.get();
    long count = Utils.readBytesAsUnsignedLong(header, storage.getSizeOfLengths());
    long data = address(header);
    if (data == Constants.UNDEFINED_ADDRESS) {
      return;
    }
    if (count <= pageEntries) {
      entries(
          block(data, "FADB", offsetBytes + count * entryBytes).position(PREFIX + offsetBytes),
          0,
          count);
    } else {
      byte[] bitmap = new byte[Math.toIntExact(((count + pageEntries - 1) / pageEntries + 7) / 8)];
      ByteBuffer block =
          block(data, "FADB", (long) offsetBytes + bitmap.length).get(PREFIX + offsetBytes, bitmap);
      pages(data + block.capacity(), 0, count, bitmap, 0);
    }
  }

  /**
   * After a few entries in the index block come super blocks. Number s has 2^⌊s/2⌋ data blocks,
   * each of 2^⌈s/2⌉ times the least size. The index block itself lists the data blocks of the first
   * ones.
   */
  private void extensibleArray(long address) {
    ByteBuffer header = block(address, "EAHD", 6 + 6L * storage.getSizeOfLengths() + offsetBytes);
    entryBytes = header.get();
    int bits = header.get();
    int direct = header.get();
    int leastEntries = header.get();
    int leastPointers = header.get();
    pageEntries = 1 << header.get();
    long indexAddress =
        address(header.position(header.position() + 6 * storage.getSizeOfLengths()));
    if (indexAddress == Constants.UNDEFINED_ADDRESS) {
      return;
    }
    int superBlocks = 1 + bits - Integer.numberOfTrailingZeros(leastEntries);
    int listed = 2 * Integer.numberOfTrailingZeros(leastPointers);
    ByteBuffer index =
        block(
                indexAddress,
                "EAIB",
                (long) direct * entryBytes
                    + offsetBytes * (1 + 2L * (leastPointers - 1) + superBlocks - listed))
            .position(PREFIX + offsetBytes);
    entries(index, 0, direct);
    // Super blocks and data blocks start with the header's address and their first number.
    int lead = offsetBytes + (bits + 7) / 8;
    long first = direct;
    for (int s = 0; s < superBlocks; s++) {
      long blocks = 1L << (s / 2);
      long count = (long) leastEntries << ((s + 1) / 2);
      long superAddress = s < listed ? 0 : address(index);
      if (superAddress != Constants.UNDEFINED_ADDRESS) {
        int pages = count > pageEntries ? (int) (count / pageEntries) : 0;
        byte[] bitmap = new byte[Math.toIntExact(blocks * ((pages + 7) / 8))];
        ByteBuffer pointers =
            s < listed
                ? index
                : block(superAddress, "EASB", lead + bitmap.length + blocks * offsetBytes)
                    .position(PREFIX + lead)
                    .get(bitmap);
        for (int k = 0; k < blocks; k++) {
          long data = address(pointers);
          if (data != Constants.UNDEFINED_ADDRESS && pages == 0) {
            entries(
                block(data, "EADB", lead + count * entryBytes).position(PREFIX + lead),
                first + k * count,
                count);
          } else if (data != Constants.UNDEFINED_ADDRESS) {
            pages(data + PREFIX + lead + CHECKSUM, first + k * count, count, bitmap, k * pages);
          }
        }
      }
      first += blocks * count;
    }
  }
}
