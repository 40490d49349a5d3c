package org.phdmd.reports.study;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.phdmd.core.ComputationException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;
import org.phdmd.reports.ranking.BaselineComparisons;
import org.phdmd.reports.table.CaseRows;
import org.phdmd.reports.table.Comparison;
import org.phdmd.reports.table.Group;
import org.phdmd.reports.table.Row;
import org.phdmd.reports.text.Spelling;

class StudyReportTest {
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final double FAILED = Double.NaN;

  private static Row row(String solver, double error) {
    return Double.isNaN(error)
        ? Row.of(
            solver,
            Scores.none(),
            Optional.of(new ComputationException("no model")),
            Spelling.PLAIN)
        : Row.of(solver, Scores.of(Column.H2_ERROR, error), Optional.empty(), Spelling.PLAIN);
  }

  /** The solvers are called a, b, c. */
  private static CaseRows rows(
      int index, String problem, double noise, CaseRows.Data data, double[]... errors) {
    return CaseRows.of(
        index,
        problem,
        Map.of("noise", noise),
        "a",
        data,
        IntStream.range(0, errors[0].length)
            .mapToObj(
                k ->
                    IntStream.range(0, errors.length)
                        .mapToObj(s -> row("abc".substring(s, s + 1), errors[s][k]))
                        .toList())
            .toList());
  }

  private static StudyReport report(List<CaseRows> cases) {
    return new StudyReport(
        new StudyResults(
            "study",
            cases.get(0).groups().stream().map(Group::solver).toList(),
            cases.stream()
                .map(each -> new StudyResults.CaseResults(each, "chain", "", List.of()))
                .toList(),
            Map.of(),
            List.of(),
            Map.of()));
  }

  private static StudyReport single(CaseRows.Data data, double[]... errors) {
    return report(List.of(rows(0, "", 1e-3, data, errors)));
  }

  private static String file(StudyReport report, String name) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    report.files("", true).get(name).writeTo(out);
    return out.toString(UTF_8);
  }

  private static double[] rising(int draws, double factor) {
    return Vectors.of(draws, k -> Math.pow(factor, 1 + k / 100.0) * (k + 1) * 1e-3);
  }

  @Test
  void casesThatShareTheirDrawsAreNoFurtherEvidence() throws IOException {
    StudyReport report =
        report(
            IntStream.range(0, 6)
                .mapToObj(
                    k ->
                        rows(
                            k,
                            "",
                            Math.pow(10, -k),
                            CaseRows.Data.NOISY,
                            rising(5, 1),
                            rising(5, 2)))
                .toList());
    assertThat(report.finding())
        .isEqualTo(
            "By the H2 error over 6 cases, 5 draws are too few to name a winner. At least 8"
                + " repetitions are needed.");
    assertThat(file(report, "table.tex"))
        .doesNotContain("boldmath", "mathit")
        .contains(
            "at least 9 repetitions",
            "$(3.00\\;[2.00, 4.00]){\\cdot}10^{-3}$",
            "noise 1e-2",
            "noise 1e-5");
  }

  @Test
  void aWinnerBeatsEveryOtherSolver() throws IOException {
    StudyReport clear = single(CaseRows.Data.NOISY, rising(8, 2), rising(8, 1), rising(8, 3));
    assertThat(clear.finding())
        .startsWith(
            "By the H2 error, b is best. Its error is 0.488 times that of the next, a (95%"
                + " interval");
    assertThat(file(clear, "report.md")).contains("**4.50e-03**");
    StudyReport close =
        single(
            CaseRows.Data.NOISY,
            Vectors.of(8, k -> (k + 1) * (k % 3 == 0 ? 0.9e-3 : 1.1e-3)),
            rising(8, 1),
            rising(8, 3));
    assertThat(close.finding())
        .isEqualTo(
            "By the H2 error, b and a tie for first place. The 8 draws do not tell them apart.");
    assertThat(file(close, "table.tex")).contains("mathit").doesNotContain("boldmath");
  }

  @Test
  void aMedianThatHidesFailuresDoesNotWin() throws IOException {
    StudyReport report =
        single(
            CaseRows.Data.NOISY,
            Vectors.of(10, k -> 2 + k / 100.0),
            new double[] {1, 1, 1, 1, 1, 1, INF, INF, FAILED, FAILED});
    assertThat(report.finding()).contains("tie for first place");
    assertThat(file(report, "comparisons.csv"))
        .containsPattern("\n,1,h2_error,b,a,10,inf,,,0\\.5\\d*,0\\.5\\d*,4,0,0\\.4938");
    assertThat(report.terminal()).containsPattern("b +1.40= +0.49 +40%");
  }

  @Test
  void withoutChanceNoTestIsNeededAndRoundOffTies() {
    assertThat(single(CaseRows.Data.EXACT, new double[] {2e-3}, new double[] {1e-3}).finding())
        .startsWith("By the H2 error, b is best.");
    assertThat(single(CaseRows.Data.EXACT, new double[] {1e-15}, new double[] {1e-12}).finding())
        .contains("a and b tie");
  }

  @Test
  void repeatingOneMeasurementProvesNothing() throws IOException {
    StudyReport report =
        single(CaseRows.Data.MEASURED, Vectors.of(20, k -> 0.2), Vectors.of(20, k -> 0.1));
    assertThat(report.finding()).contains("b ranks first, but one measurement allows no test");
    assertThat(file(report, "comparisons.csv")).contains(",1,h2_error,b,a,1,0.5,,,,,0,0,");
  }

  @Test
  void eachProblemWeighsTheSame() throws IOException {
    StudyReport report =
        report(
            List.of(
                rows(0, "swept", 0.1, CaseRows.Data.NOISY, rising(9, 1), rising(9, 2)),
                rows(1, "swept", 0.2, CaseRows.Data.NOISY, rising(9, 1), rising(9, 2)),
                rows(2, "plain", 0.1, CaseRows.Data.NOISY, rising(12, 100), rising(12, 1))));
    assertThat(report.finding())
        .isEqualTo(
            "Over 2 problems, a and b share the lowest mean rank, 1.50 of 2. On swept: a is best;"
                + " on plain: b is best.");
    List<String> profile = file(report, "figures/performance-profile.csv").lines().toList();
    assertThat(profile.get(1)).isEqualTo("1,0.5,1,0.5");
    assertThat(profile.get(80)).matches(".*,0.5,.*,1");
    assertThat(profile.get(profile.size() - 1)).matches(".*,1,.*,1");
  }

  @Test
  void equalSolversSeldomHaveAWinnerAndTheIntervalsCover() throws IOException {
    Random random = new Random(1);
    int studies = 1000;
    int winners = 0;
    int covered = 0;
    for (int study = 0; study < studies; study++) {
      // Three cases share each solver's luck in a draw, as levels of noise do.
      double[][] luck = {
        Vectors.of(12, k -> random.nextGaussian()), Vectors.of(12, k -> random.nextGaussian())
      };
      List<CaseRows> cases =
          IntStream.range(0, 3)
              .mapToObj(
                  c ->
                      rows(
                          c,
                          "",
                          c + 1,
                          CaseRows.Data.NOISY,
                          Stream.of(luck)
                              .map(
                                  own ->
                                      Vectors.map(
                                          own,
                                          each -> Math.exp(each + 0.3 * random.nextGaussian())))
                              .toArray(double[][]::new)))
              .toList();
      winners += report(cases).terminal().contains("*") ? 1 : 0;
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      new BaselineComparisons(new Comparison(List.of("a", "b"), cases)).write(out);
      String[] first = out.toString(UTF_8).lines().toList().get(1).split(",", -1);
      covered += Double.parseDouble(first[7]) <= 1 && Double.parseDouble(first[8]) >= 1 ? 1 : 0;
    }
    // The cases depend on each other, which keeps the winners below 5%. The coverage is within
    // three standard deviations of 95%.
    assertThat(winners).isBetween(10, 50);
    assertThat(covered).isBetween(930, 970);
  }

  /** A row with each of those notes. */
  private static List<Row> noting(String... texts) {
    return Stream.of(texts)
        .map(
            text ->
                Row.of(
                    "a",
                    Scores.none().with(Diagnostic.of("code", text)),
                    Optional.empty(),
                    Spelling.PLAIN))
        .toList();
  }

  @Test
  void polesAreFiguresToo() {
    List<Row> rows =
        noting("1 unstable pole, the worst at 0.5", "4 unstable poles, the worst at 1e-3 +/- 2.5i");
    assertThat(GroupedNotes.of(rows, false))
        .containsExactly("a: 1 to 4 unstable poles, the worst at 1e-3 +/- 2.5i to 0.5");
  }

  @Test
  void aGroupedNoteShowsTheRangeOfItsFigures() {
    List<Row> rows =
        noting(
            "the H2 error of run-1.csv is 12%, with 1 pole",
            "the H2 error of run-1.csv is 3.5%, with 4 poles", "another wording, at 1e-3");
    assertThat(GroupedNotes.of(rows, true))
        .containsExactly(
            "a, in 2 rows like this: the H2 error of run-1.csv is 3.5 to 12%, with 1 to 4 poles",
            "a: another wording, at 1e-3");
  }
}
