package org.phdmd.solvers.refine;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.ModelClass;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.NoiseColour;
import org.phdmd.solvers.data.TrainingData;
import org.phdmd.solvers.internal.Decline;
import org.phdmd.solvers.internal.noise.NoiseScreen;
import org.phdmd.solvers.internal.states.ChannelNoise;
import org.phdmd.solvers.internal.states.Estimate;
import org.phdmd.solvers.internal.states.LikelihoodSearch;
import org.phdmd.solvers.internal.states.Measurements;
import org.phdmd.solvers.internal.states.Optimum;
import org.phdmd.solvers.internal.states.PassiveSearch;
import org.phdmd.solvers.internal.states.StateNoise;
import org.phdmd.solvers.internal.statistics.Segment;

/**
 * The model that is most likely if the inputs are exact and each measured signal has white Gaussian
 * noise of its own: it minimises Σ log ‖measured − simulated‖² over the states, outputs and
 * sensors. A new trajectory starts after a gap. The noise, each trajectory's initial state and the
 * surroundings are estimated with it. If the experiment's conditions ask for a {@link
 * Conditions#withNoiseModel noise model}, the prediction errors take the place of the simulation
 * errors.
 *
 * <p>The search is local, from the given fit. A port-Hamiltonian model stays in its {@link
 * ModelClass}, and any other is unconstrained. The result has an {@link Uncertainty}. docs/trust.md
 * has the method.
 */
public record MaximumLikelihood() implements Refiner {
  /** The largest order that is refined, since a step costs O(n⁶), and O(n⁴) for each sample. */
  public static final int LARGEST_ORDER = LikelihoodSearch.LARGEST_ORDER;

  private static final int MOST_STEPS = 60;

  @Override
  public Fit refine(Experiment experiment, Fit start, DoubleConsumer progress) {
    Model model = start.model();
    if (model.system().isDiscrete()) {
      throw Decline.because("not-refined", "only models in continuous time are refined");
    }
    Optional<Diagnostic> obstacle =
        LikelihoodSearch.obstacle(model.system().order(), experiment.data());
    if (obstacle.isPresent()) {
      throw new DeclinedException(obstacle.get());
    }
    List<Segment> segments = Segment.between(experiment.data().trajectories());
    Measurements data =
        new Measurements(
            segments.stream().map(Segment::samples).toList(), model::reduce, model.delay());
    Estimate first = Estimate.of(model, data);
    String unstable = "the fit is unstable, and its simulation overflows, so it cannot be refined";
    ChannelNoise before =
        ChannelNoise.of(first, data).orElseThrow(() -> Decline.because("not-refined", unstable));
    NoiseColour wanted = NoiseScreen.wanted(experiment.conditions(), NoiseColour.WHITE);
    Optional<Optimum> coloured =
        wanted == NoiseColour.WHITE
            ? Optional.empty()
            : StateNoise.find(model, segments, wanted, progress);
    ModelClass allowed = start.modelClass();
    Optimum optimum =
        coloured
            .map(free -> withNoise(experiment, first, free, allowed, data, progress))
            .orElseGet(() -> search(experiment, first, before, allowed, data, progress));
    Model best = model;
    if (coloured.isPresent()) {
      best = optimum.estimate().model(allowed).withNoise(optimum.prediction().noiseModel());
    } else if (optimum.noise().gainOver(before, 0) > 0) {
      best = optimum.estimate().model(allowed);
    }
    Fit fit = start.refinedTo(best, optimum.converged()).withUncertainty(optimum.uncertainty());
    String text =
        "refinement stopped at its limit of "
            + MOST_STEPS
            + " steps; the model is more likely than its start, but may not be the most likely";
    return optimum.converged() ? fit : fit.withDiagnostic(Diagnostic.of("not-converged", text));
  }

  /** Goes on from the unconstrained model with which the noise model was chosen. */
  private static Optimum withNoise(
      Experiment experiment,
      Estimate first,
      Optimum free,
      ModelClass allowed,
      Measurements white,
      DoubleConsumer progress) {
    Measurements data = white.withNoise(free.prediction());
    LikelihoodSearch search = new LikelihoodSearch(data, allowed, MOST_STEPS, progress);
    if (!(first.origin().system() instanceof PortHamiltonianSystem port)) {
      return search.from(free.estimate(), LikelihoodSearch.Start.NEAR, false);
    }
    try {
      return PassiveSearch.from(
          free.estimate(),
          data,
          experiment.trainingData(),
          port.hamiltonian(),
          allowed,
          MOST_STEPS,
          progress);
    } catch (DeclinedException noEnergyForTheFreeModel) {
      return search.from(first, LikelihoodSearch.Start.NEAR, false);
    }
  }

  private static Optimum search(
      Experiment experiment,
      Estimate first,
      ChannelNoise before,
      ModelClass allowed,
      Measurements data,
      DoubleConsumer progress) {
    Supplier<LikelihoodSearch> fresh =
        () -> new LikelihoodSearch(data, allowed, MOST_STEPS, progress);
    Supplier<Optimum> direct = () -> fresh.get().from(first, LikelihoodSearch.Start.FAR, false);
    if (!(allowed.learnedEnergy()
        && first.origin().system() instanceof PortHamiltonianSystem port)) {
      return direct.get();
    }
    Optimum free = fresh.get().from(first.freed(), LikelihoodSearch.Start.FAR, false);
    try {
      TrainingData training = experiment.trainingData();
      Optimum passive =
          PassiveSearch.from(
              free.estimate(), data, training, port.hamiltonian(), allowed, MOST_STEPS, progress);
      return passive.noise().gainOver(before, 0) > 0 ? passive : direct.get();
    } catch (DeclinedException noEnergyForTheFreeModel) {
      return direct.get();
    }
  }
}
