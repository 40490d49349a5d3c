package org.phdmd.solvers.data;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.linalg.BlockQr;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Surroundings;
import org.phdmd.solvers.internal.statistics.LeastSquares;

/**
 * The triangular factor of the columns (v, x̂, û, ẋ, ŷ, ŝ), where v are the disturbances and the
 * constant of the offsets. It holds no H and no basis, since both act from the left, so one factor
 * serves every energy, order and scaling. All its matrices have the same columns.
 *
 * @param known v
 * @param changes those of u and v over each step, or no rows if they were not asked for
 * @param spanned how many columns hold all but ẋ, ŷ and ŝ
 */
record TriangularFactor(
    Matrix known, Matrix changes, DifferenceScheme.Block signals, Matrix sensors, int spanned) {
  /**
   * Signals that are dependent to within this, each scaled to norm 1, count once in a regression.
   */
  private static final double DEPENDENT = 1e-10;

  /** Compresses the trajectories, after {@code project} has mapped their states to n rows. */
  static TriangularFactor of(
      List<Samples> trajectories,
      DifferenceScheme scheme,
      int n,
      UnaryOperator<Matrix> project,
      boolean offsets,
      boolean withChanges) {
    Samples first = trajectories.get(0);
    int m = first.inputCount();
    int w = first.disturbanceCount() + (offsets ? 1 : 0);
    int[] ends = {w, withChanges ? m + w : 0, n, m, n, first.outputCount(), first.sensorCount()};
    Arrays.parallelPrefix(ends, Integer::sum);
    BlockQr qr = new BlockQr(ends[6]);
    for (DifferenceScheme.Run run : DifferenceScheme.runs(trajectories, scheme.span())) {
      Trajectory samples = run.read();
      DifferenceScheme.Block block = scheme.block(samples, run.whole().steps(), project);
      Matrix known = Surroundings.signals(samples.disturbances(), offsets);
      qr.add(
          Matrix.above(
              scheme.like(known),
              withChanges
                  ? scheme.changes(Matrix.above(samples.inputs(), known))
                  : Matrix.zeros(0, block.states().columns()),
              block.states(),
              block.inputs(),
              block.derivatives(),
              block.outputs(),
              scheme.like(samples.sensors())));
    }
    Matrix l = qr.factor();
    IntFunction<Matrix> part = k -> l.rowRange(k == 0 ? 0 : ends[k - 1], ends[k]);
    return new TriangularFactor(
        part.apply(0),
        part.apply(1),
        new DifferenceScheme.Block(part.apply(2), part.apply(3), part.apply(4), part.apply(5)),
        part.apply(6),
        ends[3]);
  }

  /** With the states and their derivatives in other coordinates. */
  TriangularFactor reduced(UnaryOperator<Matrix> reduce) {
    Matrix states = reduce.apply(signals.states());
    Matrix derivatives = reduce.apply(signals.derivatives());
    DifferenceScheme.Block block =
        new DifferenceScheme.Block(states, signals.inputs(), derivatives, signals.outputs());
    return new TriangularFactor(known, changes, block, sensors, spanned);
  }

  /** The equations with v projected out, which gives any system its best offsets and forces. */
  Regression regression() {
    DifferenceScheme.Block free =
        known.rows() == 0
            ? signals
            : signals.map(part -> part.minus(regress(part, known).times(known)));
    return new Regression(
        free.map(part -> part.columnRange(0, spanned)),
        free.map(part -> part.columnRange(spanned, part.columns())));
  }

  /** The disturbances, offsets and sensors that fit the system's equations best. */
  Surroundings surroundings(LtiSystem system, boolean offsets) {
    Matrix x = signals.states();
    Matrix u = signals.inputs();
    Matrix flows = system.e().times(signals.derivatives());
    Matrix onStates = regress(flows.minus(system.a().times(x)).minus(system.b().times(u)), known);
    Matrix left = signals.outputs().minus(system.c().times(x)).minus(system.d().times(u));
    Matrix ofSensors = regress(sensors, Matrix.above(x, u, known));
    return Surroundings.of(onStates, regress(left, known), ofSensors, offsets);
  }

  /** The K with the least ‖Z − K T‖, whatever the units of T's rows. */
  static Matrix regress(Matrix z, Matrix t) {
    return LeastSquares.coefficients(z, t, DEPENDENT);
  }
}
