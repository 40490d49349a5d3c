package org.phdmd.solvers.internal.ports;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.simulation.Start;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.StageProgress;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.NoiseColour;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.internal.cascade.FreePorts;
import org.phdmd.solvers.internal.selection.Hypothesis;
import org.phdmd.solvers.internal.selection.OrderPolicy;
import org.phdmd.solvers.internal.statistics.Significance;

/**
 * What is to be found from records of ports.
 *
 * @param feedthrough whether D is fitted; empty if the records are to decide
 * @param samplings those to choose from, the one that the input looks like first
 * @param closedLoop whether a controller may react to the outputs within a sample
 */
record PortProblem(
    PortRecords records,
    PortMethod method,
    Conditions conditions,
    OptionalInt order,
    Optional<Boolean> feedthrough,
    List<Sampling> samplings,
    StageProgress progress,
    boolean closedLoop) {

  /** The most states that the automatic choice tries. */
  static final int LARGEST_OPEN_ORDER = 40;

  /** The most states that a user may ask for. */
  static final int LARGEST_ORDER = 100;

  /** Each unknown needs this many measured values. */
  static final int VALUES_PER_UNKNOWN = 3;

  /** An input counts as smooth below this {@link SignalSummary#roughness}. */
  private static final double SMOOTH = 0.4;

  /** A resonance is sharp if its damping ratio is below this. */
  private static final double SHARP = 0.01;

  /** A smooth input repeats the sample before in less than this share of its samples. */
  private static final double REPEATS = 0.4;

  static PortProblem of(
      PortRecords records,
      PortMethod method,
      Experiment experiment,
      Optional<Boolean> feedthrough,
      StageProgress progress) {
    Conditions conditions = experiment.conditions();
    List<Sampling> all =
        isSmooth(records)
            ? List.of(Sampling.CONTINUOUS, Sampling.HELD, Sampling.LINEAR, Sampling.MIDPOINT)
            : List.of(Sampling.HELD, Sampling.LINEAR, Sampling.CONTINUOUS, Sampling.MIDPOINT);
    List<Sampling> samplings = conditions.sampling().map(List::of).orElse(all);
    OptionalInt order = experiment.order().orElse(Order.AUTO).states();
    Optional<Boolean> hasD =
        records.form == OutputForm.DERIVATIVE ? Optional.of(false) : feedthrough;
    return new PortProblem(records, method, conditions, order, hasD, samplings, progress, false);
  }

  static boolean isSmooth(PortRecords records) {
    return records.inputs.stream()
        .limit(records.signals.inputs())
        .allMatch(input -> input.roughness() < SMOOTH && input.repeated() < REPEATS);
  }

  PortProblem on(PortRecords others) {
    return new PortProblem(
        others, method, conditions, order, feedthrough, samplings, progress, closedLoop);
  }

  /** The same problem, whose progress is told with those words after it. */
  PortProblem noting(String words) {
    return reporting(progress.with(words));
  }

  /** The rule for the order, where the residuals are as good as so many independent samples. */
  OrderPolicy orderPolicy(double samples) {
    return new OrderPolicy(perState(), samples * records.signals.outputs());
  }

  boolean searches() {
    return method != PortMethod.SUBSPACE;
  }

  /** The hypothesis with all the freedom that the user left open. */
  Hypothesis richest() {
    Stream<SignalSummary> ports = records.inputs.stream().limit(records.signals.inputs());
    boolean offsets = conditions.offsets().orElse(ports.noneMatch(PortChecks::isConstant));
    boolean atRest = conditions.start().equals(Optional.of(Start.REST));
    return new Hypothesis(samplings.get(0), conditions.delay().orElse(0), offsets, atRest);
  }

  /** The ports for the scan. A free D stands in for an open sampling or delay at first. */
  FreePorts richestPorts() {
    return new FreePorts(
        records.signals.withFeedthrough(
            feedthrough.orElse(true)
                || (records.form != OutputForm.DERIVATIVE
                    && !closedLoop
                    && (samplings.size() > 1 || conditions.delay().isEmpty())
                    && searches())));
  }

  /** The number of unknowns that each state adds. */
  int perState() {
    return records.inputs.size()
        + records.outputs.size()
        + (richest().atRest() ? 0 : records.runs.size());
  }

  /** The number of samples that a model of that order needs. */
  long samplesFor(int states) {
    int outputs = records.outputs.size();
    return (long)
        Math.ceil(
            VALUES_PER_UNKNOWN
                * ((double) states * perState() / outputs + records.inputs.size() + 1));
  }

  /** The largest order to try. */
  int largestOrder() {
    return order.orElseGet(() -> supportedOrder(LARGEST_OPEN_ORDER));
  }

  /** The largest order up to a limit for which there are enough samples. */
  int supportedOrder(int limit) {
    return IntStream.rangeClosed(1, limit)
        .filter(states -> samplesFor(states) <= records.count)
        .max()
        .orElse(1);
  }

  /** Whether a model of more states is worth them. */
  boolean isClearlyBetter(PortEstimate larger, PortEstimate smaller) {
    return isClearlyBetter(larger, smaller, (larger.order() - smaller.order()) * perState());
  }

  /** The same where it has so many more unknowns. */
  boolean isClearlyBetter(PortEstimate larger, PortEstimate smaller, int unknowns) {
    return OrderPolicy.isWorth(larger.against(smaller), larger.order() - smaller.order(), unknowns)
        && (sharpResonances(larger) <= sharpResonances(smaller)
            || !larger.residuals().areWhite()
            || larger.against(smaller).isSignificant(Significance.STRICT, unknowns));
  }

  /**
   * A search can place such a resonance on the highest of thousands of peaks in the spectrum of the
   * noise, so it needs the strict test.
   */
  private static long sharpResonances(PortEstimate model) {
    return model.cascade.poles().stream()
        .filter(pole -> pole.getImaginary() > 0 && -pole.getReal() < SHARP * pole.norm())
        .count();
  }

  /**
   * For records of a closed loop whose controller may react within a sample. Such a controller is
   * digital and holds its output, and its gain would pass for a feedthrough.
   */
  PortProblem inLoop() {
    List<Sampling> held =
        samplings.stream().sorted(Comparator.comparing(each -> each != Sampling.HELD)).toList();
    return new PortProblem(
        records,
        method,
        conditions,
        order,
        feedthrough.or(() -> Optional.of(false)),
        held,
        progress,
        true);
  }

  PortProblem withWhiteNoise() {
    return new PortProblem(
        records,
        method,
        conditions.withNoiseModel(NoiseColour.WHITE),
        order,
        feedthrough,
        samplings,
        progress,
        closedLoop);
  }

  PortProblem onlySampled(Sampling sampling) {
    return new PortProblem(
        records, method, conditions, order, feedthrough, List.of(sampling), progress, closedLoop);
  }

  PortProblem reporting(StageProgress other) {
    return new PortProblem(
        records, method, conditions, order, feedthrough, samplings, other, closedLoop);
  }
}
