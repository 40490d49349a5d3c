package org.phdmd.core.frequency;

import org.phdmd.core.ComputationException;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;

/** Computations on the matrix of a response at each of its frequencies. */
final class PortValues {
  private PortValues() {}

  /**
   * For one frequency of an impedance or admittance with references: the real part of S above the
   * imaginary one.
   */
  static Matrix waves(FrequencyData data, int k) {
    int m = data.ports();
    boolean admittance = data.parameter() == Parameter.ADMITTANCE;
    double[] units = Scattering.units(admittance, data.reference());
    double[] twice = Vectors.of(2 * m, i -> units[i % m]);
    Matrix identity = Matrix.identity(2 * m);
    Matrix scaled = realForm(data, k).scaleRows(twice).scaleColumns(twice);
    try {
      return scaled.plus(identity).solve(scaled.minus(identity)).times(admittance ? -1 : 1);
    } catch (ComputationException singular) {
      throw new InvalidInputException(
          "at "
              + data.unit().spell(data.frequencies()[k])
              + " the response cancels the reference, and so has no scattering parameters",
          singular);
    }
  }

  /** See {@link FrequencyData#margins}. */
  static Matrix margins(FrequencyData data) {
    int m = data.ports();
    boolean waves = data.parameter() == Parameter.SCATTERING;
    return Matrix.build(
        m,
        data.size(),
        entries -> {
          for (int k = 0; k < data.size(); k++) {
            // The real form has each value twice.
            double[] values =
                waves
                    ? Vectors.map(Svd.of(realForm(data, k)).values(), gain -> 1 - gain)
                    : SymmetricEigen.of(realForm(data, k)).values();
            for (int i = 0; i < m; i++) {
              entries[k * m + i] = values[2 * i];
            }
          }
        });
  }

  /** The value at one frequency times exp(i·angle): its real part above the imaginary one. */
  static Matrix turned(FrequencyData data, int k, double angle) {
    int m = data.ports();
    Matrix form = realForm(data, k);
    return form.columnRange(0, m)
        .times(Math.cos(angle))
        .plus(Math.sin(angle), form.columnRange(m, 2 * m));
  }

  /** [Re −Im; Im Re] at one frequency. */
  private static Matrix realForm(FrequencyData data, int k) {
    int m = data.ports();
    return Matrix.of(
        2 * m,
        2 * m,
        (i, j) ->
            i / m == j / m
                ? data.real().get(i % m + j % m * m, k)
                : Integer.signum(i - j) * data.imaginary().get(i % m + j % m * m, k));
  }
}
