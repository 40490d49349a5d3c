package org.phdmd.solvers.workflow;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Failures;
import org.phdmd.core.data.Channels;
import org.phdmd.core.data.Samples;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.results.Candidate;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;
import org.phdmd.core.runtime.StageLog;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.data.OrdinaryData;
import org.phdmd.solvers.evaluate.Evaluator;
import org.phdmd.solvers.evaluate.ScoringData;
import org.phdmd.solvers.evaluate.StandardMetric;
import org.phdmd.solvers.internal.diagnosis.Inquiry;
import org.phdmd.solvers.internal.diagnosis.WildSamples;
import org.phdmd.solvers.refine.MaximumLikelihood;

/** One run of a pipeline on samples over time, stage by stage. */
final class SampleRun extends Run {
  /**
   * A refined model gives way to one of lower order whose held-out error is this many times less
   * than its own training error.
   */
  private static final double CLEARLY_BETTER = 1.2;

  /** Unless that error is above this: what is wrong then shows better with all states. */
  private static final double USELESS = 0.25;

  /** So often a fit is repeated without the wild samples that its residuals show. */
  private static final int MOST_CLEANINGS = 2;

  private List<Tuner.Scored> ranked = List.of();
  private final Map<String, Object> chosen = new LinkedHashMap<>();

  private boolean refined;
  private boolean dropping;

  /** Is told how far the present pass over the samples has come. */
  private volatile DoubleConsumer pass = share -> {};

  SampleRun(Pipeline pipeline, Experiment experiment) {
    super(pipeline, experiment);
  }

  @Override
  void stages() {
    estimator =
        estimator
            .dataOptions()
            .filter(options -> pipeline.balancing && options.scaling() == null)
            .map(options -> estimator.withData(options.withScaling(DataOptions.Scaling.BALANCED)))
            .orElse(estimator);
    if (estimator.needsOrdinaryStates()) {
      ordinary = experiment.ordinaryData();
      experiment = experiment.ordinary();
    }
    check();
    List<ScoringData> unprepared = references;
    Experiment given = finishing.toFit(experiment);
    Inquiry inquiry = new Inquiry(given, share -> pass.accept(share));
    pass = start("examining");
    Preparation prepared = Preparation.of(pipeline, estimator, given, inquiry);
    adopt(prepared, given);
    if (!pipeline.open.isEmpty() && !estimator.choosesForItself()) {
      ranked =
          StageLog.timed(
              "tune " + label,
              () ->
                  new Tuner(estimator, finishing.withModes(prepared.experiment()), pipeline.open)
                      .run(start("tuning")),
              all -> Words.count(all.size(), "candidate"));
    }
    long begin = System.nanoTime();
    Fit fit = ranked.isEmpty() ? fit(Boolean.TRUE.equals(pipeline.refining)) : fitTuned();
    for (int round = 0;
        round < MOST_CLEANINGS && dropping && showsWildSamples(fit, inquiry);
        round++) {
      scores = Scores.none();
      references = unprepared;
      adopt(Preparation.of(pipeline, estimator, given, inquiry), given);
      fit = fit(false);
    }
    Optional<ReductionChoice.Route> route = otherReduction(fit);
    fit = route.map(ReductionChoice.Route::fit).orElse(fit);
    route.ifPresent(this::adopt);
    Optional<Finishing.Finished> finished =
        route.isPresent() && route.get().reduced().isPresent()
            ? route.get().reduced()
            : finish(fit);
    scores = scores.with(Column.FIT_SECONDS, (System.nanoTime() - begin) / 1e9);
    if (estimator.needsStates() && !experiment.trainingData().orderReason().isEmpty()) {
      scores =
          scores.with(Diagnostic.remark("auto-order", experiment.trainingData().orderReason()));
    }
    evaluate(fit, finished, inquiry);
  }

  /**
   * Empty unless tuning may choose how a given order is reached, and finds a better way than plain
   * POD.
   */
  private Optional<ReductionChoice.Route> otherReduction(Fit plain) {
    if (ranked.isEmpty()
        || !pipeline.open.contains(Choice.REDUCTION)
        || pipeline.reductionGiven
        || finishing.wanted().states().orElse(Integer.MAX_VALUE) >= experiment.data().stateCount()
        || !experiment.trainingData().hasOwnStates(plain.model())) {
      return Optional.empty();
    }
    return ReductionChoice.better(
        experiment,
        plain,
        estimator,
        this::refitted,
        Boolean.TRUE.equals(pipeline.refining) || experiment.data().outputCount() == 0
            ? null
            : optimalFinishing(),
        this::trainingError);
  }

  private ReductionChoice.Refitted refitted(Experiment other) {
    Fit fit = estimator.estimate(other);
    try {
      return wantsRefinement()
          ? new ReductionChoice.Refitted(
              pipeline.refiner.refine(other, fit, start("refining")), true)
          : new ReductionChoice.Refitted(fit, false);
    } catch (DeclinedException | ComputationException e) {
      if (pipeline.refining != null) {
        throw e;
      }
      return new ReductionChoice.Refitted(fit, false);
    }
  }

  private boolean wantsRefinement() {
    return pipeline.refining != null
        ? pipeline.refining
        : pipeline.open.contains(Choice.REFINEMENT);
  }

  private Finishing optimalFinishing() {
    return new Finishing(pipeline.reducing(OrderReduction.OPTIMAL), experiment);
  }

  private void adopt(ReductionChoice.Route route) {
    if (route.how() == OrderReduction.OPTIMAL) {
      finishing = optimalFinishing();
    }
    refined = route.refined();
    reduction = route.how();
    experiment = route.experiment();
    chosen.put("reduction", OptionTree.nameOf(reduction));
  }

  private static boolean showsWildSamples(Fit fit, Inquiry inquiry) {
    return fit.assessment()
        .filter(own -> inquiry.wild().addFromResiduals(fit.model(), own.white()))
        .isPresent();
  }

  private void check() {
    int order = experiment.order().map(Order::states).orElse(OptionalInt.empty()).orElse(0);
    if (estimator.needsStates()) {
      if (experiment.conditions().outputForm() != OutputForm.DIRECT
          && experiment.kind() == DataKind.STATES) {
        throw new DeclinedException(
            Diagnostic.of(
                "output-form",
                "only a fit to the ports alone takes ",
                Setting.of("output-form"),
                "; give ",
                Setting.of("hide-states", true),
                ", or the port's output itself"));
      }
      try {
        // The automatic order takes a pass over the data, which is left to the fit.
        (order > 0 ? experiment : experiment.withOrder(Order.FULL)).trainingData();
      } catch (InvalidInputException e) {
        throw experiment.kind() == DataKind.PORTS ? new DeclinedException(e.diagnostic()) : e;
      }
    }
    if (estimator.needsHamiltonian() && experiment.hamiltonian().isEmpty()) {
      throw new DeclinedException(
          Diagnostic.of(
              "no-hamiltonian",
              "the energy H is needed, and the data do not hold one. Choose with ",
              Setting.of("hamiltonian")));
    }
  }

  private void adopt(Preparation prepared, Experiment given) {
    experiment = finishing.withModes(prepared.experiment());
    dropping = prepared.dropped();
    chosen.putAll(prepared.settings());
    scores =
        scores
            .with(ordinary.map(OrdinaryData::diagnostics).orElse(List.of()))
            .with(prepared.diagnostics());
    List<ScoringData> kept = new ArrayList<>();
    for (ScoringData each : references) {
      Dataset data = each.data();
      if (dropping
          && each.replay() == null
          && (!each.isTraining() || experiment.data().sampleCount() < given.data().sampleCount())) {
        WildSamples wild = new WildSamples(data);
        scores =
            scores.with(
                wild
                    .diagnostic(true)
                    .filter(any -> !each.isTraining())
                    .map(note -> note.at("the test data"))
                    .stream()
                    .toList());
        data =
            data.withTrajectories(
                data == given.data() ? experiment.data().trajectories() : wild.without());
      }
      kept.add(each.with(pipeline.progress == null ? data : data.withTrajectories(watched(data))));
    }
    references = kept;
    if (pipeline.progress != null && (pipeline.open.isEmpty() || estimator.choosesForItself())) {
      experiment = experiment.withTrajectories(watched(experiment.data()));
    }
  }

  /**
   * Refinement undoes the bias that makes cross-validation prefer fewer states, so it starts from
   * the best candidate of the largest order that the data carry.
   */
  private Fit fitTuned() {
    Tuner.Scored winner = ranked.get(0);
    boolean wanted = wantsRefinement();
    Optional<Diagnostic> obstacle = MaximumLikelihood.obstacle(order(winner), experiment.data());
    if (wanted && obstacle.isEmpty()) {
      Tuner.Scored largest =
          ranked.stream()
              .filter(
                  each ->
                      Double.isFinite(each.candidate().outputError())
                          && MaximumLikelihood.obstacle(order(each), experiment.data()).isEmpty())
              .reduce((best, next) -> order(next) > order(best) ? next : best)
              .orElse(winner);
      if (!largest.equals(winner)) {
        Fit fit = fitAs(largest, true);
        boolean carried = fit.data().filter(data -> data.rank() < data.t().rows()).isEmpty();
        if (refined
            && carried
            && (winner.candidate().outputError() > USELESS
                || trainingError(fit) <= CLEARLY_BETTER * winner.candidate().outputError())) {
          return fit;
        }
      }
    }
    return fitAs(winner, wanted);
  }

  private int order(Tuner.Scored candidate) {
    return experiment.data().stateCount() == 0
        ? 0
        : experiment.withOrder(candidate.order()).trainingData().order();
  }

  private double trainingError(Fit fit) {
    Evaluator simulating = Evaluator.of(List.of());
    return StandardMetric.TRAJECTORY
        .measure(simulating.subject(experiment, simulating.references(experiment), fit))
        .number(Column.TRAIN_L2_ERROR)
        .orElse(0);
  }

  private Fit fitAs(Tuner.Scored candidate, boolean refine) {
    estimator = candidate.estimator();
    experiment = experiment.withOrder(candidate.order());
    ranked =
        Stream.concat(
                Stream.of(candidate), ranked.stream().filter(other -> !other.equals(candidate)))
            .toList();
    return fit(refine);
  }

  /** Refinement that tuning chose is passed over, with a remark, where it does not apply. */
  private Fit fit(boolean refine) {
    pass = start("fitting");
    Fit fit = estimate(experiment.data());
    refined = false;
    if (!refine || estimator.choosesForItself()) {
      return fit;
    }
    pass = share -> {};
    try {

      Fit better =
          StageLog.timed(
              "refine " + label,
              () -> pipeline.refiner.refine(experiment, fit, start("refining")),
              done -> experiment.data() + "; order " + done.model().system().order());
      refined = true;
      return better;
    } catch (DeclinedException | ComputationException e) {
      if (pipeline.refining != null) {
        throw e;
      }
      return fit.withDiagnostic(
          Diagnostic.remark(
              "not-refined",
              Setting.of("tune"),
              " went on without refinement: ",
              Failures.describe(e)));
    }
  }

  private void evaluate(Fit fit, Optional<Finishing.Finished> finished, Inquiry inquiry) {
    pass = start("simulating");
    measure(fit, finished);
    pass = start("diagnosing");
    assess(fit, finished, pipeline.diagnosing ? inquiry : null);
    if (dropping && !pipeline.diagnosing) {
      scores = scores.with(inquiry.wild().diagnostic(true).stream().toList());
    }
    if (!ranked.isEmpty()) {
      if (refined && pipeline.refining == null) {
        chosen.put("refine", true);
      }
      chosen.putAll(ranked.get(0).candidate().settings());
      chosen.keySet().removeIf(key -> key.equals("order") && finishing.reduces());
      scores = scores.with(chose(Setting.of("tune"), chosen));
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

  @Override
  Model named(Model model) {
    Channels channels = experiment.data().channels();
    return model.withChannels(model.hasInternalStates() ? channels.withoutStates() : channels);
  }

  @Override
  List<Candidate> candidates() {
    return ranked.stream().map(Tuner.Scored::candidate).toList();
  }

  @Override
  Map<String, Object> settings() {
    Map<String, Object> settings = new LinkedHashMap<>();
    if (references.size() > 1 && !references.get(1).data().files().isEmpty()) {
      settings.put(
          "validate", references.get(1).data().files().stream().map(Path::toString).toList());
    }
    settings.putAll(experiment.data().channels().reading());
    settings.put(
        "hamiltonian",
        experiment.data().stateCount() == 0 || experiment.energy().isEmpty()
            ? "none"
            : experiment.isHamiltonianGiven() ? "given" : "from the data");
    settings.putAll(pipeline.context);
    settings.putAll(experiment.conditions().tree());
    if (dropping) {
      settings.put("outliers", "drop");
    }
    if (refined) {
      settings.put("refine", true);
    }
    return settings;
  }
}
