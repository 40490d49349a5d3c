package org.phdmd.solvers.evaluate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.Passivity;
import org.phdmd.core.curves.CaseCurves;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.StageProgress;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.internal.states.Examination;

/**
 * Scores fitted models: what the solver reports, stability and passivity, its metrics, and how far
 * to trust them. Immutable.
 */
public final class Evaluator {
  private static final int DEFAULT_POINTS = 2000;

  private final List<Metric> metrics;
  private final @Nullable Dataset validation;
  private final @Nullable FrequencyData testResponse;
  private final @Nullable TrueSystem truth;
  private final List<ScoringData> references;
  private final int points;

  private Evaluator(
      List<? extends Metric> metrics,
      @Nullable Dataset validation,
      @Nullable FrequencyData testResponse,
      @Nullable TrueSystem truth,
      List<ScoringData> references,
      int points) {
    this.metrics = List.copyOf(metrics);
    this.validation = validation;
    this.testResponse = testResponse;
    this.truth = truth;
    this.references = references;
    this.points = points;
  }

  /** An evaluator with each {@link StandardMetric}. */
  public static Evaluator standard() {
    return of(List.of(StandardMetric.values()));
  }

  public static Evaluator of(List<? extends Metric> metrics) {
    return new Evaluator(metrics, null, null, null, List.of(), DEFAULT_POINTS);
  }

  /** With one more metric. */
  public Evaluator with(Metric metric) {
    List<Metric> all = Stream.concat(metrics.stream(), Stream.of(metric)).toList();
    return new Evaluator(all, validation, testResponse, truth, references, points);
  }

  /**
   * With further data, which fill the test columns. They are converted to the units of the training
   * data.
   */
  public Evaluator withValidation(Dataset data) {
    return new Evaluator(metrics, data, testResponse, truth, references, points);
  }

  /** With a further frequency response, which fills test_rms_error. */
  public Evaluator withValidation(FrequencyData response) {
    return new Evaluator(metrics, validation, response, truth, references, points);
  }

  /**
   * For a study, whose cases share the true system and the data to score on.
   *
   * @param data the training data before noise, then any test data
   * @param curvePoints how many points a curve keeps; 0 if none are wanted
   */
  @NotApi
  public Evaluator sharing(@Nullable TrueSystem system, List<ScoringData> data, int curvePoints) {
    return new Evaluator(metrics, null, testResponse, system, data, curvePoints);
  }

  /** The scores and diagnostics of a model that was fitted to the experiment. */
  public Scores score(Experiment experiment, Fit fit) {
    List<Scores> parts = new ArrayList<>();
    ModelUnderTest subject = subject(experiment, references(experiment), fit);
    measure(subject, parts::add);
    Scores measured = parts.stream().reduce(Scores.none(), Scores::with);
    return assess(subject, measured, new Examination(experiment), 0, StageProgress.NONE);
  }

  /**
   * The data to score on: the training data, then any test data.
   *
   * @throws InvalidInputException if the validation data do not have the experiment's signals
   */
  @NotApi
  public List<ScoringData> references(Experiment experiment) {
    if (!references.isEmpty()) {
      return references;
    }
    if (experiment.kind() == DataKind.FREQUENCIES) {
      return Stream.ofNullable(validation).map(data -> ScoringData.measured(false, data)).toList();
    }
    ScoringData training = ScoringData.measured(true, experiment.data());
    return validation == null
        ? List.of(training)
        : List.of(training, ScoringData.measured(false, validation.like(experiment.data())));
  }

  @NotApi
  public ModelUnderTest subject(Experiment experiment, List<ScoringData> data, Fit fit) {
    return new ModelUnderTest(
        experiment,
        fit,
        truth != null ? truth : experiment.truth().map(TrueSystem::new).orElse(null),
        data,
        points);
  }

  /** Hands over the scores as they are found, so that a failure does not lose the earlier ones. */
  @NotApi
  public void measure(ModelUnderTest subject, Consumer<Scores> found) {
    found.accept(reported(subject.fit()));
    found.accept(structure(subject.analysis()));
    found.accept(responseErrors(subject));
    metrics.forEach(metric -> found.accept(metric.measure(subject)));
  }

  /**
   * Adds the trust to what was measured. Without an examination, no causes are tested. The scores
   * may be those of a model at that relative H2 distance from the subject.
   */
  @NotApi
  public Scores assess(
      ModelUnderTest subject,
      Scores measured,
      @Nullable Examination examination,
      double distance,
      StageProgress progress) {
    Examination ofSamples =
        subject.experiment().kind() == DataKind.FREQUENCIES ? null : examination;
    Scores judged =
        new Assessment(subject, ofSamples, progress).addTo(measured, examination != null, distance);
    return subject.model().surroundings().isEmpty()
        ? judged
        : judged.with(SurroundingsNotes.of(subject.model(), subject.experiment().data()));
  }

  private Scores responseErrors(ModelUnderTest subject) {
    Experiment experiment = subject.experiment();
    Scores scores =
        experiment.kind() == DataKind.FREQUENCIES
            ? Scores.of(Column.RMS_ERROR, experiment.frequencyData().rmsError(subject.model()))
            : Scores.none();
    if (testResponse == null) {
      return scores;
    }
    FrequencyData test = experiment.conditions().applyTo(testResponse);
    return scores
        .with(Column.TEST_RMS_ERROR, test.rmsError(subject.model()))
        .with(testResponse.diagnostics());
  }

  private static Scores reported(Fit fit) {
    Scores scores =
        Scores.of(Column.ORDER, fit.model().system().decoupling().proper().order())
            .with(Column.RESIDUAL, fit.residual())
            .with(Column.WEIGHTED_RESIDUAL, fit.weightedResidual())
            .with(Column.GAP, fit.gap())
            .with(fit.ownDiagnostics());
    if (fit.data().isPresent()) {
      scores = scores.with(Column.RANK, fit.data().get().rank());
    }
    if (fit.iterations().isPresent()) {
      scores = scores.with(Column.ITERATIONS, fit.iterations().getAsInt());
    }
    return fit.converged().isPresent()
        ? scores.with(Column.CONVERGED, fit.converged().get())
        : scores;
  }

  private static Scores structure(Analysis analysis) {
    Scores scores =
        Scores.of(Column.UNSTABLE_POLES, analysis.unstablePoles())
            .with(Column.STABLE, analysis.isStable());
    Passivity passivity = analysis.passivity();
    return passivity
        .verdict()
        .map(passive -> scores.with(Column.PASSIVE, passive))
        .orElseGet(() -> scores.with(Diagnostic.of("undecided", passivity.reason())))
        .with(
            analysis.stabilityWarning().map(text -> Diagnostic.of("unbounded", text)).stream()
                .toList());
  }

  /**
   * The curves of models that this evaluator has measured, on the same data.
   *
   * @param solvers the labels of all solvers of the case, also of those that gave no model
   */
  @NotApi
  public CaseCurves curves(List<String> solvers, Map<String, ModelUnderTest> subjects) {
    return new CurveCollector(
            points,
            metrics.contains(StandardMetric.TRAJECTORY),
            metrics.contains(StandardMetric.H2) || metrics.contains(StandardMetric.HINF))
        .collect(solvers, subjects);
  }
}
