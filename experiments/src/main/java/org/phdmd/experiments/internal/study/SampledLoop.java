package org.phdmd.experiments.internal.study;

import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Exponential;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Schur;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Decoupling;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.text.Words;

/**
 * The exact samples of a system whose inputs v = [u; w] are held over each step, where u are the
 * inputs of the ports and w are unknown forces. The ports are under proportional feedback:
 *
 * <pre>z(k+1) = Φ z(k) + Γ v(k),   y(k) = C z(k) + D v(k),   u(k) = r(k) − gain·(y(k) + e(k)),
 * </pre>
 *
 * <p>with the reference r and the error e of the sensors. A gain of zero leaves the loop open.
 */
final class SampledLoop {
  /**
   * A pole of the closed loop counts as unstable if its magnitude exceeds 1 by more than this.
   * Round-off moves a double pole on the unit circle by about 1e-8.
   */
  private static final double POLE_TOLERANCE = 1e-7;

  /** I + gain·D counts as singular if a singular value is below this, where I has the value 1. */
  private static final double SINGULAR_LOOP = 1e-12;

  private final int stateCount;
  private final int measuredOrder;
  private final int portCount;
  private final Decoupling parts;
  private final Matrix inputMatrix;

  /** Φ with the loop closed. */
  private final Matrix transition;

  /** The gain as it acts on v, which has a row of zeros for each unknown force. */
  private final Matrix feedback;

  /** The inverse of I + feedback·D, which solves the algebraic loop through the feedthrough. */
  private final Matrix loopInverse;

  /**
   * Refuses a loop that is unstable or has no solution.
   *
   * @param system has the inputs v, of which the first {@code portCount} are u
   */
  SampledLoop(LtiSystem system, int portCount, OutputForm form, double step, double gain) {
    LtiSystem measured = Model.of(system).withOutputForm(form).measured();
    this.portCount = portCount;
    stateCount = system.order();
    measuredOrder = measured.order();
    parts = measured.decoupling();
    Require.that(
        parts.index() < 2,
        "does not go with a model of index 2, whose states answer each jump of a held signal with"
            + " an impulse");
    LtiSystem proper = parts.proper();
    int n = proper.order();
    int m = proper.inputCount();
    feedback = Matrix.of(m, proper.outputCount(), (i, j) -> i == j && i < portCount ? gain : 0);
    Matrix loop = Matrix.identity(m).plus(feedback.times(proper.d()));
    Require.that(
        Svd.of(loop).values()[m - 1] > SINGULAR_LOOP,
        "the loop has no solution, since I + feedback * D is singular for the model's feedthrough"
            + " D; give another gain");
    loopInverse = loop.solve(Matrix.identity(m));
    Matrix oneStep = oneStep(proper, step);
    inputMatrix = oneStep.columnRange(n, n + m);
    transition =
        oneStep
            .columnRange(0, n)
            .minus(inputMatrix.times(loopInverse).times(feedback).times(proper.c()));
    if (gain != 0) {
      double radius =
          Schur.eigenvalues(transition).stream().mapToDouble(Complex::norm).max().orElse(0);
      Require.that(
          radius <= 1 + POLE_TOLERANCE,
          "the closed loop is unstable with the gain "
              + Words.number(gain)
              + " and the step "
              + Words.number(step)
              + ": it has a discrete pole of magnitude "
              + Words.number(radius, 8)
              + ", which must not exceed 1; give another gain or a shorter step");
    }
  }

  /** [Φ Γ], which for a continuous system are the first rows of exp(step·[A B; 0 0]). */
  private static Matrix oneStep(LtiSystem system, double step) {
    Matrix explicit = system.e().solve(Matrix.beside(system.a(), system.b()));
    if (system.isDiscrete()) {
      return explicit;
    }
    // Each column of step·B is scaled to the norm 1, so that the inputs' units cost no accuracy.
    int n = system.order();
    double[] norms = explicit.transpose().rowNorms();
    double[] scales = Vectors.of(norms.length, j -> j < n || norms[j] == 0 ? 1 : step * norms[j]);
    return Exponential.of(
            Matrix.above(
                explicit.times(step).scaleColumns(Vectors.reciprocals(scales)),
                Matrix.zeros(system.inputCount(), norms.length)))
        .rowRange(0, n)
        .scaleColumns(scales);
  }

  /**
   * The true states and outputs, without the sensors' errors, and the inputs u that acted. The
   * signals have a column for each time.
   *
   * @param withDerivatives whether to add the derivatives of the states just after each sample
   */
  Trajectory run(
      double[] times,
      double[] initialState,
      Matrix reference,
      Matrix forces,
      Matrix sensorErrors,
      boolean withDerivatives) {
    LtiSystem proper = parts.proper();
    int n = proper.order();
    // The part of v that does not depend on the state.
    Matrix external =
        loopInverse.times(Matrix.above(reference, forces).minus(feedback.times(sensorErrors)));
    Matrix drive = inputMatrix.times(external);
    // The integrals of outputs, which follow the system's own states, start at zero.
    Matrix start = Matrix.of(measuredOrder, 1, (i, j) -> i < stateCount ? initialState[i] : 0);
    Matrix z =
        Matrix.build(
            n,
            times.length,
            entries -> {
              double[] state = parts.coordinates(start).column(0);
              for (int k = 0; k < times.length; k++) {
                System.arraycopy(state, 0, entries, k * n, n);
                state = transition.times(state);
                Vectors.addMultiple(state, 1, drive.column(k));
              }
            });
    if (!z.isFinite()) {
      throw new ComputationException("the simulation overflowed: the system is unstable");
    }
    Matrix v = external.minus(loopInverse.times(feedback).times(proper.c()).times(z));
    Matrix states =
        parts.index() == 0
            ? z
            : parts.lift(z).plus(parts.forced().columnRange(0, v.rows()).times(v));
    Trajectory run =
        Trajectory.of(
            times,
            states.rowRange(0, stateCount),
            v.rowRange(0, portCount),
            proper.c().times(z).plus(proper.d().times(v)));
    return withDerivatives
        ? run.withDerivatives(
            parts
                .lift(proper.e().solve(proper.a().times(z).plus(proper.b().times(v))))
                .rowRange(0, stateCount))
        : run;
  }
}
