package org.phdmd.experiments.internal.score;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.internal.Vectors;
import org.phdmd.core.system.Model;
import org.phdmd.experiments.internal.yaml.Trees;
import org.phdmd.reports.internal.table.Column;
import org.phdmd.reports.internal.table.Row;
import org.phdmd.reports.internal.table.Sheet;
import org.phdmd.reports.internal.table.Sheet.Cell;
import org.phdmd.reports.internal.text.Digits;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.Iterate;

/** The paper's table of a solver's first iterations, with its bound on the residual. */
public final class IterationTable {
  /** Up to this order, the norms of each iterate cost next to nothing. */
  private static final int LARGEST_WITH_NORMS = 50;

  private static final List<String> KEYS =
      List.of("weighted_residual", "residual", "h2_error", "hinf_error");

  private IterationTable() {}

  /**
   * A tree with the solver, the steps and the bound, for each solver that keeps the models of its
   * steps.
   */
  public static List<Map<String, Object>> of(@Nullable Truth truth, List<Outcome> outcomes) {
    List<Map<String, Object>> tables = new ArrayList<>();
    for (Outcome outcome : outcomes) {
      Fit fit = outcome.fit;
      if (fit == null
          || outcome.analysis == null
          || fit.model().system().order() > LARGEST_WITH_NORMS) {
        continue;
      }
      List<Map<String, Object>> steps = new ArrayList<>();
      for (Iterate iterate : fit.history()) {
        iterate.model().ifPresent(model -> steps.add(step(iterate, model, truth, outcome.row)));
      }
      if (!steps.isEmpty()) {
        Map<String, Object> table = new LinkedHashMap<>();
        table.put("solver", outcome.row.solver());
        table.put("steps", steps);
        fit.data()
            .filter(data -> data.rank() == data.t().rows())
            .ifPresent(
                data -> table.put("c", Vectors.norm(Vectors.reciprocals(data.singularValues()))));
        tables.add(table);
      }
    }
    return tables;
  }

  private static Map<String, Object> step(
      Iterate iterate, Model model, @Nullable Truth truth, Row row) {
    Map<String, Object> step = new LinkedHashMap<>();
    step.put("step", iterate.step());
    step.put("weighted_residual", iterate.weightedResidual());
    step.put("residual", iterate.residual());
    Analysis analysis = Analysis.of(model.system());
    if (truth != null && row.number(Column.H2_ERROR).isPresent()) {
      analysis.h2Error(truth.analysis).ifPresent(norm -> step.put("h2_error", norm.value()));
    }
    if (truth != null && row.number(Column.HINF_ERROR).isPresent()) {
      analysis.hinfError(truth.analysis).ifPresent(norm -> step.put("hinf_error", norm.value()));
    }
    return step;
  }

  /** From one of those trees. */
  public static Sheet sheet(Object tree) {
    Map<String, Object> table = Trees.map(tree, "");
    List<Sheet.Line> lines = new ArrayList<>();
    for (Object each : Trees.list(requireNonNull(table.get("steps")))) {
      Map<String, Object> step = Trees.map(each, "");
      lines.add(
          new Sheet.Line(
              Stream.concat(
                      Stream.of(Cell.plain(requireNonNull(step.get("step")))),
                      KEYS.stream()
                          .map(step::get)
                          .map(
                              value ->
                                  Cell.scientific(
                                      value == null
                                          ? OptionalDouble.empty()
                                          : OptionalDouble.of(
                                              value instanceof Number number
                                                  ? number.doubleValue()
                                                  : Double.POSITIVE_INFINITY))))
                  .toList(),
              -1,
              -1));
    }
    String bound =
        table.get("c") instanceof Number c
            ? " T has full rank, so the residual is at most c times the weighted one (both"
                + " absolute), where c = "
                + Digits.scientific(c.doubleValue())
                + " is the Frobenius norm of T's pseudo-inverse."
            : "";
    return new Sheet(
        "First iterations of " + table.get("solver"),
        "Step 0 is the weighted closed form." + bound,
        List.of("step", "f_T", "f", "H2 error", "H∞ error"),
        lines);
  }
}
