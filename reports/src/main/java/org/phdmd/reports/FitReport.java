package org.phdmd.reports;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.NotApi;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.results.Candidate;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Evaluation;
import org.phdmd.core.results.OrderError;
import org.phdmd.core.runtime.Platform;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Json;
import org.phdmd.core.text.Words;
import org.phdmd.reports.internal.figure.CaseFigures;
import org.phdmd.reports.internal.figure.FigureFiles;
import org.phdmd.reports.internal.page.HtmlPage;
import org.phdmd.reports.internal.page.ModelSheets;
import org.phdmd.reports.internal.page.Report;
import org.phdmd.reports.internal.page.VerdictText;
import org.phdmd.reports.table.CaseRows;
import org.phdmd.reports.table.Comparison;
import org.phdmd.reports.table.Row;
import org.phdmd.reports.table.Sheet;
import org.phdmd.reports.table.SheetLatex;
import org.phdmd.reports.table.SheetText;
import org.phdmd.reports.text.Spelling;
import org.phdmd.reports.text.Yaml;

/**
 * The report of one fitted model. Immutable.
 *
 * <pre>{@code
 * FitReport.of(result.evaluation()).writeHtml(Path.of("report.html"));
 * }</pre>
 */
public final class FitReport {
  private static final int FORMAT_VERSION = 1;

  /** Up to this order, a learned H is printed. */
  private static final int SHOWN_ENERGY = 10;

  private final Evaluation evaluation;
  private final Spelling spelling;
  private final Map<String, Object> platform;
  private final Row row;

  private FitReport(Evaluation evaluation, Spelling spelling, String command) {
    this.evaluation = evaluation;
    this.spelling = spelling;
    platform = Platform.tree(command);
    row = Row.of(evaluation.label(), evaluation.scores(), Optional.empty(), spelling);
  }

  public static FitReport of(Evaluation evaluation) {
    return new FitReport(evaluation, Spelling.PLAIN, "a Java program");
  }

  /** For a front end, with its own spelling of settings and the command that it was given. */
  @NotApi
  public static FitReport of(Evaluation evaluation, Spelling spelling, String command) {
    return new FitReport(evaluation, spelling, command);
  }

  /**
   * Writes one page with all tables and figures, which opens offline. The file is replaced in one
   * step.
   */
  public void writeHtml(Path file) {
    FileAccess.replace(file, out -> HtmlPage.write(out, page()));
  }

  /** How far to trust the model, in a sentence; empty if that was not judged. */
  public String verdict() {
    return VerdictText.of(evaluation);
  }

  /** The scores as a table in plain text. */
  public String table() {
    return SheetText.terminal(sheet());
  }

  /** The text of fit.json. */
  public String json() {
    Map<String, @Nullable Object> json = row.toMap(Map.of("repetition", 1));
    json.putAll(
        row.laterColumns(
            row.addedColumns(),
            evaluation.diagnostics().stream()
                .filter(Diagnostic::isWarning)
                .map(warning -> Row.tree(warning.code(), spelling.text(warning)))
                .toList()));
    json.put(Column.IMPROPER_ERROR.key(), row.value(Column.IMPROPER_ERROR));
    json.put(Column.EXPECTED_ERROR.key(), row.value(Column.EXPECTED_ERROR));
    json.putIfAbsent("band", evaluation.band().map(FrequencyBand::hertz).orElse(null));
    json.put("format_version", FORMAT_VERSION);
    json.put("poles", evaluation.uncertainty().map(UncertaintyTrees::poles).orElse(null));
    json.put("bode", evaluation.uncertainty().map(UncertaintyTrees::bands).orElse(null));
    json.put("notes", notes());
    json.put("config", evaluation.provenance().config());
    json.put("candidates", evaluation.candidates().stream().map(this::tree).toList());
    json.put("orders", evaluation.orderErrors().stream().map(FitReport::tree).toList());
    json.putAll(platform);
    return Json.pretty(json);
  }

  /** The files of a result folder, by name, apart from the model. */
  @NotApi
  public Map<String, FileAccess.Content> files() {
    Map<String, FileAccess.Content> files = new LinkedHashMap<>();
    files.put("fit.json", FileAccess.text(this::json));
    files.put("report.html", out -> HtmlPage.write(out, page()));
    files.put(
        "table.tex", FileAccess.text(() -> SheetLatex.of(List.of(SheetLatex.narrowed(sheet())))));
    files.putAll(FigureFiles.of("figures/", CaseFigures.of(evaluation.curves())));
    return files;
  }

  private List<String> notes() {
    return spelling.texts(evaluation.diagnostics());
  }

  private Map<String, Object> tree(Candidate candidate) {
    Map<String, Object> tree = new LinkedHashMap<>(candidate.settings());
    tree.put("held_out_l2_error", candidate.outputError());
    tree.put("held_out_all_signals", candidate.signalError());
    tree.put("message", candidate.problem().map(spelling::text).orElse(""));
    return tree;
  }

  private static Map<String, Object> tree(OrderError errors) {
    Map<String, Object> tree = new LinkedHashMap<>(Map.of("order", errors.order()));
    errors.free().ifPresent(error -> tree.put("free_error", error));
    errors.passive().ifPresent(error -> tree.put("passive_error", error));
    errors.heldOut().ifPresent(error -> tree.put("held_out_error", error));
    return tree;
  }

  private Sheet sheet() {
    return new Comparison(
            List.of(row.solver()),
            List.of(
                CaseRows.of(
                    0, "", Map.of(), row.solver(), CaseRows.Data.MEASURED, List.of(List.of(row)))))
        .byCase((group, error) -> Sheet.Tone.PLAIN, "");
  }

  private Report page() {
    List<String> names =
        evaluation.provenance().files().stream()
            .map(path -> String.valueOf(path.getFileName()))
            .toList();
    return new Report(
        "Fit to " + (names.isEmpty() ? "data in memory" : Words.list(names)),
        evaluation
            .frequencyData()
            .map(FrequencyData::toString)
            .orElseGet(() -> evaluation.training().toString()),
        evaluation.scores().trust().map(trust -> new Report.Verdict(trust, verdict())).orElse(null),
        "",
        List.of(),
        notes(),
        List.of(),
        List.of(),
        List.of(
            new Report.CaseCharts(
                Map.of(), Report.CaseCharts.pack(CaseFigures.results(evaluation.curves())))),
        details(),
        folds(),
        Report.facts(platform),
        Yaml.of(evaluation.provenance().config()));
  }

  private List<Sheet> details() {
    Model model = evaluation.model();
    List<Sheet> details = new ArrayList<>(List.of(sheet()));
    details.add(
        evaluation
            .uncertainty()
            .map(known -> ModelSheets.poles(known, evaluation.curves().unit()))
            .orElseGet(
                () ->
                    ModelSheets.poles(
                        evaluation.curves().models().get(0).poles().get(),
                        model.system(),
                        evaluation.curves().unit())));
    if (model.surroundings().onStates().columns() > 0) {
      details.add(ModelSheets.surroundings(model, evaluation.training()));
    }
    if ("learn".equals(evaluation.provenance().solver().get("hamiltonian"))
        && model.system().order() <= SHOWN_ENERGY) {
      details.add(ModelSheets.energy(model.system().e()));
    }
    return details;
  }

  private List<Report.Fold> folds() {
    return Stream.of(
            new Report.Fold(
                "The solver's iterations and data",
                CaseFigures.workings(evaluation.curves()),
                List.of()),
            new Report.Fold(
                "Candidates of the tuning",
                List.of(),
                evaluation.candidates().isEmpty()
                    ? List.of()
                    : List.of(ModelSheets.candidates(evaluation.candidates(), spelling))))
        .filter(fold -> fold.figures().size() + fold.sheets().size() > 0)
        .toList();
  }
}
