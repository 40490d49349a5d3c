package org.phdmd.solvers.internal.frequency;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Schur;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;

/**
 * The values that a passive response can have at one frequency: contractions for scattering
 * parameters, and otherwise those with a semidefinite Hermitian part. Not for several threads.
 */
final class PassiveValues {
  /** An eigenvalue counts as imaginary if its real part is below this share of it. */
  private static final double NEAR_AXIS = 1e-3;

  private static final int IN_A_BAND = 6;

  private final int m;
  private final boolean scattering;

  /** The real form [Re −Im; Im Re] of one value, by columns. */
  private final double[] value;

  /** The Cholesky factor of the matrix that is semidefinite if the value is passive. */
  private final double[] power;

  PassiveValues(WeightedResponse target) {
    m = target.m;
    scattering = target.scattering;
    value = new double[4 * m * m];
    power = new double[4 * m * m];
  }

  /**
   * Moves each frequency's value to the nearest passive one, and returns how far in the spectral
   * norm. The values are stored as those of a {@link WeightedResponse}, without weights.
   */
  double[] project(double[] all) {
    int height = all.length / m;
    int size = 2 * m;
    double[] distances = new double[height / size];
    for (int k = 0; k < distances.length; k++) {
      for (int i = 0; i < m; i++) {
        for (int j = 0; j < m; j++) {
          int at = i * height + 2 * (k * m + j);
          value[i + j * size] = value[m + i + (m + j) * size] = all[at];
          value[m + i + j * size] = all[at + 1];
          value[i + (m + j) * size] = -all[at + 1];
        }
      }
      if (!isPassive()) {
        Matrix excess = excess(distances, k);
        for (int entry = 0; entry < m * m; entry++) {
          int at = entry % m * height + 2 * (k * m + entry / m);
          all[at] -= excess.get(entry % m, entry / m);
          all[at + 1] -= excess.get(m + entry % m, entry / m);
        }
      }
    }
    return distances;
  }

  /**
   * Frequencies across each band in which a system may be more active than the level. The bands end
   * at imaginary eigenvalues of a Hamiltonian matrix; one that is taken wrongly only adds
   * frequencies.
   */
  double[] criticalFrequencies(LtiSystem system, double level) {
    double[] ends;
    try {
      LtiSystem z = PassiveForms.withMargin(system, level, scattering);
      Matrix hamiltonian =
          Matrix.blockDiagonal(z.a(), z.a().transpose().times(-1))
              .minus(
                  Matrix.above(z.b(), z.c().transpose().times(-1))
                      .times(z.d().sym().times(2).solve(Matrix.beside(z.c(), z.b().transpose()))));
      ends =
          DoubleStream.concat(
                  DoubleStream.of(0),
                  Schur.eigenvalues(hamiltonian).stream()
                      .filter(value -> Math.abs(value.getReal()) < NEAR_AXIS * value.getImaginary())
                      .mapToDouble(Complex::getImaginary))
              .sorted()
              .toArray();
    } catch (ComputationException atTheLevel) {
      return new double[1];
    }
    return Vectors.of(
        IN_A_BAND * ends.length,
        k -> {
          int band = k / IN_A_BAND;
          double high = band + 1 < ends.length ? ends[band + 1] : IN_A_BAND * (ends[band] + 1);
          return ends[band] + (high - ends[band]) * (k % IN_A_BAND) / IN_A_BAND;
        });
  }

  /** Tests the value by Cholesky's method, which mostly saves an eigendecomposition. */
  private boolean isPassive() {
    int size = 2 * m;
    for (int j = 0; j < size; j++) {
      for (int i = j; i < size; i++) {
        double entry = scattering ? (i == j ? 1 : 0) : value[i + j * size] + value[j + i * size];
        for (int k = 0; k < size && scattering; k++) {
          entry -= value[k + i * size] * value[k + j * size];
        }
        for (int k = 0; k < j; k++) {
          entry -= power[i + k * size] * power[j + k * size];
        }
        if (i == j && !(entry > 0)) {
          return false;
        }
        power[i + j * size] = i == j ? Math.sqrt(entry) : entry / power[j + j * size];
      }
    }
    return true;
  }

  private Matrix excess(double[] distances, int k) {
    Matrix form = Matrix.of(2 * m, 2 * m, (i, j) -> value[i + j * 2 * m]);
    SymmetricEigen eigen = SymmetricEigen.of(scattering ? form.transposeTimes(form) : form);
    double[] values = eigen.values();
    distances[k] = Math.max(0, scattering ? Math.sqrt(values[2 * m - 1]) - 1 : -values[0]);
    DoubleUnaryOperator beyond =
        each -> scattering ? (each > 1 ? 1 - 1 / Math.sqrt(each) : 0) : Math.min(0, each);
    Matrix part =
        eigen.vectors().scaleColumns(Vectors.map(values, beyond)).timesTranspose(eigen.vectors());
    return scattering ? form.times(part) : part;
  }
}
