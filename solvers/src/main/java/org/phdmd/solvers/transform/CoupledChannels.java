package org.phdmd.solvers.transform;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.phdmd.core.data.Channel;
import org.phdmd.core.data.Channels;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.OutputForm;

/** The names of a coupled model's signals, by which a simulation finds its columns. */
final class CoupledChannels {
  private CoupledChannels() {}

  /**
   * Those of the first model's ports and of the second's open ones. A port that has no name, or one
   * that is taken, is called by its number in the result, as u2 and y2. So is an output whose
   * column held its integral or its derivative.
   */
  static Channels of(Model first, Model second, List<Integer> open) {
    Channels named =
        first.channels().inputs().isEmpty() && !open.isEmpty()
            ? second.channels()
            : first.channels();
    if (named.inputs().isEmpty()) {
      return Channels.none();
    }
    List<Channel> inputs = join("u", first, second, open, model -> model.channels().inputs());
    Function<Model, List<Channel>> direct =
        model -> model.outputForm() == OutputForm.DIRECT ? model.channels().outputs() : List.of();
    List<Channel> outputs = join("y", first, second, open, direct);
    Map<String, String> reading = new HashMap<>(named.reading());
    reading.keySet().retainAll(List.of("time", "step", "time-unit"));
    reading.put("inputs", selection(inputs));
    reading.put("outputs", selection(outputs));
    return Channels.of(named.time(), List.of(), inputs, outputs).withReading(reading);
  }

  private static List<Channel> join(
      String letter,
      Model first,
      Model second,
      List<Integer> open,
      Function<Model, List<Channel>> role) {
    int own = first.system().inputCount();
    List<Channel> all = new ArrayList<>();
    for (int port = 0; port < own + open.size(); port++) {
      List<Channel> source = role.apply(port < own ? first : second);
      Channel given =
          source.isEmpty()
              ? new Channel("", "")
              : source.get(port < own ? port : open.get(port - own));
      boolean usable =
          !given.name().isEmpty()
              && (port < own || !given.name().matches("(?i)" + letter + "\\d*"))
              && all.stream().noneMatch(earlier -> earlier.name().equals(given.name()));
      all.add(usable ? given : new Channel(letter + (port + 1), given.unit()));
    }
    return all;
  }

  private static String selection(List<Channel> channels) {
    return channels.stream().map(Channel::name).collect(Collectors.joining(","));
  }
}
