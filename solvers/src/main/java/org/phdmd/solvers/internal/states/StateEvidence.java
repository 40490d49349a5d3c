package org.phdmd.solvers.internal.states;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleBinaryOperator;
import java.util.function.UnaryOperator;
import org.phdmd.core.ComputationException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.StageProgress;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.noise.LoopExcitation;
import org.phdmd.solvers.internal.noise.NoiseEvidence;
import org.phdmd.solvers.internal.noise.Observed;
import org.phdmd.solvers.internal.selection.Condition;
import org.phdmd.solvers.internal.statistics.BandNorm;
import org.phdmd.solvers.internal.statistics.Residuals;
import org.phdmd.solvers.internal.trust.Evidence;
import org.phdmd.solvers.internal.trust.Evidence.PoorInput;

/**
 * The evidence about a fit to data with states. The fit is held against the most likely model under
 * the conditions that the data show.
 */
final class StateEvidence implements Evidence {
  private static final int MOST_REFIT_STEPS = 10;

  private final Fit fit;
  private final Model model;
  private final ConditionSearch search;
  private final Optimum free;
  private final boolean noiseAlone;
  private final Optional<PoorInput> poorInput;
  private final boolean lacksStates;
  private final Reference reference;
  private final Lazy<List<Fault>> faults;
  private final Optional<NoiseEvidence> noise;

  /**
   * The most likely model of the fit's class, or the unconstrained one if that class does not
   * explain the data.
   *
   * @param uncertainty of that model
   * @param off how far the fit is from it
   * @param reestimated false if the fit itself is that model
   */
  private record Reference(
      Optimum best,
      Uncertainty uncertainty,
      Discrepancy off,
      boolean reestimated,
      Optional<Diagnostic> activity) {}

  StateEvidence(Experiment experiment, Fit fit, ConditionSearch search, StageProgress progress) {
    this.fit = fit;
    this.search = search;
    model = fit.model();
    free = search.free;
    Residuals left = free.residuals();
    noiseAlone =
        !free.hasNoiseModel()
            && left.error() > Thresholds.NOISE_ALONE
            && left.misfit() < left.error() / 2;
    poorInput =
        ExcitationCheck.of(search.excerpt.runs(), free, experiment.data())
            .or(
                () ->
                    left.areWhite() ? Optional.empty() : LoopExcitation.lacking(experiment.data()));
    double linearShare =
        left.misfit() > Thresholds.LARGE_ERROR ? Thresholds.MOST_OF_IT : Thresholds.SURELY_LINEAR;
    lacksStates =
        left.misfit() > Thresholds.MISSING_STATE && MissingStates.explained(free) > linearShare;
    reference = findReference(experiment.data(), progress);
    faults = new Lazy<>(new StateFaults(search, experiment.data(), progress)::all);
    noise = examineNoise(experiment.data());
  }

  private Optional<NoiseEvidence> examineNoise(Dataset names) {
    Optimum best = reference.best;
    if (!search.excerpt.hasOwnStates
        || poorInput.isPresent()
        || !Observed.areEven(best.data().runs())) {
      return Optional.empty();
    }
    NoiseEvidence.Refit refit =
        change -> {
          Measurements other =
              best.data().like(change.apply(best.data().runs()), best.estimate().delay());
          Optimum moved =
              new LikelihoodSearch(other, fit.modelClass(), MOST_REFIT_STEPS, share -> {})
                  .from(best.estimate(), LikelihoodSearch.Start.NEAR, false);
          return Discrepancy.of(system(moved), system(best), reference.uncertainty, other)
              .horizon();
        };
    try {
      return Optional.of(
          new NoiseEvidence(
              best.prediction(), best.residuals(), best.estimate().order(), names, refit));
    } catch (ComputationException overflow) {
      return Optional.empty();
    }
  }

  private LtiSystem system(Optimum optimum) {
    return optimum.estimate().model(fit.modelClass()).system();
  }

  /** Whether the data show coloured noise, and the fit has taken it for white. */
  private boolean lacksNoiseModel() {
    return free.hasNoiseModel() && model.noise().isEmpty();
  }

  private Optional<Fault> noiseTakenForWhite() {
    if (!lacksNoiseModel()) {
      return Optional.empty();
    }
    double off = distance();
    boolean inLoop = noise.filter(NoiseEvidence::showsFeedback).isPresent();
    Diagnostic cause =
        Diagnostic.of(
            inLoop ? "feedback" : "noise-model",
            (inLoop
                    ? "the data come from a closed loop, and their noise is not white"
                    : "the noise is not white")
                + ". The most likely model with a noise model is "
                + (Double.isFinite(off) ? Words.percent(off) : "far")
                + " away from this one; give ",
            Setting.of("noise-model", "coloured"));
    return Optional.of(
        new Fault(
            off,
            (off > Thresholds.MATTERS ? cause : Diagnostic.remark(cause.code(), cause))
                .withFigure("distance", off)));
  }

  @Override
  public List<Diagnostic> notes() {
    return noise.filter(any -> !lacksNoiseModel()).map(NoiseEvidence::notes).orElse(List.of());
  }

  private boolean isRefined() {
    return fit.uncertainty().isPresent();
  }

  private Reference findReference(Dataset names, StageProgress progress) {
    Optimum best = free;
    Optional<Diagnostic> activity = Optional.empty();
    if (model.system() instanceof PortHamiltonianSystem port) {
      ActivityCheck check =
          new ActivityCheck(
              search,
              port.hamiltonian(),
              fit.modelClass(),
              progress.begin("testing whether the data are passive"));
      Optional<Optimum> passive = check.explaining(model, isRefined());
      // Data that hardly determine a model, or that no model explains, cannot show that it is
      // active.
      if (passive.isEmpty()
          && poorInput.isEmpty()
          && !lacksStates
          && free.residuals().misfit() <= Thresholds.LARGE_ERROR
          && free.uncertainty().horizonError() < Thresholds.POOR) {
        activity = Optional.of(check.cause(names));
      }
      best = passive.orElse(free);
    }
    if (isRefined()
        && !lacksNoiseModel()
        && omissions().stream().allMatch(each -> each.gain().effect() <= Thresholds.NOTICEABLE)) {
      Uncertainty own = fit.uncertainty().orElseThrow();
      return new Reference(
          best, own, Discrepancy.ofMostLikely(model, own, best.data()), false, activity);
    }
    Uncertainty ofBest = best.uncertainty();
    LtiSystem better = system(best);
    return new Reference(
        best, ofBest, Discrepancy.of(model.system(), better, ofBest, best.data()), true, activity);
  }

  @Override
  public Optional<Residuals> residuals() {
    return Optional.of(free.residuals());
  }

  @Override
  public boolean isNoiseAlone() {
    return noiseAlone;
  }

  @Override
  public Optional<PoorInput> poorInput() {
    return poorInput.filter(
        any ->
            faults.get().stream().noneMatch(fault -> fault.description().code().equals("swapped")));
  }

  /** A wrong energy or sign spoils the states even where the outputs fit, so it always counts. */
  @Override
  public Optional<Activity> activity() {
    double cost = Math.max(Thresholds.DOUBTFUL, distance());
    return reference.activity.map(cause -> new Activity(cost, true, cause));
  }

  @Override
  public List<Fault> faults(boolean refit) {
    List<Fault> all = new ArrayList<>(faults.get());
    noiseTakenForWhite().ifPresent(all::add);
    noise.ifPresent(own -> all.addAll(own.faults()));
    return all;
  }

  /** As {@link #uncertainty}, within the band. Without ports it is the largest error of a pole. */
  @Override
  public OptionalDouble errorWithin(FrequencyBand band) {
    LtiSystem own = model.system();
    if (noiseAlone || poorInput.isPresent() || own.inputCount() == 0 || own.outputCount() == 0) {
      return uncertainty().stream().mapToDouble(Uncertainty::horizonError).findFirst();
    }
    double ofNoise = reference.best.errorWithin(band);
    double shift = 1 / free.data().duration();
    LtiSystem better = system(reference.best);
    double distance =
        reference.reestimated
            ? BandNorm.distance(
                band,
                Analysis.of(own.continuous().damped(shift)),
                Analysis.of(better.damped(shift)))
            : 0;
    return OptionalDouble.of(
        Vectors.norm(
            new double[] {
              beyondNoise(distance, ofNoise),
              Math.sqrt(search.excerpt.share) * ofNoise,
              noise.map(NoiseEvidence::misfit).orElse(0.0)
            }));
  }

  @Override
  public Optional<Setting> missingStates() {
    return Optional.of(Setting.of(model.basis().isPresent() ? "order" : "states"))
        .filter(any -> lacksStates);
  }

  @Override
  public Suspect suspect() {
    return Suspect.UNMODELLED_EFFECTS;
  }

  /** The factor from the errors of the reference to those that all samples would give it. */
  private double scale() {
    return reference.reestimated ? Math.sqrt(search.excerpt.share) : 1;
  }

  @Override
  public double noiseError() {
    return scale() * reference.uncertainty.horizonError();
  }

  @Override
  public List<Omission> omissions() {
    return search.gains().entrySet().stream()
        .filter(each -> lacks(each.getKey()))
        .map(each -> new Omission(each.getKey(), search.shown(), each.getValue()))
        .sorted(Comparator.comparingDouble(each -> -each.gain().effect()))
        .toList();
  }

  private boolean lacks(Condition condition) {
    return switch (condition) {
      case SAMPLING ->
          !model.system().isDiscrete() && model.sampling() != search.shown().sampling();
      case OFFSETS -> search.shown().offsets() && !model.surroundings().hasOffsets();
      case DELAY -> model.delay() != search.shown().delay();
      case NOISE_MODEL -> lacksNoiseModel();
    };
  }

  private double distance() {
    return beyondNoise(reference.off.horizon(), reference.uncertainty.horizonError());
  }

  /** A distance without the extra noise of a model that was fitted to an excerpt only. */
  private double beyondNoise(double distance, double noise) {
    return Double.isFinite(distance) && Double.isFinite(noise)
        ? Math.sqrt(Math.max(0, distance * distance - (1 - search.excerpt.share) * noise * noise))
        : distance;
  }

  @Override
  public Optional<Distance> distanceFromMostLikely() {
    Discrepancy off = reference.off;
    boolean warped = model.sampling() == Sampling.MIDPOINT && lacks(Condition.SAMPLING);
    double shift = warped ? off.midpointShift() : 0;
    Sampling shown = search.shown().sampling();
    return Optional.of(new Distance(distance(), off.poles(), shift, shown, model, isRefined()));
  }

  /**
   * A fit's error is that of the most likely model plus its distance from that, and the two are
   * uncorrelated (Hausman, 1978). The modes that a POD cut off add about the misfit that they
   * leave.
   */
  @Override
  public Optional<Uncertainty> uncertainty() {
    if (noiseAlone) {
      return Optional.empty();
    }
    Uncertainty ofBest = reference.uncertainty;
    Discrepancy off = reference.off;
    double truncation =
        model.basis().isPresent()
            ? free.residuals().misfit()
            : noise.map(NoiseEvidence::bias).orElse(0.0);
    double unknown = poorInput.isPresent() ? Double.POSITIVE_INFINITY : 0;
    DoubleBinaryOperator total =
        (distance, noise) ->
            Math.hypot(
                Math.hypot(beyondNoise(distance, noise), scale() * noise), truncation + unknown);
    OptionalDouble h2 =
        ofBest.h2Error().isPresent() && off.h2().isPresent()
            ? OptionalDouble.of(
                total.applyAsDouble(off.h2().getAsDouble(), ofBest.h2Error().getAsDouble()))
            : OptionalDouble.empty();
    List<Uncertainty.Pole> poles =
        reference.reestimated
            ? Discrepancy.withErrors(model.system(), ofBest, scale())
            : ofBest.poles();
    double horizon = total.applyAsDouble(off.horizon(), ofBest.horizonError());
    if (poorInput.isEmpty()) {
      return Optional.of(new Uncertainty(h2, horizon, poles, ofBest.bands()));
    }
    UnaryOperator<Uncertainty.Pole> open =
        pole -> new Uncertainty.Pole(pole.frequency(), pole.damping(), unknown, unknown);
    return Optional.of(new Uncertainty(h2, horizon, poles.stream().map(open).toList(), List.of()));
  }
}
