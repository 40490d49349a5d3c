package org.phdmd.solvers;

import org.phdmd.core.DeclinedException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Samples;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.options.Description;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.data.CompressedData;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.TrainingData;
import org.phdmd.solvers.internal.Best;

/**
 * min Σ ‖xₖ₊₁ − A xₖ − B uₖ‖² + ‖yₖ − C xₖ − D uₖ‖²: input-output dynamic mode decomposition, which
 * gives a discrete-time model. Proctor, Brunton, Kutz, 2016.
 */
public record Dmd(
    @Description("singular values of the data below this share of the largest count as zero")
        double rankTolerance)
    implements Solver {
  public Dmd {
    Require.fraction("rank-tolerance", rankTolerance);
  }

  public Dmd() {
    this(new DataOptions().rankTolerance());
  }

  @Override
  public Fit fit(TrainingData training) {
    CompressedData problem = training.compressShifted(rankTolerance);
    double step = Best.longest(training.trajectories()).steps().mean();
    for (Samples samples : training.trajectories()) {
      if (!samples.steps().matches(step)) {
        throw new DeclinedException(
            "dmd needs one constant step, but the data have "
                + samples.steps()
                + (samples.steps().isEven() ? " and one of " + Words.number(step) : "")
                + "; use oi or phdmd");
      }
    }
    Matrix k = problem.svd().rightDivide(problem.z());
    LtiSystem parts = OperatorInference.unstack(Matrix.identity(training.order()), k);
    return Fit.of(
            training.model(
                LtiSystem.discrete(parts.e(), parts.a(), parts.b(), parts.c(), parts.d(), step)))
        .withSolution(problem, k);
  }
}
