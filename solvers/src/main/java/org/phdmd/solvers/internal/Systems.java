package org.phdmd.solvers.internal;

import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Surroundings;

/** Forms of a linear system that several methods need. */
public final class Systems {
  private Systems() {}

  /** The system with that E, n×n, whose other matrices are the blocks of [A B; C D]. */
  public static LtiSystem ofBlocks(Matrix e, Matrix all) {
    int n = e.rows();
    Matrix left = all.columnRange(0, n);
    Matrix right = all.columnRange(n, all.columns());
    int end = all.rows();
    return LtiSystem.of(
        e,
        left.rowRange(0, n),
        right.rowRange(0, n),
        left.rowRange(n, end),
        right.rowRange(n, end));
  }

  /** The system whose transfer function is the transpose. */
  public static LtiSystem dual(LtiSystem of) {
    Matrix all = Matrix.blocks(of.a(), of.b(), of.c(), of.d());
    return ofBlocks(of.e().transpose(), all.transpose());
  }

  /** The analysis of the response from the inputs to the states. */
  public static Analysis statesOf(LtiSystem of) {
    Matrix none = Matrix.zeros(of.order(), of.inputCount());
    return Analysis.of(LtiSystem.of(of.e(), of.a(), of.b(), Matrix.identity(of.order()), none));
  }

  /** ẋ = A x + B [u; v] without outputs, where u has m entries and v is the surroundings' drive. */
  public static Model withoutOutputs(Matrix a, Matrix b, int m, boolean offsets) {
    int all = b.columns();
    Matrix none = Matrix.zeros(0, a.rows() + all);
    return Model.of(
            LtiSystem.of(a, b.columnRange(0, m), Matrix.zeros(0, a.rows()), Matrix.zeros(0, m)))
        .withSurroundings(
            Surroundings.of(b.columnRange(m, all), Matrix.zeros(0, all - m), none, offsets));
  }
}
