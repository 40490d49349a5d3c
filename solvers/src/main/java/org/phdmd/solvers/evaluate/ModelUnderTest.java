package org.phdmd.solvers.evaluate;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.NotApi;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.cache.Memo;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.simulation.Start;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.PortHamiltonianForm;
import org.phdmd.core.system.QuadraticEnergy;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.internal.selection.Choices;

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
  private volatile Optional<FrequencyBand> band = Optional.empty();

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

  /** The poles, norms and frequency response of the model. */
  public Analysis analysis() {
    return analysis;
  }

  /** The analysis of the true system, if that is known. */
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

  /** The predictions of the scored signals, if they were kept and the model could be simulated. */
  @NotApi
  public Optional<Matrix> predictions(ScoringData reference) {
    return playback(reference)
        .filter(run -> reference.keepsPredictions())
        .map(Playback::predictions);
  }

  /** The uncertainty that the judge found, or until then that of the fit. */
  @NotApi
  public Optional<Uncertainty> uncertainty() {
    return uncertainty;
  }

  /**
   * Takes the uncertainty of a model that differs from this one at most by a term in s. The bands
   * of the response do not hold with such a term, and are then left out.
   */
  @NotApi
  public void shareUncertaintyOf(ModelUnderTest other) {
    band = other.band;
    uncertainty =
        other.uncertainty.map(
            own ->
                analysis.improper().maxAbs() == 0
                    ? own
                    : new Uncertainty(own.h2Error(), own.horizonError(), own.poles(), List.of()));
  }

  /** The frequencies that the data cover; empty until the model has been judged. */
  @NotApi
  public Optional<FrequencyBand> band() {
    return band;
  }

  void assessed(Optional<Uncertainty> found, Optional<FrequencyBand> covered) {
    band = covered;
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
    return fit.choices()
        .filter(own -> reference.isTraining())
        .flatMap(Choices::start)
        .or(experiment.conditions()::start);
  }

  Playback play(ScoringData reference) {
    Simulator simulator = simulator(reference);
    return playbacks.computeIfAbsent(
        reference.name(),
        name ->
            new Playback(
                reference, model(), simulator, start(reference), balanced(reference), points));
  }

  /** The energy whose balance is drawn, on the last data set; null if the power is not known. */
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
    Optional<Hamiltonian> given =
        experiment.kind() == DataKind.STATES
            ? experiment.trainingData().hamiltonian()
            : Optional.empty();
    return given.filter(h -> h.size() == system.order()).orElse(null);
  }
}
