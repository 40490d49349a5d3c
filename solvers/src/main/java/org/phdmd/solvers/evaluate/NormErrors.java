package org.phdmd.solvers.evaluate;

import java.util.Optional;
import java.util.function.BiFunction;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.Norm;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;
import org.phdmd.core.system.LtiSystem;

/** A model's distance from the true system in a system norm. */
final class NormErrors {
  private NormErrors() {}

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
    return scores
        .with(
            analysis
                .comparisonWarning(truth)
                .map(text -> Diagnostic.of("other-step", text))
                .stream()
                .toList())
        .with(Column.FEEDTHROUGH_ERROR, analysis.feedthroughError(truth));
  }
}
