package org.phdmd.solvers;

import org.phdmd.core.DeclinedException;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.system.Decoupling;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.solvers.data.TrainingData;

/**
 * (ΦᵀEΦ, ΦᵀAΦ, ΦᵀB, CΦ, D): the true system projected on the POD modes of the data. It is
 * intrusive, and so a yardstick. Of a descriptor system it projects the proper part, and keeps the
 * term in s.
 */
public record Pod() implements Solver {
  /** A direction of the modes is left out if its dynamic part is below this share of it. */
  private static final double DEPENDENT = 1e-8;

  @Override
  public Fit fit(TrainingData training) {
    LtiSystem truth =
        training
            .truth()
            .orElseThrow(
                () -> new DeclinedException("pod projects the true model, and there is none here"));
    Decoupling parts = truth.decoupling();
    if (parts.index() == 0 && truth.order() == training.trajectories().get(0).stateCount()) {
      return Fit.of(training.model(training.basis().map(truth::project).orElse(truth)));
    }
    Matrix span = Svd.of(parts.coordinates(training.directionsInTruth())).cut(DEPENDENT).left();
    return Fit.of(parts.projected(span).withImproper(parts.improper()));
  }
}
