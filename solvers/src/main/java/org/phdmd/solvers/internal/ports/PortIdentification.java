package org.phdmd.solvers.internal.ports;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.runtime.Parallel;
import org.phdmd.core.simulation.Start;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.StageProgress;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.NoiseColour;
import org.phdmd.solvers.internal.selection.Choices;
import org.phdmd.solvers.internal.selection.Hypothesis;

/** Chooses the order and the conditions for records of inputs and outputs, and fits them. */
public final class PortIdentification {
  /** From this lag on, a delay is tried first, since a model without it would need many states. */
  private static final int LONG_LAG = 2;

  private final PortProblem problem;
  private final InputRichness richness;

  private PortIdentification(PortProblem problem, InputRichness richness) {
    this.problem = problem;
    this.richness = richness;
  }

  /**
   * Chooses the order and the conditions, on an excerpt if the records are long. The result fits
   * all of them. The feedthrough is null if the data are to decide.
   */
  public static Supplier<Fit> select(
      Experiment experiment,
      PortMethod method,
      Phdmd.@Nullable Freedom feedthrough,
      StageProgress progress) {
    Require.coded(
        feedthrough != Phdmd.Freedom.FREE
            || experiment.conditions().outputForm() != OutputForm.DERIVATIVE,
        "feedthrough",
        "the derivative of an output with feedthrough would need that of the input; leave out ",
        Setting.of("feedthrough", "free"));
    PortRecords records =
        new PortRecords(
            PortChecks.signals(experiment, method), experiment.conditions().outputForm());
    Optional<Boolean> hasFeedthrough =
        Optional.ofNullable(feedthrough).map(Phdmd.Freedom.FREE::equals);
    PortProblem problem = PortProblem.of(records, method, experiment, hasFeedthrough, progress);
    PortChecks.problem(problem, experiment.data());
    Optional<PortProblem> excerpt =
        records
            .excerpt()
            .map(problem::on)
            .filter(part -> part.records().count >= part.samplesFor(problem.largestOrder()));
    InputRichness richness = new InputRichness(excerpt.orElse(problem).records());
    PortModels first =
        Parallel.withSerialKernels(
            threads -> new PortIdentification(excerpt.orElse(problem), richness).select());
    return () ->
        Parallel.withSerialKernels(
            threads -> {
              PortModels all =
                  excerpt.isEmpty() ? first : onAll(problem.noting(", on all samples"), first);
              return Fit.of(all.model.model())
                  .withIterations(List.of(), all.converged)
                  .withFindings(
                      choices(problem, all, first),
                      new PortEvidence(all, first, richness, experiment.data()));
            });
  }

  /** What was chosen among the settings that the user left open. */
  private static Choices choices(PortProblem asked, PortModels models, PortModels scanned) {
    PortEstimate model = models.model;
    Start start = model.hypothesis().atRest() ? Start.REST : Start.FIT;
    Map<String, Object> settings = new LinkedHashMap<>();
    if (models.problem.order().isEmpty()) {
      settings.put("order", model.order());
    }
    settings.putAll(model.hypothesis().conditions().withStart(start).tree());
    settings.keySet().removeAll(models.problem.conditions().tree().keySet());
    if (asked.searches()
        && asked.conditions().noiseModel().orElse(NoiseColour.AUTO) == NoiseColour.AUTO
        && model instanceof PredictedEstimate) {
      settings.put("noise-model", "coloured");
    }
    if (asked.feedthrough().isEmpty()) {
      settings.put("feedthrough", model.signals().feedthrough() ? "free" : "none");
    }
    return new Choices(settings, Optional.of(start), scanned.orders());
  }

  /** Fits all records. More samples may show more states, if the excerpt left only white noise. */
  private static PortModels onAll(PortProblem asked, PortModels part) {
    PortProblem problem = part.problem.closedLoop() ? asked.inLoop() : asked;
    if (part.free instanceof PredictedEstimate) {
      return new PortModels(NoiseScan.resumed(problem, part), false, Optional.of(part));
    }
    Hypothesis found = part.model.hypothesis();
    OrderScan scan =
        new OrderScan(
            problem, problem.richest().withSampling(found.sampling()).withDelay(found.delay()));
    scan.resume(part.free.cascade);
    if (part.free.residuals().areWhite()) {
      scan.run(problem.order().orElse(1), problem.largestOrder());
    }
    return new PortModels(scan.result(), false, Optional.of(part));
  }

  private PortModels under(double delay, boolean guessed, int largest) {
    return new PortModels(scan(delay, largest), guessed, Optional.empty());
  }

  /**
   * What a passive model leaves of active data is no noise, so it is then fitted to simulate them
   * as well as it can. In a closed loop, that would only add a bias.
   */
  private PortModels select() {
    boolean open = problem.conditions().noiseModel().orElse(NoiseColour.AUTO) == NoiseColour.AUTO;
    PortModels models;
    try {
      models = withBestDelay();
    } catch (ComputationException failed) {
      if (!open) {
        throw failed;
      }
      // The search with a noise model may overflow where the plain one does not.
      return new PortIdentification(problem.withWhiteNoise(), richness).withBestDelay();
    }
    if (!(models.model instanceof PredictedEstimate)
        || !models.looksActive()
        || models.reactsToNoise()
        || !open) {
      return models;
    }
    Scan white = underWhiteNoise(models.model.hypothesis().delay(), problem.largestOrder());
    return new PortModels(white, false, Optional.empty());
  }

  private PortProblem at(double delay) {
    return delay == 0
        ? problem
        : problem.noting(", with a delay of " + Words.number(delay, 3) + " s");
  }

  private Scan scan(double delay, int largest) {
    int least = problem.order().orElse(1);
    OrderScan white =
        new OrderScan(at(delay), problem.richest().withDelay(delay)).begin(least, largest);
    return NoiseScan.after(white.result())
        .orElseGet(() -> (white.isFinished() ? white : white.run(least, largest)).result());
  }

  private Scan underWhiteNoise(double delay, int largest) {
    return new OrderScan(at(delay), problem.richest().withDelay(delay))
        .run(problem.order().orElse(1), largest)
        .result();
  }

  /**
   * Chooses the delay. One is taken only if it makes a passive model as good as any unconstrained
   * one.
   */
  private PortModels withBestDelay() {
    if (problem.conditions().delay().isPresent() || problem.method() != PortMethod.PASSIVE) {
      return under(problem.richest().delay(), false, problem.largestOrder());
    }
    double step = problem.records().step;
    int lag = DelayGuess.firstLag(problem.records());
    Optional<PortModels> early =
        lag >= LONG_LAG
            ? delayed(lag * step, Double.POSITIVE_INFINITY, problem.largestOrder())
            : Optional.empty();
    if (early
        .filter(found -> found.model.residuals().areWhite() && !found.hidesTooLongADelay())
        .isPresent()) {
      return early.get();
    }
    PortModels plain = under(0, false, problem.largestOrder());
    if (!richness.isRich(plain.free.order()) || !(plain.looksActive() || early.isPresent())) {
      return plain;
    }
    Predicate<PortModels> better =
        found ->
            !found.isWorseThan(plain.free)
                && plain.isWorseThan(found.model)
                && (!found.reactsToNoise() || plain.reactsToNoise());
    if (early.filter(better).isPresent()) {
      return early.get();
    }
    // The right delay needs no more states. Too long a one is not causal, and would take any
    // number.
    int largest = problem.order().orElse(Math.min(problem.largestOrder(), plain.free.order() + 2));
    return guess(plain)
        .filter(guess -> early.isEmpty() || guess != lag * step)
        .flatMap(guess -> delayed(guess, plain.free.scoreLimit(), largest))
        .filter(better)
        .orElse(plain);
  }

  /**
   * A delay from the phase of the unconstrained model. Under a rough input it is rounded up to
   * whole steps, since a feedthrough makes up for the rest.
   */
  private Optional<Double> guess(PortModels plain) {
    double step = problem.records().step;
    return Optional.of(plain)
        .filter(PortModels::looksActive)
        .map(active -> new ActiveBands(active.unconstrained()))
        // At the few sines of a periodic record, a long delay cannot be told from the quarter turn
        // of an integral.
        .filter(bands -> plain.repetition.isEmpty() || !bands.suitsAnotherForm())
        .map(ActiveBands::delays)
        .filter(delays -> delays.getCount() > 0)
        .map(
            delays ->
                PortProblem.isSmooth(problem.records())
                    ? (3 * delays.getMin() + delays.getMax()) / 4
                    : step * Math.ceil(delays.getMin() / step));
  }

  /** The models near a delay; empty if the data are still active, or the score limit is missed. */
  private Optional<PortModels> delayed(double guess, double scoreLimit, int largest) {
    Optional<PortModels> found =
        Optional.of(guess)
            .filter(delay -> delay <= problem.records().duration / 4)
            .map(delay -> scan(delay, largest))
            .filter(
                scan ->
                    PortProblem.isSmooth(problem.records()) || scan.best().score() <= scoreLimit)
            .map(scan -> new PortModels(scan, true, Optional.empty()));
    // A smooth input gives only a rough guess. The order is chosen again at the better delay.
    if (PortProblem.isSmooth(problem.records())) {
      found =
          found.map(
              first -> {
                double delay = first.model.hypothesis().delay();
                return Math.abs(delay - guess) < problem.records().step / 2
                    ? first
                    : under(delay, true, largest);
              });
    }
    return found.filter(each -> each.model.hypothesis().delay() > 0 && !each.looksActive());
  }
}
