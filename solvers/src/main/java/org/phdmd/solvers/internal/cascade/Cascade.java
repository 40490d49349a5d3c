package org.phdmd.solvers.internal.cascade;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.Balanced;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Schur;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianSystem;

/**
 * A port-Hamiltonian system with H = I in Schur form, whose dissipation ℛ = [L; M][L; M]ᵀ has rank
 * m:
 *
 * <pre>A = Ω − U∘(L Lᵀ),    Cᵀ = B + 2 L Mᵀ,    D = M Mᵀ + N.</pre>
 *
 * <p>Ω is skew, with one number for each diagonal block of two states, and U is 1 in the diagonal
 * blocks, 2 above and 0 below them. Every minimal passive system has this form, by the
 * Kalman-Yakubovich-Popov lemma, and any Ω, L and B give a passive one. Unlike a modal form, it has
 * no ill-conditioned energy and no trouble with repeated poles, and yet each pair of poles has
 * numbers of its own.
 */
public final class Cascade {
  /** The first state of each block, and then n. */
  final int[] starts;

  final int n;
  final int m;

  /** L and B by rows, and then the entry of Ω for each block. */
  final double[] numbers;

  /** M, which is symmetric, and D. */
  final Matrix root;

  private final Matrix feedthrough;

  private Cascade(int[] starts, double[] numbers, Matrix root, Matrix feedthrough) {
    this.starts = starts;
    this.numbers = numbers;
    this.root = root;
    this.feedthrough = feedthrough;
    n = starts[starts.length - 1];
    m = root.rows();
  }

  /**
   * From a spectral factor W = Lᵀ(sI − A)⁻¹B + Mᵀ, for which G + Gᴴ = 2WᴴW, and a D whose symmetric
   * part is semidefinite. M is taken from D, and L is turned to suit it.
   *
   * @throws ComputationException if the factor is unstable
   */
  public static Cascade of(LtiSystem factor, Matrix feedthrough) {
    Balanced balanced =
        Analysis.of(factor)
            .balanced()
            .orElseThrow(() -> new ComputationException("a spectral factor is not stable"));
    double[] roots = Vectors.map(balanced.values(), value -> Math.sqrt(2 * value));
    LtiSystem form = balanced.system();
    Matrix root = Feedthrough.root(feedthrough);
    Svd turn = Svd.of(factor.d().times(root));
    Matrix l =
        form.c()
            .transpose()
            .scaleRows(Vectors.reciprocals(roots))
            .times(turn.left().timesTranspose(turn.right()));
    // Scaling by the Hankel values magnifies round-off above the diagonal only, so that part is
    // taken from the structure.
    Matrix scaled = form.a().scaleRows(roots).scaleColumns(Vectors.reciprocals(roots));
    Matrix loss = l.timesTranspose(l);
    Schur schur =
        Schur.of(
            Matrix.of(
                roots.length,
                roots.length,
                (i, j) ->
                    i > j
                        ? scaled.get(i, j)
                        : i == j ? -loss.get(i, i) : -scaled.get(j, i) - 2 * loss.get(i, j)));
    Matrix t = schur.t();
    int n = t.rows();
    IntPredicate opensPair = k -> k + 1 < n && t.get(k + 1, k) != 0;
    // Two real poles in a row share a block, so that they can become a pair.
    int[] starts =
        IntStream.iterate(0, k -> k <= n, k -> k + (k + 1 < n && !opensPair.test(k + 1) ? 2 : 1))
            .toArray();
    double[] turns =
        Vectors.of(
            starts.length - 1,
            k ->
                starts[k + 1] - starts[k] == 1
                    ? 0
                    : (t.get(starts[k], starts[k] + 1) - t.get(starts[k] + 1, starts[k])) / 2);
    return new Cascade(
        starts,
        Stream.of(
                l.transposeTimes(schur.q()).toArray(),
                form.b().scaleRows(roots).transposeTimes(schur.q()).toArray(),
                turns)
            .flatMapToDouble(Arrays::stream)
            .toArray(),
        root,
        feedthrough);
  }

  public int order() {
    return n;
  }

  /** How many numbers a search can change. */
  public int unknowns() {
    return numbers.length;
  }

  Cascade moved(double[] step) {
    return new Cascade(
        starts, Vectors.of(numbers.length, k -> numbers[k] + step[k]), root, feedthrough);
  }

  Matrix l() {
    return Matrix.of(n, m, (i, j) -> numbers[i * m + j]);
  }

  Matrix b() {
    return Matrix.of(n, m, (i, j) -> numbers[(n + i) * m + j]);
  }

  double turn(int block) {
    return numbers[2 * n * m + block];
  }

  /** An entry of L Lᵀ. */
  double loss(int i, int j) {
    double sum = 0;
    for (int c = 0; c < m; c++) {
      sum += numbers[i * m + c] * numbers[j * m + c];
    }
    return sum;
  }

  /** The determinant of a diagonal block of two states, as a sum of squares. */
  double determinant(int block) {
    int i = starts[block] * m;
    double sum = turn(block) * turn(block);
    for (int c = 0; c < m; c++) {
      for (int d = 0; d < c; d++) {
        double minor = numbers[i + c] * numbers[i + m + d] - numbers[i + d] * numbers[i + m + c];
        sum += minor * minor;
      }
    }
    return sum;
  }

  public List<Complex> poles() {
    List<Complex> poles = new ArrayList<>();
    for (int block = 0; block + 1 < starts.length; block++) {
      int i = starts[block];
      if (starts[block + 1] == i + 1) {
        poles.add(new Complex(-loss(i, i)));
        continue;
      }
      double rate = (loss(i, i) + loss(i + 1, i + 1)) / 2;
      double rest = rate * rate - determinant(block);
      double split = Math.sqrt(Math.abs(rest));
      poles.addAll(
          rest < 0
              ? List.of(new Complex(-rate, split), new Complex(-rate, -split))
              : List.of(
                  new Complex(-rate - split), new Complex(-determinant(block) / (rate + split))));
    }
    return poles;
  }

  public PortHamiltonianSystem system() {
    Matrix l = l();
    Matrix loss = l.timesTranspose(l).sym();
    int[] blockOf =
        IntStream.range(0, starts.length - 1)
            .flatMap(k -> IntStream.range(starts[k], starts[k + 1]).map(i -> k))
            .toArray();
    Matrix j =
        Matrix.of(
            n,
            n,
            (row, column) ->
                Integer.signum(column - row)
                    * (blockOf[row] == blockOf[column]
                        ? turn(blockOf[row])
                        : -loss.get(row, column)));
    Matrix p = l.times(root);
    return PortHamiltonianSystem.of(
        Hamiltonian.scalar(n, 1),
        j,
        loss,
        b().plus(p),
        p,
        feedthrough.sym(),
        feedthrough.skew().times(-1));
  }
}
