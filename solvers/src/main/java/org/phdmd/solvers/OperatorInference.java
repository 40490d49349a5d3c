package org.phdmd.solvers;

import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.options.Description;
import org.phdmd.core.options.Inline;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.data.CompressedData;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.TrainingData;
import org.phdmd.solvers.internal.Systems;

/**
 * min ‖Z − K T‖² + λ²‖K‖² over all K, on the same data as pHDMD and with E = H (or I, if there is
 * no H). The model need not be stable or passive. Peherstorfer and Willcox, 2016.
 *
 * @param regularisation λ as a number, or auto; null for none
 */
public record OperatorInference(
    @Inline DataOptions data,
    @Description("the Tikhonov weight λ, or auto for the stable model that simulates the data best")
        @Nullable String regularisation)
    implements Solver, Tunable {
  private static final String AUTO = "auto";

  public OperatorInference {
    Require.option(
        regularisation == null
            || regularisation.equals(AUTO)
            || (regularisation.matches("(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?")
                && Double.isFinite(Double.parseDouble(regularisation))),
        "regularisation",
        "must be auto or a number that is not negative, but is "
            + Words.quote(String.valueOf(regularisation)));
  }

  public OperatorInference(DataOptions data) {
    this(data, null);
  }

  public OperatorInference() {
    this(new DataOptions());
  }

  @Override
  public OperatorInference withData(DataOptions options) {
    return new OperatorInference(options, regularisation);
  }

  @Override
  public Fit fit(TrainingData training) {
    CompressedData problem = training.compress(data);
    if (AUTO.equals(regularisation)) {
      return new TikhonovChoice(training, data, weight -> fit(training, problem, weight))
          .among(problem.svd().values());
    }
    return fit(training, problem, regularisation == null ? 0 : Double.parseDouble(regularisation));
  }

  private Fit fit(TrainingData training, CompressedData problem, double weight) {
    Svd t = problem.svd();
    double[] filter = Vectors.map(t.values(), value -> value / (value * value + weight * weight));
    Matrix k =
        weight == 0
            ? t.rightDivide(problem.z())
            : problem.z().times(t.right()).scaleColumns(filter).timesTranspose(t.left());
    Matrix e =
        training
            .hamiltonian()
            .map(Hamiltonian::matrix)
            .orElseGet(() -> Matrix.identity(training.order()));
    return Fit.of(training.model(unstack(e, problem.unscale(k))).withSampling(data.sampling()))
        .withSolution(problem, k);
  }

  /** The system with that E whose other matrices are the blocks of K = [A B; −C −D]. */
  static LtiSystem unstack(Matrix e, Matrix k) {
    return Systems.ofBlocks(e, k.scaleRows(Vectors.of(k.rows(), i -> i < e.rows() ? 1 : -1)));
  }
}
