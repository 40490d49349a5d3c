package org.phdmd.reports.internal.page;

import java.util.List;
import java.util.OptionalDouble;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Evaluation;
import org.phdmd.core.results.Scores;
import org.phdmd.core.text.Words;

/** The sentence with which the report of a fit begins. */
public final class VerdictText {

  private VerdictText() {}

  public static String of(Evaluation evaluation) {
    Scores scores = evaluation.scores();
    List<String> codes =
        evaluation.diagnostics().stream()
            .filter(Diagnostic::isWarning)
            .map(Diagnostic::code)
            .distinct()
            .toList();
    String see =
        codes.isEmpty()
            ? ""
            : " See the "
                + (codes.size() == 1 ? "note" : "notes")
                + " on "
                + String.join(", ", codes)
                + ".";
    OptionalDouble expected = scores.number(Column.EXPECTED_ERROR);
    String error =
        evaluation
            .band()
            .filter(any -> expected.orElse(1) < 1)
            .map(
                band ->
                    "; expect an error of about "
                        + Words.percent(expected.getAsDouble())
                        + " "
                        + band)
            .orElse("");
    return scores
        .trust()
        .map(
            trust ->
                switch (trust) {
                      case GOOD ->
                          "Trust: good. The model explains the data, and should predict other"
                              + " experiments of this kind"
                              + error
                              + ".";
                      case DOUBTFUL -> "Trust: doubtful. The model may be inaccurate" + error + ".";
                      case POOR -> "Trust: poor. Do not use this model.";
                    }
                    + see)
        .orElse("");
  }
}
