package org.phdmd.solvers.evaluate;

import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.FrequencyResponse;
import org.phdmd.core.analysis.Norm;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.text.Words;

/** A model's distance from the true system in a system norm. */
final class NormErrors {
  private NormErrors() {}

  /**
   * The error on a grid of frequencies, relative to the true response without its term in s. The
   * trapezoid rule stands for the integral, and the largest value for the supremum.
   */
  private static Scores onGrid(ModelUnderTest subject, Column norm) {
    TrueSystem system = subject.trueSystem().orElseThrow();
    FrequencyResponse truth = system.properResponse(subject.experiment());
    double[] grid = truth.frequencies();
    int last = grid.length - 1;
    double[] widths =
        Vectors.of(grid.length, k -> grid[Math.min(last, k + 1)] - grid[Math.max(0, k - 1)]);
    ToDoubleFunction<FrequencyResponse> size =
        response ->
            norm.equals(Column.H2_ERROR)
                ? response.weighted(widths).norm()
                : Vectors.maxAbs(response.gains());
    if (size.applyAsDouble(truth) == 0) {
      return Scores.none()
          .with(
              Diagnostic.of(
                  "no-relative-norm", "there is no relative norm, since the true one is zero"));
    }
    double error = Double.POSITIVE_INFINITY;
    if (subject.analysis().isStable()) {
      FrequencyResponse own = subject.analysis().response(grid);
      error = size.applyAsDouble(own.minus(system.response(subject.experiment())));
    }
    String text =
        String.format(
            "the true system is too large for exact norms, so the errors are those at %s"
                + " frequencies from %s to %s rad/s",
            grid.length, Words.number(grid[0], 3), Words.number(grid[last], 3));
    return Scores.of(Column.error("grid_" + norm.key()), error / size.applyAsDouble(truth))
        .with(Diagnostic.remark("grid", text));
  }

  static Scores of(
      ModelUnderTest subject,
      Column column,
      BiFunction<Analysis, Analysis, Optional<Norm>> distance) {
    LtiSystem system = subject.model().system();
    if (subject.truth().isEmpty() || system.inputCount() == 0 || system.outputCount() == 0) {
      return Scores.none();
    }
    Analysis analysis = subject.analysis();
    Analysis truth = subject.truth().get();
    if (subject.trueSystem().orElseThrow().system().isLargeAndSparse()) {
      return onGrid(subject, column).with(polynomialErrors(analysis, truth));
    }
    Optional<Norm> error = distance.apply(analysis, truth);
    Scores scores = error.map(norm -> Scores.of(column, norm.value())).orElse(Scores.none());
    if (error.isEmpty()) {
      String reason = truth.h2().reason();
      scores =
          scores.with(
              Diagnostic.of(
                  "no-relative-norm",
                  "there is no relative norm, since the true one is "
                      + (reason.isEmpty() ? "zero" : "infinite: " + reason)));
    } else if (!error.get().reason().isEmpty()) {
      scores =
          scores.with(
              Diagnostic.of("infinite-norm", "the norms are infinite: " + error.get().reason()));
    } else if (analysis.unstablePoles() > 0) {
      scores =
          scores.with(
              Diagnostic.of(
                  "hidden-instability",
                  "the norms are finite because the unstable poles do not reach the output"));
    }
    if (system.isDiscrete()
        && !subject.trueSystem().orElseThrow().system().isDiscrete()
        && subject.experiment().conditions().sampling().filter(Sampling.HELD::equals).isPresent()) {
      scores =
          scores.with(
              Diagnostic.of(
                  "held-discrete",
                  "the model is discrete, and its norms and passivity are those of its bilinear"
                      + " transform; under a held input even an exact model has an error there, so"
                      + " convert it by the zero-order hold"));
    }
    Optional<Diagnostic> step =
        analysis.comparisonWarning(truth).map(text -> Diagnostic.of("other-step", text));
    return scores.with(step.stream().toList()).with(polynomialErrors(analysis, truth));
  }

  /** The errors of D and of the term in s, which the norms leave out. */
  private static Scores polynomialErrors(Analysis analysis, Analysis truth) {
    return Scores.of(Column.FEEDTHROUGH_ERROR, analysis.feedthroughError(truth))
        .with(Column.IMPROPER_ERROR, analysis.improperError(truth));
  }
}
