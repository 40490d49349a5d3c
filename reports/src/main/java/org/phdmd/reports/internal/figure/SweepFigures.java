package org.phdmd.reports.internal.figure;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.phdmd.core.results.Column;
import org.phdmd.reports.table.Comparison;
import org.phdmd.reports.table.Group;
import org.phdmd.reports.table.SweptValues;
import org.phdmd.reports.text.Escape;

/**
 * Errors against the swept key with the most values, with a line per solver and quartile bands, and
 * a panel for each setting of the other keys.
 */
public final class SweepFigures {
  /** The most panels of one error. */
  private static final int MOST_PANELS = 12;

  /**
   * Errors above this, relative to the truth, all mean the same, and must not flatten the others.
   */
  private static final double HOPELESS = 1e3;

  private final List<String> solvers;
  private final List<Group> groups;

  private final String problem;
  private final SweptValues swept;

  private SweepFigures(List<String> solvers, List<Group> groups, String problem) {
    this.solvers = solvers;
    this.groups = groups;
    this.problem = problem;
    swept = new SweptValues(groups.stream().map(Group::swept));
  }

  /** Those of one problem, whose label is empty in a study without problems. */
  public static List<Figure> of(
      List<String> solvers, String problem, List<Group> groups, List<Column> errors) {
    SweepFigures sweep = new SweepFigures(solvers, groups, problem);
    return groups.get(0).swept().keySet().stream()
        .max(Comparator.comparingInt(key -> sweep.values(key).size()))
        .stream()
        .flatMap(
            key ->
                errors.stream()
                    .filter(
                        column ->
                            !column.equals(Column.TRAIN_LINF_ERROR)
                                && !column.equals(Column.TEST_LINF_ERROR))
                    .flatMap(column -> sweep.panels(key, column).stream()))
        .toList();
  }

  private List<Object> values(String key) {
    return groups.stream().map(group -> requireNonNull(group.swept().get(key))).distinct().toList();
  }

  private String others(Group group, String key) {
    Map<String, Object> others = new LinkedHashMap<>(group.swept());
    others.remove(key);
    return swept.phrases(others).stream()
        .map(phrase -> ", " + phrase)
        .collect(Collectors.joining());
  }

  private List<Figure> panels(String key, Column column) {
    List<Object> values = values(key);
    Axis axis = axis(key, values);
    ToDoubleFunction<Group> position =
        group ->
            group.swept().get(key) instanceof Number number && axis.ticks().isEmpty()
                ? number.doubleValue()
                : values.indexOf(group.swept().get(key));
    Map<String, List<Group>> byOthers =
        groups.stream()
            .collect(
                Collectors.groupingBy(
                    group -> others(group, key), LinkedHashMap::new, Collectors.toList()));
    boolean repeated = groups.get(0).rows().size() > 1;
    String caption =
        (repeated ? "Medians, with bands between the quartiles." : "")
            + (byOthers.size() > MOST_PANELS
                ? " Only the first "
                    + MOST_PANELS
                    + " of "
                    + byOthers.size()
                    + " settings of the other keys are drawn."
                : "");
    List<Figure> panels = new ArrayList<>();
    for (Map.Entry<String, List<Group>> panel :
        byOthers.entrySet().stream().limit(MOST_PANELS).toList()) {
      List<Series> series = new ArrayList<>();
      for (String solver : solvers) {
        List<Group> line =
            panel.getValue().stream()
                .filter(group -> group.solver().equals(solver))
                .sorted(Comparator.comparingDouble(position))
                .toList();
        DoubleFunction<double[]> at =
            level ->
                line.stream()
                    .mapToDouble(group -> group.quantile(column, level).orElse(Double.NaN))
                    .toArray();
        if (Arrays.stream(at.apply(0.5)).anyMatch(value -> !Double.isNaN(value))) {
          series.add(
              new Series(
                  solver,
                  solvers.indexOf(solver),
                  0,
                  line.size() > 20 ? Series.Style.LINE : Series.Style.LINE_AND_MARKS,
                  line.stream().mapToDouble(position).toArray(),
                  at.apply(0.5),
                  repeated ? at.apply(0.25) : new double[0],
                  repeated ? at.apply(0.75) : new double[0]));
        }
      }
      panels.add(
          new Figure(
              (problem.isEmpty() ? "" : Escape.fileName(problem) + "-")
                  + column.key().replace('_', '-')
                  + "-by-"
                  + Escape.fileName(key)
                  + (byOthers.size() > 1 ? "-" + (panels.size() + 1) : ""),
              (problem.isEmpty() ? "" : problem + ": ")
                  + Comparison.nameOf(column)
                  + " against "
                  + key
                  + panel.getKey(),
              caption,
              axis,
              Axis.log("relative error").within(0, HOPELESS, series),
              series));
    }
    return panels.stream().filter(panel -> !panel.series().isEmpty()).toList();
  }

  /**
   * Logarithmic for positive numbers over two decades; named ticks for such numbers with a zero,
   * and for other values.
   */
  private Axis axis(String key, List<Object> values) {
    double[] numbers =
        values.stream()
            .filter(Number.class::isInstance)
            .mapToDouble(value -> ((Number) value).doubleValue())
            .sorted()
            .toArray();
    double least = Arrays.stream(numbers).filter(value -> value > 0).min().orElse(1);
    boolean even =
        numbers.length > 2
            && Math.abs(
                    (numbers[1] - numbers[0])
                            * (numbers.length - 1)
                            / (numbers[numbers.length - 1] - numbers[0])
                        - 1)
                < 1e-6;
    boolean wide =
        numbers.length > 0
            && numbers[numbers.length - 1] >= (numbers[0] == 0 ? 9.9 : 99) * least
            && !even;
    if (numbers.length < values.size() || (wide && numbers[0] <= 0)) {
      return new Axis(
          key,
          false,
          Double.NaN,
          Double.NaN,
          values.stream().map(value -> swept.text(key, value)).toList());
    }
    return wide ? Axis.log(key) : Axis.linear(key);
  }
}
