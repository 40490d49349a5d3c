package org.phdmd.core.data;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/** The names and units of a data set's signals, and how they were found in its file. Immutable. */
public final class Channels {
  private static final Channels NONE = of(new Channel("", ""), List.of(), List.of(), List.of());

  private final Channel time;

  /** The states, inputs, outputs, disturbances and sensors. */
  private final List<List<Channel>> signals;

  private final Map<String, String> reading;

  private Channels(Channel time, List<List<Channel>> signals, Map<String, String> reading) {
    this.time = time;
    this.signals = signals.stream().map(List::copyOf).toList();
    this.reading = Collections.unmodifiableMap(new TreeMap<>(reading));
  }

  /** With n states, m inputs and p outputs. The time's name is empty if no column holds it. */
  public static Channels of(
      Channel time, List<Channel> states, List<Channel> inputs, List<Channel> outputs) {
    return new Channels(time, List.of(states, inputs, outputs, List.of(), List.of()), Map.of());
  }

  /** For a model that was not fitted to a file. */
  public static Channels none() {
    return NONE;
  }

  public Channels withReading(Map<String, String> settings) {
    return new Channels(time, signals, settings);
  }

  /** With the d inputs and q outputs that are not ports. */
  public Channels withSurroundings(List<Channel> disturbances, List<Channel> sensors) {
    return new Channels(
        time, List.of(states(), inputs(), outputs(), disturbances, sensors), reading);
  }

  /** For a model whose states are not those of the data. */
  public Channels withoutStates() {
    Map<String, String> rest = new HashMap<>(reading);
    rest.keySet().removeAll(List.of("states", "derivatives"));
    return states().isEmpty()
        ? this
        : of(time, List.of(), inputs(), outputs())
            .withSurroundings(disturbances(), sensors())
            .withReading(rest);
  }

  /** Those of m electrical ports, whose inputs are currents or, for an admittance, voltages. */
  public static Channels electrical(int ports, boolean admittance) {
    BiFunction<String, String, List<Channel>> named =
        (letter, unit) ->
            IntStream.rangeClosed(1, ports)
                .mapToObj(port -> new Channel(letter + port, unit))
                .toList();
    List<Channel> currents = named.apply("i", "A");
    List<Channel> voltages = named.apply("v", "V");
    return of(
        NONE.time, List.of(), admittance ? voltages : currents, admittance ? currents : voltages);
  }

  /** Whether all inputs are in volts, or all outputs in amperes. */
  public boolean areOfAdmittance() {
    BiPredicate<List<Channel>, String> all =
        (channels, unit) ->
            !channels.isEmpty()
                && channels.stream()
                    .allMatch(channel -> channel.unit().matches("[pnuµμmkM]?" + unit));
    return all.test(inputs(), "V") || all.test(outputs(), "A");
  }

  public Channel time() {
    return time;
  }

  public List<Channel> states() {
    return signals.get(0);
  }

  public List<Channel> inputs() {
    return signals.get(1);
  }

  public List<Channel> outputs() {
    return signals.get(2);
  }

  public List<Channel> disturbances() {
    return signals.get(3);
  }

  public List<Channel> sensors() {
    return signals.get(4);
  }

  /** The settings with which the file was read, by their keys in a study, such as {@code step}. */
  public Map<String, String> reading() {
    return reading;
  }
}
