package org.phdmd.experiments.internal.study;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.curves.CaseCurves;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;
import org.phdmd.core.runtime.StageLog;
import org.phdmd.core.system.Sampling;
import org.phdmd.experiments.internal.config.Case;
import org.phdmd.experiments.internal.config.SolverEntry;
import org.phdmd.experiments.internal.config.Spellings;
import org.phdmd.experiments.internal.config.Study;
import org.phdmd.experiments.internal.config.StudyKeys;
import org.phdmd.experiments.internal.config.StudySize;
import org.phdmd.experiments.internal.output.OutputFolder;
import org.phdmd.experiments.internal.registry.Catalog.Chosen;
import org.phdmd.models.integrators.Integrator;
import org.phdmd.reports.study.CaseDrawing;
import org.phdmd.reports.table.Row;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.evaluate.Evaluator;
import org.phdmd.solvers.evaluate.IterateErrors;
import org.phdmd.solvers.evaluate.Metric;
import org.phdmd.solvers.evaluate.ModelUnderTest;
import org.phdmd.solvers.evaluate.ScoringData;
import org.phdmd.solvers.evaluate.StandardMetric;
import org.phdmd.solvers.workflow.Pipeline;

/**
 * Runs the pipeline of each solver on one repetition of a case, and writes the models, series and
 * figures.
 */
final class RepetitionRunner {
  /**
   * The samples times the fourth power of the order, over all fits, up to which a study of
   * simulated data is diagnosed unasked. A fit counts as at least of that size.
   */
  private static final double DIAGNOSIS_EFFORT = 1e8;

  private static final double LEAST_SAMPLES = 1000;
  private static final double LEAST_ORDER = 6;

  private final Study study;
  private final SharedWork shared;
  private final OutputFolder folder;
  private final Repetition repetition;
  private final Case owner;

  /** Of all the study's solvers, whose order gives their colours. */
  private final List<String> labels;

  private final List<String> files = new ArrayList<>();
  private final List<Row> rows = new ArrayList<>();
  private final List<Object> iterations = new ArrayList<>();

  /** The models that could be analysed, by their solvers' labels. */
  private final Map<String, ModelUnderTest> subjects = new LinkedHashMap<>();

  RepetitionRunner(
      Study study,
      SharedWork shared,
      OutputFolder folder,
      Repetition repetition,
      List<String> labels) {
    this.labels = labels;
    this.study = study;
    this.shared = shared;
    this.folder = folder;
    this.repetition = repetition;
    owner = repetition.owner();
  }

  RepetitionResult run() {
    try {
      return attempt();
    } catch (OutputFolder.Unusable e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError | LinkageError e) {
      return new RepetitionResult(
          owner.solverLabels().stream()
              .map(label -> row(label, Scores.none(), Optional.of(e)))
              .toList(),
          "",
          List.of(),
          List.of(),
          false);
    }
  }

  private RepetitionResult attempt() {
    int cases = study.cases().size();
    int solvers = owner.solvers().size();
    boolean drawn =
        repetition.isFirst()
            && owner.index()
                    % ((cases + StudySize.MOST_DRAWN_CASES - 1) / StudySize.MOST_DRAWN_CASES)
                == 0;
    boolean series = repetition.isFirst() && study.saves(StudyKeys.Output.SERIES);
    List<Metric> metrics = owner.metrics().stream().map(Chosen::instance).toList();
    boolean predicted = series && metrics.contains(StandardMetric.TRAJECTORY);

    Experiment experiment = shared.experiment(owner, repetition.number());
    List<ScoringData> references =
        shared.references(owner, repetition.number()).stream()
            .map(
                each ->
                    predicted && SeriesFiles.hasRoomForPredictions(each, solvers, cases)
                        ? each.keepingPredictions()
                        : each)
            .toList();
    Evaluator measuring = Evaluator.of(metrics);
    Evaluator evaluator =
        Optional.ofNullable(owner.testing())
            .flatMap(testing -> shared.responses.noisy(owner, testing, repetition.number()))
            .map(measuring::withValidation)
            .orElse(measuring)
            .sharing(
                shared.trueSystem(owner).orElse(null),
                references,
                drawn ? CaseDrawing.points(cases, solvers) : 0);
    owner.solvers().forEach((label, solver) -> identify(label, solver, evaluator, experiment));

    String prefix = "series/" + repetition.folder();
    references.stream()
        .filter(ScoringData::keepsPredictions)
        .forEach(
            each ->
                write(
                    prefix + each.name() + ".csv",
                    out -> SeriesFiles.writePredictions(out, each, subjects)));
    boolean simulated = series && owner.training().isSimulated();
    boolean withData = simulated && SeriesFiles.hasRoomForData(experiment.data(), cases);
    if (withData) {
      write(prefix + "training-data.csv", out -> SeriesFiles.writeData(out, experiment.data()));
    }
    String charts = drawn && !subjects.isEmpty() ? draw(evaluator.curves(labels, subjects)) : "";
    return new RepetitionResult(
        rows,
        charts,
        iterations,
        files,
        (predicted && !references.stream().allMatch(ScoringData::keepsPredictions))
            || withData != simulated);
  }

  private void identify(
      String label, SolverEntry solver, Evaluator evaluator, Experiment experiment) {
    Pipeline pipeline =
        solver.pipelineInStudy(
            experiment.kind() != DataKind.FREQUENCIES && isCheapToDiagnose(experiment),
            SharingKeys.seed(owner, "method", repetition.number()));
    Pipeline.Attempt attempt =
        pipeline
            .withLabel(label)
            .withEvaluator(evaluator)
            .withContext(context())
            .attempt(withKnownSampling(solver.prepare(experiment), solver));
    rows.add(
        row(label, attempt.scores(), attempt.failure())
            .withWarnings(experiment.diagnostics(), Spellings.KEYS));
    attempt
        .result()
        .ifPresent(
            result -> {
              if (study.saves(StudyKeys.Output.MODELS)) {
                write(repetition.modelFile(label), out -> ModelFiles.writeMat(out, result.model()));
              }
              if (result.scores().flag(Column.STABLE).isPresent()) {
                subjects.put(label, result.subject());
                if (repetition.isFirst() && study.cases().size() == 1) {
                  IterateErrors.of(label, result.subject(), result.scores())
                      .ifPresent(iterations::add);
                }
              }
            });
  }

  /**
   * A method for states takes simulated samples as the paper does. One that would have to guess, as
   * tuning would, is told how they were made, since its model is simulated that way.
   */
  private Experiment withKnownSampling(Experiment experiment, SolverEntry solver) {
    Chosen<Integrator> integrator = owner.training().integrator();
    Conditions given = experiment.conditions();
    return integrator == null
            || given.sampling().isPresent()
            || !(solver.tunes() || solver.choosesForItself(experiment.kind()))
        ? experiment
        : experiment.withConditions(
            given.withSampling(
                integrator.instance().isImplicitMidpoint()
                    ? Sampling.MIDPOINT
                    : Sampling.CONTINUOUS));
  }

  /**
   * A study on measured data has few cases. One on simulated data may have thousands, and knows its
   * true errors.
   */
  private boolean isCheapToDiagnose(Experiment experiment) {
    double order =
        experiment
            .order()
            .map(Order::states)
            .orElse(OptionalInt.empty())
            .orElse(experiment.data().stateCount());
    double effort =
        Math.max(LEAST_SAMPLES, (double) experiment.data().sampleCount())
            * Math.pow(Math.max(LEAST_ORDER, order), 4)
            * study.cases().size()
            * owner.keys().repetitions()
            * owner.solvers().size();
    return owner.metrics().stream()
            .anyMatch(metric -> metric.instance() == StandardMetric.TRAJECTORY)
        && (!owner.training().isSimulated()
            || (effort <= DIAGNOSIS_EFFORT && !owner.training().isIdeal()));
  }

  private static Row row(String label, Scores scores, Optional<Throwable> failure) {
    failure
        .filter(cause -> !(cause instanceof DeclinedException))
        .ifPresent(cause -> StageLog.failed(label, cause));
    return Row.of(label, scores, failure, Spellings.KEYS);
  }

  private String draw(CaseCurves curves) {
    CaseDrawing drawing = new CaseDrawing(curves);
    if (study.saves(StudyKeys.Output.FIGURES)) {
      drawing.files("figures/" + repetition.folder()).forEach(this::write);
    }
    return drawing.packed();
  }

  private void write(String name, FileAccess.Content content) {
    folder.write(name, content);
    files.add(name);
  }

  /** For the provenance of the models. */
  private Map<String, Object> context() {
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("study", study.name());
    if (!owner.problem().label().isEmpty()) {
      tree.put("problem", owner.problem().label());
    }
    tree.put("model", SharingKeys.modelKey(owner));
    tree.put("training", owner.training().resolved());
    Optional.ofNullable(owner.energy()).ifPresent(energy -> tree.put("hamiltonian", energy.tree()));
    tree.put("seed", owner.keys().seed());
    tree.put("repetition", repetition.number());
    return tree;
  }
}
