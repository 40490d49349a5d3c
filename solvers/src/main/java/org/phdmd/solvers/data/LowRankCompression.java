package org.phdmd.solvers.data;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.data.Samples;
import org.phdmd.core.linalg.RandomRange;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.runtime.Parallel;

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

  private final DifferenceScheme scheme;
  private final List<DifferenceScheme.Run> runs;

  private LowRankCompression(List<Samples> trajectories, DifferenceScheme scheme) {
    this.scheme = scheme;
    runs = DifferenceScheme.runs(trajectories, scheme.span());
  }

  /** Empty if the rank is not low, or W is too large to hold. */
  static Optional<CompressedData> of(
      List<Samples> trajectories,
      DifferenceScheme scheme,
      UnaryOperator<Matrix> weigh,
      double rankTolerance,
      List<Diagnostic> warnings) {
    Samples first = trajectories.get(0);
    long columns = scheme.columnCount(trajectories);
    long widest =
        Math.min(
            Math.min(first.stateCount(), columns) / 2,
            Memory.limit() / (SKETCH_COPIES * Double.BYTES) / columns);
    LowRankCompression compression = new LowRankCompression(trajectories, scheme);
    for (int width = widest < 2 * NARROW_SKETCH ? NARROW_SKETCH : 2 * NARROW_SKETCH;
        width <= widest && first.inputCount() == first.outputCount();
        width *= 2) {
      Matrix sketch =
          compression.sketch(
              RandomRange.probes(first.stateCount() + first.inputCount(), width),
              first.stateCount());
      Optional<Matrix> rows =
          sketch.maxAbs() == 0
              ? Optional.empty()
              : RandomRange.basis(sketch, Math.min(MOST_LOST, BELOW_CUT * rankTolerance));
      if (rows.isPresent()) {
        return Optional.of(compression.project(rows.get(), weigh, rankTolerance, warnings));
      }
    }
    return Optional.empty();
  }

  /** Maps each run on several threads, and joins the results in order. */
  private <T> T overRuns(
      Function<DifferenceScheme.Run, T> each, java.util.function.BinaryOperator<T> join) {
    return Parallel.share(
            (index, count) ->
                runs
                    .subList(runs.size() * index / count, runs.size() * (index + 1) / count)
                    .stream()
                    .map(each)
                    .reduce(join))
        .stream()
        .flatMap(Optional::stream)
        .reduce(join)
        .orElseThrow();
  }

  /** TᵀΩ. */
  private Matrix sketch(Matrix probes, int states) {
    Matrix onStates = probes.rowRange(0, states).transpose();
    Matrix onInputs = probes.rowRange(states, probes.rows()).transpose();
    List<Matrix> parts =
        overRuns(
            run -> {
              DifferenceScheme.Block block = scheme.block(run, onStates::times);
              return List.of(block.states().plus(onInputs.times(block.inputs())).transpose());
            },
            (before, after) -> Stream.concat(before.stream(), after.stream()).toList());
    return Matrix.above(parts.toArray(Matrix[]::new));
  }

  private Matrix rowsOf(Matrix basis, DifferenceScheme.Run run) {
    return basis.rowRange(
        (int) run.first(), (int) (run.first() + run.to() - run.from() - scheme.span() + 1));
  }

  private CompressedData project(
      Matrix basis, UnaryOperator<Matrix> weigh, double rankTolerance, List<Diagnostic> warnings) {
    DifferenceScheme.Block seen =
        overRuns(
            run -> {
              Matrix part = rowsOf(basis, run);
              return scheme.block(run, x -> x).map(values -> values.times(part));
            },
            DifferenceScheme.Block::plus);
    Matrix t = Matrix.above(seen.states(), seen.inputs());
    double size = t.norm();
    DifferenceScheme.Block unit = seen.map(values -> values.transpose().times(1 / size));
    Rest rest =
        overRuns(
            run -> {
              Matrix part = rowsOf(basis, run);
              DifferenceScheme.Block block = scheme.block(run, x -> x);
              Matrix flows =
                  weigh.apply(block.derivatives().minus(seen.derivatives().timesTranspose(part)));
              Matrix outputs = block.outputs().minus(seen.outputs().timesTranspose(part));
              return new Rest(
                  Math.hypot(flows.norm(), outputs.norm()),
                  unit.states().times(flows).minus(unit.inputs().times(outputs)).norm());
            },
            (a, b) -> new Rest(Math.hypot(a.norm, b.norm), Math.hypot(a.weighted, b.weighted)));
    return new CompressedData(
        t,
        Matrix.above(weigh.apply(seen.derivatives()), seen.outputs().times(-1)),
        rest.norm,
        rest.weighted,
        null,
        rankTolerance,
        warnings);
  }

  /** The norms of the part of Z outside W. */
  private record Rest(double norm, double weighted) {}
}
