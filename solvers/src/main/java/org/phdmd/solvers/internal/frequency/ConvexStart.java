package org.phdmd.solvers.internal.frequency;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.solvers.internal.cascade.Quadrature;
import org.phdmd.solvers.internal.optimize.DampedFactor;

/**
 * With fixed modes, finding the best C and D that are passive on a grid is a convex problem. It is
 * solved roughly by the method of multipliers. Each frequency has a penalty of its own, since a
 * slight one is enough beyond the data.
 */
final class ConvexStart {
  /** The grid has this many frequencies for each pair of poles and port, or the number below. */
  private static final int DENSITY = 24;

  private static final int FEWEST_NODES = 300;

  /** Activity between the nodes is tolerated up to this share of the error. */
  private static final double TOLERATED_ACTIVITY = 0.12;

  /** Peaks that exceed the tolerated activity by this factor join the grid for another pass. */
  private static final double REPEAT_FACTOR = 2;

  private static final int MOST_PASSES = 4;

  /** The first penalty, relative to the largest weight of the data. */
  private static final double FIRST_PENALTY = 1e-14;

  /** The penalty of a frequency that stays active grows by this factor, up to the limit below. */
  private static final double GROWTH = 8;

  private static final double MOST_PENALTY = 30;

  private static final int MOST_ROUNDS = 24;
  private static final int STEPS_IN_A_ROUND = 4;

  /** The iteration ends when the activity on the grid is below this share of the error. */
  private static final double TOLERANCE = 0.1;

  private final List<Mode> modes;
  private final WeightedResponse target;
  private final PassiveValues values;
  private final double weight;

  final LtiSystem system;

  /** The activity that remains in the system, in the spectral norm. */
  final double activity;

  ConvexStart(ModalFit free, OrderScores rule) {
    modes = free.modes();
    target = rule.target();
    values = new PassiveValues(target);
    weight = Vectors.maxAbs(target.weights);
    int n = free.order();
    Matrix start =
        Matrix.beside(free.system().c(), free.system().d())
            .transpose()
            .rowRange(0, target.feedthrough.isEmpty() ? n + target.m : n);
    double freeError = Math.hypot(free.error(), rule.least());
    double tolerated = TOLERATED_ACTIVITY * freeError / weight;
    double[] grid = grid();
    LtiSystem solved;
    double left;
    int passes = 0;
    do {
      Matrix solution = solve(responses(grid), start, freeError);
      solved = ModalFit.system(modes, solution, target);
      double[] criticalFrequencies = values.criticalFrequencies(solved, tolerated);
      double[] distances =
          values.project(withKnown(responses(criticalFrequencies).times(solution)).toArray());
      left = Vectors.maxAbs(distances);
      IntStream active =
          IntStream.range(0, criticalFrequencies.length).filter(k -> distances[k] > 0);
      grid =
          DoubleStream.concat(Arrays.stream(grid), active.mapToDouble(k -> criticalFrequencies[k]))
              .toArray();
    } while (++passes < MOST_PASSES && left > REPEAT_FACTOR * tolerated);
    system = solved;
    activity = Math.max(left, tolerated);
  }

  /** Frequencies that are dense where the poles are, with 0 and a stand-in for infinity. */
  private double[] grid() {
    List<Complex> poles =
        modes.stream()
            .flatMap(mode -> Stream.of(mode.pole(), mode.pole().conjugate()).limit(mode.states()))
            .toList();
    int copies =
        Math.max(Math.max(DENSITY / 4, DENSITY / target.m), 2 * FEWEST_NODES / poles.size());
    double[] nodes = Quadrature.of(poles, copies).frequencies();
    double last = nodes[nodes.length - 1];
    DoubleStream ends = DoubleStream.of(0, 4 * last, last / Math.sqrt(Vectors.EPSILON));
    return DoubleStream.concat(Arrays.stream(nodes), ends).toArray();
  }

  private Matrix responses(double[] grid) {
    return Mode.responses(
        modes, target.m, grid, Vectors.of(grid.length, k -> 1), target.feedthrough.isEmpty());
  }

  private Matrix withKnown(Matrix responses) {
    return target.plusFeedthrough(responses, k -> 1);
  }

  private Matrix solve(Matrix grid, Matrix start, double freeError) {
    Matrix data = target.responses(modes);
    // In a basis that is orthonormal on the data and the grid together, normal equations will do.
    double[] units =
        Vectors.reciprocals(Matrix.above(data, grid.times(weight)).transpose().rowNorms());
    Qr qr =
        Qr.of(
            Matrix.above(
                data.scaleColumns(units),
                grid.times(weight).scaleColumns(units),
                Matrix.identity(units.length).times(Math.sqrt(Vectors.EPSILON) * FIRST_PENALTY)));
    Matrix seen = qr.q().rowRange(0, data.rows());
    Matrix checked = qr.q().rowRange(data.rows(), data.rows() + grid.rows()).times(1 / weight);
    Matrix gram = seen.transposeTimes(seen);
    Matrix wanted = target.strictlyProper();
    Matrix gradient = seen.transposeTimes(wanted);
    Matrix x = qr.r().times(start.scaleRows(Vectors.reciprocals(units)));
    int rows = 2 * target.m;
    double[] penalties = Vectors.of(grid.rows(), row -> FIRST_PENALTY * weight * weight);
    Matrix multipliers = Matrix.zeros(grid.rows(), target.m);
    for (int round = 0; round < MOST_ROUNDS; round++) {
      double tolerance =
          TOLERANCE
              * Math.max(freeError, target.error(wanted.minus(seen.times(x)).norm()))
              / weight;
      Matrix response = checked.times(x);
      double[] distances = values.project(withKnown(response).toArray());
      if (Vectors.maxAbs(distances) <= tolerance) {
        return round == 0 ? start : qr.r().solve(x).scaleRows(units);
      }
      Arrays.setAll(
          penalties,
          row ->
              Math.min(
                  MOST_PENALTY * weight * weight,
                  penalties[row] * (distances[row / rows] > tolerance ? GROWTH : 1)));
      Matrix scaled = checked.scaleRows(Vectors.map(penalties, Math::sqrt)).transpose();
      DampedFactor factor = DampedFactor.least(gram.plus(scaled.timesTranspose(scaled)));
      for (int step = 0; step < STEPS_IN_A_ROUND; step++) {
        Matrix pushed =
            withKnown(response.plus(multipliers.scaleRows(Vectors.reciprocals(penalties))));
        double[] nearest = pushed.toArray();
        values.project(nearest);
        Matrix next =
            pushed
                .minus(Matrix.of(grid.rows(), target.m, (i, j) -> nearest[i + j * grid.rows()]))
                .scaleRows(penalties);
        Matrix pull = checked.transposeTimes(next.times(2).minus(multipliers));
        x = x.plus(factor.solve(gradient.minus(gram.times(x)).minus(pull)));
        multipliers = next;
        response = checked.times(x);
      }
    }
    return qr.r().solve(x).scaleRows(units);
  }
}
