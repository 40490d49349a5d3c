package org.phdmd.reports.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.results.Trust;
import org.phdmd.core.runtime.Platform;
import org.phdmd.core.text.Digits;
import org.phdmd.reports.internal.figure.Figure;
import org.phdmd.reports.table.Sheet;
import org.phdmd.reports.table.SheetText;
import org.phdmd.reports.text.Escape;

/**
 * All that a report shows.
 *
 * @param verdict the sentence that gives the answer, if there is one
 * @param finding the result of a study in words; empty if there is none
 * @param lead the tables that give the answer
 * @param overview the figures over all cases
 * @param byCase for several cases, the tables whose lines the case selector picks
 * @param details further tables, such as the iterations
 * @param folds what is hidden until it is asked for
 * @param facts how the results were made
 * @param config the resolved config, as YAML
 */
public record Report(
    String title,
    String subtitle,
    @Nullable Verdict verdict,
    String finding,
    List<Sheet> lead,
    List<String> notes,
    List<Figure> overview,
    List<Sheet> byCase,
    List<CaseCharts> cases,
    List<Sheet> details,
    List<Fold> folds,
    Map<String, String> facts,
    String config) {
  private static final int MOST_LINES = 2000;

  /** How far to trust a model, and that in words. */
  public record Verdict(Trust trust, String text) {}

  /** Figures and tables under one heading. */
  public record Fold(String title, List<Figure> figures, List<Sheet> sheets) {}

  /**
   * The figures of a case.
   *
   * @param swept its values of the swept keys, as text
   * @param packed see {@link #pack}; empty if the page has no room for them
   */
  public record CaseCharts(Map<String, String> swept, String packed) {
    /** The figures' JSON, deflated and in base 64. */
    public static String pack(List<Figure> figures) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      Deflater deflater = new Deflater(Deflater.BEST_SPEED);
      try (OutputStream out = new DeflaterOutputStream(bytes, deflater, 1 << 14)) {
        out.write(Figure.json(figures).getBytes(UTF_8));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } finally {
        deflater.end();
      }
      return Base64.getEncoder().encodeToString(bytes.toByteArray());
    }

    String unpack() {
      try (InputStream in =
          new InflaterInputStream(new ByteArrayInputStream(Base64.getDecoder().decode(packed)))) {
        return new String(in.readAllBytes(), UTF_8);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** The keys of {@link Platform#tree}, for people. */
  public static Map<String, String> facts(Map<String, Object> tree) {
    Map<String, String> facts = new LinkedHashMap<>();
    for (String name : List.of("Command", "Folder", "Versions", "Back end", "Machine")) {
      Object value = tree.get(name.toLowerCase(Locale.ROOT).replace(" ", ""));
      String text = Digits.plain(value);
      facts.put(name, value instanceof Map ? text.substring(1, text.length() - 1) : text);
    }
    return facts;
  }

  List<Sheet> caseSheets() {
    return byCase.stream().map(sheet -> sheet.limited(MOST_LINES)).toList();
  }

  public String markdown() {
    StringBuilder text =
        new StringBuilder(
            "# "
                + Escape.markdown(title)
                + "\n\n"
                + Escape.markdown(subtitle)
                + "\n\n"
                + (finding.isEmpty() ? "" : Escape.markdown(finding) + "\n\n"));
    lead.forEach(sheet -> text.append(SheetText.markdown(sheet)));
    if (!notes.isEmpty()) {
      text.append("## Notes\n\n");
      notes.forEach(note -> text.append("- ").append(Escape.markdown(note)).append('\n'));
      text.append('\n');
    }
    caseSheets().forEach(sheet -> text.append(SheetText.markdown(sheet)));
    details.forEach(sheet -> text.append(SheetText.markdown(sheet)));
    text.append("## How this was made\n\n");
    facts.forEach(
        (name, value) ->
            text.append("- ")
                .append(name)
                .append(": ")
                .append(Escape.markdown(value))
                .append('\n'));
    return text + "\nThe resolved config is in config.yaml, and the figures are in report.html.\n";
  }
}
