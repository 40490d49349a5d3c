package org.phdmd.solvers.transform;

import org.phdmd.core.DeclinedException;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.Pod;
import org.phdmd.solvers.Solver;
import org.phdmd.solvers.data.TrainingData;

/**
 * The ways to reduce a model. As a {@link Solver}, each reduces the true system, and so is a
 * yardstick like {@link Pod}.
 */
public enum ReductionMethod implements Solver {
  /**
   * The passive model with the least H2 error that a local search from several of the others finds.
   * The original need not be passive.
   */
  OPTIMAL,

  /** Positive-real balanced truncation (Desai and Pal, 1984). */
  PRBT,

  /**
   * Interpolation that keeps the port-Hamiltonian form (Gugercin, Polyuga, Beattie and van der
   * Schaft, 2012).
   */
  PH_IRKA,

  /** IRKA on the spectral factor of least phase (Breiten and Unger, Automatica 142, 2022). */
  SPECTRAL_FACTOR,

  /** Balanced truncation (Moore, 1981), which is stable and need not be passive. */
  BT,

  /**
   * The iterative rational Krylov algorithm (Gugercin, Antoulas and Beattie, 2008), which need not
   * be passive.
   */
  IRKA;

  @Override
  public Fit fit(TrainingData training) {
    String text = OptionTree.nameOf(this) + " reduces the true model, and there is none here";
    LtiSystem truth = training.truth().orElseThrow(() -> new DeclinedException(text));
    Approximation reduced =
        training
            .shared(truth, Reduction.class, () -> Reduction.of(Model.of(truth)))
            .to(training.order(), this);
    return Fit.of(reduced.model()).followedBy(reduced.model(), reduced.diagnostics());
  }
}
