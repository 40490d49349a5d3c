package org.phdmd.reports.internal.figure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.phdmd.core.curves.Curve;
import org.phdmd.core.curves.Thinner;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;
import org.phdmd.reports.table.Group;
import org.phdmd.reports.table.Row;
import org.phdmd.reports.text.Spelling;

class FiguresTest {
  private static Group group(int index, double order, double... errors) {
    return new Group(
        index,
        Map.of("order", order),
        "oi",
        Arrays.stream(errors)
            .mapToObj(
                error -> {
                  Row row =
                      Row.of(
                          "oi",
                          Scores.of(Column.H2_ERROR, error),
                          Optional.empty(),
                          Spelling.PLAIN);
                  return row;
                })
            .toList());
  }

  @Test
  void thinningKeepsPeaksAndEndsAtAnOverflow() {
    Thinner thinner = new Thinner(100_000, 200);
    thinner.add(
        Vectors.of(100_000, k -> k),
        Vectors.of(
            100_000,
            k -> k == 12_345 ? 9 : k == 54_321 ? -7 : k > 90_000 ? Double.NaN : Math.sin(k)));
    Curve series = thinner.finish();
    assertThat(series.x())
        .hasSizeLessThanOrEqualTo(200)
        .isSorted()
        .contains(12_345, 54_321)
        .endsWith(90_001);
    assertThat(series.y()).contains(9, -7).endsWith(Double.POSITIVE_INFINITY);
  }

  @Test
  void sweepsShowQuartilesAndInfiniteErrorsWithoutBeingFlattened() {
    double inf = Double.POSITIVE_INFINITY;
    Figure figure =
        SweepFigures.of(
                List.of("oi"),
                "",
                List.of(group(0, 2, 4, 1, 3, 2), group(1, 4, 1, inf, inf), group(2, 6, 1e40, 1e40)),
                List.of(Column.H2_ERROR))
            .get(0);
    assertThat(figure.series().get(0).y()).containsExactly(2.5, inf, 1e40);
    assertThat(figure.series().get(0).low()).containsExactly(1.75, inf, 1e40);
    assertThat(figure.y().max()).isEqualTo(1e3);
    assertThat(Figure.json(List.of(figure))).contains("\"inf\"");
    assertThat(Pgfplots.tex(figure)).contains("{axis cs:4,1}", "$\\infty$");
    assertThat(Pgfplots.csv(figure).lines()).contains("2,2.5,1.75,3.25");
  }
}
