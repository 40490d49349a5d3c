package org.phdmd.core.analysis;

import java.util.Arrays;
import java.util.Objects;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;

/** The complex p×m values of a transfer function at several points. */
final class TransferValues {
  private final int outputs;
  private final int inputs;
  private final int count;
  private final double[] re;
  private final double[] im;

  /** Starts with the value D at every point. */
  TransferValues(Matrix d, int count) {
    outputs = d.rows();
    inputs = d.columns();
    this.count = count;
    double[] entries = d.toArray();
    re = Vectors.of(count * entries.length, at -> entries[at % entries.length]);
    im = new double[re.length];
  }

  String size() {
    return outputs + " x " + inputs;
  }

  private int index(int point, int i, int j) {
    return (point * inputs + j) * outputs + i;
  }

  void add(int point, int i, int j, double real, double imaginary) {
    re[index(point, i, j)] += real;
    im[index(point, i, j)] += imaginary;
  }

  Complex get(int point, int i, int j) {
    Objects.checkIndex(i, outputs);
    Objects.checkIndex(j, inputs);
    return new Complex(re[index(point, i, j)], im[index(point, i, j)]);
  }

  /** With iωL added at each angular frequency. */
  TransferValues plusImproper(Matrix improper, double[] frequencies) {
    double[] entries = improper.toArray();
    TransferValues result = new TransferValues(improper, count);
    System.arraycopy(re, 0, result.re, 0, re.length);
    Arrays.setAll(
        result.im, at -> im[at] + frequencies[at / entries.length] * entries[at % entries.length]);
    return result;
  }

  TransferValues minus(TransferValues other) {
    TransferValues result = new TransferValues(Matrix.zeros(outputs, inputs), count);
    Arrays.setAll(result.re, at -> re[at] - other.re[at]);
    Arrays.setAll(result.im, at -> im[at] - other.im[at]);
    return result;
  }

  /** [Re G, −Im G; Im G, Re G], which has each singular value of G twice. */
  Matrix real(int point) {
    Matrix real = Matrix.of(outputs, inputs, (i, j) -> re[index(point, i, j)]);
    Matrix imaginary = Matrix.of(outputs, inputs, (i, j) -> im[index(point, i, j)]);
    return Matrix.blocks(real, imaginary.times(-1), imaginary, real);
  }

  /** The largest singular value at each point; infinite at a pole. */
  double[] gains() {
    return Vectors.of(count, this::gain);
  }

  private double gain(int point) {
    int size = inputs * outputs;
    double scale = 0;
    for (int at = point * size; at < (point + 1) * size; at++) {
      scale = Math.max(scale, Math.abs(re[at]) + Math.abs(im[at]));
    }
    if (scale == 0 || !Double.isFinite(scale)) {
      return scale == 0 ? 0 : Double.POSITIVE_INFINITY;
    }
    if (inputs > 2) {
      return Svd.of(real(point)).norm();
    }
    // The larger eigenvalue of GᴴG = [a c; c̄ b].
    double a = 0;
    double b = 0;
    double cr = 0;
    double ci = 0;
    for (int at = point * size; at < point * size + outputs; at++) {
      double xr = re[at] / scale;
      double xi = im[at] / scale;
      double yr = inputs == 2 ? re[at + outputs] / scale : 0;
      double yi = inputs == 2 ? im[at + outputs] / scale : 0;
      a += xr * xr + xi * xi;
      b += yr * yr + yi * yi;
      cr += xr * yr + xi * yi;
      ci += xr * yi - xi * yr;
    }
    return scale * Math.sqrt((a + b) / 2 + Math.sqrt((a - b) * (a - b) / 4 + cr * cr + ci * ci));
  }

  Matrix weighted(double[] weights) {
    return Matrix.of(
        outputs,
        2 * inputs * count,
        (i, j) -> Math.sqrt(weights[j / 2 / inputs]) * (j % 2 == 0 ? re : im)[j / 2 * outputs + i]);
  }
}
