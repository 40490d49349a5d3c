package org.phdmd.solvers.data;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.linalg.RandomRange;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.runtime.Parallel;

/**
 * Compresses large data whose T has low numerical rank, as simulations of fine meshes give, at a
 * cost linear in that rank. With W an orthonormal basis of the rows of T, the problem shrinks to (T
 * W, Z W).
 */
final class LowRankCompression {
  /**
   * The share of T that its sketched range may miss, relative to the rank tolerance. W then errs
   * only by the square of that in the directions that are kept.
   */
  private static final double BELOW_CUT = 4e-2;

  /** The sketched range never misses more than this share of the norm of T. */
  private static final double MOST_LOST = 4e-14;

  /** The first number of columns of the sketch. It is doubled until it shows the rank. */
  private static final int FIRST_WIDTH = 192;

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
    if (widest < FIRST_WIDTH || first.inputCount() != first.outputCount()) {
      return Optional.empty();
    }
    LowRankCompression compression = new LowRankCompression(trajectories, scheme);
    Matrix sketch = Matrix.zeros(first.stateCount() + first.inputCount(), 0);
    while (sketch.columns() < widest) {
      int width = (int) Math.min(widest, Math.max(FIRST_WIDTH, 2 * sketch.columns()));
      sketch = Matrix.beside(sketch, compression.sketch(sketch.columns(), width));
      Optional<Matrix> range =
          sketch.maxAbs() == 0
              ? Optional.empty()
              : RandomRange.basis(sketch, Math.min(MOST_LOST, BELOW_CUT * rankTolerance));
      if (range.isPresent()) {
        Matrix rows = Qr.of(compression.coordinates(range.get(), first.stateCount())).q();
        return Optional.of(compression.project(rows, weigh, rankTolerance, warnings));
      }
    }
    return Optional.empty();
  }

  /** Maps each run on several threads, and joins the results in order. */
  private <T> T overRuns(
      Function<DifferenceScheme.Run, T> each, java.util.function.BinaryOperator<T> join) {
    int all = runs.size();
    List<Optional<T>> parts =
        Parallel.share(
            (k, count) ->
                runs.subList(all * k / count, all * (k + 1) / count).stream()
                    .map(each)
                    .reduce(join));
    return parts.stream().flatMap(Optional::stream).reduce(join).orElseThrow();
  }

  /** Some columns of the sketch T Ω, for a random Ω. */
  private Matrix sketch(int from, int to) {
    return overRuns(
        run -> {
          Trajectory samples = run.read();
          Matrix inputs = scheme.like(samples.inputs());
          Matrix probes =
              RandomRange.probes(
                  inputs.columns(), to - from, new SplittableRandom((run.first() << 20) + from));
          return Matrix.above(scheme.like(samples.states()).times(probes), inputs.times(probes));
        },
        Matrix::plus);
  }

  /** TᵀQ. With Q the range of T, it spans the rows far more closely than a random Q would. */
  private Matrix coordinates(Matrix range, int states) {
    Matrix onStates = range.rowRange(0, states).transpose();
    Matrix onInputs = range.rowRange(states, range.rows()).transpose();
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
    Matrix z = Matrix.above(weigh.apply(seen.derivatives()), seen.outputs().times(-1));
    double size = t.norm();
    DifferenceScheme.Block unit = seen.map(values -> values.transpose().times(1 / size));
    double[] shares = t.transpose().times(1 / size).rowNorms();
    double roundOff = Vectors.EPSILON * z.norm() / Math.sqrt((double) runs.size() * shares.length);
    Rest rest =
        overRuns(
            run -> {
              Matrix part = rowsOf(basis, run);
              DifferenceScheme.Block block = scheme.block(run, x -> x);
              Matrix flows =
                  weigh.apply(block.derivatives().minus(seen.derivatives().timesTranspose(part)));
              Matrix outputs = block.outputs().minus(seen.outputs().timesTranspose(part));
              double norm = Math.hypot(flows.norm(), outputs.norm());
              // The columns of T W fall off, and the last add only round-off to TᵀZ₂.
              int count = shares.length;
              while (count > 1 && shares[count - 1] * norm <= roundOff) {
                count--;
              }
              Matrix ofStates = unit.states().rowRange(0, count).times(flows);
              Matrix ofInputs = unit.inputs().rowRange(0, count).times(outputs);
              return new Rest(norm, ofStates.minus(ofInputs).norm());
            },
            (a, b) -> new Rest(Math.hypot(a.norm, b.norm), Math.hypot(a.weighted, b.weighted)));
    return new CompressedData(t, z, rest.norm, rest.weighted, null, rankTolerance, warnings);
  }

  /** The norms of the part of Z outside W. */
  private record Rest(double norm, double weighted) {}
}
