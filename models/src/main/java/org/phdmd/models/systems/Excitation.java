package org.phdmd.models.systems;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;

/**
 * The experiment that a study runs on a benchmark unless it gives its own.
 *
 * @param training a formula in t for each port
 * @param testing others, for data that take no part in fitting
 * @param order the number of states to fit; empty for all
 */
public record Excitation(
    List<String> training, List<String> testing, double duration, double step, OptionalInt order) {
  /**
   * Each multisine spans this factor of frequency, so that a wide band is covered about evenly on a
   * logarithmic axis.
   */
  private static final double SPAN = 5;

  private static final int TRAINING_SINES = 20;
  private static final int TEST_SINES = 7;

  /**
   * The record lasts so many periods of the lowest frequency, unless that takes more steps than the
   * second number.
   */
  private static final double PERIODS = 2;

  private static final double MOST_STEPS = 10_000;

  /** A record has at least so many steps, so that noise averages out. */
  private static final double FEWEST_STEPS = 1000;

  /** The highest frequency has at least so many samples to a period. */
  private static final double SAMPLES_PER_PERIOD = 10;

  public Excitation {
    training = List.copyOf(training);
    testing = List.copyOf(testing);
  }

  /**
   * Sums of sines between two angular frequencies, with other frequencies and phases at each port
   * and in the test. They set in smoothly, so that they suit a system that follows the derivative
   * of its input.
   */
  public static Excitation between(int ports, double lowest, double highest) {
    double high = highest / (2 * Math.PI);
    double step = roundedDown(1 / (SAMPLES_PER_PERIOD * high));
    double low =
        Math.max(Math.min(lowest, highest / 2) / (2 * Math.PI), PERIODS / (MOST_STEPS * step));
    BiFunction<Integer, Integer, List<String>> inputs =
        (sines, firstSeed) ->
            IntStream.range(0, ports)
                .mapToObj(
                    port -> formula(low, high * (1 - 0.3 * port / ports), sines, firstSeed + port))
                .toList();
    return new Excitation(
        inputs.apply(TRAINING_SINES, 1),
        inputs.apply(TEST_SINES, ports + 1),
        Double.parseDouble(Words.number(Math.max(PERIODS / low, FEWEST_STEPS * step), 2)),
        step,
        OptionalInt.empty());
  }

  /** To 1, 2 or 5 times a power of ten. */
  private static double roundedDown(double value) {
    int exponent = (int) Math.floor(Math.log10(value));
    double digits = value / Math.pow(10, exponent);
    return Double.parseDouble((digits >= 5 ? 5 : digits >= 2 ? 2 : 1) + "e" + exponent);
  }

  private static String formula(double low, double high, int sines, int seed) {
    int count = Math.max(1, (int) Math.round(Math.log(high / low) / Math.log(SPAN)));
    double[] edges = Vectors.logarithmic(low, high, count + 1);
    return IntStream.range(0, count)
        .mapToObj(
            k ->
                "multisine(t, "
                    + Words.number(edges[k], 2)
                    + ", "
                    + Words.number(edges[k + 1], 2)
                    + ", "
                    + sines
                    + ", "
                    + (100 * k + seed)
                    + ")")
        .collect(
            Collectors.joining(" + ", "(1 - exp(-" + Words.number(high, 1) + "*t))^3 * (", ")"));
  }

  /**
   * For a system of so many states: one with more than the largest order is fitted at that order.
   */
  public Excitation withOrderUpTo(int largest, double states) {
    return new Excitation(
        training,
        testing,
        duration,
        step,
        states > largest ? OptionalInt.of(largest) : OptionalInt.empty());
  }
}
