package org.phdmd.core.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.numeric.Vectors;

/**
 * The H2 norm as ‖C U‖_F, where U Uᴴ is the reachability Gramian, by Hammarling's method (IMA J.
 * Numer. Anal. 2, 1982).
 *
 * <p>Unlike √trace(C P Cᵀ), this resolves the difference of two systems down to round-off, not its
 * square root. The method eliminates one pole at a time. The steps are kept, so that comparing with
 * a system of order r costs O(n r²).
 */
final class GramianFactor {
  /** A row of B that has shrunk by this factor is dropped, before its square underflows. */
  private static final double VANISHED = 1e-120;

  /** A pole, the direction w of its row of B scaled to norm √(−2 Re λ), and its column of C U. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Step(Complex pole, double[] wr, double[] wi, double[] yr, double[] yi) {}

  private final List<Step> steps;

  GramianFactor(Triangular system) {
    steps = new Elimination(system).all();
  }

  double norm() {
    return norm(steps);
  }

  /** A real F with so many rows, one for each output, and F Fᵀ = C U Uᴴ Cᵀ. */
  Matrix seen(int outputs) {
    Matrix parts =
        Matrix.of(
            Math.max(outputs, 2 * steps.size()),
            outputs,
            (k, i) ->
                k / 2 >= steps.size()
                    ? 0
                    : k % 2 == 0 ? steps.get(k / 2).yr[i] : steps.get(k / 2).yi[i]);
    return Qr.of(parts).r().transpose();
  }

  /** The H2 norm of this system minus another. */
  double distance(Triangular other) {
    Elimination elimination = new Elimination(other);
    List<Step> columns = new ArrayList<>();
    for (Step step : steps) {
      Step own = elimination.apply(other.n, step.pole, step.wr, step.wi, 0);
      Triangular.addMultiple(other.outputs, -1, 0, step.yr, step.yi, own.yr, own.yi);
      columns.add(own);
    }
    columns.addAll(elimination.all());
    return norm(columns);
  }

  private static double norm(List<Step> columns) {
    return Vectors.norm(
        Vectors.of(
            2 * columns.size(),
            k -> Vectors.norm(k % 2 == 0 ? columns.get(k / 2).yr : columns.get(k / 2).yi)));
  }

  /** A system whose B is being used up. */
  private static final class Elimination {
    private final Triangular system;
    private final double[][] br;
    private final double[][] bi;
    private final double vanished;

    Elimination(Triangular system) {
      this.system = system;
      int n = system.n;
      br = new double[system.inputs][];
      bi = new double[system.inputs][];
      Arrays.setAll(br, k -> Arrays.copyOf(system.re[n + k], n));
      Arrays.setAll(bi, k -> Arrays.copyOf(system.im[n + k], n));
      vanished = VANISHED * system.norm(0, n, n, n + system.inputs);
    }

    List<Step> all() {
      List<Step> result = new ArrayList<>();
      for (int k = system.n - 1; k >= 0; k--) {
        double[] wr = new double[system.inputs];
        double[] wi = new double[system.inputs];
        for (int input = 0; input < wr.length; input++) {
          wr[input] = br[input][k];
          wi[input] = bi[input][k];
        }
        double size = Math.hypot(Vectors.norm(wr), Vectors.norm(wi));
        if (size > vanished) {
          double diagonal = size / Math.sqrt(-2 * system.re[k][k]);
          result.add(
              apply(
                  k,
                  system.get(k, k),
                  Vectors.map(wr, value -> value / diagonal),
                  Vectors.map(wi, value -> value / diagonal),
                  diagonal));
        }
      }
      return result;
    }

    /** u = −(T + λ̄I)⁻¹(t·diagonal + B wᴴ) and B ← B − u w, on the first states. */
    Step apply(int size, Complex pole, double[] wr, double[] wi, double diagonal) {
      int length = diagonal == 0 ? size : size + 1;
      double[] ur = new double[length];
      double[] ui = new double[length];
      if (diagonal != 0) {
        Triangular.addMultiple(size, -diagonal, 0, system.re[size], system.im[size], ur, ui);
        ur[size] = diagonal;
      }
      for (int k = 0; k < wr.length; k++) {
        Triangular.addMultiple(size, -wr[k], wi[k], br[k], bi[k], ur, ui);
      }
      system.solve(size, pole.getReal(), -pole.getImaginary(), ur, ui);
      for (int k = 0; k < wr.length; k++) {
        Triangular.addMultiple(size, -wr[k], -wi[k], ur, ui, br[k], bi[k]);
      }
      Step step = new Step(pole, wr, wi, new double[system.outputs], new double[system.outputs]);
      system.observe(length, ur, ui, step.yr, step.yi);
      return step;
    }
  }
}
