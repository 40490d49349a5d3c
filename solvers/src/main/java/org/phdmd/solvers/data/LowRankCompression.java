package org.phdmd.solvers.data;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.data.Samples;
import org.phdmd.core.internal.Memory;
import org.phdmd.core.internal.linalg.RandomRange;
import org.phdmd.core.matrix.Matrix;

/**
 * Compresses large data whose T has low numerical rank, as simulations of fine meshes give, at a
 * cost linear in that rank. With W an orthonormal basis of the rows of T, the problem shrinks to (T
 * W, Z W).
 */
final class LowRankCompression {
  /**
   * T may lose this much, relative to the rank tolerance, which moves the kept singular values by
   * under 1e-4 of the cut.
   */
  private static final double BELOW_CUT = 1e-2;

  /** And never more than this, relative to its norm. */
  private static final double MOST_LOST = 1e-14;

  private static final int NARROW_SKETCH = 176;

  private static final int SKETCH_COPIES = 8;

  private final List<Samples> trajectories;
  private final Scheme scheme;
  private final Matrix basis;

  private LowRankCompression(List<Samples> trajectories, Scheme scheme, Matrix basis) {
    this.trajectories = trajectories;
    this.scheme = scheme;
    this.basis = basis;
  }

  /** Empty if the rank is not low, or W is too large to hold. */
  static Optional<CompressedData> of(
      List<Samples> trajectories,
      Scheme scheme,
      UnaryOperator<Matrix> weigh,
      double rankTolerance,
      List<String> warnings) {
    Samples first = trajectories.get(0);
    int height = first.stateCount() + first.inputCount();
    long columns = scheme.columnCount(trajectories);
    int states = first.stateCount();
    for (int width = NARROW_SKETCH;
        first.inputCount() == first.outputCount()
            && 2L * width <= Math.min(height, columns)
            && (double) SKETCH_COPIES * Double.BYTES * width * columns < Memory.limit();
        width *= 2) {
      Matrix probes = RandomRange.probes(height, width);
      Matrix onStates = probes.rowRange(0, states);
      List<Matrix> parts = new ArrayList<>();
      scheme.forEach(
          trajectories,
          onStates::transposeTimes,
          block ->
              parts.add(
                  block
                      .states()
                      .plus(probes.rowRange(states, height).transposeTimes(block.inputs()))
                      .transpose()));
      Matrix sketch = Matrix.above(parts.toArray(Matrix[]::new));
      Optional<Matrix> rows =
          sketch.maxAbs() == 0
              ? Optional.empty()
              : RandomRange.basis(sketch, Math.min(MOST_LOST, BELOW_CUT * rankTolerance));
      if (rows.isPresent()) {
        return Optional.of(
            new LowRankCompression(trajectories, scheme, rows.get())
                .project(weigh, rankTolerance, warnings));
      }
    }
    return Optional.empty();
  }

  /** Streams the blocks of columns, each with its rows of W. */
  private void forEach(BiConsumer<Scheme.Block, Matrix> consumer) {
    AtomicInteger done = new AtomicInteger();
    scheme.forEach(
        trajectories,
        x -> x,
        block -> {
          int start = done.getAndAdd(block.states().columns());
          consumer.accept(block, basis.rowRange(start, done.get()));
        });
  }

  private CompressedData project(
      UnaryOperator<Matrix> weigh, double rankTolerance, List<String> warnings) {
    AtomicReference<Scheme.@Nullable Block> sum = new AtomicReference<>();
    forEach(
        (block, part) -> {
          Scheme.Block next = block.map(values -> values.times(part));
          Scheme.Block before = sum.get();
          sum.set(before == null ? next : before.plus(next));
        });
    Scheme.Block seen = requireNonNull(sum.get());
    Matrix t = Matrix.above(seen.states(), seen.inputs());
    Scheme.Block unit = seen.map(values -> values.times(1 / t.norm()));
    double[] rests = new double[2];
    forEach(
        (block, part) -> {
          Matrix flows =
              weigh.apply(block.derivatives().minus(seen.derivatives().timesTranspose(part)));
          Matrix outputs = block.outputs().minus(seen.outputs().timesTranspose(part));
          rests[0] = Math.hypot(rests[0], Math.hypot(flows.norm(), outputs.norm()));
          rests[1] =
              Math.hypot(
                  rests[1],
                  unit.states()
                      .transposeTimes(flows)
                      .minus(unit.inputs().transposeTimes(outputs))
                      .norm());
        });
    return new CompressedData(
        t,
        Matrix.above(weigh.apply(seen.derivatives()), seen.outputs().times(-1)),
        rests[0],
        rests[1],
        null,
        rankTolerance,
        warnings);
  }
}
