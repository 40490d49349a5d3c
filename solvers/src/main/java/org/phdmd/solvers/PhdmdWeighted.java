package org.phdmd.solvers;

import org.phdmd.core.options.Inline;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.TrainingData;

/**
 * min ‖Tᵀ(Z − (𝒥 − ℛ)T)‖ in closed form, completed so that it also fits the rows of Z outside the
 * range of T.
 *
 * <p>Morandin, Nicodemus, Unger, SIAM J. Sci. Comput. 45(4), 2023, sections 3.3 and 3.4.
 */
public record PhdmdWeighted(@Inline DataOptions data) implements Solver, Tunable {

  public PhdmdWeighted() {
    this(new DataOptions());
  }

  @Override
  public PhdmdWeighted withData(DataOptions options) {
    return new PhdmdWeighted(options);
  }

  @Override
  public Fit fit(TrainingData training) {
    PassiveFit setup = PassiveFit.of(training, data, 0);
    return setup.finish(setup.problem.weighted());
  }

  @Override
  public boolean needsHamiltonian() {
    return true;
  }
}
