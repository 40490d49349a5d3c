package org.phdmd.solvers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.Cases;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.CascadePorts;
import org.phdmd.solvers.internal.cascade.Cost;

/** Checks derivatives against central differences. */
public final class Differences {
  private Differences() {}

  /**
   * The cost is a sum of squares of target minus model, so its derivative is −2·Jᵀe.
   *
   * @param cost after a step of the unknowns
   * @param tolerance relative to the norm of Jᵀe
   */
  public static void assertGradient(
      ToDoubleFunction<double[]> cost, Matrix gradient, double step, double tolerance) {
    assertThat(gradient.norm()).isPositive();
    for (int k = 0; k < gradient.rows(); k++) {
      int moved = k;
      DoubleUnaryOperator along =
          size -> cost.applyAsDouble(Vectors.of(gradient.rows(), i -> i == moved ? size : 0));
      assertThat((along.applyAsDouble(-step) - along.applyAsDouble(step)) / (4 * step))
          .as("unknown " + k)
          .isCloseTo(gradient.get(k, 0), within(tolerance * gradient.norm()));
    }
  }

  /** Checks Jᵀe by the value, and JᵀJ by the change of Jᵀe at a fixed J. */
  public static void assertLinearisation(Cost cost, Cascade at, double tolerance) {
    Cost.Linearisation here = cost.linearise(at);
    assertGradient(step -> cost.value(at.moved(step)), here.gradient(), 1e-6, tolerance);
    double[] direction = Cases.gaussian(new Random(1), at.unknowns(), 1).column(0);
    DoubleFunction<Matrix> along =
        size -> here.gradientAt().apply(at.moved(Vectors.map(direction, entry -> size * entry)));
    Matrix product = here.hessian().times(Matrix.ofColumn(direction));
    assertThat(along.apply(-1e-6).minus(along.apply(1e-6)).times(1 / 2e-6).minus(product).norm())
        .isLessThan(tolerance * product.norm());
  }

  /** A cascade of three states whose numbers are all different. */
  public static Cascade cascade(CascadePorts ports) {
    double[] direction = Vectors.of(ports.width(), i -> i == 0 ? 1 : 0);
    Cascade shape =
        Cascade.empty(ports)
            .grown(new Complex(-0.3, 0.5), direction, 1)
            .grown(new Complex(-0.2), direction, 1);
    return shape.moved(Cases.gaussian(new Random(2), shape.unknowns(), 1).times(0.1).column(0));
  }
}
