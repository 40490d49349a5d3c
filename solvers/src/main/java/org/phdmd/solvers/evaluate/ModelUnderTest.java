package org.phdmd.solvers.evaluate;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.NotApi;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.cache.Memo;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.simulation.Start;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.PortHamiltonianForm;
import org.phdmd.core.system.QuadraticEnergy;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.SelfAssessment;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.Experiment;

/**
 * What a {@link Metric} is given: a fitted model, its data, and the analyses that all metrics
 * share.
 */
public final class ModelUnderTest {
  private final Experiment experiment;
  private final Fit fit;
  private final Analysis analysis;
  private final @Nullable TrueSystem truth;
  private final List<ScoringData> references;
  private final int points;
  private final Memo<Sampling, Simulator> simulators = new Memo<>();
  private final Map<String, Playback> playbacks = new ConcurrentHashMap<>();

  private volatile Optional<Uncertainty> uncertainty;

  ModelUnderTest(
      Experiment experiment,
      Fit fit,
      @Nullable TrueSystem truth,
      List<ScoringData> references,
      int points) {
    this.experiment = experiment;
    this.fit = fit;
    uncertainty = fit.uncertainty();
    this.truth = truth;
    this.references = references;
    this.points = points;
    analysis = Analysis.of(fit.model().system());
  }

  /** What the model was fitted to. */
  public Experiment experiment() {
    return experiment;
  }

  public Fit fit() {
    return fit;
  }

  public Model model() {
    return fit.model();
  }

  /** Of the model's system. */
  public Analysis analysis() {
    return analysis;
  }

  /** Of the true system, if it is known. */
  public Optional<Analysis> truth() {
    return trueSystem().map(TrueSystem::analysis);
  }

  /**
   * The data that took no part in fitting, in the units of the training data. They may lack the
   * states.
   */
  public Optional<Dataset> validation() {
    return references.stream()
        .filter(each -> !each.isTraining())
        .map(ScoringData::data)
        .findFirst();
  }

  /**
   * What was predicted of the scored signals, if those data keep it and the model could be
   * simulated.
   */
  @NotApi
  public Optional<Matrix> predictions(ScoringData reference) {
    return playback(reference)
        .filter(run -> reference.keepsPredictions())
        .map(Playback::predictions);
  }

  /** That of the fit, until the model's trust has been judged. */
  @NotApi
  public Optional<Uncertainty> uncertainty() {
    return uncertainty;
  }

  /**
   * For a model that differs from the other by a term in s at most. The bands of the response do
   * not hold with such a term, and are then left out.
   */
  @NotApi
  public void shareUncertaintyOf(ModelUnderTest other) {
    uncertainty =
        other.uncertainty.map(
            own ->
                analysis.improper().maxAbs() == 0
                    ? own
                    : new Uncertainty(own.h2Error(), own.horizonError(), own.poles(), List.of()));
  }

  void assessed(Optional<Uncertainty> found) {
    uncertainty = found;
  }

  Optional<TrueSystem> trueSystem() {
    return Optional.ofNullable(truth);
  }

  /** The training data, then any test data. */
  List<ScoringData> references() {
    return references;
  }

  Optional<Playback> playback(ScoringData reference) {
    return Optional.ofNullable(playbacks.get(reference.name()));
  }

  private Sampling sampling(ScoringData reference) {
    ScoringData.Replay replay = reference.replay();
    return replay == null ? model().sampling() : replay.sampling();
  }

  Simulator simulator(ScoringData reference) {
    Sampling sampling = sampling(reference);
    return simulators.get(sampling, () -> new Simulator(model().withSampling(sampling)));
  }

  /** Where data that lack the model's states are to begin, if that was said or chosen. */
  Optional<Start> start(ScoringData reference) {
    return fit.assessment()
        .filter(own -> reference.isTraining())
        .flatMap(SelfAssessment::start)
        .or(experiment.conditions()::start);
  }

  Playback play(ScoringData reference) {
    return playbacks.computeIfAbsent(
        reference.name(),
        name ->
            new Playback(
                reference,
                model(),
                simulator(reference),
                start(reference),
                balanced(reference),
                points));
  }

  /**
   * The energy whose balance is followed, which is done on the last of the data, and only where the
   * samples of the ports tell the power.
   */
  private @Nullable QuadraticEnergy balanced(ScoringData reference) {
    LtiSystem system = model().system();
    if (points == 0
        || (reference.isTraining() && references.size() > 1)
        || system.inputCount() != system.outputCount()
        || model().delay() > 0
        || model().outputForm() != OutputForm.DIRECT
        || model().surroundings().onStates().columns() > 0
        || sampling(reference) == Sampling.HELD) {
      return null;
    }
    if (system instanceof PortHamiltonianForm port) {
      return port.hamiltonian();
    }
    return experiment.kind() != DataKind.STATES
        ? null
        : experiment
            .trainingData()
            .hamiltonian()
            .filter(h -> h.size() == system.order())
            .orElse(null);
  }
}
