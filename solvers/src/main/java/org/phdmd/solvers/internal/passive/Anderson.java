package org.phdmd.solvers.internal.passive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/**
 * Anderson acceleration of a fixed-point iteration x ← x + g(x) (Walker and Ni, SIAM J. Numer.
 * Anal. 49, 2011).
 */
final class Anderson {
  private static final int MEMORY = 10;

  /** Added to the diagonal of the small normal equations, relative to their trace. */
  private static final double REGULARISATION = 1e-10;

  /** An extrapolated point is given up if its step is this many times the one before. */
  private static final double WORSE = 2;

  private final List<double[]> pointChanges = new ArrayList<>();
  private final List<Matrix> stepChanges = new ArrayList<>();
  private Matrix gram = Matrix.zeros(0, 0);
  private @Nullable Matrix lastPoint;
  private @Nullable Matrix lastStep;

  /** Forgets the history, as is needed when g changes. */
  void reset() {
    pointChanges.clear();
    stepChanges.clear();
    gram = Matrix.zeros(0, 0);
    lastPoint = null;
    lastStep = null;
  }

  /** The point to fall back to if the last extrapolation has made the step much longer. */
  Optional<Matrix> rejects(Matrix step) {
    Optional<Matrix> fallback =
        lastStep != null && !stepChanges.isEmpty() && step.norm() > WORSE * lastStep.norm()
            ? Optional.ofNullable(lastPoint)
            : Optional.empty();
    fallback.ifPresent(point -> reset());
    return fallback;
  }

  Matrix next(Matrix x, Matrix step) {
    Matrix point = x.plus(step);
    if (lastPoint != null && lastStep != null) {
      remember(point.minus(lastPoint), step.minus(lastStep));
    }
    lastPoint = point;
    lastStep = step;
    int count = stepChanges.size();
    double trace = IntStream.range(0, count).mapToDouble(i -> gram.get(i, i)).sum();
    if (!(trace > Double.MIN_NORMAL / REGULARISATION)) {
      return point;
    }
    Matrix mix =
        gram.plus(REGULARISATION * trace, Matrix.identity(count))
            .solve(Matrix.of(count, 1, (i, j) -> stepChanges.get(i).dot(step)));
    double[] mixed = point.toArray();
    for (int i = 0; i < count; i++) {
      Vectors.addMultiple(mixed, -mix.get(i, 0), pointChanges.get(i));
    }
    return Matrix.build(
        x.rows(), x.columns(), entries -> System.arraycopy(mixed, 0, entries, 0, mixed.length));
  }

  private void remember(Matrix pointChange, Matrix stepChange) {
    if (stepChanges.size() == MEMORY) {
      pointChanges.remove(0);
      stepChanges.remove(0);
      gram = gram.block(1, MEMORY, 1, MEMORY);
    }
    Matrix products =
        Matrix.of(stepChanges.size(), 1, (i, j) -> stepChanges.get(i).dot(stepChange));
    gram =
        Matrix.blocks(
            gram, products, products.transpose(), Matrix.ofColumn(stepChange.dot(stepChange)));
    pointChanges.add(pointChange.toArray());
    stepChanges.add(stepChange);
  }
}
