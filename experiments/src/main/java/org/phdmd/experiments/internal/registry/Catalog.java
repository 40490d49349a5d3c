package org.phdmd.experiments.internal.registry;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.experiments.internal.yaml.Trees;
import org.phdmd.experiments.plugin.Plugin;

/** The plug-ins of one kind. */
public record Catalog<T>(String kind, Map<String, Plugin<T>> plugins) {
  /**
   * A plug-in made from its options.
   *
   * @param resolved its type and all its options, with the defaults spelt out
   */
  public record Chosen<T>(String type, T instance, Map<String, Object> resolved) {
    /** The same, or the bare name if there are no options. */
    public Object shortest() {
      return resolved.size() == 1 ? type : resolved;
    }
  }

  /** A bare name as {type: name}. */
  public static Map<String, Object> expand(Object tree, String path) {
    return Trees.map(tree instanceof String name ? Map.of("type", name) : tree, path);
  }

  /** The one that a name, or a map with a type, asks for. */
  public Plugin<T> pluginOf(Object tree, String path) {
    return requireNonNull(plugins.get(typeOf(tree, path)));
  }

  private String typeOf(Object tree, String path) {
    Object name = expand(tree, path).get("type");
    if (name == null) {
      throw new KeyException(
          path,
          "the key 'type' is missing; write {type: NAME, option: value}, with one of "
              + Words.list(plugins.keySet()));
    }
    String written = Binder.text(name, Trees.join(path, "type"));
    String type = plugins.containsKey(written) ? written : written.toLowerCase(Locale.ROOT);
    if (!plugins.containsKey(type)) {
      throw new KeyException(
          tree instanceof String ? path : Trees.join(path, "type"),
          "unknown "
              + kind
              + " "
              + Words.quote(written)
              + Words.suggest(written, plugins.keySet()));
    }
    return type;
  }

  /**
   * From a name, or from a map with a type and options. The keys in {@code handled} are left to the
   * caller.
   */
  public Chosen<T> choose(Object tree, String path, Binder binder, List<String> handled) {
    String type = typeOf(tree, path);
    Plugin<T> plugin = pluginOf(tree, path);
    Record options =
        binder.bind(
            plugin.options(),
            expand(tree, path),
            path,
            Stream.concat(Stream.of("type"), handled.stream()).toList());
    Map<String, Object> resolved = new LinkedHashMap<>(Map.of("type", type));
    resolved.putAll(OptionTree.keys(options));
    return new Chosen<>(type, KeyException.at(path, () -> plugin.create(options)), resolved);
  }

  public Chosen<T> choose(Object tree, String path, Binder binder) {
    return choose(tree, path, binder, List.of());
  }

  /** From a list of those. One that is listed twice counts once. */
  public List<Chosen<T>> chooseAll(List<?> items, String path, Binder binder) {
    Map<Object, Chosen<T>> all = new LinkedHashMap<>();
    for (int i = 0; i < items.size(); i++) {
      Chosen<T> chosen = choose(items.get(i), Trees.join(path, i), binder);
      all.putIfAbsent(chosen.resolved, chosen);
    }
    return List.copyOf(all.values());
  }
}
