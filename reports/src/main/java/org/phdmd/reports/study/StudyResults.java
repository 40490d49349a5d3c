package org.phdmd.reports.study;

import java.util.List;
import java.util.Map;
import org.phdmd.reports.table.Row;

/**
 * All that a finished study reports.
 *
 * @param model the name of the true system; empty if there is none
 * @param config the resolved config
 * @param dataNotes what was noticed in the data files
 * @param footnotes further facts on how the results were made, by their headings
 */
public record StudyResults(
    String name,
    String model,
    List<String> solvers,
    List<CaseResults> cases,
    Map<String, Object> config,
    List<String> dataNotes,
    Map<String, String> footnotes) {
  /**
   * One combination of the swept values.
   *
   * @param repetitions for each, a row per solver
   * @param charts from {@link CaseDrawing#packed}
   * @param iterations the items of that key of results.json
   */
  public record CaseResults(
      Map<String, Object> swept, List<List<Row>> repetitions, String charts, List<?> iterations) {}

  int repetitions() {
    return cases.get(0).repetitions.size();
  }
}
