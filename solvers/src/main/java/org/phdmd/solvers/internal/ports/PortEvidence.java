package org.phdmd.solvers.internal.ports;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.phdmd.core.ComputationException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.cascade.Feedthrough;
import org.phdmd.solvers.internal.noise.LoopExcitation;
import org.phdmd.solvers.internal.noise.NoiseEvidence;
import org.phdmd.solvers.internal.noise.Observed;
import org.phdmd.solvers.internal.statistics.BandNorm;
import org.phdmd.solvers.internal.statistics.InputBand;
import org.phdmd.solvers.internal.statistics.Residuals;
import org.phdmd.solvers.internal.trust.Evidence;
import org.phdmd.solvers.internal.trust.Evidence.PoorInput;

/** The evidence about a model of the ports, from the models that were fitted on the way to it. */
final class PortEvidence implements Evidence {
  private final PortModels models;
  private final PortModels scanned;
  private final InputRichness richness;
  private final Dataset names;
  private final PortProblem problem;
  private final PortEstimate model;

  /** The unconstrained model if that is clearly better, and otherwise the model itself. */
  private final PortEstimate best;

  private final Uncertainty ofNoise;
  private final Lazy<Double> errorIfHeld = new Lazy<>(this::findErrorIfHeld);
  private final Lazy<Optional<NoiseEvidence>> noise = new Lazy<>(this::examineNoise);
  private final Lazy<Optional<PoorInput>> unexcitedLoop = new Lazy<>(this::findUnexcitedLoop);
  private final Lazy<List<Fault>> plainFaults;
  private final Lazy<Optional<Fault>> faultByRefitting;

  /** Takes the models of all records, and those of the part on which all orders were tried. */
  PortEvidence(PortModels models, PortModels scanned, InputRichness richness, Dataset names) {
    this.models = models;
    this.scanned = scanned;
    this.richness = richness;
    this.names = names;
    problem = models.problem;
    PortFaults faults = new PortFaults(scanned, names);
    plainFaults = new Lazy<>(faults::plain);
    faultByRefitting = new Lazy<>(faults::byRefitting);
    model = models.model;
    best = models.looksActive() ? models.unconstrained() : model;
    ofNoise = model.sensitivity().uncertainty(1 / model.records().duration);
  }

  private Optional<NoiseEvidence> examineNoise() {
    PortEstimate own = scanned.looksActive() ? scanned.unconstrained() : scanned.model;
    if (!problem.searches()
        || !Observed.areEven(own.records().runs)
        || unexcitedLoop.get().isPresent()) {
      return Optional.empty();
    }
    NoiseEvidence.Refit refit =
        change -> {
          PortRecords other = own.records().with(List.copyOf(change.apply(own.records().runs)));
          return distance(
              Multistart.of(List.of(own.refitted(other, own.hypothesis(), own.cascade))), own);
        };
    try {
      return Optional.of(new NoiseEvidence(own.prediction(), own.residuals(), 0, names, refit));
    } catch (ComputationException overflow) {
      return Optional.empty();
    }
  }

  /** The relative distance between two models within the band of the inputs. */
  private double distance(PortEstimate one, PortEstimate reference) {
    double rate = 1 / model.records().duration;
    return BandNorm.distance(
        InputBand.of(names),
        Analysis.of(one.model().system().damped(rate)),
        Analysis.of(reference.model().system().damped(rate)));
  }

  @Override
  public Optional<Residuals> residuals() {
    return Optional.of(best.residuals());
  }

  @Override
  public boolean isNoiseAlone() {
    return !models.explainsAnything;
  }

  @Override
  public Optional<PoorInput> poorInput() {
    return richness.poorInput(models.free.order(), names).or(unexcitedLoop);
  }

  private Optional<PoorInput> findUnexcitedLoop() {
    return models.looksActive() || !best.residuals().areWhite()
        ? LoopExcitation.lacking(names)
        : Optional.empty();
  }

  private double costOfPassivity() {
    // Prediction errors grow by far less than the error of the plant.
    if (model instanceof PredictedEstimate && models.looksActive()) {
      return distance(model, best);
    }
    return Math.sqrt(Math.max(0, model.error() * model.error() - best.error() * best.error()));
  }

  @Override
  public Optional<Activity> activity() {
    if (!models.looksActive()) {
      return Optional.empty();
    }
    String text =
        String.format(
            "%s: the best passive model misses %s of the output's variation, and an unconstrained"
                + " one of %s only %s",
            model.signals().inputs() == 1
                ? "the input and the output do not look like a port"
                : "the inputs and outputs do not look like ports",
            Words.percent(model.error()),
            Words.count(best.order(), "state"),
            Words.percent(best.error()));
    Diagnostic opening =
        Diagnostic.of("active", text)
            .withFigure("passive", model.error())
            .withFigure("free", best.error());
    return Optional.of(
        new Activity(costOfPassivity(), true, new ActiveBands(best).describe(opening)));
  }

  @Override
  public List<Fault> faults(boolean refit) {
    List<Fault> faults =
        new ArrayList<>(
            refit && unexcitedLoop.get().isEmpty() && faultByRefitting.get().isPresent()
                ? List.of(faultByRefitting.get().get())
                : plainFaults.get());
    noise.get().ifPresent(own -> faults.addAll(own.faults()));
    if (isSamplingAssumed() && ifHeld() > Thresholds.LARGE_ERROR) {
      String text =
          "the input looks smooth, but the data cannot tell whether it was held between samples,"
              + " and that changes the model by "
              + Words.percent(ifHeld())
              + "; say which with ";
      faults.add(
          new Fault(
              Math.min(ifHeld(), Thresholds.POOR),
              Diagnostic.of("sampling", text, Setting.of("sampling"))));
    }
    return faults;
  }

  /**
   * With a feedthrough, the samplings mostly fit alike, and the look of the input has then decided.
   */
  private boolean isSamplingAssumed() {
    return problem.samplings().size() > 1
        && model.signals().feedthrough()
        && model.hypothesis().sampling() == problem.samplings().get(0);
  }

  /**
   * The relative error if an input that was taken as smooth was held. Half a step of delay moves D
   * by that time times CB.
   */
  private double ifHeld() {
    return model.hypothesis().sampling() == Sampling.CONTINUOUS ? errorIfHeld.get() : 0;
  }

  private double findErrorIfHeld() {
    LtiSystem own = model.model().system().damped(1 / model.records().duration);
    Matrix shift = own.c().times(own.e().solve(own.b())).times(model.records().step / 2);
    return BandNorm.distance(
        InputBand.of(names),
        Analysis.of(Feedthrough.replaced(own, own.d().plus(shift))),
        Analysis.of(own));
  }

  private double bias() {
    return richness.areDependent() || unexcitedLoop.get().isPresent()
        ? Double.POSITIVE_INFINITY
        : Math.hypot(
            Math.hypot(costOfPassivity(), noise.get().map(NoiseEvidence::bias).orElse(0.0)),
            isAtLargestOrder() || scanned.repetition.isPresent() ? best.residuals().misfit() : 0);
  }

  @Override
  public OptionalDouble errorWithin(FrequencyBand band) {
    double ofData =
        BandNorm.expected(
            band, model.sensitivity(), model.cascade.poles(), 1 / model.records().duration);
    return problem.searches()
        ? OptionalDouble.of(
            Math.hypot(
                Math.hypot(ofData, noise.get().map(NoiseEvidence::misfit).orElse(0.0)),
                richness.areDependent() ? Double.POSITIVE_INFINITY : costOfPassivity()))
        : OptionalDouble.empty();
  }

  private boolean isAtLargestOrder() {
    return models.free.order() == problem.largestOrder();
  }

  @Override
  public Suspect suspect() {
    return isAtLargestOrder() && problem.order().isPresent()
        ? Suspect.GIVEN_ORDER
        : Suspect.UNMODELLED_EFFECTS;
  }

  @Override
  public double heldOutError() {
    return scanned.heldOut(model.order()).orElse(0);
  }

  @Override
  public double noiseError() {
    return ofNoise.horizonError();
  }

  @Override
  public Optional<OrderLimit> orderLimit() {
    int order = models.free.order();
    return problem.order().isEmpty() && order + 1 >= problem.largestOrder() && !model.isExact()
        ? Optional.of(
            new OrderLimit(order, problem.largestOrder() < PortProblem.LARGEST_OPEN_ORDER))
        : Optional.empty();
  }

  /** Empty for the subspace method, since the covariance holds only at the optimum. */
  @Override
  public Optional<Uncertainty> uncertainty() {
    double bias = bias();
    OptionalDouble h2 =
        ofNoise.h2Error().stream().map(error -> Math.hypot(error, bias)).findFirst();
    return Optional.of(
            new Uncertainty(h2, Math.hypot(noiseError(), bias), ofNoise.poles(), ofNoise.bands()))
        .filter(any -> problem.searches());
  }

  @Override
  public List<Diagnostic> notes() {
    List<Diagnostic> notes = new ArrayList<>();
    noise.get().ifPresent(own -> notes.addAll(own.notes()));
    int supported = models.free.order();
    int wanted = problem.order().orElse(0);
    if (wanted > supported && models.explainsAnything) {
      String rest =
          model.order() < wanted
              ? "That order fits the data exactly, so the model has no more states"
              : "The further states only fit noise";
      String text =
          String.format(
              "the data support only %s, not %s. %s. Lower or leave out ",
              Words.count(supported, "state"), wanted, rest);
      notes.add(Diagnostic.of("order", text, Setting.of("order")).withFigure("order", supported));
    }
    scanned.repetition.ifPresent(
        own ->
            notes.add(
                Diagnostic.of(
                    "periodic",
                    "the output repeats every "
                        + Words.number(own.period(), 3)
                        + " s, and so does what the model leaves, as with friction or another"
                        + " nonlinearity. More states would only match those few sines, so they"
                        + " were not taken. To see more of the system, drive it with a signal that"
                        + " does not repeat, or give ",
                    Setting.of("order"))));
    if (!models.converged) {
      notes.add(
          Diagnostic.of(
              "not-converged",
              "the search had not converged at its limit of steps; this is the best model that it"
                  + " found"));
    }
    if (PortModels.slowPoles(model) > 0) {
      notes.add(
          Diagnostic.remark(
              "slow-pole",
              "a time constant is longer than the records, so they cannot tell its pole from an"
                  + " integrator"));
    }
    double delay = model.hypothesis().delay();
    if (problem.conditions().delay().isEmpty() && delay > 0) {
      String text =
          String.format(
              "the input acts %s s after it is logged. The model is passive without that delay, but"
                  + " a feedback loop with the delay need not be stable",
              Words.number(delay, 4));
      notes.add(Diagnostic.remark("delay", text).withFigure("seconds", delay));
    }
    if (isSamplingAssumed() && ifHeld() <= Thresholds.LARGE_ERROR) {
      String taken =
          switch (model.hypothesis().sampling()) {
            case HELD -> "the input looks like a staircase, so it is taken as held between samples";
            case CONTINUOUS -> "the input looks smooth, so it is taken as smooth between samples";
            case LINEAR, MIDPOINT -> "the input is taken as a straight line between samples";
          };
      notes.add(
          Diagnostic.remark(
              "sampling",
              taken
                  + ". The data cannot confirm this"
                  + (ifHeld() > Thresholds.NOTICEABLE
                      ? ", and if it was held, the model is " + Words.percent(ifHeld()) + " off"
                      : "")
                  + "; if you know better, give ",
              Setting.of("sampling")));
    }
    return notes;
  }
}
