package org.phdmd.experiments.internal.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.experiments.internal.yaml.Trees;
import org.phdmd.experiments.internal.yaml.YamlReader;

/**
 * One system or measurement of a study, with its experiment. A study without the key problems has
 * one.
 *
 * @param label empty for that one
 * @param path where it stands in the config; likewise
 * @param own the keys that it gives itself
 * @param tree those, and the study's other keys
 */
public record Problem(
    String label, String path, Map<String, Object> own, Map<String, Object> tree) {
  static final String KEY = "problems";

  /** The keys that no problem can replace. */
  static final List<String> OF_STUDY = List.of("name", "version", "save", KEY);

  static List<Problem> all(Map<String, Object> study, Commands commands) {
    Object given = study.get(KEY);
    if (given == null) {
      return List.of(new Problem("", "", Map.of(), commands.addTo(study)));
    }
    KeyException.require(
        given instanceof List<?> list && !list.isEmpty(),
        KEY,
        "must list at least one problem, as in [{label: chain, model: ...}]");
    Map<String, Problem> problems = new LinkedHashMap<>();
    for (Object item : Trees.list(given)) {
      String path = Trees.join(KEY, problems.size());
      Map<String, Object> own = Trees.map(item, path);
      String label =
          Binder.text(Objects.requireNonNullElse(own.remove("label"), ""), path + ".label");
      KeyException.require(!label.isBlank(), path, "each problem needs a label");
      OF_STUDY.forEach(
          key ->
              KeyException.require(
                  !own.containsKey(key),
                  Trees.join(path, key),
                  "this key is the same for the whole study; give it at the top"));
      Map<String, Object> tree = new LinkedHashMap<>(study);
      tree.remove(KEY);
      own.forEach(
          (key, value) ->
              tree.compute(key, (same, old) -> value == YamlReader.Nothing.NOTHING ? null : value));
      KeyException.require(
          problems.put(label, new Problem(label, path, own, commands.addTo(tree))) == null,
          path,
          "two problems are called " + Words.quote(label) + "; give each its own label");
    }
    return List.copyOf(problems.values());
  }

  /**
   * Runs a step whose complaints name keys of {@link #tree}, and leads them to where those keys
   * stand.
   */
  public <T> T locating(Supplier<T> step) {
    try {
      return step.get();
    } catch (KeyException e) {
      if (label.isEmpty()) {
        throw e;
      }
      boolean inOwn = e.path().isEmpty() || own.containsKey(e.path().split("\\.", -1)[0]);
      throw e.within(inOwn ? path : "", "in the problem " + Words.quote(label));
    }
  }
}
