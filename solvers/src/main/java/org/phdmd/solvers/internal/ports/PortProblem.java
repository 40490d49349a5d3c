package org.phdmd.solvers.internal.ports;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.phdmd.core.simulation.Start;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.internal.cascade.FreePorts;

/**
 * What is to be found from records of ports.
 *
 * @param feedthrough whether D is fitted; empty if the records are to decide
 * @param samplings those to choose from, the one that the input looks like first
 */
record PortProblem(
    PortRecords records,
    PortMethod method,
    Conditions conditions,
    OptionalInt order,
    Optional<Boolean> feedthrough,
    List<Sampling> samplings) {
  /** The most states that are tried without being asked for, and with. */
  static final int LARGEST_OPEN_ORDER = 40;

  static final int LARGEST_ORDER = 100;

  /** Each unknown needs so many measured values. */
  static final int VALUES_PER_UNKNOWN = 3;

  /**
   * An input is smooth if its steps are at most this rough, and it repeats less than that share of
   * its samples.
   */
  private static final double SMOOTH = 0.4;

  private static final double REPEATS = 0.4;

  static PortProblem of(
      PortRecords records,
      PortMethod method,
      Experiment experiment,
      Optional<Boolean> feedthrough) {
    return new PortProblem(
        records,
        method,
        experiment.conditions(),
        experiment.order().map(Order::states).orElse(OptionalInt.empty()),
        records.form == OutputForm.DERIVATIVE ? Optional.of(false) : feedthrough,
        experiment
            .conditions()
            .sampling()
            .map(List::of)
            .orElse(
                isSmooth(records)
                    ? List.of(
                        Sampling.CONTINUOUS, Sampling.HELD, Sampling.LINEAR, Sampling.MIDPOINT)
                    : List.of(
                        Sampling.HELD, Sampling.LINEAR, Sampling.CONTINUOUS, Sampling.MIDPOINT)));
  }

  static boolean isSmooth(PortRecords records) {
    return records.inputs.stream()
        .limit(records.signals.inputs())
        .allMatch(input -> input.roughness() < SMOOTH && input.repeated() < REPEATS);
  }

  PortProblem on(PortRecords others) {
    return new PortProblem(others, method, conditions, order, feedthrough, samplings);
  }

  boolean searches() {
    return method != PortMethod.SUBSPACE;
  }

  /** With all the freedom that was left open. */
  Hypothesis richest() {
    return new Hypothesis(
        samplings.get(0),
        conditions.delay().orElse(0),
        conditions
            .offsets()
            .orElse(
                records.inputs.stream()
                    .limit(records.signals.inputs())
                    .noneMatch(PortChecks::isConstant)),
        conditions.start().equals(Optional.of(Start.REST)));
  }

  /** A free feedthrough also stands in for an open sampling or delay, until those are chosen. */
  FreePorts richestPorts() {
    return new FreePorts(
        records.signals.withFeedthrough(
            feedthrough.orElse(true)
                || (records.form != OutputForm.DERIVATIVE
                    && (samplings.size() > 1 || conditions.delay().isEmpty())
                    && searches())));
  }

  /** The unknowns that each state adds. */
  int perState() {
    return records.inputs.size()
        + records.outputs.size()
        + (richest().atRest() ? 0 : records.runs.size());
  }

  /** The samples that a model of that order needs. */
  long samplesFor(int states) {
    int outputs = records.outputs.size();
    return (long)
        Math.ceil(
            VALUES_PER_UNKNOWN
                * ((double) states * perState() / outputs + records.inputs.size() + 1));
  }

  /** The largest order to try. */
  int largestOrder() {
    return order.orElse(
        IntStream.rangeClosed(1, LARGEST_OPEN_ORDER)
            .filter(states -> samplesFor(states) <= records.count)
            .max()
            .orElse(1));
  }
}
