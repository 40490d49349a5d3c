package org.phdmd.experiments.internal.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.phdmd.core.data.Channel;
import org.phdmd.core.data.Channels;
import org.phdmd.core.system.Model;
import org.phdmd.experiments.internal.output.StoredJson;

/**
 * The names of a model's signals if the first release wrote it. That kept no names, but its
 * provenance has the selections of columns, and those that are plain names serve.
 */
final class FirstReleaseNames {
  private FirstReleaseNames() {}

  /** The model's own channels, if it has any. */
  static Channels of(Model model) {
    Channels own = model.channels();
    if (!own.states().isEmpty() || !own.inputs().isEmpty() || !own.outputs().isEmpty()) {
      return own;
    }
    Map<?, ?> keys;
    try {
      Map<String, Object> provenance = StoredJson.parse(model.provenance());
      keys = provenance.get("training") instanceof Map<?, ?> training ? training : provenance;
    } catch (IOException freeText) {
      return own;
    }
    Map<String, String> reading = new HashMap<>();
    BiFunction<String, Integer, List<Channel>> named =
        (role, count) -> {
          String selection =
              keys.get(role) instanceof List<?> items
                  ? items.stream().map(String::valueOf).collect(Collectors.joining(","))
                  : "";
          List<String> names = Arrays.stream(selection.split(",", -1)).map(String::strip).toList();
          if (names.size() != count
              || names.stream().anyMatch(name -> name.matches("|none|[\\d\\s:-]+|.*[*\\[(/].*"))) {
            return List.of();
          }
          reading.put(role, selection);
          return names.stream().map(name -> new Channel(name, "")).toList();
        };
    return Channels.of(
            own.time(),
            named.apply("states", model.fullOrder()),
            named.apply("inputs", model.system().inputCount()),
            named.apply("outputs", model.system().outputCount()))
        .withReading(reading);
  }
}
