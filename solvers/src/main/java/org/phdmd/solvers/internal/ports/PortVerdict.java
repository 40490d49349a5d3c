package org.phdmd.solvers.internal.ports;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.results.Trust;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.simulation.Start;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.SelfAssessment;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.internal.diagnosis.Verdict;

/** A chosen model with its uncertainty, its trust and the reasons for that. */
final class PortVerdict {
  /**
   * Passivity is blamed from this relative error on, and makes the model doubtful from the second.
   */
  private static final double WORTH_A_WARNING = 1e-3;

  private static final double MATTERS = 0.02;

  /** Variances that are so many times those of white noise get a remark. */
  private static final double COLOURED = 2;

  /**
   * A held-out error counts against a model above the large one, and so many times its error on all
   * samples.
   */
  private static final double HELD_OUT_TO_TRAINING = 3;

  private final Selection selection;
  private final Selection scanned;
  private final InputRichness richness;
  private final Dataset data;
  private final PortProblem problem;
  private final PortEstimate model;
  private final List<Diagnostic> found = new ArrayList<>();
  private Trust trust = Trust.GOOD;

  /**
   * With the selection on all records, and the one that tried all orders, which may be the same.
   */
  PortVerdict(Selection selection, Selection scanned, InputRichness richness, Dataset data) {
    this.selection = selection;
    this.scanned = scanned;
    this.richness = richness;
    this.data = data;
    problem = selection.problem;
    model = selection.model;
  }

  private void lower(Trust limit, Diagnostic reason) {
    trust = trust.atBest(limit);
    found.add(reason);
  }

  Fit fit() {
    Uncertainty noise = model.sensitivity().uncertainty(1 / model.records().duration);
    double bias = 0;
    if (selection.explainsAnything) {
      bias = Math.hypot(blameActivity(), blameMisfit());
      blameExcitation(noise);
      blameOrder();
    } else {
      lower(
          Trust.POOR,
          Diagnostic.of(
              "noise",
              "the outputs are noise alone: no model explains more of them than chance would. Check"
                  + " the columns, and that the system was driven"));
    }
    if (!selection.converged) {
      found.add(
          Diagnostic.of(
              "not-converged",
              "the search had not settled within its cap of "
                  + SimulationSearch.MOST_ROUNDS
                  + " rounds; this is the best model on its way"));
    }
    remark();
    double added = richness.dependence(data).isPresent() ? Double.POSITIVE_INFINITY : bias;
    Fit fit =
        Fit.of(model.model())
            .withIterations(List.of(), selection.converged)
            .withAssessment(
                new SelfAssessment(
                    trust,
                    choices(),
                    Optional.of(model.hypothesis().atRest() ? Start.REST : Start.FIT),
                    model.residuals().areWhite(),
                    scanned.orders()));
    // The subspace method does not reach the optimum, to which the covariance belongs.
    fit =
        !problem.searches()
            ? fit
            : fit.withUncertainty(
                new Uncertainty(
                    noise.h2Error().stream().map(error -> Math.hypot(error, added)).findFirst(),
                    Math.hypot(noise.horizonError(), added),
                    noise.poles(),
                    noise.bands()));
    for (Diagnostic each : found) {
      fit = fit.withDiagnostic(each);
    }
    return fit;
  }

  /** Returns the relative error that passivity costs. */
  private double blameActivity() {
    if (!selection.looksActive()) {
      return 0;
    }
    PortEstimate free = selection.unconstrained();
    double cost =
        Math.sqrt(Math.max(0, model.error() * model.error() - free.error() * free.error()));
    String text =
        (model.signals().inputs() == 1
                ? "the pair does not look like a port"
                : "the pairs do not look like ports")
            + ": the best passive model misses "
            + Words.percent(model.error())
            + " of the output's variation, and a free one of "
            + Words.count(free.order(), "state")
            + " only "
            + Words.percent(free.error());
    lower(
        cost > Verdict.POOR_ERROR ? Trust.POOR : cost > MATTERS ? Trust.DOUBTFUL : Trust.GOOD,
        new ActiveBands(free)
            .describe(
                (cost > WORTH_A_WARNING
                        ? Diagnostic.of("active", text)
                        : Diagnostic.remark("active", text))
                    .withFigure("passive", model.error())
                    .withFigure("free", free.error())));
    return cost;
  }

  /** Returns the relative error that a lack of states may cause. */
  private double blameMisfit() {
    PortEstimate best = selection.looksActive() ? selection.unconstrained() : model;
    double misfit = best.residuals().misfit();
    boolean limited = selection.free.order() == problem.largestOrder();
    if (misfit > Verdict.LARGE_ERROR) {
      lower(
          misfit > Verdict.POOR_ERROR ? Trust.POOR : Trust.DOUBTFUL,
          Diagnostic.of(
                  "large-error",
                  "the model misses "
                      + Words.percent(misfit)
                      + " of the output's variation, beyond white noise: ",
                  limited && problem.order().isPresent()
                      ? Diagnostic.remark(
                          "", "it may need more states; raise or leave out ", Setting.of("order"))
                      : Diagnostic.remark(
                          "",
                          "the system is not linear, the noise is coloured, or something else acts"
                              + " on it. Known forces belong in ",
                          Setting.of("disturbances")))
              .withFigure("misfit", misfit));
    }
    double later = scanned.heldOut(model.order()).orElse(0);
    if (later > Math.max(Verdict.LARGE_ERROR, HELD_OUT_TO_TRAINING * model.error())) {
      lower(
          Trust.DOUBTFUL,
          Diagnostic.of(
                  "drift",
                  "fitted to the earlier part of the records, the model misses "
                      + Words.percent(later)
                      + " of the later one; the system drifts, or is slower than the records are"
                      + " long")
              .withFigure("error", later));
    }
    return limited ? misfit : 0;
  }

  private void blameExcitation(Uncertainty noise) {
    Optional<Diagnostic> dependent = richness.dependence(data);
    Optional<Diagnostic> sines = richness.fewSines(selection.free.order(), data);
    if (dependent.isPresent()) {
      lower(Trust.POOR, dependent.get());
    } else if (sines.isPresent()) {
      lower(Trust.DOUBTFUL, sines.get());
    } else if (trust == Trust.GOOD || !selection.looksActive()) {
      Verdict.ofNoise(noise.horizonError())
          .ifPresent(verdict -> lower(verdict.trust(), verdict.diagnostics().get(0)));
    }
  }

  private void blameOrder() {
    int carried = selection.free.order();
    int wanted = problem.order().orElse(0);
    if (wanted > carried) {
      found.add(
          Diagnostic.of(
                  "order",
                  "the data carry only "
                      + Words.count(carried, "state")
                      + ", not "
                      + wanted
                      + ": "
                      + (model.order() < wanted
                          ? "those fit them exactly, so the model has no more"
                          : "the others fit no more than noise")
                      + ". Lower or leave out ",
                  Setting.of("order"))
              .withFigure("order", carried));
    } else if (wanted == 0 && carried + 1 >= problem.largestOrder() && !model.isExact()) {
      found.add(
          Diagnostic.of(
              "order",
              "the error was still falling at "
                  + Words.count(carried, "state")
                  + ", the most that "
                  + (problem.largestOrder() == PortProblem.LARGEST_OPEN_ORDER
                      ? "are tried unasked; give a larger "
                      : "so few samples carry; a longer record may show a higher "),
              problem.largestOrder() == PortProblem.LARGEST_OPEN_ORDER
                  ? Setting.of("order")
                  : "order"));
    }
  }

  private void remark() {
    double inflation = model.residuals().inflation();
    if (inflation > COLOURED && model.residuals().misfit() > MATTERS / 10 && problem.searches()) {
      found.add(Verdict.coloured(inflation));
    }
    if (Selection.slowPoles(model) > 0) {
      found.add(
          Diagnostic.remark(
              "slow-pole",
              "a pole is slower than the records are long, so they cannot tell it from an"
                  + " integrator"));
    }
    if (problem.conditions().delay().isEmpty() && model.hypothesis().delay() > 0) {
      found.add(
          Diagnostic.remark(
                  "delay",
                  "the input acts "
                      + Words.number(model.hypothesis().delay(), 4)
                      + " s after it is logged. The model is passive from there on; in a loop, the"
                      + " delay itself is not")
              .withFigure("seconds", model.hypothesis().delay()));
    }
    if (problem.samplings().size() > 1 && model.signals().feedthrough()) {
      found.add(
          Diagnostic.remark(
              "sampling",
              "beside a feedthrough, the data hardly show what the input does between samples, so"
                  + " that was taken from its look; if you know better, give ",
              Setting.of("sampling")));
    }
  }

  /** What was left open. */
  private Map<String, Object> choices() {
    Hypothesis hypothesis = model.hypothesis();
    Map<String, Object> choices = new LinkedHashMap<>();
    if (problem.order().isEmpty()) {
      choices.put("order", model.order());
    }
    choices.putAll(
        Conditions.open()
            .withSampling(hypothesis.sampling())
            .withOffsets(hypothesis.offsets())
            .withDelay(hypothesis.delay())
            .withStart(hypothesis.atRest() ? Start.REST : Start.FIT)
            .tree());
    choices.keySet().removeAll(problem.conditions().tree().keySet());
    if (problem.feedthrough().isEmpty()) {
      choices.put("feedthrough", model.signals().feedthrough() ? "free" : "none");
    }
    return choices;
  }
}
