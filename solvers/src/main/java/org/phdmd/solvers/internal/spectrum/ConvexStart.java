package org.phdmd.solvers.internal.spectrum;

import java.util.Arrays;
import java.util.Collections;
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
import org.phdmd.solvers.internal.likelihood.DampedFactor;

/**
 * With the modes fixed, the best C and D that are passive on a grid are a convex problem. It is
 * solved roughly, by the method of multipliers with a penalty for each frequency, since beyond the
 * data a slight pull is enough.
 */
final class ConvexStart {
  /**
   * The grid has so many frequencies for each pair of poles of one port, and at least the second
   * number.
   */
  private static final int DENSITY = 24;

  private static final int FEWEST_NODES = 300;

  /**
   * Peaks between its nodes count from this share of the error on. If one is the factor higher,
   * they join the grid for another pass.
   */
  private static final double BEARABLE = 0.12;

  private static final double WORTH_A_PASS = 2;
  private static final int MOST_PASSES = 4;

  /**
   * The penalties, relative to the largest weight of the data: the first, the factor for a
   * frequency that stays active, and the largest.
   */
  private static final double FIRST_PENALTY = 1e-14;

  private static final double GROWTH = 8;
  private static final double MOST_PENALTY = 30;

  private static final int MOST_ROUNDS = 24;
  private static final int STEPS_IN_A_ROUND = 4;

  /** Activity may be left up to this share of the error. */
  private static final double TOLERANCE = 0.1;

  private final List<Mode> modes;
  private final Target target;
  private final PassiveValues values;
  private final double weight;

  final LtiSystem system;

  /** By about how much it is still active, in the spectral norm. */
  final double activity;

  ConvexStart(ModalFit free, OrderRule rule) {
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
    double bearable = BEARABLE * freeError / weight;
    double[] grid = grid();
    LtiSystem solved;
    double left;
    int passes = 0;
    do {
      Matrix solution = solve(responses(grid), start, freeError);
      solved = ModalFit.system(modes, solution, target);
      double[] suspects = values.suspects(solved, bearable);
      double[] distances = values.project(withKnown(responses(suspects).times(solution)).toArray());
      left = Vectors.maxAbs(distances);
      grid =
          DoubleStream.concat(
                  Arrays.stream(grid),
                  IntStream.range(0, suspects.length)
                      .filter(k -> distances[k] > 0)
                      .mapToDouble(k -> suspects[k]))
              .toArray();
    } while (++passes < MOST_PASSES && left > WORTH_A_PASS * bearable);
    system = solved;
    activity = Math.max(left, bearable);
  }

  /** Frequencies that are dense where the poles are, with 0 and a stand-in for infinity. */
  private double[] grid() {
    List<Complex> poles =
        modes.stream()
            .flatMap(mode -> Stream.of(mode.pole(), mode.pole().conjugate()).limit(mode.states()))
            .toList();
    int copies =
        Math.max(Math.max(DENSITY / 4, DENSITY / target.m), 2 * FEWEST_NODES / poles.size());
    double[] nodes =
        Quadrature.of(Collections.nCopies(copies, poles).stream().flatMap(List::stream).toList())
            .frequencies();
    return DoubleStream.concat(
            Arrays.stream(nodes),
            DoubleStream.of(
                0,
                nodes[nodes.length - 1] * 4,
                nodes[nodes.length - 1] / Math.sqrt(Vectors.EPSILON)))
        .toArray();
  }

  private Matrix responses(double[] grid) {
    return Mode.responses(
        modes, target.m, grid, Vectors.of(grid.length, k -> 1), target.feedthrough.isEmpty());
  }

  private Matrix withKnown(Matrix responses) {
    return target
        .feedthrough
        .map(
            d ->
                Matrix.of(
                    responses.rows(),
                    target.m,
                    (row, output) ->
                        responses.get(row, output)
                            + (row % 2 == 0 ? d.get(output, row / 2 % target.m) : 0)))
        .orElse(responses);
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
    Matrix slope = seen.transposeTimes(wanted);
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
        x =
            x.plus(
                factor.colour(
                    factor.whiten(
                        slope
                            .minus(gram.times(x))
                            .minus(checked.transposeTimes(next.times(2).minus(multipliers))))));
        multipliers = next;
        response = checked.times(x);
      }
    }
    return qr.r().solve(x).scaleRows(units);
  }
}
