package org.phdmd.core.analysis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.internal.realization.Realization;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Schur;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;

/**
 * A system's Schur form, with the poles sorted into those that decay, lie on the stability
 * boundary, or grow.
 */
final class Spectrum {
  /**
   * A pole's uncertainty, in units of the round-off in the entries of A that act on its Schur
   * vector.
   */
  private static final double POLE_ROUND_OFF = 200;

  /**
   * Poles farther from the boundary than this, relative to ‖A‖, need no estimate of their
   * uncertainty.
   */
  private static final double CLEAR_OF_BOUNDARY = 1e-10;

  /** Poles are defective if they are this close, relative to the entry of T that couples them. */
  private static final double DEFECTIVE = 1e-6;

  /** A pole at 0 that is no part of a chain is computed to less than this, relative to ‖A‖. */
  private static final double SPLIT = 1e-12;

  final Realization realization;
  final Triangular whole;

  /** The decaying part, if it is the whole transfer function. */
  final @Nullable Triangular decaying;

  final List<Complex> poles;
  final int unstable;

  /** The poles that do not decay, as a system of their own. */
  final Triangular lasting;

  /** The round-off in their entries. */
  final double roundOff;

  /** Why the norms are infinite; empty if they are not. */
  final String obstacle;

  /**
   * @param dissipative whether no pole can grow, so that one which seems to lies on the boundary
   * @param lowRank whether the realization is the part of a larger system that moves at all, as
   *     after a fit to data of low rank
   */
  Spectrum(Realization realization, boolean discrete, boolean dissipative, boolean lowRank) {
    this.realization = realization;
    int n = realization.order();
    Schur schur = Schur.of(realization.a());
    whole = Triangular.of(schur, realization.b(), realization.c());
    List<Complex> all = whole.poles();
    double[] growth = Vectors.of(n, k -> discrete ? all.get(k).norm() - 1 : all.get(k).getReal());
    double[] tolerance = tolerances(realization.a(), schur, growth);
    IntPredicate decays = k -> growth[k] < -tolerance[k];
    IntPredicate grows = k -> growth[k] > tolerance[k] && !dissipative;
    unstable = (int) IntStream.range(0, n).filter(grows).count();

    int stable = 0;
    double noise = 0;
    for (int k = 0; k < n; k++) {
      if (decays.test(k)) {
        for (int at = k; at > stable; at--) {
          whole.swap(at - 1);
        }
        stable++;
      } else {
        noise = Math.max(noise, tolerance[k]);
      }
    }
    decaying =
        stable == n
            ? whole
            : HiddenModes.drop(whole, stable, noise, lowRank && unstable == 0).orElse(null);
    boolean hidden = decaying != null && whole.inputs > 0 && whole.outputs > 0;
    poles =
        IntStream.range(0, n)
            .filter(k -> !hidden || decays.test(k) || grows.test(k))
            // On the axis, the real part that was computed is round-off, and may be large and
            // positive.
            .mapToObj(
                k ->
                    discrete || decays.test(k) || grows.test(k)
                        ? all.get(k)
                        : new Complex(0, all.get(k).getImaginary()))
            .sorted(
                Comparator.comparingDouble(
                        (Complex pole) -> discrete ? -pole.norm() : -pole.getReal())
                    .thenComparingDouble(pole -> -pole.getImaginary()))
            .toList();
    lasting = whole.part(stable, n, 0, 0);
    roundOff = noise;
    obstacle = decaying != null ? "" : describe(discrete);
  }

  private static double[] tolerances(Matrix a, Schur schur, double[] growth) {
    int n = growth.length;
    double clear = CLEAR_OF_BOUNDARY * a.norm();
    if (Arrays.stream(growth).allMatch(value -> Math.abs(value) > clear)) {
      return new double[n];
    }
    Matrix q = schur.q();
    Matrix sizes = Matrix.of(n, n, (i, j) -> Math.abs(q.get(i, j)));
    Matrix bound = Matrix.of(n, n, (i, j) -> Math.abs(a.get(i, j))).times(sizes);
    Matrix image = a.times(q);
    double[] each =
        Vectors.of(
            n,
            k ->
                POLE_ROUND_OFF * Vectors.EPSILON * Vectors.dot(sizes.column(k), bound.column(k))
                    + 4
                        * Math.abs(
                            Vectors.dot(q.column(k), image.column(k)) - schur.t().get(k, k)));
    for (int k = 0; k + 1 < n; k++) {
      if (schur.t().get(k + 1, k) != 0) {
        double rotation = Math.sqrt(Math.abs(schur.t().get(k + 1, k) * schur.t().get(k, k + 1)));
        each[k] =
            Math.max(Math.max(each[k], each[k + 1]), POLE_ROUND_OFF * Vectors.EPSILON * rotation);
        each[k + 1] = each[k];
      }
    }
    return each;
  }

  /** Round-off of size ε splits a chain at 0 into poles of size √ε, of which one may grow. */
  boolean hasSplitChain() {
    return unstable > 0 && poles.get(0).getReal() > SPLIT * realization.a().norm();
  }

  boolean mayHavePoleAtZero() {
    double near = CLEAR_OF_BOUNDARY * realization.a().norm();
    return whole.poles().stream().anyMatch(pole -> pole.norm() <= near);
  }

  /**
   * Whether a pole that does not decay is repeated without a full set of eigenvectors, seen by the
   * ports or not. An entry of T shows that only once no other pole stands between the two that it
   * couples, so equal poles are first brought together.
   */
  boolean isDefective() {
    Triangular t = lasting.part(0, lasting.n, 0, 0);
    double near = DEFECTIVE * t.norm(0, t.n, 0, t.n);
    double least =
        Math.max(roundOff / DEFECTIVE, POLE_ROUND_OFF * Vectors.EPSILON * realization.a().norm());
    for (int j = 1; j < t.n; j++) {
      int nearest = j - 1;
      for (int i = j - 2; i >= 0; i--) {
        nearest = t.distance(i, j) < t.distance(nearest, j) / 2 ? i : nearest;
      }
      if (t.distance(nearest, j) < near) {
        for (int at = j; at > nearest + 1; at--) {
          t.swap(at - 1);
        }
      }
    }
    for (int j = 1; j < t.n; j++) {
      for (int i = j - 1; i >= 0 && t.distance(i, j) < near; i--) {
        double coupling = t.get(i, j).norm();
        if (coupling > least && t.distance(i, j) < DEFECTIVE * coupling) {
          return true;
        }
      }
    }
    return false;
  }

  private String describe(boolean discrete) {
    Complex pole = poles.get(0);
    String place =
        Words.number(pole.getReal())
            + (pole.getImaginary() == 0
                ? ""
                : " +/- " + Words.number(Math.abs(pole.getImaginary())) + "i");
    return unstable > 0
        ? Words.count(unstable, "unstable pole") + ", the worst at " + place
        : "a pole on the "
            + (discrete ? "unit circle" : "imaginary axis")
            + ", at "
            + place
            + ", reaches the output";
  }
}
