package org.phdmd.reports.internal.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.curves.CaseCurves;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.frequency.FrequencyUnit;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Evaluation;
import org.phdmd.core.results.Provenance;
import org.phdmd.core.results.Scores;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.reports.table.Sheet;

class ModelSheetsTest {
  private static final LtiSystem LAG =
      LtiSystem.of(Matrix.ofColumn(-1), Matrix.ofColumn(1), Matrix.ofColumn(1), Matrix.ofColumn(0));

  private static List<List<String>> texts(Sheet sheet) {
    return sheet.lines().stream()
        .map(line -> line.cells().stream().map(Sheet.Cell::text).toList())
        .toList();
  }

  private static String verdict(Scores scores) {
    return VerdictText.of(
        new Evaluation(
            "fit",
            Model.of(LAG),
            scores,
            List.of(),
            Optional.empty(),
            new Provenance(List.of(), Map.of(), Map.of()),
            List.of(),
            Optional.empty(),
            Optional.of(FrequencyBand.ofHertz(0.1, 10)),
            List.of(),
            () -> new CaseCurves(List.of(), List.of(), null, 1, "", null, 0, null)));
  }

  @Test
  void aPairOfPolesIsOneLine() {
    assertThat(
            texts(
                ModelSheets.poles(
                    List.of(new Complex(-3, 4), new Complex(-3, -4), new Complex(-7)),
                    LAG,
                    FrequencyUnit.RADIANS)))
        .containsExactly(List.of("-3", "4", "5"), List.of("-7", "0", "7"));
  }

  @Test
  void anUncertainPoleHasItsErrorsAndItsPlace() {
    Uncertainty known =
        new Uncertainty(
            OptionalDouble.empty(),
            0,
            List.of(new Uncertainty.Pole(5, 0.6, 0.0123, 0.00456)),
            List.of());
    assertThat(texts(ModelSheets.poles(known, FrequencyUnit.RADIANS)))
        .containsExactly(List.of("5", "0.012", "0.6", "0.0046", "-3", "4"));
  }

  @Test
  void theVerdictNamesTheWarningsAndNoRemark() {
    assertThat(
            verdict(
                Scores.of(Column.EXPECTED_ERROR, 0.08)
                    .with(Column.TRUST, "doubtful")
                    .with(Diagnostic.of("bias", ""))
                    .with(Diagnostic.remark("tuned", ""))))
        .startsWith("Trust: doubtful.")
        .contains("8%")
        .endsWith("See the note on bias.");
    assertThat(verdict(Scores.none())).isEmpty();
  }
}
