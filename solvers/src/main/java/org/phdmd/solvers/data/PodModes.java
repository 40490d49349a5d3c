package org.phdmd.solvers.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.data.FramedSamples;
import org.phdmd.core.data.Samples;
import org.phdmd.core.linalg.BlockQr;
import org.phdmd.core.linalg.RandomRange;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Hamiltonian;

/** Proper orthogonal decomposition: the left singular vectors of all states side by side. */
final class PodModes {
  private static final int ROW_BLOCK = 2048;

  /** The POD is exact up to this many states. */
  private static final int MOST_EXACT = 2048;

  /**
   * The POD is also exact for fewer samples than states, if they have at most this many entries.
   */
  private static final int MOST_HELD = 1 << 24;

  private final List<Samples> trajectories;
  private final int n;
  private final long samples;
  private final Svd svd;

  /** If the decomposition is that of coordinates in a subspace, its orthonormal basis. */
  private final @Nullable Matrix frame;

  /** Whether the states have further modes than these. */
  final boolean isPartial;

  /** The snapshots, if there are more states than samples. Their transpose is then decomposed. */
  private final List<Matrix> wide = new ArrayList<>();

  /** Finds at least the wanted number of modes, and all of them unless it {@link #streams}. */
  PodModes(List<Samples> given, int wanted) {
    n = given.get(0).stateCount();
    samples = given.stream().mapToLong(Samples::size).sum();
    int side = (int) Math.min(n, samples);
    isPartial = streams(given);
    if (isPartial) {
      LeadingRange range = new LeadingRange(given, Math.min(side, wanted), side);
      trajectories = given;
      frame = range.frame;
      svd = Svd.of(range.factor);
      return;
    }
    Optional<FramedSamples> framed = framed(given);
    trajectories = framed.map(own -> List.of(own.samples())).orElse(given);
    frame = framed.map(FramedSamples::frame).orElse(null);
    int size = frame != null ? frame.columns() : side;
    Memory.require(
        8.0 * size * size * Double.BYTES,
        "the POD of " + n + " states and " + samples + " samples");
    BlockQr qr = new BlockQr(size);
    if (frame == null && n > samples) {
      trajectories.forEach(each -> wide.add(each.read(0, each.size()).states()));
      for (int from = 0; from < n; from += ROW_BLOCK) {
        qr.addTransposed(rows(from));
      }
    } else {
      DifferenceScheme.runs(trajectories, 1).forEach(run -> qr.add(run.read().states()));
    }
    svd = Svd.of(qr.factor());
  }

  /** The one trajectory, if its states are known to lie in a subspace. */
  static Optional<FramedSamples> framed(List<Samples> trajectories) {
    return trajectories.size() == 1 && trajectories.get(0) instanceof FramedSamples own
        ? Optional.of(own)
        : Optional.empty();
  }

  /** Whether the data are so large that only the wanted modes and a few more are found. */
  static boolean streams(List<Samples> trajectories) {
    int n = trajectories.get(0).stateCount();
    long samples = trajectories.stream().mapToLong(Samples::size).sum();
    return framed(trajectories).isEmpty()
        && n > MOST_EXACT
        && (n <= samples || n * samples > MOST_HELD);
  }

  private Matrix rows(int from) {
    return wide.size() == 1
        ? wide.get(0).rowRange(from, Math.min(n, from + ROW_BLOCK))
        : Matrix.beside(
            wide.stream()
                .map(states -> states.rowRange(from, Math.min(n, from + ROW_BLOCK)))
                .toArray(Matrix[]::new));
  }

  double[] singularValues() {
    return svd.values();
  }

  /** The first modes, n×count. Those for a smaller count are its first columns. */
  Matrix first(int count) {
    Matrix leading = svd.left().columnRange(0, Math.min(count, svd.values().length));
    if (frame != null) {
      // Beyond the frame the states have nothing, so any directions will do.
      return count == leading.columns()
          ? frame.times(leading)
          : Qr.of(
                  Matrix.beside(
                      frame.times(leading), RandomRange.probes(n, count - leading.columns())))
              .q();
    }
    if (wide.isEmpty()) {
      return leading;
    }
    // X W has the modes' directions; QR restores the orthogonality that small singular values cost.
    return Qr.of(
            Matrix.above(
                IntStream.iterate(0, from -> from < n, from -> from + ROW_BLOCK)
                    .mapToObj(from -> rows(from).times(leading))
                    .toArray(Matrix[]::new)))
        .q();
  }

  /**
   * The first modes in the inner product of H, n×count, with ΦᵀHΦ = I. With X = U Σ Wᵀ and UᵀHU = L
   * Lᵀ, they are U L⁻ᵀ times the left singular vectors of LᵀΣ.
   */
  Matrix inEnergy(Hamiltonian energy, int count) {
    Memory.require(
        3.0 * n * svd.values().length * Double.BYTES,
        "the POD of " + n + " states in their energy");
    double[] sigma = Arrays.copyOf(svd.values(), Math.max(count, svd.values().length));
    Matrix all = first(sigma.length);
    Cholesky factor = Cholesky.of(energy.project(all).matrix()).orElseThrow();
    return all.times(
        factor.solveUpper(
            Svd.of(factor.lower().transpose().scaleColumns(sigma)).left().columnRange(0, count)));
  }

  /** For each mode, the lag-one autocorrelation of its coefficient; near 0 for white noise. */
  double[] lagOneAutocorrelations() {
    double[] sigma = svd.values();
    double[] sums = new double[sigma.length];
    Consumer<Matrix> add =
        coefficients -> {
          for (int k = 1; k < coefficients.columns(); k++) {
            for (int i = 0; i < sums.length; i++) {
              sums[i] += coefficients.get(i, k) * coefficients.get(i, k - 1);
            }
          }
        };
    if (wide.isEmpty()) {
      Matrix unit =
          (isPartial ? first(sigma.length) : svd.left()).scaleColumns(Vectors.reciprocals(sigma));
      DifferenceScheme.runs(trajectories, 2)
          .forEach(run -> add.accept(unit.transposeTimes(run.read().states())));
    } else {
      add.accept(svd.left().transpose());
    }
    return sums;
  }

  /** The median of all singular values, or the last that was found if that comes earlier. */
  double median() {
    double[] sigma = svd.values();
    long side = Math.min(n, samples);
    return side / 2 < sigma.length
        ? (sigma[(int) side / 2] + sigma[(int) (side - 1) / 2]) / 2
        : isPartial ? sigma[sigma.length - 1] : 0;
  }

  /** The smaller side of the snapshot matrix over the larger. */
  double aspect() {
    return (double) Math.min(n, samples) / (double) Math.max(n, samples);
  }

  long sampleCount() {
    return samples;
  }
}
