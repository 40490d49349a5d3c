package org.phdmd.solvers.workflow;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Samples;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.results.Candidate;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Evaluation;
import org.phdmd.core.results.Provenance;
import org.phdmd.core.results.Scores;
import org.phdmd.core.runtime.StageLog;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.evaluate.EnergyCheck;
import org.phdmd.solvers.evaluate.ModelUnderTest;
import org.phdmd.solvers.evaluate.ScoringData;

/** One run of a pipeline, stage by stage, with what has been found so far. */
final class PipelineRun {
  private final Pipeline pipeline;
  private final String label;
  private Estimator estimator;
  private Experiment experiment;
  private List<ScoringData> references = List.of();
  private List<Candidate> candidates = List.of();
  private Scores scores = Scores.none();
  private @Nullable ModelUnderTest subject;

  /** Is told how far the present pass over the samples has come. */
  private volatile DoubleConsumer pass = share -> {};

  PipelineRun(Pipeline pipeline, Experiment experiment) {
    this.pipeline = pipeline;
    this.experiment = experiment;
    estimator = pipeline.estimator;
    label =
        pipeline.label != null
            ? pipeline.label
            : String.valueOf(estimator.description().get("type"));
  }

  void execute() {
    estimator =
        estimator
            .dataOptions()
            .filter(options -> pipeline.balancing && options.scaling() == null)
            .map(
                options ->
                    pipeline.estimator.withData(options.withScaling(DataOptions.Scaling.BALANCED)))
            .orElse(estimator);
    Experiment plain = experiment;
    references = pipeline.evaluator.references(plain);
    if (pipeline.progress != null) {
      experiment = plain.withTrajectories(watched(plain.data()));
      references =
          references.stream()
              .map(each -> each.with(each.data().withTrajectories(watched(each.data()))))
              .toList();
    }
    check();
    if (!pipeline.open.isEmpty()) {
      tune(plain);
    }
    evaluate(estimate());
  }

  private void check() {
    pass = start("checking");
    if (estimator.needsStates()) {
      experiment.trainingData();
    }
    Require.coded(
        !estimator.needsHamiltonian() || experiment.hamiltonian().isPresent(),
        "no-hamiltonian",
        "the energy H is needed, and the data do not hold one. Choose with ",
        Setting.of("hamiltonian"));
  }

  /** On samples that report no progress, since the tuner does. */
  private void tune(Experiment plain) {
    List<Tuner.Scored> ranked =
        StageLog.timed(
            "tune " + label,
            () -> new Tuner(estimator, plain, pipeline.open).run(start("tuning")),
            all -> Words.count(all.size(), "candidate"));
    estimator = ranked.get(0).estimator();
    experiment = experiment.withOrder(ranked.get(0).order());
    candidates = ranked.stream().map(Tuner.Scored::candidate).toList();
  }

  private Fit estimate() {
    pass = start("fitting");
    long begin = System.nanoTime();
    Fit fit =
        StageLog.timed(
            "estimate " + label,
            () -> estimator.estimate(experiment),
            done -> experiment.data() + "; order " + done.model().system().order());
    scores = scores.with(Column.FIT_SECONDS, (System.nanoTime() - begin) / 1e9);
    if (estimator.needsStates() && !experiment.trainingData().orderReason().isEmpty()) {
      scores = scores.with(Diagnostic.of("auto-order", experiment.trainingData().orderReason()));
    }
    return fit;
  }

  private void evaluate(Fit fit) {
    pass = start("simulating");
    ModelUnderTest tested = pipeline.evaluator.subject(experiment, references, fit);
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
    if (estimator.needsHamiltonian() && references.get(0).replay() == null) {
      pass = start("checking the energy");
      scores =
          scores.with(
              experiment
                  .hamiltonian()
                  .flatMap(h -> EnergyCheck.of(h, references.get(0).data()))
                  .stream()
                  .toList());
    }
    if (!candidates.isEmpty()) {
      scores =
          scores.with(
              Diagnostic.of(
                  "tuned",
                  Setting.of("tune"),
                  " chose ",
                  candidates.get(0).settings().entrySet().stream()
                      .map(setting -> Setting.of(setting.getKey(), setting.getValue()))
                      .toList()));
    }
    pass = share -> {};
  }

  private DoubleConsumer start(String stage) {
    return pipeline.progress == null ? share -> {} : pipeline.progress.start(stage);
  }

  private List<Samples> watched(Dataset data) {
    List<Samples> runs = data.trajectories();
    return IntStream.range(0, runs.size())
        .<Samples>mapToObj(
            k -> new WatchedSamples(runs.get(k), share -> pass.accept((k + share) / runs.size())))
        .toList();
  }

  Scores scores() {
    return scores;
  }

  /** Empty until there is a model. */
  Optional<Identification> identification() {
    ModelUnderTest tested = subject;
    if (tested == null) {
      return Optional.empty();
    }
    Provenance provenance = provenance();
    Model model =
        tested.model().withChannels(experiment.data().channels()).withProvenance(provenance.json());
    return Optional.of(
        new Identification(
            tested,
            new Evaluation(
                label,
                model,
                scores,
                references.stream().map(ScoringData::data).toList(),
                provenance,
                candidates,
                () -> pipeline.evaluator.curves(List.of(label), Map.of(label, tested)))));
  }

  private Provenance provenance() {
    Map<String, Object> settings = new LinkedHashMap<>();
    if (references.size() > 1 && !references.get(1).data().files().isEmpty()) {
      settings.put(
          "validate", references.get(1).data().files().stream().map(Path::toString).toList());
    }
    settings.putAll(experiment.data().channels().reading());
    settings.put(
        "hamiltonian",
        experiment.data().stateCount() == 0 || experiment.hamiltonian().isEmpty()
            ? "none"
            : experiment.isHamiltonianGiven() ? "given" : "from the data");
    settings.putAll(pipeline.context);
    settings.put("order", experiment.order().orElse(Order.FULL).tree());
    return new Provenance(experiment.data().files(), estimator.description(), settings);
  }
}
