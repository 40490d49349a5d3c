package org.phdmd.solvers.workflow;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.results.Candidate;
import org.phdmd.core.results.Evaluation;
import org.phdmd.core.results.Provenance;
import org.phdmd.core.results.Scores;
import org.phdmd.core.runtime.StageLog;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Digits;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.SelfAssessment;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.data.OrdinaryData;
import org.phdmd.solvers.evaluate.ModelUnderTest;
import org.phdmd.solvers.evaluate.ScoringData;
import org.phdmd.solvers.internal.diagnosis.Inquiry;

/** One run of a pipeline, with what has been found so far. */
abstract class Run {
  final Pipeline pipeline;
  Finishing finishing;

  /** How the order is reached, which tuning may choose. */
  OrderReduction reduction;

  Estimator estimator;
  Experiment experiment;
  String label = "";
  List<ScoringData> references = List.of();
  Scores scores = Scores.none();
  private @Nullable ModelUnderTest subject;

  /** Present if the experiment is the ordinary form of snapshots with a singular H. */
  Optional<OrdinaryData> ordinary = Optional.empty();

  Run(Pipeline pipeline, Experiment experiment) {
    this.pipeline = pipeline;
    this.experiment = experiment;
    estimator = pipeline.estimator;
    reduction = pipeline.reduction;
    finishing = new Finishing(pipeline, experiment);
  }

  static Run of(Pipeline pipeline, Experiment experiment) {
    return experiment.kind() == DataKind.FREQUENCIES
        ? new FrequencyRun(pipeline, experiment)
        : new SampleRun(pipeline, experiment);
  }

  final void execute() {
    estimator = StandIns.of(estimator, experiment.kind());
    label =
        pipeline.label != null
            ? pipeline.label
            : String.valueOf(estimator.description().get("type"));
    references = pipeline.evaluator.references(experiment);
    stages();
  }

  abstract void stages();

  /** How the data were read and prepared, for the provenance. */
  abstract Map<String, Object> settings();

  /** The model with the names of the data's signals. */
  abstract Model named(Model model);

  /** What tuning tried, the chosen one first. */
  abstract List<Candidate> candidates();

  /** The states of a model are its own unless the data have them. */
  final Fit estimate(Object data) {
    Fit fit =
        StageLog.timed(
            "estimate " + label,
            () -> estimator.estimate(experiment),
            done -> data + "; order " + done.model().system().order());
    return experiment.kind() == DataKind.STATES
        ? fit
        : fit.withModel(fit.model().withInternalStates());
  }

  final Optional<Finishing.Finished> finish(Fit fit) {
    return finishing.reduces() || pipeline.passivating
        ? StageLog.timed(
            (finishing.reduces() ? "reduce " : "passivate ") + label,
            () -> finishing.apply(fit),
            done ->
                "order " + done.map(Finishing.Finished::fit).orElse(fit).model().system().order())
        : Optional.empty();
  }

  private Fit restored(Fit fit) {
    return ordinary.map(form -> fit.withModel(form.restored(fit.model()))).orElse(fit);
  }

  final void measure(Fit fit, Optional<Finishing.Finished> finished) {
    ModelUnderTest tested =
        pipeline.evaluator.subject(
            experiment, references, restored(finished.map(Finishing.Finished::fit).orElse(fit)));
    subject = tested;
    StageLog.timed(
        "evaluate " + label,
        () -> {
          pipeline.evaluator.measure(tested, found -> scores = scores.with(found));
          return scores;
        },
        found ->
            Words.count(
                    references.stream().mapToLong(each -> each.data().sampleCount()).sum(),
                    "sample")
                + ", "
                + Words.count(found.values().size(), "score"));
  }

  /** Causes are tested on the fit itself, whose states are those of the data. */
  final void assess(Fit fit, Optional<Finishing.Finished> finished, @Nullable Inquiry inquiry) {
    ModelUnderTest measured = requireNonNull(subject);
    ModelUnderTest judged =
        finished.isEmpty() && ordinary.isEmpty()
            ? measured
            : pipeline.evaluator.subject(experiment, references, fit);
    scores =
        StageLog.timed(
            "diagnose " + label,
            () ->
                pipeline.evaluator.assess(
                    judged,
                    scores,
                    inquiry,
                    finished.map(Finishing.Finished::distance).orElse(0.0)),
            found -> Words.count(found.diagnostics().size(), "diagnostic"));
    if (finished.isEmpty() && ordinary.isPresent()) {
      measured.shareUncertaintyOf(judged);
    }
    fit.assessment()
        .map(SelfAssessment::choices)
        .filter(choices -> !choices.isEmpty())
        .ifPresent(choices -> scores = scores.with(chose("the fit", choices)));
  }

  static Diagnostic chose(Object who, Map<String, Object> choices) {
    return Diagnostic.remark(
        "tuned",
        who,
        " chose ",
        choices.entrySet().stream()
            .map(setting -> Setting.of(setting.getKey(), Digits.plain(setting.getValue())))
            .toList());
  }

  /** Empty until there is a model. */
  final Optional<Identification> identification() {
    ModelUnderTest tested = subject;
    if (tested == null) {
      return Optional.empty();
    }
    Provenance provenance = provenance(tested.fit());
    return Optional.of(
        new Identification(
            tested,
            new Evaluation(
                label,
                named(tested.model()).withProvenance(provenance.json()),
                scores,
                references.stream().map(ScoringData::data).toList(),
                Optional.of(experiment)
                    .filter(own -> own.kind() == DataKind.FREQUENCIES)
                    .map(Experiment::frequencyData),
                provenance,
                candidates(),
                tested.uncertainty(),
                tested.fit().orderErrors(),
                () -> pipeline.evaluator.curves(List.of(label), Map.of(label, tested)))));
  }

  private Provenance provenance(Fit fit) {
    Map<String, Object> settings = settings();
    if (reduction != OrderReduction.POD) {
      settings.put("reduction", OptionTree.nameOf(reduction));
    }
    if (pipeline.passivating) {
      settings.put("passivate", true);
    }
    settings.put("order", experiment.order().orElse(Order.FULL).tree());
    fit.assessment().ifPresent(own -> settings.putAll(own.choices()));
    if (finishing.reduces()) {
      settings.put("order", finishing.wanted().tree());
    }
    return new Provenance(experiment.files(), estimator.description(), settings);
  }
}
