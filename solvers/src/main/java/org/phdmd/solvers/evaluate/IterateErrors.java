package org.phdmd.solvers.evaluate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.phdmd.core.NotApi;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;
import org.phdmd.core.system.Model;
import org.phdmd.solvers.Iterate;

/** The paper's table of a solver's first iterations, with its bound on the residual. */
@NotApi
public final class IterateErrors {
  /** Up to this order, the norms of each iterate cost next to nothing. */
  private static final int LARGEST_WITH_NORMS = 50;

  private IterateErrors() {}

  /** The entry of iterations in results.json; empty unless the solver keeps its steps' models. */
  public static Optional<Map<String, Object>> of(
      String label, ModelUnderTest subject, Scores scores) {
    List<Map<String, Object>> steps = new ArrayList<>();
    if (subject.model().system().order() <= LARGEST_WITH_NORMS) {
      for (Iterate iterate : subject.fit().history()) {
        iterate.model().ifPresent(model -> steps.add(step(iterate, model, subject, scores)));
      }
    }
    Map<String, Object> table = new LinkedHashMap<>();
    table.put("solver", label);
    table.put("steps", steps);
    if (steps.isEmpty()) {
      return Optional.empty();
    }
    subject
        .fit()
        .data()
        .filter(data -> data.rank() == data.t().rows())
        .ifPresent(
            data -> table.put("c", Vectors.norm(Vectors.reciprocals(data.singularValues()))));
    return Optional.of(table);
  }

  private static Map<String, Object> step(
      Iterate iterate, Model model, ModelUnderTest subject, Scores scores) {
    Map<String, Object> step = new LinkedHashMap<>();
    step.put("step", iterate.step());
    step.put(Column.WEIGHTED_RESIDUAL.key(), iterate.weightedResidual());
    step.put(Column.RESIDUAL.key(), iterate.residual());
    Analysis analysis = Analysis.of(model.system());
    if (scores.number(Column.H2_ERROR).isPresent()) {
      subject
          .truth()
          .flatMap(analysis::h2Error)
          .ifPresent(norm -> step.put(Column.H2_ERROR.key(), norm.value()));
    }
    if (scores.number(Column.HINF_ERROR).isPresent()) {
      subject
          .truth()
          .flatMap(analysis::hinfError)
          .ifPresent(norm -> step.put(Column.HINF_ERROR.key(), norm.value()));
    }
    return step;
  }
}
