package org.phdmd.core.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.hipparchus.complex.Complex;
import org.phdmd.core.numeric.Vectors;

/**
 * Removes trailing states of a triangular system that, up to round-off, no input reaches or no
 * output sees.
 */
final class HiddenModes {
  /**
   * The part of B or C, relative to the whole, that counts as round-off where the other is not
   * small.
   */
  static final double ONE_SIDED = 1e-12;

  /**
   * A model fitted to data of low rank has many poles on the boundary, which the ports reach only
   * through the error of the fit. Their residues are below this, relative to ‖B‖·‖C‖. In any other
   * model such a residue counts: beside a very fast pole, that of a series capacitor is as small.
   */
  private static final double FAINT = 1e-15;

  private HiddenModes() {}

  /**
   * The first {@code kept} states as a system with the same transfer function, if there is one.
   *
   * @param noise the size of round-off in the trailing block of T
   * @param dropsFaint whether residues below {@link #FAINT} count as zero too
   */
  static Optional<Triangular> drop(Triangular whole, int kept, double noise, boolean dropsFaint) {
    List<Triangular> parts = separated(whole, kept);
    return isSilent(parts.get(1), whole, noise, dropsFaint ? FAINT : ONE_SIDED * ONE_SIDED)
        ? Optional.of(parts.get(0))
        : Optional.empty();
  }

  /**
   * Two systems whose transfer functions add up to the whole: with the first so many poles, and
   * with the others.
   */
  static List<Triangular> separated(Triangular whole, int kept) {
    int n = whole.n;
    Triangular first = whole.part(0, kept, 0, whole.outputs);
    Triangular second = whole.part(kept, n, 0, whole.outputs);
    // With T₁X − X T₂ = −T₁₂ the parts are independent: B₁ becomes B₁ − X B₂, and C₂ becomes C₂ +
    // C₁X.
    double[][] xr = new double[second.n][];
    double[][] xi = new double[second.n][];
    for (int j = 0; j < second.n; j++) {
      xr[j] = Vectors.map(Arrays.copyOf(whole.re[kept + j], kept), value -> -value);
      xi[j] = Vectors.map(Arrays.copyOf(whole.im[kept + j], kept), value -> -value);
      for (int i = 0; i < j; i++) {
        Triangular.addMultiple(kept, second.re[j][i], second.im[j][i], xr[i], xi[i], xr[j], xi[j]);
      }
      first.solve(kept, -second.re[j][j], -second.im[j][j], xr[j], xi[j]);
      double[] yr = new double[whole.outputs];
      double[] yi = new double[whole.outputs];
      first.observe(kept, xr[j], xi[j], yr, yi);
      for (int i = 0; i < whole.outputs; i++) {
        second.set(second.n + i, j, second.get(second.n + i, j).add(new Complex(yr[i], yi[i])));
      }
      for (int k = 0; k < whole.inputs; k++) {
        Triangular.addMultiple(
            kept,
            -second.re[second.n + k][j],
            -second.im[second.n + k][j],
            xr[j],
            xi[j],
            first.re[kept + k],
            first.im[kept + k]);
      }
    }
    return List.of(first, second);
  }

  /** Whether all Markov parameters C Tᵏ B vanish, each channel judged by its own size. */
  private static boolean isSilent(Triangular part, Triangular whole, double noise, double faint) {
    int n = part.n;
    for (int j = 0; j < n; j++) {
      for (int i = 0; i <= j; i++) {
        if (part.get(i, j).norm() <= noise) {
          part.set(i, j, Complex.ZERO);
        }
      }
    }
    double size = part.norm(0, n, 0, n);
    double[] c =
        Vectors.of(part.outputs, i -> whole.norm(whole.n + i, whole.n + i + 1, 0, whole.n));
    double[] partC = Vectors.of(part.outputs, i -> part.norm(n + i, n + i + 1, 0, n));
    for (int input = 0; input < part.inputs; input++) {
      double b = whole.norm(0, whole.n, whole.n + input, whole.n + input + 1);
      double partB = part.norm(0, n, n + input, n + input + 1);
      double[] xr = part.re[n + input];
      double[] xi = part.im[n + input];
      for (int power = 0; power < (size == 0 ? 1 : n); power++) {
        double[] yr = new double[part.outputs];
        double[] yi = new double[part.outputs];
        part.observe(n, xr, xi, yr, yi);
        for (int i = 0; i < part.outputs; i++) {
          double negligible = ONE_SIDED * (b * partC[i] + partB * c[i]) + faint * b * c[i];
          if (!(Math.hypot(yr[i], yi[i]) <= negligible)) {
            return false;
          }
        }
        double[] nextRe = new double[n];
        double[] nextIm = new double[n];
        for (int j = 0; j < n && size > 0; j++) {
          Triangular.addMultiple(
              j + 1, xr[j] / size, xi[j] / size, part.re[j], part.im[j], nextRe, nextIm);
        }
        xr = nextRe;
        xi = nextIm;
      }
    }
    return true;
  }
}
