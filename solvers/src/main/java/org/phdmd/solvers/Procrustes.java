package org.phdmd.solvers;

import org.phdmd.core.ComputationException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.data.CompressedData;
import org.phdmd.solvers.internal.passive.Admm;
import org.phdmd.solvers.internal.passive.DissipationObjective;
import org.phdmd.solvers.internal.passive.ReducedProblem;

/**
 * The two constrained least-squares problems that pHDMD is made of. Z and T are both n×k, and the
 * result is n×n.
 */
public final class Procrustes {
  private static final double GAP = 1e-14;
  private static final int MOST_STEPS = 20_000;

  private Procrustes() {}

  /** The J = −Jᵀ of least norm that minimises ‖Z − J T‖. Deng, Hu, Zhang, 2003. */
  public static Matrix skew(Matrix z, Matrix t) {
    ReducedProblem problem = ReducedProblem.of(CompressedData.of(t, z));
    int r = problem.rank();
    return problem
        .assemble(
            new ReducedProblem.Solution(problem.bestSkew(Matrix.zeros(r, r)), Matrix.zeros(r, 0)),
            0)
        .structure();
  }

  /**
   * The R ⪰ 0 that minimises ‖Z − R T‖. T must have full row rank, for otherwise there may be no
   * minimiser.
   *
   * @throws ComputationException if the iteration does not converge
   */
  public static Matrix semidefinite(Matrix z, Matrix t) {
    ReducedProblem problem = ReducedProblem.of(CompressedData.of(t, z.times(-1)));
    Require.that(
        problem.rank() == t.rows(),
        "T must have full row rank, but has rank " + problem.rank() + " of " + t.rows());
    Admm.Result result =
        new Admm(problem, DissipationObjective.withoutSkew(problem)).run(GAP, MOST_STEPS);
    if (!result.converged()) {
      throw new ComputationException(
          String.format(
              "the PSD Procrustes problem kept a relative gap of %s after %s steps",
              Words.number(result.gap()), MOST_STEPS));
    }
    return problem.assemble(result.solution(), 0).dissipation();
  }
}
