package org.phdmd.core.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.internal.formats.Format;
import org.phdmd.core.internal.formats.MatrixMarket;
import org.phdmd.core.internal.formats.NpyArray;
import org.phdmd.core.internal.formats.NpzFile;
import org.phdmd.core.internal.formats.hdf5.Hdf5File;
import org.phdmd.core.internal.formats.mat.Mat4File;
import org.phdmd.core.internal.formats.mat.Mat5File;

/** Opens a file of arrays with the reader of its format. */
final class ArrayFiles {
  private ArrayFiles() {}

  static Container open(Path file, Format format) throws IOException {
    return switch (format) {
      case MAT -> Mat5File.open(file);
      case MAT4 -> Mat4File.open(file);
      case HDF5 -> Hdf5File.open(file);
      case NPZ -> NpzFile.open(file);
      case NPY ->
          Container.of(
              NpyArray.open(
                      () -> FileAccess.open(file, fraction -> {}),
                      FileAccess.isGzip(file) ? Long.MAX_VALUE : Files.size(file),
                      "the array")
                  .numbers());
      case MARKET -> Container.of(MatrixMarket.read(file));
      case TABLE, WORKBOOK ->
          throw new InvalidInputException("this is a table, not a MAT or NPZ file");
    };
  }
}
