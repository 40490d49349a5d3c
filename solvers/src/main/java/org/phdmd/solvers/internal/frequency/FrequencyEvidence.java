package org.phdmd.solvers.internal.frequency;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.FrequencyUnit;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.CascadeSensitivity;
import org.phdmd.solvers.internal.cascade.PassivePorts;
import org.phdmd.solvers.internal.statistics.Residuals;
import org.phdmd.solvers.internal.statistics.Significance;
import org.phdmd.solvers.internal.trust.Evidence;

/** The evidence about a model of a frequency response. */
final class FrequencyEvidence implements Evidence {
  /** The uncertainty is found for up to so many unknowns. */
  private static final int MOST_UNKNOWNS = 400;

  /** A smaller negative margin of passivity, relative to the data, is round-off. */
  private static final double ROUND_OFF = 1e-9;

  private final SweepProblem problem;
  private final WeightedResponse target;
  private final int order;
  private final @Nullable PassiveSweepFit passive;
  private final double error;
  private final boolean white;
  private final Residuals residuals;

  /** The weighted differences between the data and the nearest passive values. */
  private final Matrix excess;

  private final Lazy<Optional<Fault>> wrongSign = new Lazy<>(this::testSign);
  private final Lazy<Optional<Uncertainty>> uncertainty = new Lazy<>(this::findUncertainty);

  /** Takes the model's weighted errors. The passive fit is null for an unconstrained model. */
  FrequencyEvidence(
      SweepProblem problem, Matrix errors, int order, @Nullable PassiveSweepFit passive) {
    this.problem = problem;
    this.order = order;
    this.passive = passive;
    target = problem.target;
    error = target.error(errors.norm());
    excess = passive == null ? Matrix.zeros(0, 0) : target.values.minus(target.passive().values);
    double relative = error / target.scale();
    double correlation = target.lagOneAutocorrelation(errors);
    white = correlation * Math.sqrt(target.count()) < Significance.ORDINARY.standardErrors();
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
        real && !target.scattering && activeShare() > Thresholds.POOR
            ? found.followedBy(
                "Check the sign of the response; a receptance or an accelerance needs ",
                Setting.of("output-form"))
            : found.followedBy(
                real
                    ? "The cause may be a calibration error or an amplifier"
                    : "The cause may be noise");
    return Optional.of(new Activity(activeShare(), real, found));
  }

  /** The share of the data that is not reciprocal. */
  private double skewShare() {
    return target.distance(target.symmetric()) / target.scale();
  }

  @Override
  public List<Fault> faults(boolean refit) {
    List<Fault> faults = new ArrayList<>(refit ? wrongSign.get().stream().toList() : List.of());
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

  /** Tests the sign by a second fit. A costly one is made only if the data turn anticlockwise. */
  private Optional<Fault> testSign() {
    double relative = residuals.error();
    boolean suspect =
        target.turnsAnticlockwise()
            || (relative > Thresholds.MATTERS
                && !isMostlyActive()
                && SweepSearch.isCheap(target, order));
    if (passive == null || white || relative < Thresholds.NEGLIGIBLE_MISFIT || !suspect) {
      return Optional.empty();
    }
    SweepProblem conjugate = problem.on(target.conjugate(), ", with the opposite sign");
    double other =
        conjugate.target.error(new PassiveSweepFit(conjugate).cascade()) / target.scale();
    String text =
        String.format(
            "with the opposite sign of the imaginary part, the relative error falls from %s to %s."
                + " The file probably holds the negative imaginary part or phase; reverse it with ",
            Words.number(relative, 2), Words.number(other, 2));
    Diagnostic sign =
        Diagnostic.of("sign", text, Setting.of("conjugate", true)).withFigure("error", other);
    // The model is then that of another system, however well it follows the data.
    return Optional.of(new Fault(1, sign)).filter(any -> other < Thresholds.WRONG_SIGN * relative);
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

  /** Of white noise, a model takes up the share that its unknowns are of the measured values. */
  @Override
  public double noiseError() {
    double unknowns = (2.0 * order + target.m) * target.m;
    return residuals.misfit() > 0 ? 0 : residuals.error() * Math.sqrt(unknowns / target.count());
  }

  @Override
  public Optional<OrderLimit> orderLimit() {
    return Optional.of(new OrderLimit(order, false))
        .filter(
            any -> problem.order.isEmpty() && order + 2 * target.m > VectorFits.LARGEST_OPEN_ORDER);
  }

  @Override
  public Optional<Uncertainty> uncertainty() {
    return uncertainty.get();
  }

  private Optional<Uncertainty> findUncertainty() {
    Cascade cascade = passive == null ? null : passive.cascade();
    if (cascade == null
        || !(cascade.ports() instanceof PassivePorts)
        || cascade.unknowns() > Math.min(MOST_UNKNOWNS, target.count() / 2)) {
      return Optional.empty();
    }
    SweepCost cost = SweepCost.of(target, 1, target.error(cascade));
    double variance =
        Math.pow(cost.samples().errors(cascade).norm(), 2) / (target.count() - cascade.unknowns());
    Matrix units = Matrix.of(target.m, target.m, (i, j) -> target.gain);
    Matrix hessian = cost.linearise(cascade).hessian();
    double inflated = variance * residuals.inflation();
    return Optional.of(
        new CascadeSensitivity(cascade, hessian, inflated, units, target.rate)
            .uncertainty(target.lowest() * target.rate));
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
