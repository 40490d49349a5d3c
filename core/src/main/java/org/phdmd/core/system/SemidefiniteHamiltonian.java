package org.phdmd.core.system;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.phdmd.core.NotApi;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.internal.pencil.IndependentBlock;
import org.phdmd.core.linalg.RandomRange;
import org.phdmd.core.linalg.Submatrices;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;

/**
 * The energy ½xᵀHx with a singular H, in which some states or combinations of them store nothing.
 * They are the algebraic variables of a descriptor system, or the position of a free body. A large
 * H may stay sparse. Immutable.
 */
public final class SemidefiniteHamiltonian implements QuadraticEnergy {
  /**
   * An eigenvalue of H within this of zero is round-off, once the diagonal is scaled to 1 and
   * relative to the largest squared norm of a row.
   */
  private static final double ROUND_OFF = 50 * Vectors.EPSILON;

  /** A negative one is accepted up to this, likewise. */
  private static final double NEGATIVE = 1e-12;

  /**
   * The null vectors of a sparse block with more states than this are found by inverse iteration,
   * in so many steps.
   */
  private static final int LARGEST_DENSE_BLOCK = 500;

  private static final int INVERSE_STEPS = 4;

  private final Matrix h;
  private final int[] storing;
  private final Hamiltonian definite;

  private final Lazy<Matrix> storedMap = new Lazy<>(this::findStoredMap);

  private SemidefiniteHamiltonian(Matrix h, int[] idle) {
    this.h = h;
    storing = Submatrices.others(h.rows(), idle);
    Matrix own = Submatrices.of(h, storing, storing);
    definite = Hamiltonian.of(own instanceof SparseMatrix sparse ? sparse.compact() : own);
  }

  static QuadraticEnergy orDefinite(Matrix given) {
    Hamiltonian.requireSymmetric(given, true);
    Matrix h = given.sym();
    int[] positive = IntStream.range(0, h.rows()).filter(i -> h.get(i, i) > 0).toArray();
    double[] units =
        Vectors.of(positive.length, k -> 1 / Math.sqrt(h.get(positive[k], positive[k])));
    Matrix scaled =
        (positive.length == h.rows() ? h : Submatrices.of(h, positive, positive))
            .scaleRows(units)
            .scaleColumns(units)
            .sym();
    double size = Math.pow(Vectors.maxAbs(scaled.rowNorms()), 2);
    IntStream dependent = IntStream.empty();
    if (!Hamiltonian.isDefinite(shifted(scaled, -ROUND_OFF * size))) {
      if (!Hamiltonian.isDefinite(shifted(scaled, NEGATIVE * size))) {
        throw Hamiltonian.indefinite(h);
      }
      dependent =
          IndependentBlock.all(scaled).stream()
              .flatMapToInt(
                  block ->
                      Arrays.stream(dependentStates(scaled, block.rows(), ROUND_OFF * size))
                          .map(k -> positive[block.rows()[k]]));
    }
    int[] idle =
        IntStream.concat(dependent, Arrays.stream(Submatrices.others(h.rows(), positive)))
            .toArray();
    return idle.length == 0 ? Hamiltonian.of(h) : new SemidefiniteHamiltonian(h, idle);
  }

  private static Matrix shifted(Matrix a, double shift) {
    return a.plus(
        shift,
        a instanceof SparseMatrix
            ? SparseMatrix.from(SparseMatrix.ofIdentity(a.rows()))
            : Matrix.identity(a.rows()));
  }

  /**
   * One state of a block for each of its null vectors, by their places in the block. Without them,
   * it is definite.
   */
  private static int[] dependentStates(Matrix scaled, int[] states, double roundOff) {
    int n = states.length;
    if (n <= LARGEST_DENSE_BLOCK || !(scaled instanceof SparseMatrix)) {
      return Submatrices.pivotRows(
          nullVectors(Matrix.of(n, n, (i, j) -> scaled.get(states[i], states[j])), roundOff));
    }
    Matrix block = Submatrices.of(scaled, states, states);
    Matrix near = shifted(block, roundOff);
    for (int width = RandomRange.PROBES; ; width = Math.min(n, 4 * width)) {
      Matrix span = RandomRange.probes(n, width);
      for (int step = 0; step < INVERSE_STEPS; step++) {
        span = Qr.of(near.solve(span)).q();
      }
      Matrix found = nullVectors(span.transposeTimes(block.times(span)), roundOff);
      if (found.columns() < width || width == n) {
        return Submatrices.pivotRows(span.times(found));
      }
    }
  }

  private static Matrix nullVectors(Matrix symmetric, double roundOff) {
    SymmetricEigen eigen = SymmetricEigen.of(symmetric);
    return eigen
        .vectors()
        .columnRange(
            0, (int) Arrays.stream(eigen.values()).filter(value -> value <= roundOff).count());
  }

  @Override
  public int size() {
    return h.rows();
  }

  @Override
  public Matrix matrix() {
    return h;
  }

  @Override
  public Matrix times(Matrix states) {
    return h.times(states);
  }

  /** As many states as H has rank, ascending, on which it is definite. */
  @NotApi
  public int[] storingStates() {
    return storing.clone();
  }

  /** H on the {@link #storingStates}. */
  @NotApi
  public Hamiltonian definitePart() {
    return definite;
  }

  /**
   * The sparse T with H = Tᵀ·{@link #definitePart}·T. T x has the values of the storing states that
   * alone would have the energy of x. If H is zero for the others, T only picks them out.
   */
  @NotApi
  public Matrix storedMap() {
    return storedMap.get();
  }

  private Matrix findStoredMap() {
    SparseMatrix.Builder map =
        new SparseMatrix.Builder(storing.length, size())
            .add(0, 0, 1, Submatrices.unitVectors(size(), storing).transpose());
    for (int other : Submatrices.others(size(), storing)) {
      if (h.get(other, other) > 0) {
        map.add(
            0,
            other,
            1,
            definite.solve(Submatrices.rows(Matrix.ofColumn(h.column(other)), storing)));
      }
    }
    return map.build().compact();
  }
}
