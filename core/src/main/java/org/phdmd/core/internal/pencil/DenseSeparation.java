package org.phdmd.core.internal.pencil;

import java.util.Optional;
import java.util.stream.IntStream;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.linalg.Submatrices;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;

/**
 * Separates a pencil by rank decisions on E and on blocks of A, as in the staircase form of
 * Achleitner, Arnold and Mehrmann (2021). The states fall into those with a derivative (1), those
 * that an algebraic equation gives (2), and multipliers (3):
 *
 * <pre>ẋ₁ = A₁₁x₁ + A₁₂x₂ + A₁₃x₃ + B₁u,    0 = A₂₁x₁ + x₂ + B₂u,    0 = A₃₁x₁ + B₃u.</pre>
 *
 * <p>The index is at most 2 exactly if A₃₁A₁₃ is invertible. For a port-Hamiltonian system, the
 * energy of the separated one is ½zᵀz.
 */
final class DenseSeparation {
  private final int n;

  /** [A B; C 0] in the present coordinates. */
  private Inexact all;

  private DenseSeparation(Matrix a, Matrix b, Matrix c) {
    n = a.rows();
    all = Inexact.of(Matrix.blocks(a, b, c, Matrix.zeros(c.rows(), b.columns())));
  }

  /** Empty if E is invertible. */
  static Optional<Separation> of(Matrix e, Matrix a, Matrix b, Matrix c) {
    RankSplit ofE = RankSplit.of(Inexact.of(e));
    if (ofE.rank() == a.rows()) {
      return Optional.empty();
    }
    Memory.require(
        Memory.forOrder(a.rows()),
        "removing the algebraic equations of a system of order " + a.rows());
    return Optional.of(
        new DenseSeparation(a, b, c)
            .separate(e, ofE)
            .orElseThrow(
                () ->
                    Separation.refusal(
                        e, a, e.norm() > 0 && a.norm() > 0 ? a.norm() / e.norm() : 1)));
  }

  /**
   * Changes the coordinates of the states from {@code first} on. Round-off turns the null vectors a
   * little towards the others, whose entries so become their errors.
   */
  private void apply(RankSplit split, int first) {
    int rows = all.value().rows();
    int columns = all.value().columns();
    all =
        all.transformed(
            embedded(split.left(), first, rows, 1), embedded(split.right(), first, columns, 1));
    Matrix squares = Inexact.squared(all.value());
    int rank = split.rank();
    int size = n - first;
    Matrix intoRows =
        new SparseMatrix.Builder(size, size)
            .add(rank, 0, 1, split.variance().block(rank, size, 0, rank))
            .build();
    Matrix intoColumns =
        new SparseMatrix.Builder(size, size)
            .add(0, rank, 1, split.variance().block(0, rank, rank, size))
            .build();
    all =
        new Inexact(
            all.value(),
            all.variance()
                .plus(embedded(intoRows, first, rows, 0).times(squares))
                .plus(squares.times(embedded(intoColumns, first, columns, 0))));
  }

  /** A square matrix with the block on its diagonal, and that number on the rest of it. */
  private static Matrix embedded(Matrix block, int first, int size, double rest) {
    SparseMatrix.Builder whole = new SparseMatrix.Builder(size, size).add(first, first, 1, block);
    IntStream.range(0, size)
        .filter(i -> i < first || i >= first + block.rows())
        .forEach(i -> whole.add(i, i, rest));
    return whole.build().compact();
  }

  private Optional<Separation> separate(Matrix e, RankSplit ofE) {
    int r = ofE.rank();
    apply(ofE, 0);
    RankSplit ofA = RankSplit.of(all.block(r, n, r, n));
    apply(ofA, r);
    int third = r + ofA.rank();
    int width = all.value().columns();
    int height = all.value().rows();
    Inexact forces = all.block(0, r, third, n).cleaned();
    Inexact constraints = all.block(third, n, 0, r).cleaned();
    RankSplit loop = RankSplit.of(constraints.times(forces));
    if (loop.rank() < n - third) {
      return Optional.empty();
    }
    Matrix inverse = dense(loop.right().timesTranspose(loop.left()));
    Inexact driven = Inexact.of(inverse.times(-1)).times(all.block(third, n, n, width).cleaned());

    // Each state is found as a linear function of [z; u].
    Matrix free = freeDirections(constraints.value().transpose());
    int order = free.columns();
    int m = width - n;
    Matrix k = dense(all.value());
    Matrix x1 = Matrix.beside(free, forces.value().times(driven.value()));
    Matrix u = Matrix.beside(Matrix.zeros(m, order), Matrix.identity(m));
    Matrix x2 =
        k.block(r, third, 0, r).times(x1).plus(k.block(r, third, n, width).times(u)).times(-1);
    Matrix flow =
        k.block(0, r, 0, third).times(Matrix.above(x1, x2)).plus(k.block(0, r, n, width).times(u));
    Matrix x3 = inverse.times(constraints.value().times(flow)).times(-1);
    Matrix along =
        free.minus(
            constraints
                .value()
                .transposeTimes(inverse.transposeTimes(forces.value().transposeTimes(free))));
    Matrix dynamics = along.transposeTimes(flow);
    Matrix states = Matrix.above(x1, x2, x3);

    Matrix back = ofE.right().times(embedded(ofA.right(), r, n, 1));
    Matrix right = back.times(states);
    Matrix basis = right.columnRange(0, order);
    Matrix left = e.transposeTimes(ofE.left().columnRange(0, r).times(along));
    return Optional.of(
        new Separation(
            third < n ? 2 : 1,
            Matrix.identity(order),
            dynamics.columnRange(0, order),
            dynamics.columnRange(order, order + m),
            k.block(n, height, 0, n).times(states.columnRange(0, order)),
            basis::times,
            left::transposeTimes,
            left::times,
            right.columnRange(order, order + m),
            back.columnRange(third, n).times(driven.value()),
            all.block(n, height, third, n).cleaned().times(driven).cleaned().value()));
  }

  private static Matrix dense(Matrix a) {
    return a instanceof SparseMatrix sparse ? sparse.toDense() : a;
  }

  /**
   * An orthonormal basis of what the constraints leave free. It mixes only the states that they
   * join, so slow and fast ones stay apart.
   */
  private static Matrix freeDirections(Matrix normals) {
    Matrix basis = Submatrices.orthogonalTo(normals, Submatrices.pivotRows(normals));
    return Cholesky.of(basis.transposeTimes(basis).sym())
        .orElseThrow()
        .solveLower(basis.transpose())
        .transpose();
  }
}
