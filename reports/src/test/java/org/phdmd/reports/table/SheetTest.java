package org.phdmd.reports.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.phdmd.reports.table.Sheet.Cell;
import org.phdmd.reports.table.Sheet.Line;
import org.phdmd.reports.table.Sheet.Tone;

class SheetTest {
  private static final Sheet SHEET =
      new Sheet(
          "Errors",
          "Median <of> 3",
          List.of("solver", "H∞ error"),
          List.of(
              Line.of(
                  Cell.of("a|<b>_&"),
                  Cell.scientific(OptionalDouble.of(1.5e-3))
                      .with(Tone.BEST)
                      .withDetail("[1.00e-03, 2.00e-02]")),
              Line.of(
                  Cell.of("oi"), Cell.scientific(OptionalDouble.of(Double.POSITIVE_INFINITY)))));

  @Test
  void theTerminalGetsAlignedColumnsAndQuartilesOnLinesOfTheirOwn() {
    assertThat(SheetText.terminal(SHEET).lines())
        .containsExactly(
            "solver        Hinf error",
            "a|<b>_&       1.50e-03*",
            "  quartile 1  1.00e-03",
            "  quartile 3  2.00e-02",
            "oi            inf");
  }

  @Test
  void textStaysTextInEachFormat() {
    assertThat(SheetText.markdown(SHEET))
        .contains("| --- | ---: |", "a\\|", "**1.50e-03** [1.00e-03, 2.00e-02]")
        .doesNotContain("|<b>");
    assertThat(SheetText.html(SHEET))
        .contains(
            "a|&lt;b&gt;_&amp;",
            "<td class=\"n best\">",
            "<td class=\"n bad\">",
            "Median &lt;of&gt; 3");
    assertThat(SheetLatex.of(List.of(SHEET))).contains("{lr}", "\\_\\&", "$\\infty$");
  }

  @Test
  void aNumberAndItsQuartilesShareTheirPowerOfTen() {
    assertThat(SheetLatex.of(List.of(SHEET))).contains("1.50$}\\;[1.00, 20.0]){\\cdot}10^{-3}$");
  }

  @Test
  void aShortenedSheetSaysWhereTheRestIs() {
    assertThat(SHEET.limited(2)).isEqualTo(SHEET);
    assertThat(SHEET.limited(1).lines()).hasSize(1);
    assertThat(SHEET.limited(1).caption()).contains("first 1 of 2 lines");
  }
}
