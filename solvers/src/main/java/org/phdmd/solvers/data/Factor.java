package org.phdmd.solvers.data;

import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.phdmd.core.data.Samples;
import org.phdmd.core.internal.Require;
import org.phdmd.core.internal.Vectors;
import org.phdmd.core.internal.linalg.BlockQr;
import org.phdmd.core.matrix.Matrix;

/**
 * The triangular factor of the columns (x̂, û, ẋ, ŷ). It holds no H and no basis, since both act
 * from the left, so one factor serves every energy, order and scaling.
 *
 * @param spanned the columns of the factor in which T is not zero
 * @param rest the others
 */
record Factor(Scheme.Block spanned, Scheme.Block rest) {
  /** For states that {@code project} maps to {@code n} coordinates. */
  static Factor of(
      List<Samples> trajectories, Scheme scheme, int n, UnaryOperator<Matrix> project) {
    int m = trajectories.get(0).inputCount();
    int height = 2 * n + m + trajectories.get(0).outputCount();
    BlockQr qr = new BlockQr(height);
    scheme.forEach(
        trajectories,
        project,
        block ->
            qr.add(
                Matrix.above(
                    block.states(), block.inputs(), block.derivatives(), block.outputs())));
    Matrix l = qr.factor();
    Scheme.Block all =
        new Scheme.Block(
            l.rowRange(0, n),
            l.rowRange(n, n + m),
            l.rowRange(n + m, 2 * n + m),
            l.rowRange(2 * n + m, height));
    return new Factor(
        all.map(part -> part.columnRange(0, n + m)),
        all.map(part -> part.columnRange(n + m, height)));
  }

  /**
   * With states mapped by {@code reduce}, and derivatives by {@code reduce} and then {@code weigh}.
   */
  CompressedData compress(
      UnaryOperator<Matrix> reduce,
      UnaryOperator<Matrix> weigh,
      boolean balance,
      double rankTolerance,
      List<String> warnings) {
    Matrix t = Matrix.above(reduce.apply(spanned.states()), spanned.inputs());
    Function<Scheme.Block, Matrix> flows =
        block ->
            Matrix.above(weigh.apply(reduce.apply(block.derivatives())), block.outputs().times(-1));
    Matrix z = flows.apply(spanned);
    Matrix other = flows.apply(rest);
    Require.that(
        t.maxAbs() == 0 || spanned.states().maxAbs() + z.maxAbs() + other.maxAbs() > 0,
        "the states and outputs are all zero, so there is nothing to fit");
    double[] scales = new double[0];
    if (balance) {
      double[] efforts = t.rowNorms();
      double[] sizes = Matrix.beside(z, other).rowNorms();
      // Inputs and outputs pair up only if they are equally many.
      int paired = t.rows() == z.rows() ? t.rows() : t.rows() - spanned.inputs().rows();
      double[] d =
          Vectors.of(
              paired,
              i ->
                  efforts[i] == 0 || sizes[i] == 0
                      ? 1
                      : Math.sqrt(sizes[i]) / Math.sqrt(efforts[i]));
      double[] inverse = Vectors.of(z.rows(), i -> i < paired ? 1 / d[i] : 1);
      t = t.scaleRows(Vectors.of(t.rows(), i -> i < paired ? d[i] : 1));
      z = z.scaleRows(inverse);
      other = other.scaleRows(inverse);
      scales = d;
    }
    double weighted =
        t.rows() == z.rows() && t.maxAbs() > 0
            ? t.times(1 / t.norm()).transposeTimes(other).norm()
            : 0;
    return new CompressedData(t, z, other.norm(), weighted, scales, rankTolerance, warnings);
  }
}
