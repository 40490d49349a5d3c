package org.phdmd.solvers;

import org.phdmd.core.DeclinedException;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.solvers.data.TrainingData;

/**
 * (ΦᵀEΦ, ΦᵀAΦ, ΦᵀB, CΦ, D): the true system projected on the POD modes of the data. It is
 * intrusive, and so a yardstick.
 */
public record Pod() implements Solver {
  @Override
  public Fit fit(TrainingData training) {
    LtiSystem truth =
        training
            .truth()
            .orElseThrow(
                () -> new DeclinedException("pod projects the true model, and there is none here"));
    return Fit.of(training.model(training.basis().map(truth::project).orElse(truth)));
  }
}
