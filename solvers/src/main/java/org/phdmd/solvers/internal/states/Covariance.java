package org.phdmd.solvers.internal.states;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.solvers.internal.optimize.ConeProgram;
import org.phdmd.solvers.internal.optimize.DampedFactor;
import org.phdmd.solvers.internal.statistics.ErrorBounds;
import org.phdmd.solvers.internal.statistics.Sensitivity;

/**
 * The inverse of JᵀJ at an optimum, propagated to the poles, the frequency response and the H2
 * norm. Where passivity holds the optimum on the boundary of the cone, there is no error across
 * that boundary. The H2 error and the bands allow for that.
 */
final class Covariance implements Sensitivity {

  /**
   * Above this relative error the optimum may lie on the wrong face of the cone, which is then not
   * taken to hold it. Nor is it with residuals that are not white.
   */
  private static final double LARGE_UNCERTAINTY = 0.1;

  private final Estimate at;
  private final Linearisation equations;
  private final DampedFactor factor;
  private final double inflation;
  private final double horizon;
  private final List<Unknowns.Cell> cells;
  private final int n;

  /** The real and imaginary parts of C R (p×n) and of [R B; I] ((n+m)×m) with R = (sI − A)⁻¹. */
  private record Sides(Matrix leftRe, Matrix leftIm, Matrix rightRe, Matrix rightIm) {}

  /** The variances are multiplied by the inflation, for residuals that are not white. */
  Covariance(Estimate at, Linearisation equations, double inflation, double duration) {
    this.at = at;
    this.equations = equations;
    this.inflation = inflation;
    horizon = duration;
    cells = equations.unknowns().cells();
    n = at.order();
    factor = DampedFactor.least(equations.hessian());
  }

  private Covariance(Covariance free, DampedFactor held) {
    at = free.at;
    equations = free.equations;
    inflation = free.inflation;
    horizon = free.horizon;
    cells = free.cells;
    n = free.n;
    factor = held;
  }

  private Covariance withinCone() {
    Matrix cone = equations.unknowns().cone();
    if (cone.rows() == 0) {
      return this;
    }
    ConeProgram program = ConeProgram.of(cone, factor, factor.solveLower(equations.gradient()));
    program.solve();
    int free = equations.unknowns().count() - program.stiffness().rows();
    return new Covariance(
        this,
        DampedFactor.least(
            equations
                .hessian()
                .plus(Matrix.blockDiagonal(Matrix.zeros(free, free), program.stiffness()))));
  }

  /** The errors of the poles and of the response. The delay must have been held fixed. */
  public Uncertainty uncertainty() {
    List<Complex> poles = equations.modes().poles();
    double growth = poles.stream().mapToDouble(Complex::getReal).max().orElseThrow();
    double shift = Math.max(0, growth) + 1 / horizon;
    List<Uncertainty.Pole> listed = new ArrayList<>();
    double worst = 0;
    for (int i = 0; i < n; i++) {
      if (poles.get(i).getImaginary() >= 0) {
        Uncertainty.Pole pole = pole(i);
        listed.add(pole);
        worst =
            Math.max(
                worst,
                Math.hypot(pole.frequencyError(), pole.frequency() * pole.dampingError())
                    / (shift - poles.get(i).getReal()));
      }
    }
    listed.sort(Comparator.comparingDouble(Uncertainty.Pole::frequency));
    if (at.inputs() == 0 || at.outputs() == 0) {
      return new Uncertainty(OptionalDouble.empty(), worst, listed, List.of());
    }
    double horizonError = new ErrorBounds(this, poles).relativeError(shift);
    Covariance held = horizonError < LARGE_UNCERTAINTY && inflation == 1 ? withinCone() : this;
    return new ErrorBounds(held, poles).uncertainty(horizonError, listed);
  }

  private Uncertainty.Pole pole(int i) {
    Complex pole = equations.modes().poles().get(i);
    Matrix left = equations.modes().inverse();
    Matrix right = equations.modes().vectors();
    boolean pair = pole.getImaginary() > 0;
    // The derivative of entry (r, c) of V⁻¹AV by entry k of G.
    BiFunction<Integer, Integer, Matrix> modal =
        (r, c) ->
            Matrix.of(
                at.dynamics().columns() * n + cells.size(),
                1,
                (k, j) -> k < n * n ? left.get(r, k % n) * right.get(k / n, c) : 0);
    if (!pair) {
      return new Uncertainty.Pole(
          pole.norm(),
          pole.getReal() > 0 ? -1 : 1,
          Math.sqrt(variances(List.of(modal.apply(i, i)))[0]),
          0);
    }
    Matrix real = modal.apply(i, i).plus(modal.apply(i + 1, i + 1)).times(0.5);
    Matrix imaginary = modal.apply(i, i + 1).minus(modal.apply(i + 1, i)).times(0.5);
    double cos = pole.getReal() / pole.norm();
    double sin = pole.getImaginary() / pole.norm();
    double[] variances =
        variances(
            List.of(
                real.times(cos).plus(sin, imaginary),
                real.times(-sin).plus(cos, imaginary).times(sin / pole.norm())));
    return new Uncertainty.Pole(
        pole.norm(), -cos, Math.sqrt(variances[0]), Math.sqrt(variances[1]));
  }

  @Override
  public double[] variances(List<Matrix> derivatives) {
    Matrix all = equations.unknowns().gather(Matrix.beside(derivatives.toArray(Matrix[]::new)));
    return factor.variances(all, inflation);
  }

  @Override
  public Matrix feedthrough() {
    return at.observation().block(n, n + at.outputs(), n, n + at.inputs());
  }

  @Override
  public Point at(double real, double omega) {
    int m = at.inputs();
    int p = at.outputs();
    Matrix shifted = Matrix.identity(n).times(real).minus(at.a());
    Matrix turn = Matrix.identity(n).times(omega);
    Matrix resolvent =
        Matrix.blocks(shifted, turn.times(-1), turn, shifted)
            .solve(Matrix.above(Matrix.identity(n), Matrix.zeros(n, n)));
    Matrix b = at.dynamics().columnRange(n, n + m);
    Matrix c = at.observation().block(n, n + p, 0, n);
    Matrix re = resolvent.rowRange(0, n).times(b);
    Matrix im = resolvent.rowRange(n, 2 * n).times(b);
    Sides sides =
        new Sides(
            c.times(resolvent.rowRange(0, n)),
            c.times(resolvent.rowRange(n, 2 * n)),
            Matrix.above(re, Matrix.identity(m)),
            Matrix.above(im, Matrix.zeros(m, m)));
    return new Point(
        c.times(re),
        c.times(im),
        (w, v, withFeedthrough) -> derivative(sides, w, v, withFeedthrough));
  }

  /**
   * The derivative of Re(wᴴ G v) by the entries, for complex w and v that are given as [Re; Im].
   */
  private Matrix derivative(Sides point, double[] w, double[] v, boolean withFeedthrough) {
    int m = at.inputs();
    int p = at.outputs();
    Matrix re = point.leftRe.transpose();
    Matrix im = point.leftIm.transpose();
    double[] left = Matrix.blocks(re, im, im, re.times(-1)).times(w);
    double[] right =
        Matrix.blocks(point.rightRe, point.rightIm.times(-1), point.rightIm, point.rightRe)
            .times(v);
    int ofG = at.dynamics().columns() * n;
    int columns = withFeedthrough ? n + m : n;
    return Matrix.build(
        ofG + cells.size(),
        1,
        entries -> {
          for (int k = 0; k < n * (n + m); k++) {
            entries[k] = left[k % n] * right[k / n] - left[n + k % n] * right[n + m + k / n];
          }
          for (int k = 0; k < cells.size(); k++) {
            int output = cells.get(k).channel() - n;
            int column = cells.get(k).column();
            entries[ofG + k] =
                output < 0 || output >= p || column >= columns
                    ? 0
                    : w[output] * right[column] + w[p + output] * right[n + m + column];
          }
        });
  }
}
