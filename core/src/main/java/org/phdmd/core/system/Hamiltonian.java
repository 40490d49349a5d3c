package org.phdmd.core.system;

import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;

/**
 * The energy ½xᵀHx, with H symmetric and positive definite. A large H may stay sparse. Immutable.
 */
public final class Hamiltonian implements QuadraticEnergy {
  /** How far Hᵢⱼ and Hⱼᵢ may differ, relative to √(Hᵢᵢ Hⱼⱼ). */
  private static final double SYMMETRY_TOLERANCE = 1e-9;

  /** Up to this size a sparse H is checked in full when it is made. */
  private static final int LARGEST_CHECKED = 2000;

  /** Below this share of non-zero entries, sparse products are the faster ones. */
  private static final double SPARSE_SHARE = 0.02;

  private final int size;
  private final Lazy<Matrix> checked;
  private final Lazy<Cholesky> cholesky = new Lazy<>(() -> Cholesky.of(matrix()).orElseThrow());

  /** In the form that multiplies fastest. */
  private final Matrix factor;

  private Hamiltonian(Matrix h) {
    size = h.rows();
    checked = new Lazy<>(() -> checkedInFull(h));
    factor = h instanceof SparseMatrix || !isMostlyZero(h) ? h : SparseMatrix.from(h);
  }

  private static boolean isMostlyZero(Matrix h) {
    double allowed = SPARSE_SHARE * h.rows() * h.columns();
    for (int j = 0; j < h.columns() && allowed >= 0; j++) {
      for (double value : h.column(j)) {
        allowed -= value == 0 ? 0 : 1;
      }
    }
    return allowed >= 0;
  }

  /**
   * Checks that the n×n matrix is symmetric and positive definite, whatever the units of the
   * states. Of a sparse one above 2,000 states, the 2×2 principal submatrices are checked here,
   * each projection in full, and the whole once {@link #matrix} is asked for.
   */
  public static Hamiltonian of(Matrix h) {
    requireSymmetric(h, false);
    Hamiltonian energy = new Hamiltonian(h.sym());
    if (h.rows() <= LARGEST_CHECKED || !(h instanceof SparseMatrix)) {
      energy.matrix();
    }
    return energy;
  }

  /**
   * Also checks the diagonal and the 2×2 principal submatrices, which must be definite unless H may
   * be singular.
   */
  static void requireSymmetric(Matrix h, boolean mayBeSingular) {
    if (h.rows() != h.columns()) {
      throw new InvalidInputException("H is " + h.size() + ", but must be square");
    }
    Matrix.Entries at = h::get;
    for (int j = 0; j < h.rows(); j++) {
      if (!mayBeSingular || h.get(j, j) != 0) {
        checkDiagonal(at, j);
      }
      for (int i = 0; i < j && !(h instanceof SparseMatrix); i++) {
        if (h.get(i, j) != 0 || h.get(j, i) != 0) {
          checkPair(at, i, j, mayBeSingular);
        }
      }
    }
    if (h instanceof SparseMatrix sparse) {
      sparse.forEach((i, j, value) -> checkPair(at, i, j, mayBeSingular));
    }
  }

  /** A sparse H from its entries, both triangles; entries at the same place add up. */
  public static Hamiltonian sparse(int size, int[] rows, int[] columns, double[] values) {
    if (rows.length != values.length || columns.length != values.length) {
      throw new InvalidInputException("a sparse H needs a row and a column for each value");
    }
    SparseMatrix.Builder builder = new SparseMatrix.Builder(size, size);
    for (int k = 0; k < values.length; k++) {
      builder.add(rows[k], columns[k], values[k]);
    }
    return of(builder.build().compact());
  }

  /** H = factor·I. */
  public static Hamiltonian scalar(int size, double factor) {
    return of(SparseMatrix.ofDiagonal(Vectors.of(size, i -> factor)));
  }

  static boolean isDefinite(Matrix symmetric) {
    return symmetric instanceof SparseMatrix sparse
        ? sparse.isDefinite()
        : Cholesky.of(symmetric).isPresent();
  }

  private static Matrix checkedInFull(Matrix h) {
    if (isDefinite(h)) {
      return h;
    }
    throw indefinite(h);
  }

  static InvalidInputException indefinite(Matrix h) {
    if (h.rows() > LARGEST_CHECKED && h instanceof SparseMatrix) {
      return new InvalidInputException(
          "H is not positive definite: it has an eigenvalue that is negative or round-off");
    }
    double[] values = SymmetricEigen.of(h).values();
    return new InvalidInputException(
        "H is not positive definite: its eigenvalues run from "
            + Words.number(values[0])
            + " to "
            + Words.number(values[values.length - 1])
            + ", and all must be above round-off");
  }

  private static void checkDiagonal(Matrix.Entries h, int i) {
    if (!(h.at(i, i) > 0) || Double.isInfinite(h.at(i, i))) {
      throw new InvalidInputException(
          "H is not positive definite: "
              + entry(h, i, i)
              + ", but the diagonal must be positive and finite");
    }
  }

  private static void checkPair(Matrix.Entries h, int i, int j, boolean mayBeSingular) {
    double scale = Math.sqrt(h.at(i, i)) * Math.sqrt(h.at(j, j));
    if (!(Math.abs(h.at(i, j) - h.at(j, i)) <= SYMMETRY_TOLERANCE * scale)) {
      throw new InvalidInputException(
          "H is not symmetric: " + entry(h, i, j) + " but " + entry(h, j, i));
    }
    if (i != j && Math.abs(h.at(i, j)) >= scale * (mayBeSingular ? 1 + SYMMETRY_TOLERANCE : 1)) {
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

  @Override
  public int size() {
    return size;
  }

  @Override
  public Matrix matrix() {
    return checked.get();
  }

  @Override
  public Matrix times(Matrix states) {
    if (states.rows() != size) {
      throw new InvalidInputException(
          "H is " + size + " x " + size + ", but there are " + Words.count(states.rows(), "state"));
    }
    return factor.times(states);
  }

  @Override
  public double[] energies(Matrix states) {
    return QuadraticEnergy.super.energies(states);
  }

  /** H⁻¹B, for B n×k. */
  @NotApi
  public Matrix solve(Matrix b) {
    return factor instanceof SparseMatrix ? factor.solve(b) : cholesky.get().solve(b);
  }

  /** ΦᵀHΦ, the energy in the coordinates of a basis Φ (n×r). */
  public Hamiltonian project(Matrix basis) {
    return of(basis.transposeTimes(times(basis)).sym());
  }
}
