package org.phdmd.solvers.data;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.data.Samples;
import org.phdmd.core.linalg.BlockQr;
import org.phdmd.core.linalg.RandomRange;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.matrix.Svd;

/**
 * The leading directions of states that are too many for an exact POD, in a few passes over the
 * samples and in memory that does not grow with them. It is subspace iteration from random sums of
 * the samples (Halko, Martinsson, Tropp, SIAM Review 53, 2011).
 *
 * <p>The columns stay ordered by size, so X Xᵀ never meets a small direction that still holds a
 * large one. Each singular value is therefore as accurate as from the states themselves, and not as
 * from their squares.
 */
final class LeadingRange {
  /** The subspace has this many directions beyond the wanted ones, which speeds it up. */
  private static final int SPARE = 32;

  /**
   * The iteration ends when the wanted singular values change by less than this share, or the
   * wanted directions can be off by no more.
   */
  private static final double SETTLED = 0.01;

  /** A singular value below this share of the largest is round-off. */
  private static final double ROUND_OFF = 1e-14;

  /** The states are processed in tiles of this many rows. */
  private static final int TILE = 4096;

  /** The samples are read in blocks of this many entries. */
  private static final long BLOCK = Math.min(1 << 23, Memory.limit() / 128);

  private final List<Samples> trajectories;
  private final int n;

  /** The orthonormal basis Q of the directions, n×l. */
  final Matrix frame;

  /** The factor L with QᵀX = L Wᵀ, for an orthonormal W. */
  final Matrix factor;

  LeadingRange(List<Samples> trajectories, int wanted, int side) {
    this.trajectories = trajectories;
    n = trajectories.get(0).stateCount();
    int width = Math.min(side, wanted + SPARE);
    Memory.require(
        (5.0 * n * width + 2.0 * BLOCK) * Double.BYTES,
        "the first " + wanted + " POD modes of " + n + " states");
    SplittableRandom random = new SplittableRandom(0);
    Qr sketch = Qr.of(sum(width, block -> RandomRange.probes(block.columns(), width, random)));
    double[] sizes = Svd.of(sketch.r()).values();
    boolean last =
        width == side
            || sizes[width - 1] * Math.sqrt((double) side / SPARE) <= SETTLED * sizes[wanted - 1]
            || sizes[width - 1] <= ROUND_OFF * sizes[0];
    Matrix basis = sketch.q();
    double[] before = new double[width];
    while (true) {
      Matrix[] tiles = tiles(basis);
      BlockQr seen = new BlockQr(width);
      Function<Matrix, Matrix> coordinates =
          block -> {
            Matrix own =
                IntStream.range(0, tiles.length)
                    .mapToObj(t -> rows(block, t).transposeTimes(tiles[t]))
                    .reduce(Matrix::plus)
                    .orElseThrow();
            seen.addTransposed(own);
            return own;
          };
      basis = Matrix.zeros(0, 0);
      Matrix next = sum(last ? 0 : width, coordinates);
      double[] now = Svd.of(seen.factor()).values();
      double[] earlier = before;
      // The values only rise, and are bounded, so this ends.
      if (last
          || IntStream.range(0, wanted)
              .allMatch(i -> now[i] - earlier[i] <= SETTLED * now[i] + ROUND_OFF * now[0])) {
        frame = Matrix.above(tiles);
        factor = seen.factor();
        return;
      }
      before = now;
      basis = Qr.of(next).q();
    }
  }

  private Matrix rows(Matrix all, int tile) {
    return all.rowRange(tile * TILE, Math.min(n, (tile + 1) * TILE));
  }

  private Matrix[] tiles(Matrix all) {
    return IntStream.range(0, (n + TILE - 1) / TILE)
        .mapToObj(t -> rows(all, t))
        .toArray(Matrix[]::new);
  }

  /** Σ Xⱼ Wⱼ over the blocks of samples, for the first so many columns of their weights. */
  private Matrix sum(int width, Function<Matrix, Matrix> weights) {
    Matrix[] sums = tiles(Matrix.zeros(n, width));
    int step = (int) Math.max(4, BLOCK / n);
    for (Samples run : trajectories) {
      for (long from = 0; from < run.size(); from += step) {
        Matrix block = run.read((int) from, (int) Math.min(run.size(), from + step)).states();
        Matrix own = weights.apply(block);
        for (int t = 0; t < sums.length && width > 0; t++) {
          sums[t] = sums[t].plus(rows(block, t).times(own));
        }
      }
    }
    return Matrix.above(sums);
  }
}
