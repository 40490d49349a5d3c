package org.phdmd.reports.study;

import java.util.List;
import java.util.Map;
import org.phdmd.reports.table.CaseRows;

/**
 * All that a finished study reports.
 *
 * @param config the resolved config
 * @param dataNotes what was noticed in the data files
 * @param footnotes further facts on how the results were made, by their headings
 */
public record StudyResults(
    String name,
    List<String> solvers,
    List<CaseResults> cases,
    Map<String, Object> config,
    List<String> dataNotes,
    Map<String, String> footnotes) {
  /**
   * One combination of the swept values.
   *
   * @param model the name of the true system; empty if there is none
   * @param charts from {@link CaseDrawing#packed}
   * @param iterations the items of that key of results.json
   */
  public record CaseResults(CaseRows rows, String model, String charts, List<?> iterations) {}
}
