package org.phdmd.core.internal.formats.hdf5;

import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.filter.FilterManager;
import io.jhdf.filter.FilterPipeline;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.checks.Require;
import org.phdmd.core.text.Words;

/**
 * The filters of a dataset. A chunk's mask names those that it skipped, such as a compression that
 * gained nothing.
 */
final class ChunkFilters {
  private static final int FLETCHER = 3;
  private static final int FLETCHER_MODULUS = 65_535;

  private final List<FilterInfo> filters;
  private final List<FilterPipeline> decoders = new ArrayList<>();
  private final String name;
  private final int chunkBytes;

  ChunkFilters(Hdf5Object header, String name, int chunkBytes) {
    this.name = name;
    this.chunkBytes = chunkBytes;
    Memory.require(3.0 * chunkBytes, "a chunk of " + name);
    filters =
        header.messages(FilterPipelineMessage.MESSAGE_TYPE, FilterPipelineMessage.class).stream()
            .flatMap(message -> message.getFilters().stream())
            .toList();
    for (FilterInfo filter : filters) {
      try {
        decoders.add(FilterManager.getPipeline(List.of(filter)));
      } catch (HdfFilterException e) {
        throw new InvalidInputException(
            name
                + " is stored with the HDF5 filter "
                + Words.quote(
                    Map.of(4, "szip", 5, "nbit", 6, "scaleoffset")
                        .getOrDefault(filter.getId(), filter.getName() + " " + filter.getId()))
                + ", which is not read; store it with gzip, lzf or no filter",
            e);
      }
    }
  }

  ByteBuffer undo(ByteBuffer stored, BitSet skipped) {
    byte[] bytes = new byte[stored.remaining()];
    stored.get(bytes);
    for (int k = filters.size() - 1; k >= 0; k--) {
      if (!skipped.get(k)) {
        bytes = filters.get(k).getId() == FLETCHER ? checked(bytes) : decoders.get(k).decode(bytes);
      }
    }
    Require.that(
        bytes.length == chunkBytes,
        "a chunk of "
            + name
            + " has "
            + bytes.length
            + " bytes in place of "
            + chunkBytes
            + "; it is damaged");
    return ByteBuffer.wrap(bytes);
  }

  /** The bytes before their Fletcher sum, which jHDF does not check. */
  private byte[] checked(byte[] bytes) {
    byte[] data = Arrays.copyOf(bytes, bytes.length - 4);
    int sum = 0;
    int sumOfSums = 0;
    for (int k = 0; k < data.length; k += 2) {
      sum =
          (sum + ((data[k] & 255) << 8 | (k + 1 < data.length ? data[k + 1] & 255 : 0)))
              % FLETCHER_MODULUS;
      sumOfSums = (sumOfSums + sum) % FLETCHER_MODULUS;
    }
    ByteBuffer written = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    Require.that(
        written.getChar(data.length) % FLETCHER_MODULUS == sum
            && written.getChar(data.length + 2) % FLETCHER_MODULUS == sumOfSums,
        "a chunk of " + name + " fails its checksum; it is damaged");
    return data;
  }
}
