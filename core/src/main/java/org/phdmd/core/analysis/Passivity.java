package org.phdmd.core.analysis;

import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.internal.Vectors;
import org.phdmd.core.internal.realization.Realization;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.system.LtiSystem;

/**
 * Whether a square transfer function G is positive real. That is so exactly if the scattering
 * function (G − I)(G + I)⁻¹ is stable with a gain of at most 1, which also covers D = 0 and poles
 * on the axis.
 */
final class Passivity {
  /**
   * The allowed shortfall of Re G, relative to |G| there or to the typical |G| of the port,
   * whichever is larger.
   */
  private static final double TOLERANCE = PeakSearch.ACCURACY;

  private static final int SAMPLES = 16;

  /**
   * The lowest sampled frequency, relative to the largest pole. The scattering test covers all
   * others.
   */
  private static final double WIDEST_BAND = 1e-4;

  private Passivity() {}

  static boolean holds(Analysis analysis, Realization system, double step) {
    int m = system.d().rows();
    double[] band = band(analysis.poles(), step);
    // Off the axis, no resonance distorts the typical size.
    TransferValues typical =
        analysis.bilinearAt(
            Vectors.map(band, w -> step > 0 ? Math.min(w, 1 / step) : w), new double[SAMPLES]);
    double[] units =
        Vectors.reciprocals(
            Vectors.of(
                m,
                i ->
                    Math.sqrt(
                        IntStream.range(0, SAMPLES)
                            .mapToDouble(k -> typical.get(k, i, i).norm())
                            .filter(Double::isFinite)
                            .sorted()
                            .skip(SAMPLES / 2)
                            .findFirst()
                            .orElse(0))));
    Matrix d = system.d().scaleRows(units).scaleColumns(units);
    if (isActive(d)) {
      return false;
    }
    double[] twice = Vectors.of(2 * m, i -> units[i % m]);
    TransferValues values = analysis.bilinearAt(new double[SAMPLES], band);
    for (int k = 0; k < SAMPLES; k++) {
      if (isActive(values.real(k).scaleRows(twice).scaleColumns(twice))) {
        return false;
      }
    }
    Matrix identity = Matrix.identity(m);
    Matrix inverse = d.plus(identity).solve(identity);
    Matrix b = system.b().scaleColumns(units).times(inverse);
    Matrix c = system.c().scaleRows(units);
    Matrix a = system.a().minus(b.times(c));
    Matrix e = Matrix.identity(a.rows());
    Matrix output = inverse.times(c).times(2);
    Matrix through = identity.plus(-2, inverse);
    LtiSystem scattering =
        step > 0
            ? LtiSystem.discrete(e, a, b, output, through, step)
            : LtiSystem.of(e, a, b, output, through);
    return Analysis.of(scattering).hinf().value() <= 1 + 2 * TOLERANCE;
  }

  private static boolean isActive(Matrix value) {
    return value.isFinite()
        && SymmetricEigen.of(value).values()[0] < -TOLERANCE * Math.max(1, value.norm());
  }

  /** Frequencies across the poles, offset so that none is likely to hit one. */
  private static double[] band(List<Complex> poles, double step) {
    double[] sizes =
        poles.stream()
            .mapToDouble(
                pole ->
                    step > 0
                        ? 2 / step * pole.subtract(1).norm() / pole.add(1).norm()
                        : pole.norm())
            .filter(size -> size > 0 && Double.isFinite(size))
            .sorted()
            .toArray();
    // A pole at 0 is found only to round-off, and a sample that close to it would have any phase.
    double least =
        sizes.length == 0 ? 0 : Math.max(sizes[0], WIDEST_BAND * sizes[sizes.length - 1]);
    return sizes.length == 0
        ? Vectors.logarithmic(0.37, 2.9, SAMPLES)
        : Vectors.logarithmic(0.37 * least, 2.9 * sizes[sizes.length - 1], SAMPLES);
  }
}
