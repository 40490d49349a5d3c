package org.phdmd.solvers;

import org.phdmd.core.Diagnostic;
import org.phdmd.core.checks.Require;
import org.phdmd.core.options.Description;
import org.phdmd.core.options.Inline;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.TrainingData;
import org.phdmd.solvers.internal.passive.FastGradient;

/**
 * min ‖Z − (𝒥 − ℛ)T‖ by the paper's Algorithm 1, started from the weighted closed form. Its rate
 * depends on the condition of T, so on noisy data it stalls above the minimum that {@link Phdmd}
 * finds.
 *
 * <p>Morandin, Nicodemus, Unger, SIAM J. Sci. Comput. 45(4), 2023, section 3.2.
 */
public record PhdmdFgm(
    @Inline DataOptions data,
    @Description("stop when the relative changes of J and R add up to at most this")
        double tolerance,
    @Description("the limit on the iterations") int maxIterations,
    @Description("the first momentum parameter, between 0 and 1") double alpha)
    implements Solver, Tunable {
  public PhdmdFgm {
    Require.atLeast("tolerance", tolerance, 0);
    Require.atLeast("max-iterations", maxIterations, 0);
    Require.option(
        alpha > 0 && alpha < 1, "alpha", "must be between 0 and 1, but is " + Words.number(alpha));
  }

  public PhdmdFgm() {
    this(new DataOptions(), 1e-10, 1000, 0.1);
  }

  @Override
  public PhdmdFgm withData(DataOptions options) {
    return new PhdmdFgm(options, tolerance, maxIterations, alpha);
  }

  public PhdmdFgm withMaxIterations(int cap) {
    return new PhdmdFgm(data, tolerance, cap, alpha);
  }

  @Override
  public Fit fit(TrainingData training) {
    PassiveFit setup = PassiveFit.of(training, data, 0);
    FastGradient.Result result =
        new FastGradient(setup.problem)
            .run(setup.problem.weighted(), alpha, tolerance, maxIterations);
    Fit fit =
        setup
            .finish(result.solution())
            .withIterations(setup.iterates(result.history()), result.converged());
    String text =
        String.format(
            "stopped at max-iterations = %s before the changes fell to %s",
            maxIterations, Words.number(tolerance));
    return result.converged() ? fit : fit.withDiagnostic(Diagnostic.of("not-converged", text));
  }

  @Override
  public boolean needsHamiltonian() {
    return true;
  }
}
