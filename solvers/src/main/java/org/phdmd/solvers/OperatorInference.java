package org.phdmd.solvers;

import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.options.Inline;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.solvers.data.CompressedData;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.TrainingData;

/**
 * min ‖Z − K T‖ over all K, on the same data as pHDMD and with E = H (or I, if there is no H). The
 * model need not be stable or passive. Peherstorfer and Willcox, 2016.
 */
public record OperatorInference(@Inline DataOptions data) implements Solver, Tunable {
  public OperatorInference() {
    this(new DataOptions());
  }

  @Override
  public OperatorInference withData(DataOptions options) {
    return new OperatorInference(options);
  }

  @Override
  public Fit fit(TrainingData training) {
    CompressedData problem = training.compress(data);
    Matrix k = problem.svd().rightDivide(problem.z());
    Matrix e =
        training
            .hamiltonian()
            .map(Hamiltonian::matrix)
            .orElseGet(() -> Matrix.identity(training.order()));
    return Fit.of(training.model(unstack(e, problem.unscale(k))).withSampling(data.sampling()))
        .withSolution(problem, k);
  }

  /** From K = [A B; −C −D]. */
  static LtiSystem unstack(Matrix e, Matrix k) {
    int n = e.rows();
    return LtiSystem.of(
        e,
        k.block(0, n, 0, n),
        k.block(0, n, n, k.columns()),
        k.block(n, k.rows(), 0, n).times(-1),
        k.block(n, k.rows(), n, k.columns()).times(-1));
  }
}
