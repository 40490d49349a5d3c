package org.phdmd.core.internal.pencil;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.phdmd.core.linalg.RandomRange;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;

/**
 * Invertible U and V with UᵀM V = diag(I, 0), for a square M. If M is symmetric and semidefinite, U
 * = V. Each {@link IndependentBlock} is scaled and decomposed by itself, so that exact zeros stay
 * exact and the rank does not depend on units.
 *
 * @param variance that of the round-off in UᵀM V between the identity and the zero block, as {@link
 *     Inexact} counts it
 */
record RankSplit(Matrix left, Matrix right, int rank, Matrix variance) {
  /** The rows and columns of a block are scaled to norm 1 in turn, so many times. */
  private static final int SCALINGS = 12;

  /** The part of U and V in one block, and the singular values that count. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Part(IndependentBlock place, Matrix left, Matrix right, double[] values) {}

  static RankSplit of(Inexact matrix) {
    int n = matrix.value().rows();
    List<Part> parts =
        IndependentBlock.all(matrix.variance()).stream()
            .map(block -> split(matrix, block))
            .toList();
    int rank = parts.stream().mapToInt(part -> part.values.length).sum();
    SparseMatrix.Builder left = new SparseMatrix.Builder(n, n);
    SparseMatrix.Builder right = new SparseMatrix.Builder(n, n);
    SparseMatrix.Builder variance = new SparseMatrix.Builder(n, n);
    int first = 0;
    int nullRow = rank;
    int nullColumn = rank;
    for (Part part : parts) {
      int own = part.values.length;
      place(part.left, part.place.rows(), own, first, nullRow, left);
      place(part.right, part.place.columns(), own, first, nullColumn, right);
      for (int k = 0; k < own; k++) {
        double each = Math.pow(Math.max(1, part.values[0]), 2) / part.values[k];
        for (int i = 0; i < part.left.columns() - own; i++) {
          variance.add(nullRow + i, first + k, each);
        }
        for (int j = 0; j < part.right.columns() - own; j++) {
          variance.add(first + k, nullColumn + j, each);
        }
      }
      first += own;
      nullRow += part.left.columns() - own;
      nullColumn += part.right.columns() - own;
    }
    return new RankSplit(
        left.build().compact(), right.build().compact(), rank, variance.build().compact());
  }

  private static void place(
      Matrix vectors, int[] rows, int rank, int first, int firstNull, SparseMatrix.Builder target) {
    for (int j = 0; j < vectors.columns(); j++) {
      for (int i = 0; i < rows.length; i++) {
        target.add(rows[i], j < rank ? first + j : firstNull + j - rank, vectors.get(i, j));
      }
    }
  }

  private static Part split(Inexact matrix, IndependentBlock block) {
    Matrix value = entries(matrix.value(), block);
    Matrix sizes = entries(matrix.variance(), block);
    if (value.maxAbs() == 0) {
      return new Part(
          block, Matrix.identity(value.rows()), Matrix.identity(value.columns()), new double[0]);
    }
    return Arrays.equals(block.rows(), block.columns())
            && value.sym().equals(value)
            && sizes.equals(Inexact.squared(value))
            && IntStream.range(0, value.rows()).allMatch(i -> value.get(i, i) > 0)
        ? symmetric(value, block)
        : general(value, sizes, block);
  }

  private static Matrix entries(Matrix a, IndependentBlock block) {
    return Matrix.of(
        block.rows().length,
        block.columns().length,
        (i, j) -> a.get(block.rows()[i], block.columns()[j]));
  }

  private static Part symmetric(Matrix value, IndependentBlock block) {
    int n = value.rows();
    double[] units = Vectors.of(n, i -> 1 / Math.sqrt(value.get(i, i)));
    Matrix scaled = value.scaleRows(units).scaleColumns(units).sym();
    Matrix identity = Matrix.identity(n);
    if (Cholesky.of(scaled.plus(-Inexact.ZERO * scaled.norm(), identity)).isPresent()) {
      Matrix vectors = Cholesky.of(scaled).orElseThrow().solveUpper(identity).scaleRows(units);
      return new Part(block, vectors, vectors, Vectors.of(n, i -> 1));
    }
    SymmetricEigen eigen = SymmetricEigen.of(scaled);
    double[] all = eigen.values();
    int[] order =
        IntStream.range(0, n)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -Math.abs(all[i])))
            .mapToInt(i -> i)
            .toArray();
    double[] values = aboveRoundOff(Vectors.of(n, j -> Math.abs(all[order[j]])));
    Matrix right =
        normalised(Matrix.of(n, n, (i, j) -> eigen.vectors().get(i, order[j])), values, units);
    return new Part(
        block,
        right.scaleColumns(Vectors.of(n, j -> j < values.length ? Math.signum(all[order[j]]) : 1)),
        right,
        values);
  }

  private static Part general(Matrix value, Matrix variance, IndependentBlock block) {
    Matrix sizes =
        Matrix.of(value.rows(), value.columns(), (i, j) -> Math.sqrt(variance.get(i, j)));
    double[] rows = {};
    double[] columns = Vectors.of(value.columns(), j -> 1);
    for (int round = 0; round < SCALINGS; round++) {
      rows = Vectors.reciprocals(sizes.scaleColumns(columns).rowNorms());
      columns = Vectors.reciprocals(sizes.scaleRows(rows).transpose().rowNorms());
    }
    Svd svd = Svd.of(value.scaleRows(rows).scaleColumns(columns));
    double[] values = aboveRoundOff(svd.values());
    return new Part(
        block,
        normalised(completed(svd.left()), values, rows),
        normalised(completed(svd.right()), values, columns),
        values);
  }

  /** Of descending singular values, where the round-off of a row has the norm 1. */
  private static double[] aboveRoundOff(double[] values) {
    return Arrays.stream(values)
        .filter(value -> value > Inexact.ZERO * Math.max(1, values[0]))
        .toArray();
  }

  private static Matrix normalised(Matrix vectors, double[] values, double[] units) {
    return vectors
        .scaleColumns(
            Vectors.of(vectors.columns(), j -> j < values.length ? 1 / Math.sqrt(values[j]) : 1))
        .scaleRows(units);
  }

  /** Orthonormal columns, followed by those that make them a square matrix. */
  private static Matrix completed(Matrix vectors) {
    int n = vectors.rows();
    int k = vectors.columns();
    return k == n
        ? vectors
        : Matrix.beside(
            vectors,
            Qr.of(Matrix.beside(vectors, RandomRange.probes(n, n - k))).q().columnRange(k, n));
  }
}
