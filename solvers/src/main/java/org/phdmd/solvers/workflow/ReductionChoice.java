package org.phdmd.solvers.workflow;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.linalg.RandomRange;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;

/**
 * Tries the other ways to reach a given order, with the options that tuning chose for plain POD.
 * Those modes depend on the units of the states, and keep the states that are large, not those that
 * the ports see. All models have the same order, so the simulation of the training outputs can
 * decide.
 */
final class ReductionChoice {
  /** The optimal reduction starts from a fit of up to so many times the order. */
  private static final int HIGH_ORDER = 3;

  /**
   * The modes in the energy are taken if they lower the error by this factor, and the optimal
   * reduction, which is not refined, if by the second.
   */
  private static final double ENERGY_GAIN = 1.01;

  private static final double OPTIMAL_GAIN = 1.2;

  /**
   * One way, with its result.
   *
   * @param experiment as it was fitted
   * @param reduced present if the fit had a higher order
   */
  record Route(
      OrderReduction how,
      Experiment experiment,
      Fit fit,
      boolean refined,
      Optional<Finishing.Finished> reduced) {}

  /** A fit, and whether refinement went through. */
  record Refitted(Fit fit, boolean refined) {}

  private ReductionChoice() {}

  /**
   * Empty if plain POD stays.
   *
   * @param refitting fits and refines as was done for the plain fit
   * @param optimal reduces to the order; null if the result has to be a refined one
   */
  static Optional<Route> better(
      Experiment experiment,
      Fit plain,
      Estimator estimator,
      Function<Experiment, Refitted> refitting,
      @Nullable Finishing optimal,
      ToDoubleFunction<Fit> error) {
    Optional<Route> best = Optional.empty();
    double least = error.applyAsDouble(plain);
    Experiment weighted =
        experiment.hamiltonian().filter(energy -> !isScalar(energy)).isPresent()
            ? experiment.inEnergyModes()
            : experiment;
    try {
      if (weighted != experiment) {
        Refitted other = refitting.apply(weighted);
        double own = error.applyAsDouble(other.fit);
        if (ENERGY_GAIN * own < least) {
          least = own;
          best =
              Optional.of(
                  new Route(
                      OrderReduction.ENERGY, weighted, other.fit, other.refined, Optional.empty()));
        }
      }
      int order = plain.model().system().order();
      int high =
          Math.min(
              Math.min(HIGH_ORDER * order, estimator.largestOrder()),
              experiment.withOrder(Order.AUTO).trainingData().order());
      if (optimal == null
          || high <= order
          || !(plain.model().system() instanceof PortHamiltonianSystem)) {
        return best;
      }
      Experiment larger = weighted.withOrder(Order.of(high));
      Fit fit = estimator.estimate(larger);
      double enough = least / OPTIMAL_GAIN;
      Optional<Finishing.Finished> reduced =
          error.applyAsDouble(fit) < enough
              ? optimal.apply(fit).filter(small -> error.applyAsDouble(small.fit()) < enough)
              : Optional.empty();
      return reduced.isPresent()
          ? Optional.of(new Route(OrderReduction.OPTIMAL, larger, fit, false, reduced))
          : best;
    } catch (DeclinedException | ComputationException noAlternative) {
      return best;
    }
  }

  /** Whether H is a multiple of the identity, so that its modes are the plain ones. */
  private static boolean isScalar(Hamiltonian energy) {
    Matrix probe = RandomRange.probes(energy.size(), 1);
    Matrix image = energy.times(probe);
    return image.plus(-image.dot(probe) / probe.dot(probe), probe).norm()
        <= Math.sqrt(Vectors.EPSILON) * image.norm();
  }
}
