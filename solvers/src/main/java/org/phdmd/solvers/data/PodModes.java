package org.phdmd.solvers.data;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.data.Samples;
import org.phdmd.core.linalg.BlockQr;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Hamiltonian;

/** Proper orthogonal decomposition: the left singular vectors of all states side by side. */
final class PodModes {
  private static final int ROW_BLOCK = 2048;

  private final List<Samples> trajectories;
  private final int n;
  private final long samples;
  private final Svd svd;

  /**
   * With more states than samples, the states themselves; the decomposition is then that of their
   * transpose.
   */
  private final List<Matrix> wide = new ArrayList<>();

  PodModes(List<Samples> trajectories) {
    this.trajectories = trajectories;
    n = trajectories.get(0).stateCount();
    samples = trajectories.stream().mapToLong(Samples::size).sum();
    double side = (double) Math.min(n, samples);
    Memory.require(
        8 * side * side * Double.BYTES, "the POD of " + n + " states and " + samples + " samples");
    BlockQr qr = new BlockQr((int) side);
    if (n > samples) {
      trajectories.forEach(each -> wide.add(each.read(0, each.size()).states()));
      for (int from = 0; from < n; from += ROW_BLOCK) {
        qr.addTransposed(rows(from));
      }
    } else {
      DifferenceScheme.runs(trajectories, 1).forEach(run -> qr.add(run.read().states()));
    }
    svd = Svd.of(qr.factor());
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
    Matrix leading = svd.left().columnRange(0, count);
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
    Matrix all = first(svd.values().length);
    Cholesky factor = Cholesky.of(energy.project(all).matrix()).orElseThrow();
    return all.times(
        factor.solveUpper(
            Svd.of(factor.lower().transpose().scaleColumns(svd.values()))
                .left()
                .columnRange(0, count)));
  }

  /**
   * For each mode, the correlation of its coefficient with the next sample's: near 0 for white
   * noise.
   */
  double[] persistence() {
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
      Matrix unit = svd.left().scaleColumns(Vectors.reciprocals(sigma));
      DifferenceScheme.runs(trajectories, 2)
          .forEach(run -> add.accept(unit.transposeTimes(run.read().states())));
    } else {
      add.accept(svd.left().transpose());
    }
    return sums;
  }

  /** The smaller side of the snapshot matrix over the larger. */
  double aspect() {
    return (double) Math.min(n, samples) / (double) Math.max(n, samples);
  }

  long sampleCount() {
    return samples;
  }
}
