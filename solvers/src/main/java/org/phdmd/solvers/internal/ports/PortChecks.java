package org.phdmd.solvers.internal.ports;

import java.util.List;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Samples;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.simulation.DelayedInputs;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.internal.Decline;
import org.phdmd.solvers.internal.statistics.Segment;

/** Refuses records from which no model of the ports can be found. */
final class PortChecks {
  /** An input whose deviation is below this, relative to its size, is constant. */
  private static final double CONSTANT = 1e-9;

  private PortChecks() {}

  /** Checks the kinds of signals, and returns the records that have at least two samples. */
  static List<Samples> signals(Experiment experiment, PortMethod method) {
    Dataset data = experiment.data();
    Require.coded(
        data.inputCount() > 0 && data.outputCount() > 0,
        "no-ports",
        "a fit needs the states, or else inputs and outputs, but the data have "
            + Words.signals(data.stateCount(), data.inputCount(), data.outputCount())
            + "; name them with ",
        List.of(Setting.of("states"), Setting.of("inputs"), Setting.of("outputs")));
    if (method == PortMethod.PASSIVE && data.inputCount() != data.outputCount()) {
      boolean inputs = data.inputCount() > data.outputCount();
      throw Decline.because(
          "not-square",
          String.format(
              "a port pairs one input with one output, whose product is power, but the data"
                  + " have %s and %s. List the %s that belong to no port in ",
              Words.count(data.inputCount(), "input"),
              Words.count(data.outputCount(), "output"),
              inputs ? "inputs" : "outputs"),
          Setting.of(inputs ? "disturbances" : "sensors"));
    }
    List<Samples> runs =
        Segment.between(data.trajectories()).stream()
            .filter(run -> run.size() > 1)
            .map(Segment::samples)
            .toList();
    Require.coded(!runs.isEmpty(), "few-samples", "too few samples: no record has two");
    return runs;
  }

  static void problem(PortProblem problem, Dataset data) {
    PortRecords records = problem.records();
    String needs = "too few samples: even a model of one state needs " + problem.samplesFor(1);
    Require.coded(
        records.count >= problem.samplesFor(1),
        "few-samples",
        needs,
        ", and there are ",
        records.count);
    int order = problem.order().orElse(1);
    String limit = "must be at most " + PortProblem.LARGEST_ORDER + " for data without states";
    Require.option(order <= PortProblem.LARGEST_ORDER, "order", limit + ", but is " + order);
    long needed = problem.samplesFor(order);
    String text =
        String.format(
            "the data cannot determine %s states, which need %s samples; %s samples are enough for"
                + " %s. Lower or leave out ",
            order, needed, records.count, problem.supportedOrder(order));
    Require.coded(records.count >= needed, "order", text, Setting.of("order"));
    double delay = problem.richest().delay();
    long lost =
        records.runs.stream().mapToLong(run -> DelayedInputs.unknownSamples(run, delay)).sum();
    Require.coded(
        records.count - lost >= needed,
        "delay",
        "too few samples are left after a delay of " + Words.number(delay) + " s");
    for (int j = 0; j < records.signals.inputs(); j++) {
      SignalSummary input = records.inputs.get(j);
      String name = "the input " + Words.quote(data.channel(Role.INPUTS, j).name());
      Require.coded(
          input.size() > 0,
          "constant-input",
          name + " is zero throughout, so the data say nothing of its port");
      Require.coded(
          !isConstant(input) || problem.richest().atRest(),
          "constant-input",
          name
              + " is constant, so its response cannot be told from an offset and the initial state."
              + " Vary it; or, if it was switched on at the first sample, give ",
          Setting.of("start", "rest"));
    }
    for (int i = 0; i < records.signals.outputs(); i++) {
      Require.coded(
          !isConstant(records.outputs.get(i)),
          "no-motion",
          "the output "
              + Words.quote(data.channel(Role.OUTPUTS, i).name())
              + " is constant, so there is nothing to fit");
    }
  }

  static boolean isConstant(SignalSummary signal) {
    return signal.deviation() <= CONSTANT * signal.size();
  }
}
