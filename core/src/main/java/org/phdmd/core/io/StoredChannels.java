package org.phdmd.core.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.data.Channel;
import org.phdmd.core.data.Channels;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.text.Words;

/**
 * The names and units in a model file: texts such as state_names and state_units with a line per
 * signal, and read_with with a line KEY=VALUE per setting. What is empty is left out.
 */
final class StoredChannels {
  private static final String READING = "read_with";

  private StoredChannels() {}

  static Map<String, String> texts(Channels channels) {
    Map<String, String> texts = new LinkedHashMap<>();
    for (Role role : Role.values()) {
      texts.put(key(role, "names"), lines(role.in(channels).stream().map(Channel::name)));
      texts.put(key(role, "units"), lines(role.in(channels).stream().map(Channel::unit)));
    }
    texts.put(
        READING,
        lines(
            channels.reading().entrySet().stream()
                .map(setting -> setting.getKey() + "=" + setting.getValue())));
    texts.values().removeIf(String::isBlank);
    return texts;
  }

  private static String key(Role role, String kind) {
    return role.word().replaceFirst("s$", "") + "_" + kind;
  }

  private static String lines(Stream<String> entries) {
    return entries.map(Words::printable).collect(Collectors.joining("\n"));
  }

  static Channels read(Container file) throws IOException {
    Map<String, String> reading = new HashMap<>();
    lines(file, READING).stream()
        .map(line -> line.split("=", 2))
        .filter(parts -> parts.length == 2)
        .forEach(parts -> reading.put(parts[0], parts[1]));
    Map<Role, List<Channel>> signals = new EnumMap<>(Role.class);
    for (Role role : Role.NAMED) {
      signals.put(role, read(file, role));
    }
    return Role.channels(
            read(file, Role.TIME).stream().findFirst().orElse(Channels.none().time()),
            role -> requireNonNull(signals.get(role)))
        .withReading(reading);
  }

  private static List<Channel> read(Container file, Role role) throws IOException {
    List<String> names = lines(file, key(role, "names"));
    List<String> units = lines(file, key(role, "units"));
    return IntStream.range(0, names.size())
        .mapToObj(i -> new Channel(names.get(i), i < units.size() ? units.get(i) : ""))
        .toList();
  }

  private static List<String> lines(Container file, String name) throws IOException {
    return file.names().contains(name) ? List.of(file.text(name).split("\n", -1)) : List.of();
  }
}
