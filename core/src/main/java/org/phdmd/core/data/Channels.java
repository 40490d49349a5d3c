package org.phdmd.core.data;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The names and units of a data set's signals, and how they were found in its file. Immutable. */
public final class Channels {
  private static final Channels NONE = of(new Channel("", ""), List.of(), List.of(), List.of());

  private final Channel time;
  private final List<Channel> states;
  private final List<Channel> inputs;
  private final List<Channel> outputs;
  private final Map<String, String> reading;

  private Channels(
      Channel time,
      List<Channel> states,
      List<Channel> inputs,
      List<Channel> outputs,
      Map<String, String> reading) {
    this.time = time;
    this.states = List.copyOf(states);
    this.inputs = List.copyOf(inputs);
    this.outputs = List.copyOf(outputs);
    this.reading = Collections.unmodifiableMap(new TreeMap<>(reading));
  }

  /** With n states, m inputs and p outputs. The time's name is empty if no column holds it. */
  public static Channels of(
      Channel time, List<Channel> states, List<Channel> inputs, List<Channel> outputs) {
    return new Channels(time, states, inputs, outputs, Map.of());
  }

  /** For a model that was not fitted to a file. */
  public static Channels none() {
    return NONE;
  }

  public Channels withReading(Map<String, String> settings) {
    return new Channels(time, states, inputs, outputs, settings);
  }

  public Channel time() {
    return time;
  }

  public List<Channel> states() {
    return states;
  }

  public List<Channel> inputs() {
    return inputs;
  }

  public List<Channel> outputs() {
    return outputs;
  }

  /** The settings with which the file was read, by their keys in a study, such as {@code step}. */
  public Map<String, String> reading() {
    return reading;
  }
}
