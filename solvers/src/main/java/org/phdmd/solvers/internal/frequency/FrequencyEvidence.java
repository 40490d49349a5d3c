package org.phdmd.solvers.internal.frequency;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.FrequencyUnit;
import org.phdmd.core.frequency.Origin;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.CascadeSensitivity;
import org.phdmd.solvers.internal.statistics.ErrorBounds;
import org.phdmd.solvers.internal.statistics.Residuals;
import org.phdmd.solvers.internal.trust.Clipping;
import org.phdmd.solvers.internal.trust.Evidence;
import org.phdmd.solvers.internal.trust.PortForm;

/** The evidence about a model of a frequency response. */
final class FrequencyEvidence implements Evidence {
  /** The uncertainty is found for up to so many unknowns. */
  private static final int MOST_UNKNOWNS = 400;

  /** A smaller negative margin of passivity, relative to the data, is round-off. */
  private static final double ROUND_OFF = 1e-9;

  /** The error between the frequencies is found at up to so many of them. */
  private static final int MOST_MIDPOINTS = 400;

  /**
   * The problem as it was given, and as it was fitted: without outliers, and with corrected
   * weights.
   */
  private final SweepProblem given;

  private final SweepProblem problem;
  private final Supplier<Inspection> inspection;
  private final PointErrors left;
  private final WeightedResponse target;
  private final int order;
  private final @Nullable PassiveSweepFit passive;
  private final double error;
  private final boolean white;
  private final Residuals residuals;

  /** The weighted differences between the data and the nearest passive values. */
  private final Matrix excess;

  private final Lazy<Optional<Fault>> cause = new Lazy<>(this::findCause);
  private final Lazy<Optional<CascadeSensitivity>> sensitivity = new Lazy<>(this::findSensitivity);
  private final Lazy<Double> noiseError = new Lazy<>(this::findNoiseError);
  private final Lazy<Optional<Uncertainty>> uncertainty = new Lazy<>(this::findUncertainty);

  /** Takes the model's weighted errors. The passive fit is null for an unconstrained model. */
  FrequencyEvidence(
      SweepProblem given,
      SweepProblem problem,
      Matrix errors,
      int order,
      @Nullable PassiveSweepFit passive,
      Supplier<Inspection> inspection) {
    this.given = given;
    this.inspection = inspection;
    this.problem = problem;
    this.order = order;
    this.passive = passive;
    target = problem.target;
    error = target.error(errors.norm());
    excess = passive == null ? Matrix.zeros(0, 0) : target.values.minus(target.passive().values);
    double relative = error / target.scale();
    left = new PointErrors(WeightedResponse.byEntries(errors.transpose()), 0);
    double correlation = left.correlation();
    white = left.areWhite();
    // Resonances that the frequencies do not resolve look like noise too, so a huge error is
    // misfit.
    double misfit = white && relative <= Thresholds.POOR ? 0 : relative;
    // The inflation is that of a first-order autoregressive process.
    residuals = new Residuals(relative, misfit, (1 + correlation) / (1 - correlation));
  }

  @Override
  public Optional<Residuals> residuals() {
    return Optional.of(residuals);
  }

  /** The share of the data that no passive model can have. */
  private double activeShare() {
    return excess.norm() / target.values.norm();
  }

  /** Whether the data are active by most of the error, on the whole or across a band. */
  private boolean isActiveBeyondNoise() {
    double[] rows = excess.rowNorms();
    int each = 2 * target.m;
    int inARow = 0;
    for (int k = 0; k < target.size && inARow < Thresholds.ACTIVE_IN_A_ROW; k++) {
      double size = Vectors.norm(Arrays.copyOfRange(rows, k * each, (k + 1) * each));
      inARow = size > Thresholds.MOST_OF_IT * error ? inARow + 1 : 0;
    }
    return inARow == Thresholds.ACTIVE_IN_A_ROW || isMostlyActive();
  }

  private boolean isMostlyActive() {
    return activeShare() > Thresholds.MOST_OF_IT * residuals.error();
  }

  /** The lower bound in its note is one on rms_error, whatever the weights of the fit. */
  @Override
  public Optional<Activity> activity() {
    if (passive == null) {
      return Optional.empty();
    }
    FrequencyData data = target.data.scored();
    Matrix margins = data.margins().scaleColumns(data.scales());
    double[] depths =
        Matrix.of(target.size, target.m, (k, i) -> Math.min(0, margins.get(i, k))).rowNorms();
    List<Integer> active =
        IntStream.range(0, depths.length).filter(k -> depths[k] > ROUND_OFF).boxed().toList();
    if (active.isEmpty()) {
      return Optional.empty();
    }
    double[] frequencies = data.frequencies();
    double low = frequencies[active.get(0)];
    double high = frequencies[active.get(active.size() - 1)];
    double worst = frequencies[Collections.max(active, Comparator.comparingDouble(k -> depths[k]))];
    double bound = Vectors.norm(depths) / Math.sqrt(depths.length);
    FrequencyUnit unit = data.unit();
    String text =
        String.format(
            "the data are active at %s of %s frequencies, from %s to %s and most at %s, so no"
                + " passive model has an rms_error below %s. ",
            active.size(),
            depths.length,
            unit.spell(low),
            unit.spell(high),
            unit.spell(worst),
            Words.number(bound, 3));
    Diagnostic found =
        Diagnostic.of("active", text)
            .withFigure("bound", bound)
            .withFigure("low", low)
            .withFigure("high", high);
    boolean real = isActiveBeyondNoise();
    found =
        real
                && !target.scattering
                && activeShare() > Thresholds.MATTERS
                && active.size() > Thresholds.ACTIVE_IN_A_ROW
            ? found.followedBy(
                PortForm.cause(problem.conditions.outputForm(), this::isPassiveTimes)
                    .orElseGet(
                        () ->
                            Diagnostic.remark(
                                "",
                                "The cause may be a sensor that lags, a response that is measured"
                                    + " away from the drive, or an amplifier")))
            : found.followedBy(
                real
                    ? "The cause may be a calibration error or an amplifier"
                    : "The cause may be noise");
    return Optional.of(new Activity(activeShare(), real, found));
  }

  /** Whether little of the activity is left if the data are multiplied by a number of modulus 1. */
  private boolean isPassiveTimes(Complex factor) {
    Matrix re = target.data.real();
    Matrix im = target.data.imaginary();
    WeightedResponse turned =
        target.with(
            target.data.withValuesOf(
                FrequencyData.of(
                    target.data.frequencies(),
                    re.times(factor.getReal()).plus(-factor.getImaginary(), im),
                    im.times(factor.getReal()).plus(factor.getImaginary(), re))));
    return turned.distance(turned.passive())
        < Thresholds.LARGE_ERROR * activeShare() * target.scale();
  }

  /** The share of the data that is not reciprocal. */
  private double skewShare() {
    return target.distance(target.symmetric()) / target.scale();
  }

  @Override
  public List<Fault> faults(boolean refit) {
    List<Fault> faults = new ArrayList<>();
    SweepDifferences.of(target, left.entries)
        .or(this::clipping)
        .or(() -> refit ? cause.get() : Optional.empty())
        .or(this::drift)
        .ifPresent(faults::add);
    faults.addAll(
        residuals.error() < Thresholds.MATTERS ? ErrorInOhms.of(problem, left.entries) : List.of());
    if (problem.options.reciprocal() && skewShare() > Thresholds.MATTERS) {
      String text =
          String.format(
              "the data are not reciprocal, so the model loses their skew part, which is %s of"
                  + " them; leave out ",
              Words.percent(skewShare()));
      faults.add(
          new Fault(
              skewShare(),
              Diagnostic.of("reciprocal", text, Setting.of("reciprocal", true))
                  .withFigure("skew", skewShare())));
    }
    return faults;
  }

  private Optional<Fault> findCause() {
    boolean formExplains =
        !target.scattering
            && isMostlyActive()
            && PortForm.cause(problem.conditions.outputForm(), this::isPassiveTimes).isPresent()
            && !target.turnsAnticlockwise();
    return passive == null
            || white
            || residuals.error() < Thresholds.NEGLIGIBLE_MISFIT
            || formExplains
        ? Optional.empty()
        : MisfitCauses.of(problem, passive, residuals.error(), isMostlyActive());
  }

  private Optional<Fault> drift() {
    return inspection
        .get()
        .drift
        .map(
            drift -> {
              double[] frequencies = target.data.frequencies();
              double edge = frequencies[Math.min(drift.count(), target.size - 1)];
              String text =
                  String.format(
                      "the system drifted during the sweep: the lowest %s, up to %s, break the"
                          + " Kramers-Kronig relations by up to %s, so the model may be %s off"
                          + " there. Measure again once it has settled",
                      Words.count(drift.count(), "value"),
                      target.data.unit().spell(frequencies[drift.count() - 1]),
                      Words.percent(drift.largest()),
                      Words.percent(drift.error()));
              Diagnostic note = Diagnostic.of("drift", text).withFigure("error", drift.error());
              return new Fault(
                  Math.min(Thresholds.POOR, drift.error()),
                  2 * drift.count() > target.size
                      ? note
                      : note.followedBy(
                          ", or give ",
                          Setting.of("band", Words.number(edge / (2 * Math.PI), 3) + ",inf")));
            });
  }

  /**
   * An overloaded instrument cuts off the peaks, which shows against the model as it does in a log.
   */
  private Optional<Fault> clipping() {
    if (white || target.scattering) {
      return Optional.empty();
    }
    // Each input's column of the response has a sweep of its own.
    double[] norms = PointErrors.norms(target.values);
    return IntStream.range(0, target.m)
        .mapToObj(
            input -> Vectors.of(target.size, k -> norms[k * target.m + input] / target.weights[k]))
        .flatMap(sizes -> Clipping.ofSweep(sizes, residuals.error()).stream())
        .findFirst();
  }

  @Override
  public Optional<BadFrequencies> badFrequencies() {
    Set<Origin> fitted = Set.copyOf(target.data.origins());
    Set<Origin> dropped =
        given.target.data.origins().stream()
            .filter(own -> !fitted.contains(own))
            .collect(Collectors.toSet());
    // Outliers that make little of the error, and so were not worth a second fit, are not worth a
    // note.
    return inspection
        .get()
        .outlierNote(!dropped.isEmpty())
        .filter(
            any ->
                !dropped.isEmpty()
                    || inspection.get().outlierShare() >= Screening.WORTH_A_COSTLY_FIT)
        .map(note -> new BadFrequencies(dropped, note));
  }

  @Override
  public boolean hasSuspectData() {
    return target.data.diagnostics().stream()
        .anyMatch(note -> note.code().equals("zero-entries") && note.isWarning());
  }

  @Override
  public Suspect suspect() {
    return isMostlyActive()
        ? Suspect.ACTIVITY
        : problem.order.isPresent() ? Suspect.GIVEN_ORDER : Suspect.UNKNOWN;
  }

  @Override
  public double noiseError() {
    return residuals.misfit() > 0 ? 0 : noiseError.get();
  }

  /**
   * The uncertainty of the model between the frequencies. Where that is not known, a model takes up
   * the share of the noise that its unknowns are of the measured values.
   */
  private double findNoiseError() {
    double unknowns = (2.0 * order + target.m) * target.m;
    double share = residuals.error() * Math.sqrt(unknowns / target.count());
    WeightedResponse some = given.target.thinned(MOST_MIDPOINTS);
    double[] between =
        Vectors.of(
            some.size - 1, k -> some.rate * (some.frequencies[k] + some.frequencies[k + 1]) / 2);
    double[] weights = Vectors.of(some.size - 1, k -> some.weights[k] * some.weights[k + 1]);
    return sensitivity
        .get()
        .filter(any -> target.entryFactors.isEmpty())
        .map(own -> ErrorBounds.relativeError(own, 0, between, weights, true))
        .orElse(share);
  }

  @Override
  public OptionalDouble errorWithin(FrequencyBand band) {
    return OptionalDouble.of(
        residuals.areWhite() && residuals.misfit() > 0 ? residuals.misfit() : noiseError());
  }

  @Override
  public Optional<OrderLimit> orderLimit() {
    return Optional.of(new OrderLimit(order, false))
        .filter(
            any ->
                problem.order.isEmpty()
                    && passive != null
                    && order + 2 * target.m > passive.largestOrder());
  }

  @Override
  public Optional<Uncertainty> uncertainty() {
    return uncertainty.get();
  }

  private Optional<Uncertainty> findUncertainty() {
    return sensitivity
        .get()
        .filter(any -> passive != null && !passive.target.scattering)
        .map(own -> own.uncertainty(target.lowest() * target.rate));
  }

  private Optional<CascadeSensitivity> findSensitivity() {
    Cascade cascade =
        passive == null || passive.target.scattering != target.scattering
            ? null
            : passive.cascade();
    if (cascade == null || cascade.unknowns() > Math.min(MOST_UNKNOWNS, target.count() / 2)) {
      return Optional.empty();
    }
    SweepCost cost = SweepCost.of(target, 1, target.error(cascade));
    double variance =
        Math.pow(cost.samples().errors(cascade).norm(), 2) / (target.count() - cascade.unknowns());
    Matrix units = Matrix.of(target.m, target.m, (i, j) -> target.gain);
    Matrix hessian = cost.linearise(cascade).hessian();
    double inflated = variance * residuals.inflation();
    return Optional.of(new CascadeSensitivity(cascade, hessian, inflated, units, target.rate));
  }

  @Override
  public List<Diagnostic> notes() {
    List<Diagnostic> notes = new ArrayList<>();
    if (passive != null
        && !problem.options.reciprocal()
        && target.m > 1
        && skewShare() <= Thresholds.MATTERS) {
      String text = "the data are reciprocal to " + Words.percent(skewShare());
      String advice = "; for a model that is exactly so, give ";
      notes.add(Diagnostic.remark("reciprocal", text, advice, Setting.of("reciprocal", true)));
    }
    if (passive != null && !passive.hasSettled()) {
      SweepSearch search = passive.lastSearch();
      String text =
          String.format(
              "the search stopped after %s, when a step still lowered the error by %s. The model is"
                  + " passive, and may improve with a higher ",
              Words.count(search.steps(), "step"), Words.percent(search.lastGain()));
      notes.add(Diagnostic.of("not-converged", text, Setting.of("max-iterations")));
    }
    if (residuals.misfit() == 0 && residuals.error() > Thresholds.LARGE_ERROR) {
      notes.add(
          Diagnostic.remark(
              "noise",
              "the error of "
                  + Words.percent(residuals.error())
                  + " looks like noise, most of which the model averages away"));
    }
    if (problem.order.orElse(0) > order) {
      notes.add(
          Diagnostic.remark(
              "fewer-states",
              String.format(
                  "the model has %s, and not %s, since more would not lower the error",
                  Words.count(order, "state"), problem.order.getAsInt())));
    }
    if (error > problem.options.tolerance().orElse(error)) {
      notes.add(
          Diagnostic.of(
                  "tolerance",
                  "no model was found within the tolerance; this one has an error of "
                      + Words.number(error, 3))
              .withFigure("error", error));
    }
    double[] frequencies = target.data.frequencies();
    FrequencyUnit unit = target.data.unit();
    notes.add(
        Diagnostic.remark(
            "band",
            String.format(
                "the data run from %s to %s, and nothing is known of the model's accuracy beyond"
                    + " them",
                unit.spell(frequencies[0]), unit.spell(frequencies[frequencies.length - 1]))));
    return notes;
  }
}
