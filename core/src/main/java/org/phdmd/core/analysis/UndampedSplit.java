package org.phdmd.core.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.NotApi;
import org.phdmd.core.internal.realization.Realization;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;

/**
 * A stable transfer function as the sum of a part that decays and of undamped modes. A passive one
 * has only passive parts.
 *
 * @param decaying balanced, with the feedthrough; it may have no states
 * @param modes by ascending frequency; those that the ports do not see are left out
 */
@NotApi
public record UndampedSplit(LtiSystem decaying, List<Mode> modes) {
  /**
   * Poles this close to each other, relative to the largest undamped one, are one repeated pole.
   */
  private static final double REPEATED = 1e-10;

  /** What is left of a residue below this share of it is round-off. */
  private static final double NEGLIGIBLE = 1e-9;

  /**
   * A pole at 0, or a pair ±iω, with a residue of rank 1.
   *
   * @param system with E = I, a skew A and D = 0; if the mode is passive, C = Bᵀ up to round-off
   */
  public record Mode(double frequency, LtiSystem system) {}

  static UndampedSplit of(Spectrum spectrum, Matrix feedthrough) {
    Triangular whole = spectrum.whole;
    List<Triangular> parts = HiddenModes.separated(whole, whole.n - spectrum.lasting.n);
    Triangular form = parts.get(1);
    double near =
        Math.max(
            spectrum.roundOff,
            REPEATED * form.poles().stream().mapToDouble(Complex::norm).max().orElse(0));
    diagonalise(form, near);
    double reach = whole.norm(0, whole.n, whole.n, whole.n + whole.inputs);
    double sight = whole.norm(whole.n, whole.n + whole.outputs, 0, whole.n);
    List<Integer> order =
        IntStream.range(0, form.n)
            .filter(k -> form.im[k][k] >= -near)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> form.im[k][k]))
            .toList();
    List<Mode> modes = new ArrayList<>();
    for (int first = 0, end = 1; first < order.size(); first = end++) {
      while (end < order.size() && form.distance(order.get(end - 1), order.get(end)) <= 2 * near) {
        end++;
      }
      List<Integer> states = order.subList(first, end);
      double frequency = form.im[states.get(0)][states.get(0)];
      double hidden =
          HiddenModes.ONE_SIDED
              * states.stream()
                  .mapToDouble(
                      k ->
                          reach * form.norm(form.n, form.n + form.outputs, k, k + 1)
                              + sight * form.norm(k, k + 1, form.n, form.n + form.inputs))
                  .sum();
      modes.addAll(
          modes(frequency <= near ? 0 : frequency, residue(form, states), states.size(), hidden));
    }
    Realization decaying = parts.get(0).real(feedthrough);
    return new UndampedSplit(
        decaying.order() == 0
            ? LtiSystem.of(decaying.a(), decaying.b(), decaying.c(), feedthrough)
            : Balanced.of(decaying).system(),
        modes);
  }

  /**
   * Removes the entries above the diagonal by changes of the states. Those between repeated poles
   * are round-off, since the system is stable.
   */
  private static void diagonalise(Triangular t, double near) {
    for (int j = 1; j < t.n; j++) {
      for (int i = j - 1; i >= 0; i--) {
        if (t.distance(i, j) > 2 * near) {
          Complex factor = t.get(i, j).divide(t.get(j, j).subtract(t.get(i, i)));
          // State i gains that multiple of state j: column j gains it of column i, and row i loses
          // it of row j.
          Triangular.addMultiple(
              t.n + t.outputs,
              factor.getReal(),
              factor.getImaginary(),
              t.re[i],
              t.im[i],
              t.re[j],
              t.im[j]);
          for (int k = j; k < t.n + t.inputs; k++) {
            t.re[k][i] -= factor.getReal() * t.re[k][j] - factor.getImaginary() * t.im[k][j];
            t.im[k][i] -= factor.getReal() * t.im[k][j] + factor.getImaginary() * t.re[k][j];
          }
        }
      }
    }
  }

  private static Complex[][] residue(Triangular diagonal, List<Integer> states) {
    int n = diagonal.n;
    Complex[][] residue = new Complex[diagonal.outputs][diagonal.inputs];
    for (int i = 0; i < diagonal.outputs; i++) {
      int output = i;
      Arrays.setAll(
          residue[i],
          j ->
              states.stream()
                  .map(k -> diagonal.get(n + output, k).multiply(diagonal.get(k, n + j)))
                  .reduce(Complex.ZERO, Complex::add));
    }
    return residue;
  }

  /**
   * Takes a residue apart by elimination with complete pivoting. If it is Hermitian and
   * semidefinite, that is its Cholesky factorisation.
   */
  private static List<Mode> modes(double frequency, Complex[][] residue, int most, double hidden) {
    List<Mode> modes = new ArrayList<>();
    int m = residue[0].length;
    double floor = hidden;
    while (modes.size() < most) {
      // An entry of the diagonal wins over one that is as large.
      int place =
          IntStream.range(0, residue.length * m)
              .boxed()
              .max(
                  Comparator.comparingDouble(
                      k -> residue[k / m][k % m].norm() * (k / m == k % m ? 2 : 1)))
              .orElseThrow();
      Complex pivot = residue[place / m][place % m];
      if (pivot.norm() <= floor) {
        break;
      }
      floor = Math.max(floor, NEGLIGIBLE * pivot.norm());
      double root = Math.sqrt(pivot.norm());
      Complex[] row =
          Stream.of(residue[place / m]).map(entry -> entry.divide(root)).toArray(Complex[]::new);
      Complex[] column =
          Stream.of(residue)
              .map(each -> each[place % m].multiply(root).divide(pivot))
              .toArray(Complex[]::new);
      for (int k = 0; k < residue.length * m; k++) {
        residue[k / m][k % m] = residue[k / m][k % m].subtract(column[k / m].multiply(row[k % m]));
      }
      int size = frequency == 0 ? 1 : 2;
      double gain = Math.sqrt(size);
      modes.add(
          new Mode(
              frequency,
              LtiSystem.of(
                  Matrix.of(size, size, (i, j) -> (i - j) * frequency),
                  Matrix.of(
                      size,
                      m,
                      (i, j) -> gain * (i == 0 ? row[j].getReal() : row[j].getImaginary())),
                  Matrix.of(
                      column.length,
                      size,
                      (i, j) -> gain * (j == 0 ? column[i].getReal() : -column[i].getImaginary())),
                  Matrix.zeros(column.length, m))));
    }
    return modes;
  }
}
