package org.phdmd.solvers.internal.states;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Surroundings;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.statistics.LeastSquares;
import org.phdmd.solvers.internal.statistics.Significance;

/**
 * A first guess of a delay: the lag at which the inputs best explain the states' changes, beyond
 * what the states do.
 */
final class DelayScreen {
  private static final int LONGEST_LAG = 400;

  /** The screen computes at most this many products of two samples. */
  private static final double EFFORT = 3e8;

  private DelayScreen() {}

  /** The delay in samples, from the longest trajectory; 0 if none shows. */
  static int lag(List<Trajectory> runs) {
    Trajectory run = Best.longest(runs);
    int n = run.stateCount();
    int m = run.inputCount();
    int most = Math.min(LONGEST_LAG, run.size() / 4);
    int count =
        (int) Math.min(run.size() - most - 2, EFFORT / (2.0 * n * Math.max(1, m) * (most + 1)));
    if (m == 0 || count < 4 * (n + m)) {
      return 0;
    }
    // A central difference is compared with the state between, so noise favours no lag.
    int first = most + 1;
    Matrix known =
        Matrix.above(
            run.states().columnRange(first, first + count),
            Surroundings.signals(run.disturbances().columnRange(first, first + count), true));
    Matrix basis = LeastSquares.span(known);
    Matrix changes =
        run.states()
            .columnRange(first + 1, first + count + 1)
            .minus(run.states().columnRange(first - 1, first + count - 1));
    Matrix unexplained = changes.minus(changes.times(basis).timesTranspose(basis));
    Matrix against =
        Matrix.beside(
            unexplained.scaleRows(Vectors.reciprocals(unexplained.rowNorms())).transpose(), basis);
    double[] gains =
        Vectors.of(
            most + 1,
            lag ->
                gain(run.inputs().columnRange(first - lag, first - lag + count), against, n)
                    * count);
    int best =
        IntStream.rangeClosed(0, most)
            .boxed()
            .max(Comparator.comparingDouble(lag -> gains[lag]))
            .orElseThrow();
    // A periodic input fits again a period later, and the first such lag is the likeliest.
    IntPredicate peak =
        lag -> gains[lag] >= 0.9 * gains[best] && (lag == best || gains[lag] >= gains[lag + 1]);
    int earliest = IntStream.rangeClosed(0, best).filter(peak).findFirst().orElse(best);
    return gains[earliest] > gains[0] + Significance.STRICT.threshold(1) ? earliest : 0;
  }

  /**
   * The first n columns of {@code against} are the unexplained changes, with norm 1, and the others
   * span what explains them.
   */
  private static double gain(Matrix inputs, Matrix against, int n) {
    Matrix unit = inputs.scaleRows(Vectors.reciprocals(inputs.rowNorms()));
    Matrix products = unit.times(against);
    Matrix shared = products.columnRange(n, products.columns());
    Matrix fresh =
        unit.timesTranspose(unit)
            .minus(shared.timesTranspose(shared))
            .plus(1e-9, Matrix.identity(unit.rows()));
    Matrix explained =
        products.columnRange(0, n).transposeTimes(fresh.solve(products.columnRange(0, n)));
    return IntStream.range(0, n)
        .mapToDouble(i -> -Math.log(Math.max(1e-9, 1 - explained.get(i, i))))
        .sum();
  }
}
