package org.phdmd.solvers.evaluate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.data.Channel;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.Surroundings;
import org.phdmd.core.text.Words;

/**
 * A model's disturbances and offsets in the terms of the experiment: as inputs that would do the
 * same, and as the state of rest.
 */
final class SurroundingsNotes {
  /** A disturbance acts through the ports if B explains all but this share of its effect. */
  private static final double THROUGH_PORTS = 0.15;

  private static final int MOST_LISTED = 6;

  private SurroundingsNotes() {}

  static List<Diagnostic> of(Model model, Dataset data) {
    Surroundings around = model.surroundings();
    List<Diagnostic> notes = new ArrayList<>();
    for (int j = 0; j < around.disturbanceCount(); j++) {
      Matrix effect = around.onStates().columnRange(j, j + 1);
      String name = Words.quote(data.channel(Role.DISTURBANCES, j).name());
      String acts =
          asInputs(model, effect, data)
              .orElse(
                  "does not act through the ports alone; the report has its effect on each state");
      notes.add(
          Diagnostic.remark("disturbance", "each unit of the disturbance " + name + " " + acts));
    }
    if (around.hasOffsets() && model.hasInternalStates()) {
      int last = around.disturbanceCount();
      String values = list(around.onOutputs().columnRange(last, last + 1), Role.OUTPUTS, data);
      String verb =
          model.outputForm() == OutputForm.INTEGRAL ? "change each second by " : "rest at ";
      notes.add(
          Diagnostic.remark("operating-point", "without input, the outputs " + verb + values));
    } else if (around.hasOffsets()) {
      Matrix effect =
          around.onStates().columnRange(around.disturbanceCount(), around.disturbanceCount() + 1);
      List<String> parts =
          Stream.of(atRest(model, effect, data), asInputs(model, effect, data))
              .flatMap(Optional::stream)
              .toList();
      notes.addAll(
          parts.isEmpty()
              ? List.of()
              : List.of(
                  Diagnostic.remark(
                      "operating-point", "the offset " + String.join(", and ", parts))));
    }
    return notes;
  }

  /** Each equation is weighted by 1/√Eᵢᵢ, so that its units do not matter if E is an energy. */
  private static Optional<String> asInputs(Model model, Matrix effect, Dataset data) {
    LtiSystem system = model.system();
    double[] weights =
        Vectors.reciprocals(
            Vectors.of(system.order(), i -> Math.sqrt(Math.abs(system.e().get(i, i)))));
    Matrix b = system.b().scaleRows(weights);
    Matrix wanted = effect.scaleRows(weights);
    Matrix inputs =
        Svd.of(b.transpose())
            .cut(Math.sqrt(Vectors.EPSILON))
            .rightDivide(wanted.transpose())
            .transpose();
    return b.maxAbs() == 0 || b.times(inputs).minus(wanted).norm() > THROUGH_PORTS * wanted.norm()
        ? Optional.empty()
        : Optional.of("acts like " + list(inputs, Role.INPUTS, data));
  }

  private static Optional<String> atRest(Model model, Matrix effect, Dataset data) {
    LtiSystem system = model.system();
    try {
      Matrix rest =
          model.lift(
              (system.isDiscrete() ? system.e().minus(system.a()) : system.a().times(-1))
                  .solve(effect));
      return Optional.of("moves the equilibrium at zero input to " + list(rest, Role.STATES, data))
          .filter(any -> rest.rows() <= MOST_LISTED && rest.rows() == data.stateCount());
    } catch (ComputationException noRest) {
      return Optional.empty();
    }
  }

  private static String list(Matrix values, Role role, Dataset data) {
    StringJoiner text = new StringJoiner(", ");
    for (int i = 0; i < values.rows(); i++) {
      Channel channel = data.channel(role, i);
      String value = Words.number(values.get(i, 0)) + " " + channel.unit();
      text.add(Words.printable(channel.name() + " = " + value).strip());
    }
    return text.toString();
  }
}
