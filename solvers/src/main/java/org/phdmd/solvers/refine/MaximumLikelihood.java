package org.phdmd.solvers.refine;

import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.NotApi;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.ModelClass;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.internal.likelihood.Estimate;
import org.phdmd.solvers.internal.likelihood.GaussNewton;
import org.phdmd.solvers.internal.likelihood.Measurements;
import org.phdmd.solvers.internal.likelihood.NoiseModel;
import org.phdmd.solvers.internal.likelihood.Optimum;
import org.phdmd.solvers.internal.likelihood.PassiveSearch;
import org.phdmd.solvers.internal.likelihood.Stretch;

/**
 * The model that is most likely if the inputs are exact and each measured signal has white Gaussian
 * noise of its own: it minimises Σ log ‖measured − simulated‖² over the states, outputs and
 * sensors. A trajectory starts anew after a gap. The noise, each trajectory's initial state and the
 * surroundings are estimated with it.
 *
 * <p>The search is local, from the given fit. A port-Hamiltonian model stays in its {@link
 * ModelClass}, and any other is free. The result has an {@link Uncertainty}. docs/methods.md has
 * the method.
 */
public record MaximumLikelihood() implements Refiner {
  /** The largest order that is refined, since a step costs O(n⁶), and O(n⁴) for each sample. */
  public static final int LARGEST_ORDER = 40;

  private static final int MOST_STEPS = 60;

  /** About how many matrices with a row and a column for each unknown the search holds at once. */
  private static final double MATRICES = 12;

  /** Why a model of that order cannot be refined on these data; empty if it can. */
  @NotApi
  public static Optional<Diagnostic> obstacle(int order, Dataset data) {
    if (data.stateCount() == 0) {
      return Optional.of(Diagnostic.of("not-refined", "refinement needs measured states"));
    }
    if (order > LARGEST_ORDER) {
      return Optional.of(
          Diagnostic.of(
              "not-refined",
              "models are refined up to order "
                  + LARGEST_ORDER
                  + ", and this one has order "
                  + order
                  + "; reduce it with ",
              Setting.of("order")));
    }
    double unknowns =
        (order + data.inputCount() + data.disturbanceCount() + 1.0)
            * (1.5 * order + data.outputCount() + data.sensorCount());
    double bytes =
        (MATRICES * unknowns + 2.0 * order * data.trajectories().size()) * unknowns * Double.BYTES;
    return bytes <= Memory.limit() / 2.0
        ? Optional.empty()
        : Optional.of(
            Diagnostic.of(
                "not-refined",
                "refining order "
                    + order
                    + " needs a heap of about "
                    + Words.bytes(2 * bytes)
                    + "; raise it with ",
                Setting.HEAP));
  }

  @Override
  public Fit refine(Experiment experiment, Fit start, DoubleConsumer progress) {
    Model model = start.model();
    if (model.system().isDiscrete()) {
      throw new DeclinedException(
          Diagnostic.of("not-refined", "only models in continuous time are refined"));
    }
    obstacle(model.system().order(), experiment.data())
        .ifPresent(
            reason -> {
              throw new DeclinedException(reason);
            });
    Measurements data =
        new Measurements(
            Stretch.between(experiment.data().trajectories()).stream()
                .map(Stretch::samples)
                .toList(),
            model::reduce,
            model.delay());
    Estimate first = Estimate.of(model, data);
    NoiseModel before =
        NoiseModel.of(first, data)
            .orElseThrow(
                () ->
                    new DeclinedException(
                        Diagnostic.of(
                            "not-refined",
                            "the fit is unstable, and its simulation overflows, so it cannot be"
                                + " refined")));
    Optimum optimum = search(experiment, first, before, start.modelClass(), data, progress);
    boolean better = optimum.noise().gainOver(before, 0) > 0;
    Fit fit =
        start
            .refinedTo(
                better ? optimum.estimate().model(start.modelClass()) : model, optimum.converged())
            .withUncertainty(optimum.covariance().uncertainty());
    return optimum.converged()
        ? fit
        : fit.withDiagnostic(
            Diagnostic.of(
                "not-converged",
                "refinement stopped at its cap of "
                    + MOST_STEPS
                    + " steps; the model is more likely than its start, but may not be the most"
                    + " likely"));
  }

  private static Optimum search(
      Experiment experiment,
      Estimate first,
      NoiseModel before,
      ModelClass allowed,
      Measurements data,
      DoubleConsumer progress) {
    Supplier<GaussNewton> fresh = () -> new GaussNewton(data, allowed, MOST_STEPS, progress);
    Supplier<Optimum> direct = () -> fresh.get().from(first, GaussNewton.Start.FAR, false);
    if (!(allowed.learnedEnergy()
        && first.origin().system() instanceof PortHamiltonianSystem port)) {
      return direct.get();
    }
    Optimum free = fresh.get().from(first.freed(), GaussNewton.Start.FAR, false);
    try {
      Optimum passive =
          PassiveSearch.from(
              free.estimate(),
              data,
              experiment.trainingData(),
              port.hamiltonian(),
              allowed,
              MOST_STEPS,
              progress);
      return passive.noise().gainOver(before, 0) > 0 ? passive : direct.get();
    } catch (DeclinedException noEnergyForTheFreeModel) {
      return direct.get();
    }
  }
}
