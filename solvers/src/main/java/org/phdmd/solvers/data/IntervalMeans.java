package org.phdmd.solvers.data;

import java.util.function.IntToDoubleFunction;
import org.phdmd.core.ComputationException;
import org.phdmd.core.NotApi;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.numeric.Vectors;

/**
 * Makes the midpoint equations exact for a continuous system whose input is held or straight
 * between samples. Over a step h, Δx/h = A x̄ + B ū holds for the means, and with Δu the change of
 * a straight input,
 *
 * <pre>x̄ = x̂ − χ(Ah)·h·(A Δx + B Δu),      χ(z) = (½ coth(z/2) − 1/z)/z = 1/12 − z²/720 + ….
 * </pre>
 *
 * <p>A and B are those of an unconstrained fit, which is repeated with the corrected means until
 * they settle.
 */
@NotApi
public final class IntervalMeans {
  /** With this depth, the continued fraction is exact to round-off for |z| up to about 10. */
  private static final int FRACTION_DEPTH = 12;

  private static final int MOST_ROUNDS = 40;

  /** The iteration ends when the means change by less than this, relative to their size. */
  private static final double SETTLED = 1e-13;

  private IntervalMeans() {}

  /** χ(Z) for an n×n matrix, by the continued fraction of coth. */
  public static Matrix chi(Matrix z) {
    Matrix identity = Matrix.identity(z.rows());
    Matrix square = z.times(z).times(0.25);
    Matrix tail = identity.times(2 * FRACTION_DEPTH + 3);
    for (int k = FRACTION_DEPTH; k >= 1; k--) {
      tail = tail.solve(square).plus(2 * k + 1, identity);
    }
    return tail.solve(identity).times(0.25);
  }

  /** For inputs that switch after that share of each step, and disturbances that are held. */
  static TriangularFactor held(TriangularFactor midpoint, double step, double share) {
    int m = midpoint.signals().inputs().rows();
    Matrix changes = midpoint.changes();
    IntToDoubleFunction old = i -> i < m ? share : 1;
    // A switch inside the step bends the state as much as a ramp of 6·share·(1 − share) times its
    // size.
    return correct(
        midpoint,
        step,
        changes.scaleRows(Vectors.of(changes.rows(), i -> 0.5 - old.applyAsDouble(i))),
        changes.scaleRows(
            Vectors.of(
                changes.rows(), i -> 6 * old.applyAsDouble(i) * (1 - old.applyAsDouble(i)))));
  }

  static TriangularFactor straight(TriangularFactor midpoint, double step) {
    return correct(midpoint, step, midpoint.changes().times(0), midpoint.changes());
  }

  /** The mean of [u; v] is its midpoint value plus the shift. */
  private static TriangularFactor correct(
      TriangularFactor midpoint, double step, Matrix shift, Matrix ramp) {
    DifferenceScheme.Block signals = midpoint.signals();
    int n = signals.states().rows();
    int m = signals.inputs().rows();
    Matrix drive = Matrix.above(signals.inputs(), midpoint.known());
    Matrix moves = Matrix.above(signals.derivatives().times(step), ramp);
    Matrix means = signals.states();
    double[] units = Vectors.reciprocals(means.rowNorms());
    double before = Double.POSITIVE_INFINITY;
    for (int round = 0; round < MOST_ROUNDS && before > SETTLED; round++) {
      Matrix k =
          TriangularFactor.regress(signals.derivatives(), Matrix.above(means, drive.plus(shift)))
              .times(step);
      Matrix next;
      try {
        next = signals.states().minus(chi(k.columnRange(0, n)).times(k.times(moves)));
      } catch (ComputationException farBeyondTheStep) {
        break;
      }
      double change = next.minus(means).scaleRows(units).norm();
      // Data that determine no model, or oscillate near the Nyquist frequency, do not settle. They
      // keep
      // the last means that did better.
      if (!(change < Math.min(before, Math.sqrt(n)))) {
        break;
      }
      means = next;
      before = change;
    }
    // The outputs and sensors follow the states and the drive at each instant, and so do their
    // means.
    Matrix seen = Matrix.above(signals.outputs(), midpoint.sensors());
    Matrix meanSeen =
        seen.plus(
            TriangularFactor.regress(seen, Matrix.above(signals.states(), drive))
                .times(Matrix.above(means.minus(signals.states()), shift)));
    int p = signals.outputs().rows();
    Matrix meanDrive = drive.plus(shift);
    DifferenceScheme.Block block =
        new DifferenceScheme.Block(
            means, meanDrive.rowRange(0, m), signals.derivatives(), meanSeen.rowRange(0, p));
    Matrix known = meanDrive.rowRange(m, drive.rows());
    Matrix sensors = meanSeen.rowRange(p, seen.rows());
    return retriangulated(new TriangularFactor(known, midpoint.changes(), block, sensors, 0));
  }

  /** Rotates the columns, so that the first few span the regressors again. */
  private static TriangularFactor retriangulated(TriangularFactor mixed) {
    DifferenceScheme.Block signals = mixed.signals();
    Matrix regressors = Matrix.above(mixed.known(), signals.states(), signals.inputs());
    int columns = regressors.columns();
    Matrix turn =
        Qr.of(
                Matrix.beside(
                    regressors.transpose(), Matrix.zeros(columns, columns - regressors.rows())))
            .q();
    return new TriangularFactor(
        mixed.known().times(turn),
        Matrix.zeros(0, columns),
        signals.map(part -> part.times(turn)),
        mixed.sensors().times(turn),
        regressors.rows());
  }
}
