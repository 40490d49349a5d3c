package org.phdmd.solvers;

import org.phdmd.core.Diagnostic;
import org.phdmd.core.checks.Require;
import org.phdmd.core.options.Description;
import org.phdmd.core.options.Inline;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.data.CompressedData;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.TrainingData;
import org.phdmd.solvers.internal.energy.LearnedEnergy;
import org.phdmd.solvers.internal.passive.Admm;
import org.phdmd.solvers.internal.passive.DissipationObjective;

/**
 * The true minimiser of ‖Z − (𝒥 − ℛ)T‖ over skew 𝒥 and positive semidefinite ℛ, with a duality
 * gap that proves it.
 *
 * <p>The problem is that of Morandin, Nicodemus, Unger, SIAM J. Sci. Comput. 45(4), 2023;
 * docs/methods.md derives the method.
 */
public record Phdmd(
    @Inline DataOptions data,
    @Description("stop when the duality gap, relative to f squared, is at most this")
        double tolerance,
    @Description(
            "the limit on the iterations; if it is reached, the best passive model so far is"
                + " returned")
        int maxIterations,
    @Description("free fits a direct feedthrough, and none sets S = N = P = 0") Freedom feedthrough,
    @Description("free fits the losses, and none gives a lossless model") Freedom dissipation,
    @Description("the energy: given with the data, learned from them, or the identity")
        Energy hamiltonian)
    implements Solver, Tunable {
  /** The largest order at which H can be learned, since a step of the search costs O(n⁶). */
  public static final int LARGEST_LEARNED_ORDER = LearnedEnergy.LARGEST_ORDER;

  /** Whether a part of the model is fitted or held at zero. */
  public enum Freedom {
    FREE,
    NONE
  }

  /** Where H comes from. */
  public enum Energy {
    GIVEN,
    LEARN,
    IDENTITY
  }

  public Phdmd {
    Require.fraction("tolerance", tolerance);
    Require.atLeast("max-iterations", maxIterations, 1);
  }

  public Phdmd() {
    this(new DataOptions(), 1e-10, 5000, Freedom.FREE, Freedom.FREE, Energy.GIVEN);
  }

  @Override
  public Phdmd withData(DataOptions options) {
    return new Phdmd(options, tolerance, maxIterations, feedthrough, dissipation, hamiltonian);
  }

  public Phdmd withStop(double gap, int cap) {
    return new Phdmd(data, gap, cap, feedthrough, dissipation, hamiltonian);
  }

  public Phdmd withoutFeedthrough() {
    return new Phdmd(data, tolerance, maxIterations, Freedom.NONE, dissipation, hamiltonian);
  }

  public Phdmd withoutDissipation() {
    return new Phdmd(data, tolerance, maxIterations, feedthrough, Freedom.NONE, hamiltonian);
  }

  public Phdmd withHamiltonian(Energy source) {
    return new Phdmd(data, tolerance, maxIterations, feedthrough, dissipation, source);
  }

  @Override
  public boolean needsHamiltonian() {
    return hamiltonian == Energy.GIVEN;
  }

  @Override
  public int largestOrder() {
    return hamiltonian == Energy.LEARN ? LARGEST_LEARNED_ORDER : Integer.MAX_VALUE;
  }

  @Override
  public Fit fit(TrainingData training) {
    int closedPorts = feedthrough == Freedom.NONE ? training.inputCount() : 0;
    if (hamiltonian == Energy.GIVEN) {
      return solve(PassiveFit.of(training, data, closedPorts));
    }
    PassiveFit.requirePorts(training);
    if (hamiltonian == Energy.IDENTITY) {
      Hamiltonian identity = Hamiltonian.scalar(training.order(), 1);
      return solve(
          new PassiveFit(training, data, identity, training.compress(data, identity), closedPorts));
    }
    LearnedEnergy learned = LearnedEnergy.of(training, data, feedthrough == Freedom.NONE);
    // A learned H is large where the data are weak, and as a weight on the equations it would
    // magnify their noise.
    CompressedData problem =
        data.scaling() == DataOptions.Scaling.NONE
            ? training.compress(data, learned.hamiltonian())
            : training.compressInEfforts(data, learned.hamiltonian());
    Fit fit = solve(new PassiveFit(training, data, learned.hamiltonian(), problem, closedPorts));
    return learned.warning().map(fit::withDiagnostic).orElse(fit);
  }

  private Fit solve(PassiveFit setup) {
    Admm admm = new Admm(setup.problem, DissipationObjective.of(setup.problem, setup.closedPorts));
    Admm.Result result =
        dissipation == Freedom.NONE
            ? admm.withoutDissipation()
            : admm.run(tolerance, maxIterations);

    Fit fit =
        setup
            .finish(result.solution())
            .withModelClass(
                new ModelClass(
                    feedthrough == Freedom.FREE,
                    dissipation == Freedom.FREE,
                    hamiltonian == Energy.LEARN))
            .withIterations(setup.iterates(result.history()), result.converged())
            .withGap(result.gap());
    String text =
        String.format(
            "stopped at max-iterations = %s with a relative duality gap of %s; the model is"
                + " passive, but may not be the best",
            maxIterations, Words.number(result.gap(), 2));
    return result.converged() ? fit : fit.withDiagnostic(Diagnostic.of("not-converged", text));
  }
}
