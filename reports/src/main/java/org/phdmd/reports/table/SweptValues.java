package org.phdmd.reports.table;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.phdmd.core.text.Digits;

/**
 * How the values of swept keys are written: a map by its label, and the numbers of one key in one
 * format.
 */
public final class SweptValues {
  private final Set<String> keys = new LinkedHashSet<>();

  /** The keys with a number that needs an exponent. */
  private final Set<String> scientific = new HashSet<>();

  /** From the swept values of each case. */
  public SweptValues(Stream<Map<String, Object>> cases) {
    cases.forEach(
        swept ->
            swept.forEach(
                (key, value) -> {
                  keys.add(key);
                  if (value instanceof Number && Digits.plain(value).contains("e")) {
                    scientific.add(key);
                  }
                }));
  }

  /** Those of any case, in the order in which they first come. */
  public List<String> keys() {
    return List.copyOf(keys);
  }

  /**
   * For results.csv and its like: the label if there is one, and else the value itself. A swept
   * solver has the same label in every case, so that does not name the value.
   */
  public static Object inFiles(String key, Object value) {
    return !key.startsWith("solvers") && value instanceof Map<?, ?> map && map.get("label") != null
        ? Digits.plain(map.get("label"))
        : value;
  }

  /** For people. */
  public String text(String key, Object value) {
    if (value instanceof Number number && number.doubleValue() != 0 && scientific.contains(key)) {
      BigDecimal exact = new BigDecimal(Digits.plain(number)).stripTrailingZeros();
      int exponent = exact.precision() - exact.scale() - 1;
      return exact.movePointLeft(exponent).toPlainString() + "e" + exponent;
    }
    if (!(inFiles(key, value) instanceof Map<?, ?> map)) {
      return Digits.plain(inFiles(key, value));
    }
    String options =
        map.entrySet().stream()
            .filter(entry -> !List.of("type", "label").contains(String.valueOf(entry.getKey())))
            .map(entry -> entry.getKey() + " " + text("", entry.getValue()))
            .collect(Collectors.joining(", "));
    return !map.containsKey("type")
        ? options
        : map.get("type") + (options.isEmpty() ? "" : " (" + options + ")");
  }

  /** Empty if the case does not sweep the key. */
  public Sheet.Cell cell(Map<String, Object> swept, String key) {
    Object value = swept.get(key);
    return value == null
        ? Sheet.Cell.of("")
        : new Sheet.Cell(text(key, value), Sheet.Cell.plain(value).value(), Sheet.Tone.PLAIN, "");
  }

  /**
   * Each value with the last word of its key, such as "noise 1e-3". A label or a type stands alone.
   */
  public List<String> phrases(Map<String, Object> swept) {
    return swept.entrySet().stream()
        .map(
            entry ->
                (entry.getValue() instanceof Map || entry.getKey().equals("model")
                        ? ""
                        : entry.getKey().substring(entry.getKey().lastIndexOf('.') + 1) + " ")
                    + text(entry.getKey(), entry.getValue()))
        .toList();
  }
}
