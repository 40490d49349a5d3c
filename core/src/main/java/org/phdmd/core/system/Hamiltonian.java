package org.phdmd.core.system;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.checks.Require;
import org.phdmd.core.linalg.SparseMatrix;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;

/**
 * The energy ½xᵀHx, with H symmetric and positive definite. A large H may stay sparse. Immutable.
 */
public final class Hamiltonian {
  /** How far Hᵢⱼ and Hⱼᵢ may differ, relative to √(Hᵢᵢ Hⱼⱼ). */
  private static final double SYMMETRY_TOLERANCE = 1e-9;

  /** Up to this size a sparse H is checked in full when it is made. */
  private static final int LARGEST_CHECKED = 2000;

  /** Below this share of non-zero entries, sparse products are the faster ones. */
  private static final double SPARSE_SHARE = 0.02;

  private final int size;
  private final Lazy<Matrix> dense;
  private final @Nullable SparseMatrix sparse;

  private Hamiltonian(int size, Supplier<Matrix> dense, @Nullable SparseMatrix sparse) {
    this.size = size;
    this.dense = new Lazy<>(dense);
    this.sparse = sparse;
  }

  /**
   * Checks that the n×n matrix is symmetric and positive definite, whatever the units of the
   * states.
   */
  public static Hamiltonian of(Matrix h) {
    Matrix checked = check(h);
    return new Hamiltonian(
        h.rows(), () -> checked, SparseMatrix.of(checked, SPARSE_SHARE).orElse(null));
  }

  /**
   * A sparse H from its entries, both triangles; entries at the same place add up. Above 2,000
   * states, definiteness is checked on each 2×2 principal submatrix here, and in full on each
   * projection.
   */
  public static Hamiltonian sparse(int size, int[] rows, int[] columns, double[] values) {
    if (rows.length != values.length || columns.length != values.length) {
      throw new InvalidInputException("a sparse H needs a row and a column for each value");
    }
    SparseMatrix.Builder builder = new SparseMatrix.Builder(size, size);
    Map<Long, Double> entries = new HashMap<>();
    for (int k = 0; k < values.length; k++) {
      builder.add(rows[k], columns[k], values[k]);
      entries.merge((long) rows[k] * size + columns[k], values[k], Double::sum);
    }
    SparseMatrix h = builder.build();
    if (size <= LARGEST_CHECKED) {
      return of(h.toDense());
    }
    Matrix.Entries at = (i, j) -> entries.getOrDefault((long) i * size + j, 0.0);
    for (int i = 0; i < size; i++) {
      checkDiagonal(at, i);
    }
    h.forEach((i, j, value) -> checkPair(at, i, j));
    return new Hamiltonian(size, () -> check(h.toDense()), h);
  }

  /** H = factor·I. */
  public static Hamiltonian scalar(int size, double factor) {
    int[] indices = IntStream.range(0, size).toArray();
    return sparse(size, indices, indices, Vectors.of(size, i -> factor));
  }

  private static Matrix check(Matrix h) {
    if (h.rows() != h.columns()) {
      throw new InvalidInputException("H is " + h.size() + ", but must be square");
    }
    Matrix.Entries at = h::get;
    for (int j = 0; j < h.rows(); j++) {
      checkDiagonal(at, j);
      for (int i = 0; i < j; i++) {
        if (h.get(i, j) != 0 || h.get(j, i) != 0) {
          checkPair(at, i, j);
        }
      }
    }
    Matrix symmetric = h.sym();
    if (Cholesky.of(symmetric).isEmpty()) {
      double[] values = SymmetricEigen.of(symmetric).values();
      throw new InvalidInputException(
          "H is not positive definite: its eigenvalues run from "
              + Words.number(values[0])
              + " to "
              + Words.number(values[values.length - 1])
              + ", and all must be above round-off");
    }
    return symmetric;
  }

  private static void checkDiagonal(Matrix.Entries h, int i) {
    if (!(h.at(i, i) > 0) || Double.isInfinite(h.at(i, i))) {
      throw new InvalidInputException(
          "H is not positive definite: "
              + entry(h, i, i)
              + ", but the diagonal must be positive and finite");
    }
  }

  private static void checkPair(Matrix.Entries h, int i, int j) {
    double scale = Math.sqrt(h.at(i, i)) * Math.sqrt(h.at(j, j));
    if (!(Math.abs(h.at(i, j) - h.at(j, i)) <= SYMMETRY_TOLERANCE * scale)) {
      throw new InvalidInputException(
          "H is not symmetric: " + entry(h, i, j) + " but " + entry(h, j, i));
    }
    if (i != j && Math.abs(h.at(i, j)) >= scale) {
      throw new InvalidInputException(
          "H is not positive definite: "
              + entry(h, i, j)
              + " is too large beside "
              + entry(h, i, i)
              + " and "
              + entry(h, j, j));
    }
  }

  private static String entry(Matrix.Entries h, int i, int j) {
    return "H(" + (i + 1) + "," + (j + 1) + ") = " + Words.number(h.at(i, j), 12);
  }

  /** The number of states n. */
  public int size() {
    return size;
  }

  /** Refuses data with another number of states. */
  @NotApi
  public void requireSize(int states) {
    Require.coded(
        size == states,
        "hamiltonian",
        "H is " + size + " x " + size + ", but the data have " + Words.count(states, "state"));
  }

  /** H as a dense n×n matrix. */
  public Matrix matrix() {
    return dense.get();
  }

  /** H·X for states X, n×k. */
  public Matrix times(Matrix states) {
    if (states.rows() != size) {
      throw new InvalidInputException(
          "H is " + size + " x " + size + ", but there are " + Words.count(states.rows(), "state"));
    }
    return sparse == null ? matrix().times(states) : sparse.times(states);
  }

  /** The k values ½xᵀHx for states n×k. */
  public double[] energies(Matrix states) {
    Matrix efforts = times(states);
    return Vectors.of(states.columns(), j -> Vectors.dot(states.column(j), efforts.column(j)) / 2);
  }

  /** ΦᵀHΦ, the energy in the coordinates of a basis Φ (n×r). */
  public Hamiltonian project(Matrix basis) {
    return of(basis.transposeTimes(times(basis)).sym());
  }
}
