package org.phdmd.experiments.internal.command;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.io.MatVariables;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.system.OutputForm;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.data.TrainingData;

/** The variables that a command gets from an experiment. */
final class CommandInput {
  private CommandInput() {}

  static MatVariables ofModel(Experiment experiment) {
    MatVariables input = new MatVariables();
    input.putSystem(
        experiment
            .truth()
            .orElseThrow(
                () ->
                    new DeclinedException(
                        "the command reduces the true model, and there is none here")));
    return input;
  }

  static MatVariables ofResponse(FrequencyData response) {
    MatVariables input = new MatVariables();
    input.put("w", response.frequencies());
    input.put("G", response);
    input.put("parameter", OptionTree.nameOf(response.parameter()));
    if (response.reference().length > 0) {
      input.put("reference", response.reference());
    }
    return input;
  }

  static MatVariables ofSamples(Experiment experiment) {
    Dataset data = experiment.data();
    Conditions conditions = experiment.conditions();
    if (data.disturbanceCount() > 0 || conditions.outputForm() != OutputForm.DIRECT) {
      throw new DeclinedException(
          "a command takes the inputs and outputs of ports, and so neither disturbances nor an"
              + " output-form");
    }
    Memory.require(
        2.0
            * Double.BYTES
            * (double) data.sampleCount()
            * (data.stateCount() + data.inputCount() + data.outputCount()),
        "handing the samples to a command");
    List<Trajectory> runs =
        TrainingData.delayed(data, conditions).stream()
            .map(run -> run.read(0, run.size()))
            .toList();
    Function<Function<Trajectory, Matrix>, Matrix> joined =
        part -> Matrix.beside(runs.stream().map(part).toArray(Matrix[]::new));
    MatVariables input = new MatVariables();
    input.put("t", runs.stream().flatMapToDouble(run -> Arrays.stream(run.times())).toArray());
    input.put("X", joined.apply(Trajectory::states));
    input.put("U", joined.apply(Trajectory::inputs));
    input.put("Y", joined.apply(Trajectory::outputs));
    input.put(
        "trajectory",
        IntStream.range(0, runs.size())
            .flatMap(k -> IntStream.generate(() -> k + 1).limit(runs.get(k).size()))
            .asDoubleStream()
            .toArray());
    conditions.sampling().ifPresent(sampling -> input.put("sampling", OptionTree.nameOf(sampling)));
    if (experiment.kind() == DataKind.STATES) {
      experiment.energy().ifPresent(energy -> input.put("H", energy.matrix()));
    }
    return input;
  }

  /** Empty where the method is to choose it. With states, it is what the built-in methods get. */
  static OptionalInt order(Experiment experiment) {
    Order order = experiment.order().orElse(Order.FULL);
    return order.states().isPresent() || experiment.kind() != DataKind.STATES
        ? order.states()
        : OptionalInt.of(
            order.equals(Order.FULL)
                ? experiment.data().stateCount()
                : experiment.trainingData().order());
  }
}
