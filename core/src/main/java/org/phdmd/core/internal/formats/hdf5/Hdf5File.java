package org.phdmd.core.internal.formats.hdf5;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.jhdf.HdfFile;
import io.jhdf.exceptions.HdfChecksumMismatchException;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.storage.HdfBackingStorage;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.text.Words;

/** An open HDF5 file. */
public final class Hdf5File {
  private static final int BANNER = 128;

  final HdfFile file;
  final HdfBackingStorage storage;

  /** Whether the writer stores arrays by columns, and so lists their dimensions in reverse. */
  final boolean reversed;

  private Hdf5File(HdfFile file, boolean reversed) {
    this.file = file;
    storage = file.getHdfBackingStorage();
    this.reversed = reversed;
  }

  public static Container open(Path path) throws IOException {
    String banner;
    try (InputStream in = Files.newInputStream(path)) {
      banner = new String(in.readNBytes(BANNER), ISO_8859_1);
    }
    HdfFile file = attempt("the file", () -> new HdfFile(path));
    if (file.getHdfBackingStorage().getSuperblock().getEndOfFileAddress() > Files.size(path)) {
      file.close();
      throw new EOFException();
    }
    boolean reversed = banner.startsWith("MATLAB 7.3") || banner.contains("Julia");
    return new Container(Hdf5Node.root(new Hdf5File(file, reversed)), file::close);
  }

  /** Runs the library, whose failure does not show whether the file is damaged or only unusual. */
  static <T> T attempt(String name, FileAccess.Reading<T> reading) throws IOException {
    try {
      return FileAccess.parse(reading);
    } catch (IOException e) {
      Throwable cause = e;
      while (cause.getCause() != null
          && !(cause instanceof UnsupportedHdfException)
          && !(cause instanceof HdfChecksumMismatchException)) {
        cause = cause.getCause();
      }
      if (cause instanceof HdfChecksumMismatchException || e.getCause() == null) {
        throw e;
      }
      String detail =
          Words.printable(Objects.requireNonNullElse(cause.getMessage(), "unexpected content"));
      throw new InvalidInputException(
          name
              + (cause instanceof UnsupportedHdfException
                  ? " uses an HDF5 feature that is not read ("
                  : " could not be followed by the HDF5 reader (")
              + detail
              + "); if other programs read it, copy the data into a plain dataset of a new file",
          e);
    }
  }
}
