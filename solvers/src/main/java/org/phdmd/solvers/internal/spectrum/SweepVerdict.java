package org.phdmd.solvers.internal.spectrum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.OrderError;
import org.phdmd.core.results.Trust;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.SelfAssessment;
import org.phdmd.solvers.internal.diagnosis.Verdict;

/** How far a model of a frequency response can be trusted, and why. */
final class SweepVerdict {
  /**
   * Activity of this share of the data makes the model doubtful. Below the second it is round-off.
   */
  private static final double MATTERS = 0.02;

  private static final double ROUND_OFF = 1e-9;

  /**
   * Data are active beyond their noise if they are by that share of the error, on the whole or at
   * so many frequencies in a row.
   */
  private static final int SYSTEMATIC = 12;

  private static final double MOST_OF_IT = 0.6;

  /** Data are reciprocal if their skew part is at most this share of them. */
  private static final double RECIPROCAL = 0.02;

  /** Errors are noise if their correlation is below so many of its standard deviations. */
  private static final double WHITE = 3;

  /** A wrong sign of the imaginary part is looked for from this relative error on. */
  private static final double SIGN_SHOWS = 1e-4;

  /** It is named if the other sign brings the error to this share. */
  private static final double FAR_BETTER = 1 / 3.0;

  private final Target target;
  private final double error;

  /** Whether the errors look like noise. */
  private final boolean scatter;

  private final List<Diagnostic> found = new ArrayList<>();
  private Trust trust = Trust.GOOD;

  /** The share of the data that no passive model has, if the model is passive. */
  private double activeShare;

  private boolean wrongSign;

  /** For a model with those weighted errors. */
  SweepVerdict(Target target, Matrix errors) {
    this.target = target;
    error = target.error(errors.norm());
    scatter = target.likeness(errors) < WHITE / Math.sqrt(target.count());
  }

  void add(Diagnostic diagnostic) {
    found.add(diagnostic);
  }

  private void lower(double share, double doubtful, Diagnostic reason) {
    Trust limit =
        share > Verdict.POOR_ERROR ? Trust.POOR : share > doubtful ? Trust.DOUBTFUL : Trust.GOOD;
    trust = trust.atBest(limit);
    found.add(reason);
  }

  /** The bound is that of rms_error, whatever the weights of the fit. */
  void blameActivity() {
    FrequencyData data = target.data.scored();
    Matrix margins = data.margins().scaleColumns(data.scales());
    double[] excess =
        Matrix.of(target.size, target.m, (k, i) -> Math.min(0, margins.get(i, k))).rowNorms();
    double bound = Vectors.norm(excess) / Math.sqrt(excess.length);
    Target nearest = target.passive();
    double weighted = target.distance(nearest);
    activeShare = weighted / target.scale();
    int[] active = IntStream.range(0, excess.length).filter(k -> excess[k] > ROUND_OFF).toArray();
    if (active.length == 0) {
      return;
    }
    double[] frequencies = data.frequencies();
    int worst =
        Arrays.stream(active).boxed().max(Comparator.comparingDouble(k -> excess[k])).orElseThrow();
    double[] rows = target.values.minus(nearest.values).rowNorms();
    int each = 2 * target.m;
    int[] clearly =
        IntStream.range(0, target.size)
            .filter(
                k ->
                    Vectors.norm(Arrays.copyOfRange(rows, k * each, (k + 1) * each))
                        > MOST_OF_IT * error)
            .toArray();
    boolean real =
        weighted > MOST_OF_IT * error
            || IntStream.range(SYSTEMATIC - 1, clearly.length)
                .anyMatch(k -> clearly[k] - clearly[k - SYSTEMATIC + 1] == SYSTEMATIC - 1);
    String text =
        "the data are active at "
            + active.length
            + " of "
            + excess.length
            + " frequencies, from "
            + data.unit().spell(frequencies[active[0]])
            + " to "
            + data.unit().spell(frequencies[active[active.length - 1]])
            + " and most at "
            + data.unit().spell(frequencies[worst])
            + ", so no passive model has an rms_error below "
            + Words.number(bound, 3);
    lower(
        activeShare,
        MATTERS,
        (real
                ? Diagnostic.of(
                    "active",
                    text,
                    target.scattering || activeShare < Verdict.POOR_ERROR
                        ? ". A calibration error or an amplifier would do that"
                        : Diagnostic.remark(
                            "",
                            ". Check the sign of the response; a receptance or an accelerance needs"
                                + " ",
                            Setting.of("output-form")))
                : Diagnostic.remark("active", text + "; noise may do that"))
            .withFigure("bound", bound)
            .withFigure("low", frequencies[active[0]])
            .withFigure("high", frequencies[active[active.length - 1]]));
  }

  /**
   * Warns if the data fit far better with the opposite sign of the imaginary part. That takes a
   * second fit, so a costly one is tried only if the data turn the wrong way.
   *
   * @param refit gives the error of a passive fit to other data
   */
  void blameSign(ToDoubleFunction<Target> refit, int order) {
    double relative = error / target.scale();
    boolean suspect =
        target.turnsAnticlockwise()
            || (relative > MATTERS
                && activeShare < MOST_OF_IT * relative
                && SweepSearch.isCheap(target, order));
    if (scatter || relative < SIGN_SHOWS || !suspect) {
      return;
    }
    double other = refit.applyAsDouble(target.conjugate()) / target.scale();
    if (other < FAR_BETTER * relative) {
      wrongSign = true;
      trust = Trust.POOR;
      found.add(
          Diagnostic.of(
                  "sign",
                  "with the opposite sign of the imaginary part, the relative error falls from "
                      + Words.number(relative, 2)
                      + " to "
                      + Words.number(other, 2)
                      + ". The file probably holds the negative imaginary part or phase; reverse it"
                      + " with ",
                  Setting.of("conjugate", true))
              .withFigure("error", other));
    }
  }

  void judgeReciprocity(boolean demanded) {
    double skew = target.distance(target.symmetric()) / target.scale();
    if (demanded && skew > RECIPROCAL) {
      lower(
          skew,
          RECIPROCAL,
          Diagnostic.of(
                  "reciprocal",
                  "the data are not reciprocal: their skew part, "
                      + Words.percent(skew)
                      + " of them, is lost; leave out ",
                  Setting.of("reciprocal", true))
              .withFigure("skew", skew));
    } else if (!demanded && target.m > 1 && skew <= RECIPROCAL) {
      found.add(
          Diagnostic.remark(
              "reciprocal",
              "the data are reciprocal to "
                  + Words.percent(skew)
                  + "; for a model that is exactly so, give ",
              Setting.of("reciprocal", true)));
    }
  }

  /** Adds what holds for any method. */
  Fit judged(Fit fit, OptionalInt wanted, SweepOptions options, List<OrderError> orders) {
    int order = fit.model().system().order();
    double relative = error / target.scale();
    // A model takes up as much of the noise as it has unknowns.
    double taken = Math.sqrt((2.0 * order + target.m) * target.m / target.count());
    if (scatter
        && relative > Verdict.LARGE_ERROR
        && relative <= Verdict.POOR_ERROR
        && relative * taken <= Verdict.LARGE_ERROR) {
      found.add(
          Diagnostic.remark(
              "noise",
              "the error of "
                  + Words.percent(relative)
                  + " looks like noise, of which the model averages most away"));
    } else if (relative > Verdict.LARGE_ERROR) {
      lower(
          relative,
          Verdict.LARGE_ERROR,
          Diagnostic.of(
                  "large-error",
                  "the model misses " + Words.percent(relative) + " of the data",
                  activeShare > MOST_OF_IT * relative
                      ? ", mostly since they are active"
                      : wanted.isPresent() && !wrongSign
                          ? Diagnostic.remark("", "; it may need a higher ", Setting.of("order"))
                          : "")
              .withFigure("error", relative));
    }
    if (wanted.orElse(0) > order) {
      found.add(
          Diagnostic.remark(
              "fewer-states",
              "the model has "
                  + Words.count(order, "state")
                  + ", and not "
                  + wanted.getAsInt()
                  + ", since the method finds no use for more in these data"));
    }
    if (error > options.tolerance().orElse(error)) {
      found.add(
          Diagnostic.of(
                  "tolerance",
                  "no model was found within the tolerance; this one has an error of "
                      + Words.number(error, 3))
              .withFigure("error", error));
    }
    if (wanted.isEmpty() && order + 2 * target.m > VectorFits.LARGEST_OPEN_ORDER) {
      found.add(
          Diagnostic.of(
              "order",
              "the error was still falling at "
                  + order
                  + " states, about the most that are tried unasked; give a larger ",
              Setting.of("order")));
    }
    if (target.data.diagnostics().stream()
        .anyMatch(note -> note.code().equals("zero-entries") && note.isWarning())) {
      trust = trust.atBest(Trust.DOUBTFUL);
    }
    double[] frequencies = target.data.frequencies();
    found.add(
        Diagnostic.remark(
            "band",
            "the model follows the data from "
                + target.data.unit().spell(frequencies[0])
                + " to "
                + target.data.unit().spell(frequencies[frequencies.length - 1])
                + ", and nothing is known of its accuracy beyond"));
    Fit result =
        fit.withAssessment(
            new SelfAssessment(
                trust,
                wanted.isPresent() ? Map.of() : Map.of("order", order),
                Optional.empty(),
                false,
                orders));
    for (Diagnostic each : found) {
      result = result.withDiagnostic(each);
    }
    return result;
  }
}
