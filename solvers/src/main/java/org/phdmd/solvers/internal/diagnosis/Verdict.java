package org.phdmd.solvers.internal.diagnosis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;
import org.phdmd.core.results.Trust;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Fit;

/** How far a model can be trusted, and why. The diagnostics come most telling first. */
public record Verdict(
    Trust trust,
    List<Diagnostic> diagnostics,
    Optional<Uncertainty> uncertainty,
    boolean causesTested) {
  /**
   * Relative errors of a simulation, beyond the noise, above which a model is doubtful, and poor.
   */
  public static final double LARGE_ERROR = 0.1;

  public static final double POOR_ERROR = 0.25;

  /** From the errors and the rank alone, where no causes are tested. */
  public static Verdict untested(Scores scores, Fit fit) {
    double error = scores.number(Column.TRAIN_L2_ERROR).orElse(0);
    List<Diagnostic> found = new ArrayList<>();
    if (error > LARGE_ERROR) {
      found.add(largeError(error));
    }
    boolean deficient = fit.data().filter(data -> data.rank() < data.t().rows()).isPresent();
    return new Verdict(
        error > POOR_ERROR
            ? Trust.POOR
            : deficient || error > LARGE_ERROR ? Trust.DOUBTFUL : Trust.GOOD,
        found,
        fit.uncertainty(),
        false);
  }

  /** For a model at that relative H2 distance from a fit with that trust. */
  public static Verdict atDistance(Trust ofFit, double distance) {
    Verdict fit = new Verdict(ofFit, List.of(), Optional.empty(), false);
    return distance <= Diagnosis.DOUBTFUL
        ? fit
        : fit.atBest(
            distance > Diagnosis.POOR ? Trust.POOR : Trust.DOUBTFUL,
            Optional.of(
                Diagnostic.of(
                    "distance",
                    "the model is "
                        + Words.percent(distance)
                        + " away from the fit that it stands for")));
  }

  /**
   * For a model that noise leaves that far off, relative to its impulse response; empty if that
   * does no harm.
   */
  public static Optional<Verdict> ofNoise(double error) {
    return Optional.of(error)
        .filter(any -> error > Diagnosis.DOUBTFUL)
        .map(
            any ->
                new Verdict(
                    error > Diagnosis.POOR ? Trust.POOR : Trust.DOUBTFUL,
                    List.of(
                        Diagnostic.of(
                                "excitation",
                                "for their noise, the data fix the model only to "
                                    + (error < 1
                                        ? "about " + Words.percent(error)
                                        : "less than its size")
                                    + "; excite the system more strongly, for longer, or over a"
                                    + " wider band")
                            .withFigure("error", error)),
                    Optional.empty(),
                    true));
  }

  /** For variances that are so many times those of white noise. */
  public static Diagnostic coloured(double inflation) {
    return Diagnostic.remark(
        "coloured",
        "the residuals are no white noise, so the uncertainty was widened "
            + Words.number(Math.sqrt(inflation), 2)
            + " times, and is a rough guide");
  }

  static Diagnostic largeError(double error) {
    return Diagnostic.of(
            "large-error",
            Double.isInfinite(error)
                ? "the simulation runs away from the training data"
                : "the simulation misses the training data by " + Words.percent(error))
        .withFigure("error", error);
  }

  /** At best that trust, and with one more diagnostic in front. */
  public Verdict atBest(Trust limit, Optional<Diagnostic> reason) {
    return new Verdict(
        trust.atBest(limit),
        Stream.concat(reason.stream(), diagnostics.stream()).toList(),
        uncertainty,
        causesTested);
  }
}
