package org.phdmd.solvers.workflow;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.frequency.Origin;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;
import org.phdmd.core.simulation.Start;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.OrdinaryData;
import org.phdmd.solvers.evaluate.ModelUnderTest;
import org.phdmd.solvers.evaluate.ScoringData;
import org.phdmd.solvers.internal.states.Examination;
import org.phdmd.solvers.internal.statistics.BandFilter;
import org.phdmd.solvers.internal.statistics.Outliers;
import org.phdmd.solvers.internal.statistics.Residuals;
import org.phdmd.solvers.internal.trust.Evidence;
import org.phdmd.solvers.workflow.Fitting.Fitted;

/**
 * One run of a pipeline, which takes every kind of data through the same stages: prepare, select,
 * estimate, refine, reduce, evaluate and judge. It keeps what has been found, for the case of a
 * failure.
 */
final class Run {
  /** A fit is repeated at most so often without the outliers that its residuals show. */
  private static final int MOST_REFITS = 2;

  private final Pipeline pipeline;
  private final Experiment measured;
  private List<ScoringData> references = List.of();
  private @Nullable Supplier<Identification> result;
  Scores scores = Scores.none();

  Run(Pipeline pipeline, Experiment given) {
    this.pipeline = pipeline;
    measured = given;
  }

  void execute() {
    Experiment given = inBand();
    Estimator estimator = balanced(Routes.methodFor(pipeline.estimator, given.kind()));
    String label =
        Objects.requireNonNullElse(
            pipeline.label, String.valueOf(estimator.description().get("type")));
    Stages stages = new Stages(pipeline.progress, label);
    references = pipeline.evaluator.references(given).stream().map(this::inBand).toList();
    Optional<OrdinaryData> ordinary =
        estimator.needsOrdinaryStates() ? given.ordinaryData() : Optional.empty();
    Experiment experiment = ordinary.isPresent() ? given.ordinary() : given;
    List<Diagnostic> unused = Routes.check(pipeline, estimator, experiment, references.size() > 1);
    scores = scores.with(unused).with(ordinary.map(OrdinaryData::diagnostics).orElse(List.of()));

    Finishing finishing = new Finishing(pipeline, experiment);
    Fitting fitting = new Fitting(pipeline, stages);
    Experiment whole = finishing.toFit(experiment);
    Preparation prepared = prepare(estimator, whole, new Examination(whole), stages);
    Experiment ready = finishing.withModes(prepared.experiment());
    boolean tunes =
        !pipeline.open.isEmpty()
            && !estimator.choosesForItself()
            && given.kind() != DataKind.FREQUENCIES;
    List<Tuner.Scored> ranked = tunes ? fitting.tune(estimator, ready) : List.of();

    long begin = System.nanoTime();
    Fitted fitted =
        tunes
            ? fitting.withBestReduction(fitting.fitBest(ranked, ready))
            : fitting.fit(estimator, watched(ready, stages));
    for (int round = 0; round < MOST_REFITS && prepared.dropping(); round++) {
      Outliers known = prepared.examination().outliers();
      Model model = fitted.fit().model();
      Optional<Residuals> left = fitted.fit().evidence().flatMap(Evidence::residuals);
      Outliers more = left.map(own -> known.withResiduals(model, own.areWhite())).orElse(known);
      if (more.count() == known.count()) {
        break;
      }
      prepared = prepare(estimator, whole, prepared.examination().with(more), stages);
      fitted = fitting.fit(estimator, watched(prepared.experiment(), stages));
    }
    Set<Origin> outliers =
        fitted
            .fit()
            .evidence()
            .flatMap(Evidence::badFrequencies)
            .map(Evidence.BadFrequencies::leftOut)
            .orElse(Set.of());
    fitted = fitted.on(fitted.experiment().without(outliers));
    Optional<Finishing.Finished> finished =
        fitted.reduced().isPresent() ? fitted.reduced() : finishing.apply(fitted.fit(), stages);
    scores = scores.with(Column.FIT_SECONDS, (System.nanoTime() - begin) / 1e9);
    if (estimator.needsStates() && !fitted.experiment().trainingData().orderReason().isEmpty()) {
      scores =
          scores.with(
              Diagnostic.remark("auto-order", fitted.experiment().trainingData().orderReason()));
    }

    references = references.stream().map(scoring(prepared, whole, stages)).toList();
    Fit last = finished.map(Finishing.Finished::fit).orElse(fitted.fit());
    Fit restored = ordinary.map(form -> last.withModel(form.restored(last.model()))).orElse(last);
    ModelUnderTest subject = pipeline.evaluator.subject(fitted.experiment(), references, restored);
    RunRecord record = new RunRecord(pipeline, experiment, prepared, fitted, references);
    result = () -> record.identification(label, subject, scores);
    evaluate(subject, stages);

    // Causes are tested on the fit itself, whose states are those of the data.
    ModelUnderTest judged =
        finished.isEmpty() && ordinary.isEmpty()
            ? subject
            : pipeline.evaluator.subject(fitted.experiment(), references, fitted.fit());
    judge(judged, prepared, finished.map(Finishing.Finished::distance).orElse(0.0), stages);
    if (finished.isEmpty() && ordinary.isPresent()) {
      subject.shareUncertaintyOf(judged);
    }
    scores = scores.with(record.choices());
  }

  /**
   * Samples over time are filtered to a band before all else. Their outliers go first, or the
   * filter would smear them.
   */
  private Experiment inBand() {
    Conditions conditions = measured.conditions();
    if (measured.kind() == DataKind.FREQUENCIES || conditions.band().isEmpty()) {
      return measured;
    }
    Require.coded(
        !conditions.start().equals(Optional.of(Start.REST)),
        "band",
        Setting.of("band"),
        " drops the first samples, while its filter settles; leave out ",
        Setting.of("start", "rest"));
    Outliers outliers = new Outliers(measured.data());
    boolean drops = !Boolean.FALSE.equals(pipeline.droppingOutliers);
    scores = scores.with(outliers.diagnostic(drops).stream().toList());
    return measured.withTrajectories(
        BandFilter.apply(
            drops ? outliers.without() : measured.data().trajectories(), conditions.band().get()));
  }

  /** Measured validation data are scored within the band too. */
  private ScoringData inBand(ScoringData reference) {
    return measured
        .conditions()
        .band()
        .filter(any -> !reference.isTraining() && reference.replay() == null)
        .map(
            band ->
                reference.with(
                    reference
                        .data()
                        .withTrajectories(BandFilter.apply(reference.data().trajectories(), band))))
        .orElse(reference);
  }

  /** With the scaling that makes units play no part, unless the user has set one. */
  private Estimator balanced(Estimator estimator) {
    return estimator
        .dataOptions()
        .filter(options -> pipeline.balancing && options.scaling() == null)
        .map(options -> estimator.withData(options.withScaling(DataOptions.Scaling.BALANCED)))
        .orElse(estimator);
  }

  private Preparation prepare(
      Estimator estimator, Experiment whole, Examination known, Stages stages) {
    Preparation prepared =
        stages.run(
            "prepare",
            "examining the data",
            () -> Preparation.of(pipeline, estimator, whole, known, stages),
            done -> Words.count(done.settings().size(), "choice"));
    scores = scores.with(prepared.diagnostics());
    return prepared;
  }

  private Experiment watched(Experiment experiment, Stages stages) {
    return pipeline.progress == null || experiment.kind() == DataKind.FREQUENCIES
        ? experiment
        : experiment.withTrajectories(stages.watched(experiment.data()));
  }

  /** Measured data are scored without their outliers if the fit was made without them. */
  private UnaryOperator<ScoringData> scoring(
      Preparation prepared, Experiment whole, Stages stages) {
    return each -> {
      Dataset data = each.data();
      if (prepared.dropping()
          && each.replay() == null
          && (!each.isTraining() || prepared.examination().outliers().count() > 0)) {
        Outliers outliers =
            data.equals(whole.data()) ? prepared.examination().outliers() : new Outliers(data);
        outliers
            .diagnostic(true)
            .filter(any -> !each.isTraining())
            .ifPresent(note -> scores = scores.with(note.at("the test data")));
        data = data.withTrajectories(outliers.without());
      }
      return each.with(
          pipeline.progress == null ? data : data.withTrajectories(stages.watched(data)));
    };
  }

  private void evaluate(ModelUnderTest subject, Stages stages) {
    long samples = references.stream().mapToLong(each -> each.data().sampleCount()).sum();
    Supplier<Scores> work =
        () -> {
          pipeline.evaluator.measure(subject, found -> scores = scores.with(found));
          return scores;
        };
    stages.run(
        "evaluate",
        "scoring the model",
        work,
        found ->
            Words.count(samples, "sample") + ", " + Words.count(found.values().size(), "score"));
  }

  private void judge(ModelUnderTest subject, Preparation prepared, double distance, Stages stages) {
    Examination examination = pipeline.diagnosing ? prepared.examination() : null;
    Supplier<Scores> work =
        () -> pipeline.evaluator.assess(subject, scores, examination, distance, stages);
    scores =
        stages.run(
            "diagnose",
            "judging the model",
            work,
            found -> Words.count(found.diagnostics().size(), "diagnostic"));
    if (prepared.dropping() && !pipeline.diagnosing) {
      scores = scores.with(prepared.examination().outliers().diagnostic(true).stream().toList());
    }
  }

  /** Empty until there is a model. */
  Optional<Identification> identification() {
    return Optional.ofNullable(result).map(Supplier::get);
  }
}
