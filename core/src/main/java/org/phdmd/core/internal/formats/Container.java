package org.phdmd.core.internal.formats;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.Memory;
import org.phdmd.core.internal.Words;

/**
 * The named variables of a file. A file of one array calls it {@link #ONLY}. A variable that nobody
 * asks for may be anything.
 */
public interface Container extends Closeable {
  String ONLY = "array";

  List<String> names();

  /** Refuses a variable that is not a real array, by its name. */
  Variable get(String name) throws IOException;

  /** The variable as text. */
  default String text(String name) throws IOException {
    throw new InvalidInputException(Words.quote(name) + " must be text");
  }

  @Override
  default void close() throws IOException {}

  /** The name as the file spells it: exactly so, or else in the only other letter case. */
  default Optional<String> find(String name) {
    List<String> alike = names().stream().filter(name::equalsIgnoreCase).toList();
    return alike.contains(name)
        ? Optional.of(name)
        : alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
  }

  /** Any format but a table. */
  static Container open(Path file, Format format) throws IOException {
    return switch (format) {
      case MAT -> MatFile.read(file);
      case HDF5 -> Hdf5File.open(file);
      case NPZ -> NpzFile.open(file);
      case NPY ->
          of(
              NpyArray.open(
                      () -> FileAccess.open(file, fraction -> {}),
                      FileAccess.isGzip(file) ? Long.MAX_VALUE : Files.size(file),
                      "the array")
                  .numbers());
      case MARKET -> of(MatrixMarket.read(file));
      case TABLE -> throw new InvalidInputException("this is not a MAT or NPZ file");
    };
  }

  static Container of(Variable only) {
    return new Container() {
      @Override
      public List<String> names() {
        return List.of(ONLY);
      }

      @Override
      public Variable get(String name) {
        return only;
      }
    };
  }

  static InvalidInputException complex(String name) {
    return new InvalidInputException(name + " is complex; only real data are supported");
  }

  /**
   * Rows and columns of a shape; a vector becomes a column, and dimensions of 1 beyond the second
   * are dropped.
   */
  static int[] shape(String name, long... dimensions) {
    long[] kept =
        dimensions.length > 2
            ? Arrays.stream(dimensions).filter(size -> size != 1).toArray()
            : dimensions;
    if (kept.length > 2) {
      throw new InvalidInputException(
          name + " has " + kept.length + " dimensions; it must be a vector or a matrix");
    }
    if (Arrays.stream(kept).anyMatch(size -> size < 0 || size > Memory.LARGEST_ARRAY)) {
      throw new InvalidInputException(
          name
              + " claims the size "
              + Arrays.toString(dimensions)
              + "; the limit is "
              + Memory.LARGEST_ARRAY
              + " entries");
    }
    return new int[] {kept.length > 0 ? (int) kept[0] : 1, kept.length > 1 ? (int) kept[1] : 1};
  }
}
