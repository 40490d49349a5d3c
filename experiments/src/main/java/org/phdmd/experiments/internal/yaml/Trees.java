package org.phdmd.experiments.internal.yaml;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.phdmd.core.text.Digits;
import org.phdmd.core.text.Words;

/** Reading, changing and printing trees of maps and lists. A change makes a new tree. */
public final class Trees {
  private Trees() {}

  public static String join(String path, Object key) {
    return path.isEmpty() ? key.toString() : path + "." + key;
  }

  public static Map<String, Object> map(Object tree, String path) {
    if (!(tree instanceof Map<?, ?> given)) {
      throw new KeyException(
          path, "must be keys with values, as in {key: value}, but is " + describe(tree));
    }
    Map<String, Object> copy = new LinkedHashMap<>();
    given.forEach((key, value) -> copy.put(String.valueOf(key), value));
    return copy;
  }

  /** A single value stands for a list of one. */
  public static List<?> list(Object tree) {
    return tree instanceof List<?> list ? list : List.of(tree);
  }

  public static String describe(Object tree) {
    return tree == YamlReader.Nothing.NOTHING ? "empty" : Words.quote(Digits.plain(tree));
  }

  /**
   * Sets the value at a path, or removes it if the value is nothing. An item of a list is named by
   * its index from 0, or by its label or type. A bare name such as {@code oi} grows into {@code
   * {type: oi}} when it gets a key.
   */
  public static Map<String, Object> with(Map<String, Object> tree, String path, Object value) {
    return map(with(tree, steps(path), value, path), "");
  }

  static List<String> steps(String path) {
    return List.of(path.replace("[", ".").replace("]", "").split("\\.", -1));
  }

  /** The item that a step of a path names. */
  static int indexIn(List<?> list, String step, String path) {
    List<String> names =
        list.stream()
            .map(
                item ->
                    Digits.plain(
                        !(item instanceof Map<?, ?> map)
                            ? item
                            : map.containsKey("label") ? map.get("label") : map.get("type")))
            .toList();
    int index = step.matches("\\d{1,9}") ? Integer.parseInt(step) : names.indexOf(step);
    KeyException.require(
        index >= 0 && index < list.size(),
        path,
        "the list has no item "
            + Words.quote(step)
            + "; give an index from 0 to "
            + (list.size() - 1)
            + " or a name"
            + Words.suggest(step, names));
    return index;
  }

  private static Object with(Object tree, List<String> steps, Object value, String path) {
    if (steps.isEmpty()) {
      return value;
    }
    String step = steps.get(0);
    List<String> rest = steps.subList(1, steps.size());
    if (tree instanceof List<?> list) {
      List<Object> copy = new ArrayList<>(list);
      int index = indexIn(list, step, path);
      copy.set(index, with(copy.get(index), rest, value, path));
      copy.remove(YamlReader.Nothing.NOTHING);
      return copy;
    }
    KeyException.require(
        tree instanceof Map || tree instanceof String,
        path,
        describe(tree) + " has no key " + Words.quote(step));
    Map<String, Object> copy = map(tree instanceof String type ? Map.of("type", type) : tree, path);
    copy.put(step, with(copy.getOrDefault(step, Map.of()), rest, value, path));
    copy.remove(step, YamlReader.Nothing.NOTHING);
    return copy;
  }
}
