package org.phdmd.solvers.internal.frequency;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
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

  /**
   * Above this order the eigenvalues of the Hamiltonian matrix take seconds, and a finer grid looks
   * for peaks.
   */
  private static final int LARGEST_HAMILTONIAN = 200;

  private static final int FINER = 4;

  /** The first penalty, relative to the largest weight of the data. */
  private static final double FIRST_PENALTY = 1e-14;

  /** The same for a large model, which has fewer digits to lose and no time for so many rounds. */
  private static final double FIRST_LARGE_PENALTY = 1e-7;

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

  /** Whether the model is so large that the work decides how things are computed. */
  private final boolean large;

  final LtiSystem system;

  /** The error without the constraint, or the least that the activity of the data allows. */
  final double freeError;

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
    freeError = Math.hypot(free.error(), rule.least());
    large = target.prefersNormalEquations(n, freeError);
    double tolerated = TOLERATED_ACTIVITY * freeError / weight;
    double[] grid = grid();
    LtiSystem solved;
    double left;
    int passes = 0;
    do {
      Matrix solution = solve(coordinates(grid, start), start);
      solved = ModalFit.system(modes, solution, target);
      double[] criticalFrequencies =
          n > LARGEST_HAMILTONIAN ? between(grid) : values.criticalFrequencies(solved, tolerated);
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

  /** Frequencies that divide each step of a grid. */
  private static double[] between(double[] grid) {
    double[] nodes = Arrays.stream(grid).sorted().toArray();
    return Vectors.of(
        FINER * (nodes.length - 1),
        k ->
            nodes[k / FINER]
                + (nodes[k / FINER + 1] - nodes[k / FINER]) * (k % FINER + 0.5) / FINER);
  }

  private Responses responses(double[] grid) {
    return new ModalResponses(
        modes, target.m, grid, Vectors.of(grid.length, k -> 1), target.feedthrough.isEmpty());
  }

  private Matrix withKnown(Matrix responses) {
    return target.plusFeedthrough(responses, k -> 1);
  }

  /**
   * The responses at the data and on the grid, the start, and the way back, for unknowns in some
   * coordinates.
   */
  private record Coordinates(
      Responses seen, Responses checked, Matrix start, UnaryOperator<Matrix> back) {}

  /**
   * Unless the model is large, they are orthonormal on the data and the grid together, so that
   * normal equations lose nothing.
   */
  private Coordinates coordinates(double[] nodes, Matrix start) {
    if (large) {
      return new Coordinates(target.modalResponses(modes), responses(nodes), start, x -> x);
    }
    Matrix data = target.responses(modes);
    Matrix grid =
        Mode.responses(
            modes,
            target.m,
            nodes,
            Vectors.of(nodes.length, k -> weight),
            target.feedthrough.isEmpty());
    double[] units = Vectors.reciprocals(Matrix.above(data, grid).transpose().rowNorms());
    Qr qr =
        Qr.of(
            Matrix.above(
                data.scaleColumns(units),
                grid.scaleColumns(units),
                Matrix.identity(units.length).times(Math.sqrt(Vectors.EPSILON) * FIRST_PENALTY)));
    return new Coordinates(
        new Responses.Dense(qr.q().rowRange(0, data.rows())),
        new Responses.Dense(
            qr.q().rowRange(data.rows(), data.rows() + grid.rows()).times(1 / weight)),
        qr.r().times(start.scaleRows(Vectors.reciprocals(units))),
        x -> qr.r().solve(x).scaleRows(units));
  }

  private Matrix solve(Coordinates in, Matrix start) {
    Responses seen = in.seen;
    Responses checked = in.checked;
    Matrix wanted = target.strictlyProper();
    Matrix x = in.start;
    Matrix response = checked.times(x);
    int height = response.rows();
    List<WeightedResponse.Outputs> outputs = target.outputs();
    List<Matrix> grams = outputs.stream().map(own -> seen.gram(own.squares())).toList();
    int rows = 2 * target.m;
    double[] penalties =
        Vectors.of(height, row -> (large ? FIRST_LARGE_PENALTY : FIRST_PENALTY) * weight * weight);
    Matrix penalised = checked.gram(penalties);
    Matrix multipliers = Matrix.zeros(height, target.m);
    for (int round = 0; round < MOST_ROUNDS; round++) {
      double tolerance =
          TOLERANCE
              * Math.max(
                  freeError, target.error(wanted.minus(target.weighed(seen.times(x))).norm()))
              / weight;
      double[] distances = values.project(withKnown(response).toArray());
      if (Vectors.maxAbs(distances) <= tolerance) {
        return round == 0 ? start : in.back.apply(x);
      }
      double[] before = penalties.clone();
      Arrays.setAll(
          penalties,
          row ->
              Math.min(
                  MOST_PENALTY * weight * weight,
                  penalties[row] * (distances[row / rows] > tolerance ? GROWTH : 1)));
      penalised =
          penalised.plus(checked.gram(Vectors.of(height, row -> penalties[row] - before[row])));
      List<DampedFactor> factors =
          grams.stream().map(penalised::plus).map(DampedFactor::least).toList();
      for (int step = 0; step < STEPS_IN_A_ROUND; step++) {
        Matrix pushed =
            withKnown(response.plus(multipliers.scaleRows(Vectors.reciprocals(penalties))));
        double[] nearest = pushed.toArray();
        values.project(nearest);
        Matrix next =
            pushed
                .minus(Matrix.of(height, target.m, (i, j) -> nearest[i + j * height]))
                .scaleRows(penalties);
        Matrix pull = checked.transposeTimes(next.times(2).minus(multipliers));
        Matrix descent =
            seen.transposeTimes(target.weighed(wanted.minus(target.weighed(seen.times(x)))))
                .minus(pull);
        x =
            x.plus(
                Matrix.beside(
                    IntStream.range(0, outputs.size())
                        .mapToObj(k -> factors.get(k).solve(outputs.get(k).of(descent)))
                        .toArray(Matrix[]::new)));
        multipliers = next;
        response = checked.times(x);
      }
    }
    return in.back.apply(x);
  }
}
