package org.phdmd.solvers.internal.frequency;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/**
 * Weights under which an error counts as it does in ohms. Each entry's error is relative to that
 * entry, since a milliohm shunt shows only in a tiny S21. For a single reflection it is relative to
 * 1 − S², which makes it the relative error of the impedance.
 */
final class EntryWeights {
  /** No entry counts for more than if its relative noise were this many times the typical one. */
  private static final double NOISIEST = 3;

  /** An entry counts as at least this share of the largest. */
  private static final double LEAST_SIZE = 1e-9;

  private EntryWeights() {}

  /** The weight of each entry at each frequency, m²×k. */
  static Matrix of(FrequencyData data) {
    int m = data.ports();
    boolean reflection = m == 1 && data.parameter() == Parameter.SCATTERING;
    double least = LEAST_SIZE * Math.max(reflection ? 1 : 0, Vectors.maxAbs(data.sizes()));
    Matrix sizes =
        Matrix.of(
            m * m,
            data.size(),
            (entry, k) -> {
              Complex value = data.value(k, entry % m, entry / m);
              return Math.max(
                  least,
                  reflection
                      ? Complex.ONE.subtract(value.multiply(value)).norm() / 2
                      : value.norm());
            });
    Matrix noise =
        Matrix.ofRows(
            IntStream.range(0, m * m)
                .mapToObj(entry -> noise(data, entry))
                .toArray(double[][]::new));
    double typical =
        Math.max(
            LEAST_SIZE,
            PointErrors.median(
                Matrix.of(m * m, data.size(), (i, k) -> noise.get(i, k) / sizes.get(i, k))
                    .toArray()));
    return Matrix.of(
        m * m,
        data.size(),
        (i, k) -> 1 / Math.max(sizes.get(i, k), noise.get(i, k) / (NOISIEST * typical)));
  }

  /** About the noise of an entry at each frequency, from its second differences. */
  private static double[] noise(FrequencyData data, int entry) {
    int m = data.ports();
    IntFunction<Complex> value = k -> data.value(k, entry % m, entry / m);
    double[] bends =
        Vectors.of(
            data.size() - 2,
            k ->
                value
                        .apply(k)
                        .add(value.apply(k + 2))
                        .subtract(value.apply(k + 1).multiply(2))
                        .norm()
                    / Math.sqrt(6));
    return Vectors.of(data.size(), k -> PointErrors.medianNear(bends, k - 1));
  }
}
