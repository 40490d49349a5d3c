package org.phdmd.solvers.internal.diagnosis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.phdmd.core.ComputationException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.results.Trust;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.internal.likelihood.Optimum;
import org.phdmd.solvers.internal.likelihood.ResidualSummary;

/**
 * Holds a fit against the most likely model under the conditions that the data show, and names what
 * accounts for the difference.
 */
public final class Diagnosis {
  /** Relative errors of the impulse response above which a model is doubtful, and poor. */
  static final double DOUBTFUL = 0.05;

  static final double POOR = 0.25;

  /**
   * A cause is named if the model is off by this in the impulse response or in a signal, or by the
   * second in a pole.
   */
  private static final double MATTERS = 0.02;

  private static final double MATTERS_IN_POLES = 0.007;

  /**
   * A misfit above this is searched for missing states, and they are to blame if the inputs explain
   * that share of it.
   */
  private static final double LEAST_MISFIT = 0.03;

  private static final double LINEAR_SHARE = 0.6;

  /** The share for a small misfit, of which a repeated input explains much whatever its cause. */
  private static final double SURELY_LINEAR = 0.9;

  /** An output of which the best model leaves more than this, as white noise, has no signal. */
  private static final double ALL_NOISE = 0.93;

  /** Variances that are so many times those of white noise get a remark. */
  private static final double COLOURED = 2;

  private final Experiment experiment;
  private final Fit fit;
  private final Model model;
  private final Inquiry.Findings findings;
  private final Conditions shown;
  private final Optimum free;
  private final List<Diagnostic> found = new ArrayList<>();
  private Trust trust = Trust.GOOD;

  private Diagnosis(Experiment experiment, Fit fit, Inquiry.Findings findings) {
    this.experiment = experiment;
    this.fit = fit;
    this.findings = findings;
    model = fit.model();
    shown = findings.explanation().conditions();
    free = findings.explanation().free();
  }

  /**
   * With the model's error on the training data, if that is known.
   *
   * @throws ComputationException if no model can be simulated on the data
   */
  public static Verdict of(
      Experiment experiment, Fit fit, OptionalDouble trainingError, Inquiry inquiry) {
    Diagnosis diagnosis = new Diagnosis(experiment, fit, inquiry.findings(fit.model()));
    inquiry
        .wild()
        .diagnostic(false)
        .filter(any -> !inquiry.wild().areAbsentFrom(experiment.data()))
        .ifPresent(wild -> diagnosis.lower(Trust.DOUBTFUL, wild));
    return diagnosis.run(trainingError, inquiry.progress());
  }

  private void lower(Trust limit, Diagnostic reason) {
    trust = trust.atBest(limit);
    found.add(reason);
  }

  private static Trust by(double error, double poor) {
    return error > poor ? Trust.POOR : Trust.DOUBTFUL;
  }

  private Verdict run(OptionalDouble trainingError, DoubleConsumer progress) {
    ResidualSummary residuals = free.residuals();
    if (residuals.error() > ALL_NOISE && residuals.misfit() < residuals.error() / 2) {
      lower(
          Trust.POOR,
          Diagnostic.of(
              "noise",
              "the data are noise alone: no model explains more of them than chance would. Check"
                  + " the columns, and that the system was driven"));
      trainingError.ifPresent(error -> found.add(Verdict.largeError(error)));
      return new Verdict(trust, found, Optional.empty(), true);
    }
    Optional<Diagnostic> blind =
        ExcitationCheck.of(findings.excerpt().runs(), free, experiment.data());
    blind.ifPresent(reason -> lower(Trust.POOR, reason));
    boolean incomplete = blameMisfit(residuals);
    Optimum best = reference(progress, blind.isEmpty() && !incomplete);
    boolean reestimated =
        !isRefined()
            || evidenced().stream().anyMatch(each -> each.getValue().effect() > MATTERS / 10);
    Uncertainty ofBest =
        reestimated ? best.covariance().uncertainty() : fit.uncertainty().orElseThrow();
    Discrepancy off =
        !reestimated
            ? Discrepancy.ofMostLikely(model, ofBest, best.data())
            : Discrepancy.of(
                model.system(),
                best.estimate().model(fit.modelClass()).system(),
                ofBest,
                best.data());
    double scale = reestimated ? Math.sqrt(findings.excerpt().share) : 1;
    double noiseError = scale * ofBest.horizonError();
    double distance = beyondNoise(off.horizon(), ofBest.horizonError());
    if (blind.isEmpty() && !incomplete) {
      Verdict.ofNoise(noiseError)
          .ifPresent(verdict -> lower(verdict.trust(), verdict.diagnostics().get(0)));
    }

    blameConditions(off, distance, blind.isEmpty() && !incomplete);
    if (found.isEmpty()
        && !isRefined()
        && (Math.hypot(distance, noiseError) > DOUBTFUL || off.poles() > MATTERS)) {
      lower(
          by(distance, POOR),
          Diagnostic.of(
                  "bias",
                  (distance > DOUBTFUL / 2
                          ? "the most likely model is "
                              + (Double.isFinite(distance) ? Words.percent(distance) : "far")
                              + " away from this one"
                          : "a pole is "
                              + Words.percent(off.poles())
                              + " away from that of the most likely model")
                      + (model.basis().isPresent()
                          ? ""
                          : "; noise in the states biases a fit to the equations"),
                  model.system().isDiscrete()
                      ? ""
                      : Diagnostic.remark("", ". Give ", Setting.of("refine", true)))
              .withFigure("distance", distance));
    }
    if (distance > POOR && !found.isEmpty()) {
      trust = Trust.POOR;
    }
    double error = trainingError.orElse(0);
    if (error > Math.max(Verdict.LARGE_ERROR, 2 * residuals.error())
        && !found.isEmpty()
        && found.stream().noneMatch(each -> each.code().equals("large-error"))) {
      lower(by(error, Verdict.POOR_ERROR), Verdict.largeError(error));
    }
    if (residuals.inflation() > COLOURED && residuals.misfit() > MATTERS / 10) {
      found.add(Verdict.coloured(residuals.inflation()));
    }
    return new Verdict(
        trust,
        found,
        Optional.of(
            withTruncation(
                reestimated || blind.isPresent()
                    ? uncertainty(ofBest, off, scale, blind.isPresent())
                    : ofBest)),
        true);
  }

  /** What the modes that were cut off add to the error is about the misfit that they leave. */
  private Uncertainty withTruncation(Uncertainty ofNoise) {
    double misfit = model.basis().isPresent() ? free.residuals().misfit() : 0;
    return new Uncertainty(
        ofNoise.h2Error().stream().map(error -> Math.hypot(error, misfit)).findFirst(),
        Math.hypot(ofNoise.horizonError(), misfit),
        ofNoise.poles(),
        ofNoise.bands());
  }

  private boolean isRefined() {
    return fit.uncertainty().isPresent();
  }

  /** The conditions that the data show and the model lacks, the weightiest first. */
  private List<Map.Entry<Aspect, Evidence>> evidenced() {
    return findings.explanation().evidence().entrySet().stream()
        .filter(each -> differs(each.getKey()))
        .sorted(Comparator.comparingDouble(each -> -each.getValue().effect()))
        .toList();
  }

  private boolean differs(Aspect aspect) {
    return switch (aspect) {
      case SAMPLING ->
          !model.system().isDiscrete() && model.sampling() != shown.sampling().orElseThrow();
      case OFFSETS -> shown.offsets().orElseThrow() && !model.surroundings().hasOffsets();
      case DELAY -> model.delay() != shown.delay().orElseThrow();
    };
  }

  /**
   * The best model of an excerpt is noisier than that of all the data, which is no fault of the
   * fit.
   */
  private double beyondNoise(double distance, double noise) {
    return Double.isFinite(distance) && Double.isFinite(noise)
        ? Math.sqrt(
            Math.max(0, distance * distance - (1 - findings.excerpt().share) * noise * noise))
        : distance;
  }

  /** Returns whether no model of this order explains the data. */
  private boolean blameMisfit(ResidualSummary residuals) {
    double misfit = residuals.misfit();
    boolean missing =
        misfit > LEAST_MISFIT
            && MissingStates.explained(free)
                > (misfit > Verdict.LARGE_ERROR ? LINEAR_SHARE : SURELY_LINEAR);
    if (missing) {
      lower(
          by(misfit, Verdict.POOR_ERROR),
          Diagnostic.of(
                  "missing-state",
                  "a state seems to be missing: the best model of this order leaves "
                      + Words.percent(misfit)
                      + " of the signal, and that is still a linear response. ")
              .followedBy(
                  model.basis().isPresent()
                      ? Diagnostic.remark("", "Raise ", Setting.of("order"))
                      : Diagnostic.remark(
                          "", "List every store of energy in ", Setting.of("states")))
              .withFigure("misfit", misfit));
    }
    if (misfit > Verdict.LARGE_ERROR) {
      Diagnostic large =
          Diagnostic.of(
                  "large-error",
                  "even the best linear model misses the data by "
                      + Words.percent(misfit)
                      + ", beyond their noise")
              .withFigure("misfit", misfit);
      lower(
          by(misfit, Verdict.POOR_ERROR),
          missing
              ? large
              : large.followedBy(
                  ", and the inputs do not account for that: the system is not linear, a slow state"
                      + " is missing, or something else acts on it. Known forces, such as"
                      + " sign(speed) for dry friction, belong in ",
                  Setting.of("disturbances")));
    }
    return missing || misfit > Verdict.LARGE_ERROR;
  }

  /**
   * The most likely model of the fit's class, or the free one if that class does not explain the
   * data.
   */
  private Optimum reference(DoubleConsumer progress, boolean mayBlame) {
    if (!(model.system() instanceof PortHamiltonianSystem port)) {
      return free;
    }
    ActivityCheck check =
        new ActivityCheck(findings, port.hamiltonian(), fit.modelClass(), progress);
    Supplier<Optional<Optimum>> fromFree =
        () -> check.passive(fit.modelClass()).filter(check::explains);
    Supplier<Optional<Optimum>> fromFit = () -> check.passive(model).filter(check::explains);
    Optional<Optimum> passive =
        isRefined() ? fromFit.get().or(fromFree) : fromFree.get().or(fromFit);
    // Data that hardly fix a model cannot show that it is active.
    if (passive.isEmpty() && mayBlame && free.covariance().uncertainty().horizonError() < POOR) {
      lower(Trust.DOUBTFUL, check.cause(experiment.data()));
    }
    return passive.orElse(free);
  }

  private void blameConditions(Discrepancy off, double distance, boolean known) {
    boolean wrong = known && (distance > MATTERS || off.poles() > MATTERS_IN_POLES);
    evidenced()
        .forEach(
            each -> {
              Aspect aspect = each.getKey();
              Evidence evidence = each.getValue();
              double effect = evidence.effect();
              // Where the model is wrong anyway, only a cause that removes most of the error is
              // surely real.
              boolean clear = known || evidence.after() < evidence.before() / 4;
              if (clear
                  && (effect > MATTERS
                      || (wrong
                          && (aspect != Aspect.SAMPLING
                              || shown.sampling().orElseThrow() == Sampling.HELD)))) {
                lower(by(effect, Verdict.POOR_ERROR), describe(aspect, evidence));
              }
            });
    if (wrong
        && model.sampling() == Sampling.MIDPOINT
        && differs(Aspect.SAMPLING)
        && found.stream().noneMatch(each -> each.code().equals("held-input"))
        && off.warp() > MATTERS_IN_POLES / 2) {
      lower(
          Trust.DOUBTFUL,
          Diagnostic.of(
                  "coarse-step",
                  "the step is coarse: a pole times the step is "
                      + Words.number(Math.sqrt(12 * off.warp()), 2)
                      + ", and the midpoint rule shifts it by about "
                      + Words.percent(off.warp())
                      + "; give ",
                  List.of(
                      Setting.of("sampling", OptionTree.nameOf(shown.sampling().orElseThrow())),
                      Setting.of("refine", true)))
              .withFigure("shift", off.warp()));
    }
  }

  private Diagnostic describe(Aspect aspect, Evidence evidence) {
    Sampling sampling = shown.sampling().orElseThrow();
    String delay = Words.number(shown.delay().orElseThrow(), 8);
    Diagnostic cause =
        switch (aspect) {
          case OFFSETS ->
              Diagnostic.of(
                  "offset",
                  "the signals have constant offsets: with them, " + evidence.fall() + "; give ",
                  Setting.of("offsets", "fit"));
          case DELAY ->
              Diagnostic.of(
                      "delay",
                      "the input acts "
                          + delay
                          + " s after it is logged: with that, "
                          + evidence.fall()
                          + "; give ",
                      Setting.of("delay", delay))
                  .withFigure("seconds", shown.delay().orElseThrow());
          case SAMPLING ->
              Diagnostic.of(
                  sampling == Sampling.HELD ? "held-input" : "sampling",
                  switch (sampling) {
                        case HELD -> "the input is held between samples";
                        case LINEAR -> "the input goes straight between samples";
                        case CONTINUOUS -> "the input is smooth between samples";
                        case MIDPOINT -> "the data come from the midpoint rule";
                      }
                      + ": with that, "
                      + evidence.fall()
                      + "; give ",
                  Setting.of("sampling", OptionTree.nameOf(sampling)));
        };
    return cause.withFigure("before", evidence.before()).withFigure("after", evidence.after());
  }

  /**
   * A fit's error is that of the most likely model, and its distance from that; the two are
   * uncorrelated (Hausman, 1978).
   */
  private Uncertainty uncertainty(
      Uncertainty ofBest, Discrepancy off, double scale, boolean blind) {
    boolean hasNorm = ofBest.h2Error().isPresent() && off.h2().isPresent();
    if (blind) {
      return new Uncertainty(
          hasNorm ? OptionalDouble.of(Double.POSITIVE_INFINITY) : OptionalDouble.empty(),
          Double.POSITIVE_INFINITY,
          Discrepancy.withErrors(model.system(), ofBest, 1).stream()
              .map(
                  pole ->
                      new Uncertainty.Pole(
                          pole.frequency(),
                          pole.damping(),
                          Double.POSITIVE_INFINITY,
                          Double.POSITIVE_INFINITY))
              .toList(),
          List.of());
    }

    DoubleBinaryOperator total =
        (distance, noise) -> Math.hypot(beyondNoise(distance, noise), scale * noise);
    return new Uncertainty(
        hasNorm
            ? OptionalDouble.of(
                total.applyAsDouble(off.h2().getAsDouble(), ofBest.h2Error().getAsDouble()))
            : OptionalDouble.empty(),
        total.applyAsDouble(off.horizon(), ofBest.horizonError()),
        Discrepancy.withErrors(model.system(), ofBest, scale),
        ofBest.bands());
  }
}
