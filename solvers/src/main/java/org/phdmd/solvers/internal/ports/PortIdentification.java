package org.phdmd.solvers.internal.ports;

import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.runtime.Parallel;
import org.phdmd.core.runtime.StageLog;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.data.Experiment;

/** From records of inputs and outputs to a judged model. */
public final class PortIdentification {
  /**
   * From this lag on, a delay is tried before a model without one, which would need many states to
   * mimic it.
   */
  private static final int LONG_LAG = 2;

  private final PortProblem problem;
  private final InputRichness richness;

  private PortIdentification(PortProblem problem, InputRichness richness) {
    this.problem = problem;
    this.richness = richness;
  }

  /** The feedthrough is null if the data are to decide. */
  public static Fit fit(
      Experiment experiment, PortMethod method, Phdmd.@Nullable Freedom feedthrough) {
    Require.coded(
        feedthrough != Phdmd.Freedom.FREE
            || experiment.conditions().outputForm() != OutputForm.DERIVATIVE,
        "feedthrough",
        "the derivative of an output with feedthrough would need that of the input; leave out ",
        Setting.of("feedthrough", "free"));
    PortRecords records =
        new PortRecords(
            PortChecks.signals(experiment, method), experiment.conditions().outputForm());
    PortProblem problem =
        PortProblem.of(
            records,
            method,
            experiment,
            Optional.ofNullable(feedthrough).map(Phdmd.Freedom.FREE::equals));
    PortChecks.problem(problem, experiment.data());
    return Parallel.withSerialKernels(
        threads -> {
          Optional<PortProblem> excerpt =
              records
                  .excerpt()
                  .map(problem::on)
                  .filter(part -> part.records().count >= part.samplesFor(problem.largestOrder()));
          InputRichness richness = new InputRichness(excerpt.orElse(problem).records());
          Selection first =
              StageLog.timed(
                  "choose",
                  new PortIdentification(excerpt.orElse(problem), richness)::select,
                  found ->
                      Words.count(found.problem.records().count, "sample")
                          + "; order "
                          + found.model.order());
          Selection all =
              excerpt.isEmpty()
                  ? first
                  : StageLog.timed(
                      "finish",
                      () -> onAll(problem, first),
                      found ->
                          Words.count(records.count, "sample") + "; order " + found.model.order());
          return new PortVerdict(all, first, richness, experiment.data()).fit();
        });
  }

  /** More samples may show more states, unless the excerpt already left more than noise. */
  private static Selection onAll(PortProblem problem, Selection part) {
    Hypothesis found = part.model.hypothesis();
    OrderScan scan =
        new OrderScan(
            problem, problem.richest().withSampling(found.sampling()).withDelay(found.delay()));
    scan.resume(part.free.cascade);
    return new Selection(
        problem,
        part.free.residuals().areWhite()
            ? scan.run(problem.order().orElse(1), problem.largestOrder())
            : scan,
        false,
        Optional.of(part));
  }

  private Selection under(double delay, boolean guessed) {
    return new Selection(problem, scan(delay), guessed, Optional.empty());
  }

  private OrderScan scan(double delay) {
    return new OrderScan(problem, problem.richest().withDelay(delay))
        .run(problem.order().orElse(1), problem.largestOrder());
  }

  /** A delay is taken only if it makes a passive model as good as any free one. */
  private Selection select() {
    if (problem.conditions().delay().isPresent() || problem.method() != PortMethod.PASSIVE) {
      return under(problem.richest().delay(), false);
    }
    double step = problem.records().step;
    int lag = DelayGuess.firstLag(problem.records());
    Optional<Selection> early =
        lag >= LONG_LAG ? delayed(lag * step, Double.POSITIVE_INFINITY) : Optional.empty();
    if (early.filter(found -> found.model.residuals().areWhite()).isPresent()) {
      return early.get();
    }
    Selection plain = under(0, false);
    if (!richness.isRich(plain.free.order()) || !(plain.looksActive() || early.isPresent())) {
      return plain;
    }
    Predicate<Selection> better =
        found -> !found.isWorseThan(plain.free) && plain.isWorseThan(found.model);
    return early
        .filter(better)
        .or(
            () ->
                guess(plain)
                    .filter(guess -> early.isEmpty() || guess != lag * step)
                    .flatMap(guess -> delayed(guess, plain.free.bar()))
                    .filter(better))
        .orElse(plain);
  }

  /**
   * From the phase of the free model. Under a rough input it is rounded up to whole steps, where a
   * feedthrough makes up for the rest.
   */
  private Optional<Double> guess(Selection plain) {
    double step = problem.records().step;
    return Optional.of(plain)
        .filter(Selection::looksActive)
        .map(active -> new ActiveBands(active.unconstrained()).delays())
        .filter(delays -> delays.getCount() > 0)
        .map(
            delays ->
                PortProblem.isSmooth(problem.records())
                    ? (3 * delays.getMin() + delays.getMax()) / 4
                    : step * Math.ceil(delays.getMin() / step));
  }

  /**
   * Empty if the records are still active near that delay, or have none, or if no free model has
   * that score.
   */
  private Optional<Selection> delayed(double guess, double bar) {
    Optional<Selection> found =
        Optional.of(guess)
            .filter(delay -> delay <= problem.records().duration / 4)
            .map(this::scan)
            .filter(scan -> PortProblem.isSmooth(problem.records()) || scan.best().score() <= bar)
            .map(scan -> new Selection(problem, scan, true, Optional.empty()));
    // A smooth input leaves the guess rough, and the states that made up for it can then go.
    if (PortProblem.isSmooth(problem.records())) {
      found =
          found.map(
              first -> {
                double delay = first.model.hypothesis().delay();
                return Math.abs(delay - guess) < problem.records().step / 2
                    ? first
                    : under(delay, true);
              });
    }
    return found.filter(each -> each.model.hypothesis().delay() > 0 && !each.looksActive());
  }
}
