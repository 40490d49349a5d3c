package org.phdmd.reports.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.samskivert.mustache.Mustache;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.text.Json;
import org.phdmd.reports.internal.figure.Figure;
import org.phdmd.reports.table.Sheet;
import org.phdmd.reports.table.SheetText;

/** Writes a report as one page with its styles, scripts and data inlined. */
public final class HtmlPage {
  private static final String SCRIPTS = "<!-- scripts -->";

  private HtmlPage() {}

  public static void write(OutputStream out, Report report) throws IOException {
    Map<String, Object> values = new HashMap<>();
    values.put("title", report.title());
    values.put("subtitle", report.subtitle());

    values.put(
        "verdict",
        Stream.ofNullable(report.verdict())
            .map(
                verdict ->
                    Map.of(
                        "trust",
                        verdict.trust().name().toLowerCase(Locale.ROOT),
                        "text",
                        verdict.text()))
            .toList());
    values.put("lead", report.lead().stream().map(HtmlPage::section).toList());
    values.put(
        "folds",
        report.folds().stream()
            .map(
                fold ->
                    Map.of(
                        "heading",
                        fold.title(),
                        "tables",
                        fold.sheets().stream().map(SheetText::html).toList()))
            .toList());
    values.put("notes", report.notes());
    values.put("hasNotes", !report.notes().isEmpty());
    values.put("finding", report.finding());
    values.put("hasCases", !report.byCase().isEmpty());
    values.put("byCase", report.caseSheets().stream().map(HtmlPage::section).toList());
    values.put("details", report.details().stream().map(HtmlPage::section).toList());
    values.put(
        "facts",
        report.facts().entrySet().stream()
            .map(fact -> Map.of("name", fact.getKey(), "value", fact.getValue()))
            .toList());
    values.put("config", report.config());
    String page = render("report.html", values);
    // The scripts bypass the template engine, since they are a megabyte of text that needs nothing
    // done to it.
    int place = page.lastIndexOf(SCRIPTS);
    out.write(
        (page.substring(0, place)
                + "<script type=\"application/json\" id=\"data\">"
                + data(report).replace("<", "\\u003c")
                + "</script>\n<script>")
            .getBytes(UTF_8));
    out.write(resource("echarts/echarts.min.js"));
    out.write("\n</script>\n<script>\n".getBytes(UTF_8));
    out.write(resource("chart.js"));
    out.write(resource("page.js"));
    out.write(("</script>" + page.substring(place + SCRIPTS.length())).getBytes(UTF_8));
  }

  /** The case that is shown first is not packed, so that it draws without waiting. */
  private static String data(Report report) {
    List<Integer> drawn =
        IntStream.range(0, report.cases().size())
            .filter(k -> !report.cases().get(k).packed().isEmpty())
            .boxed()
            .toList();
    int first = drawn.isEmpty() ? 0 : drawn.get(drawn.size() > 20 ? drawn.size() / 5 : 0);
    List<Map<String, Object>> cases =
        IntStream.range(0, report.cases().size())
            .mapToObj(
                k ->
                    Map.<String, Object>of(
                        "swept",
                        report.cases().get(k).swept(),
                        "packed",
                        k == first ? "" : report.cases().get(k).packed()))
            .toList();
    return "{\"overview\":"
        + Figure.json(report.overview())
        + ",\"folds\":"
        + report.folds().stream()
            .map(fold -> Figure.json(fold.figures()))
            .collect(Collectors.joining(",", "[", "]"))
        + ",\"first\":"
        + first
        + ",\"figures\":"
        + (drawn.isEmpty() ? "[]" : report.cases().get(first).unpack())
        + ",\"cases\":"
        + Json.compact(cases)
        + "}";
  }

  private static Map<String, String> section(Sheet sheet) {
    return Map.of("heading", sheet.title(), "table", SheetText.html(sheet));
  }

  /** Fills one of the templates, which all get the style sheet. */
  public static String render(String template, Map<String, Object> values) throws IOException {
    Map<String, Object> styled = new HashMap<>(values);
    styled.put("style", new String(resource("page.css"), UTF_8));
    return Mustache.compiler().compile(new String(resource(template), UTF_8)).execute(styled);
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream in = HtmlPage.class.getResourceAsStream("/org/phdmd/reports/" + name)) {
      return requireNonNull(in, name).readAllBytes();
    }
  }
}
