package org.phdmd.solvers.internal.spectrum;

import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;

/**
 * The values that a passive response can have at one frequency: contractions for scattering
 * parameters, and otherwise those with a semidefinite Hermitian part. Not for several threads.
 */
final class PassiveValues {
  private final int m;
  private final boolean scattering;

  /**
   * The real form [Re −Im; Im Re] of a value, and that of what must be semidefinite, by columns.
   */
  private final double[] value;

  private final double[] power;

  PassiveValues(Target target) {
    m = target.m;
    scattering = target.scattering;
    value = new double[4 * m * m];
    power = new double[4 * m * m];
  }

  /**
   * Moves each frequency's value to the nearest passive one, and returns how far in the spectral
   * norm. The values are stored as those of a {@link Target}, without weights.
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

  /** By Cholesky's method, which for most values spares a decomposition. */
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
    Matrix part =
        eigen
            .vectors()
            .scaleColumns(
                Vectors.map(
                    values,
                    each ->
                        scattering ? (each > 1 ? 1 - 1 / Math.sqrt(each) : 0) : Math.min(0, each)))
            .timesTranspose(eigen.vectors());
    return scattering ? form.times(part) : part;
  }
}
