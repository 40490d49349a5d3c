package org.phdmd.experiments.internal.registry;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.phdmd.core.internal.Words;
import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.experiments.internal.yaml.Key;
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
  public record Choice<T>(String type, T instance, Map<String, Object> resolved) {}

  /** A bare name as {type: name}. */
  public static Map<String, Object> expand(Object tree, String path) {
    return Trees.map(tree instanceof String name ? Map.of("type", name) : tree, path);
  }

  public Plugin<T> find(String type, String path) {
    Plugin<T> plugin = plugins.get(type);
    if (plugin == null) {
      throw new KeyException(
          path,
          "unknown " + kind + " " + Words.quote(type) + Words.suggest(type, plugins.keySet()));
    }
    return plugin;
  }

  /**
   * From a name, or from a map with a type and options. The keys in {@code handled} are left to the
   * caller.
   */
  public Choice<T> choose(Object tree, String path, Binder binder, String... handled) {
    Map<String, Object> given = expand(tree, path);
    Object name = given.get("type");
    if (name == null) {
      throw new KeyException(
          path,
          "the key 'type' is missing; write {type: NAME, option: value}, with one of "
              + Words.list(plugins.keySet()));
    }
    String type = Binder.text(name, Trees.join(path, "type"));
    Plugin<T> plugin = find(type, tree instanceof String ? path : Trees.join(path, "type"));
    Record options =
        binder.bind(
            plugin.options(),
            given,
            path,
            Stream.concat(Stream.of("type"), Stream.of(handled)).toList());
    Map<String, Object> resolved = new LinkedHashMap<>(Map.of("type", type));
    resolved.putAll(Trees.map(Key.tree(options), path));
    return new Choice<>(type, KeyException.at(path, () -> plugin.create(options)), resolved);
  }
}
