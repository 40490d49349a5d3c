package org.phdmd.reports.study;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.phdmd.reports.internal.page.HtmlPage;
import org.phdmd.reports.table.SheetText;

/** The page that links several studies. */
public final class StudyIndex {
  private final List<Map<String, String>> studies = new ArrayList<>();

  /** The folder is a safe file name. */
  public void add(String name, String folder, StudyReport report) {
    studies.add(
        Map.of(
            "name",
            name,
            "folder",
            folder,
            "subtitle",
            report.subtitle(),
            "finding",
            report.finding(),
            "table",
            report.lead().stream().map(SheetText::html).collect(Collectors.joining())));
  }

  public String html() throws IOException {
    return HtmlPage.render("index.html", Map.of("studies", studies));
  }
}
