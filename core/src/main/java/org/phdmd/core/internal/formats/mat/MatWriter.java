package org.phdmd.core.internal.formats.mat;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.zip.Deflater;
import org.phdmd.core.matrix.Matrix;
import us.hebi.matlab.mat.format.CharEncoding;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5Writer;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;

/** Writes MAT files of level 5. */
public final class MatWriter {
  private MatWriter() {}

  /** Square complex matrices as one array, m×m×k, from the parts of its m²×k entries. */
  public record ComplexStack(int size, Matrix real, Matrix imaginary) {
    private Array array() {
      var array = Mat5.newComplex(new int[] {size, size, real.columns()}, MatlabType.Double);
      for (int k = 0; k < real.columns(); k++) {
        for (int i = 0; i < real.rows(); i++) {
          array.setDouble(k * real.rows() + i, real.get(i, k));
          array.setImaginaryDouble(k * real.rows() + i, imaginary.get(i, k));
        }
      }
      return array;
    }
  }

  public static void write(
      OutputStream out, Map<String, Matrix> matrices, Map<String, String> texts)
      throws IOException {
    write(out, matrices, Map.of(), texts);
  }

  /** Writes without compression, which gains little on dense doubles. */
  public static void write(
      OutputStream out,
      Map<String, Matrix> matrices,
      Map<String, ComplexStack> stacks,
      Map<String, String> texts)
      throws IOException {
    OutputStream kept =
        new java.io.FilterOutputStream(out) {
          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            out.write(bytes, offset, length);
          }

          @Override
          public void close() {}
        };
    try (Sink sink = Sinks.wrapNonSeeking(kept, 1 << 14)) {
      Mat5Writer writer =
          Mat5.newWriter(sink).setDeflateLevel(Deflater.NO_COMPRESSION).writeMat(Mat5.newMatFile());
      for (Map.Entry<String, Matrix> entry : matrices.entrySet()) {
        writer.writeArray(entry.getKey(), new MatMatrix(entry.getValue()));
      }
      for (Map.Entry<String, ComplexStack> entry : stacks.entrySet()) {
        writer.writeArray(entry.getKey(), entry.getValue().array());
      }
      for (Map.Entry<String, String> entry : texts.entrySet()) {
        String text = MatText.escape(entry.getValue());
        // Octave cuts UTF-8 short by as many bytes as it has beyond its characters.
        writer.writeArray(
            entry.getKey(),
            Mat5.newString(
                text,
                text.chars().allMatch(c -> c < 128) ? CharEncoding.Utf8 : CharEncoding.Utf16));
      }
      writer.flush();
    }
  }
}
