package org.phdmd.reports.table;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The rows of one case, by solver.
 *
 * @param index its place in the study, from 0
 * @param problem the label; empty in a study without problems
 * @param baseline the solver that the others are compared with
 */
public record CaseRows(
    int index,
    String problem,
    Map<String, Object> swept,
    String baseline,
    Data data,
    List<Group> groups) {
  /** What chance has to do with the data. */
  public enum Data {
    /** Nothing: they are simulated without noise. */
    EXACT,
    /** Each repetition has its own draw of noise. */
    NOISY,
    /** They come from files as they are, with one draw of whatever noise those have. */
    MEASURED
  }

  /** From a row per solver for each repetition. */
  public static CaseRows of(
      int index,
      String problem,
      Map<String, Object> swept,
      String baseline,
      Data data,
      List<List<Row>> repetitions) {
    List<Row> first = repetitions.get(0);
    return new CaseRows(
        index,
        problem,
        swept,
        baseline,
        data,
        IntStream.range(0, first.size())
            .mapToObj(
                s ->
                    new Group(
                        index,
                        swept,
                        first.get(s).solver(),
                        repetitions.stream().map(rows -> rows.get(s)).toList()))
            .toList());
  }

  public int repetitions() {
    return groups.get(0).rows().size();
  }

  /** The cases of each problem, by its label. */
  public static Map<String, List<CaseRows>> byProblem(List<CaseRows> cases) {
    return cases.stream()
        .collect(Collectors.groupingBy(CaseRows::problem, LinkedHashMap::new, Collectors.toList()));
  }
}
