package org.phdmd.experiments.internal.config;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Require;
import org.phdmd.core.text.Digits;
import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.experiments.internal.yaml.Trees;
import org.phdmd.experiments.internal.yaml.YamlReader;
import org.phdmd.reports.table.SweptValues;

/** The values of the swept keys. Cases are numbered with the last key changing fastest. */
public final class Sweep {

  private final Map<String, List<Object>> axes = new LinkedHashMap<>();

  /** A range of a swept key. */
  public record Range(double from, double to, @Nullable Double by) {
    public Range {
      Require.that(
          by == null ? to >= from : by != 0 && (to - from) / by >= 0,
          "the range must lead from 'from' to 'to' in steps of 'by'");
    }

    /** In decimal arithmetic, so that 0.1 + 0.2 is 0.3. */
    private BigDecimal stride() {
      return BigDecimal.valueOf(by == null ? 1 : by);
    }

    double count() {
      return BigDecimal.valueOf(to)
              .subtract(BigDecimal.valueOf(from))
              .divideToIntegralValue(stride())
              .doubleValue()
          + 1;
    }

    List<Object> values() {
      return IntStream.range(0, (int) count())
          .mapToObj(k -> BigDecimal.valueOf(from).add(stride().multiply(BigDecimal.valueOf(k))))
          .<Object>map(
              value ->
                  value.stripTrailingZeros().scale() <= 0 && Math.abs(value.doubleValue()) < 1e15
                      ? (Object) value.longValueExact()
                      : value)
          .toList();
    }
  }

  /** Refuses too large a study before it lists any range. */
  Sweep(Object tree, StudySize size, Binder binder) {
    Map<String, Object> given = Trees.map(tree, "sweep");
    Map<String, Range> ranges = new HashMap<>();
    double cases = 1;
    for (Map.Entry<String, Object> axis : given.entrySet()) {
      String path = "sweep." + axis.getKey();
      KeyException.require(
          !axis.getKey()
              .matches(
                  "name|repetitions|save|baseline|problems.*|sweep.*|solvers|solvers.*\\.label"),
          path,
          "this key is the same for the whole study, and cannot be swept");
      if (axis.getValue() instanceof Map) {
        Range range = binder.bind(Range.class, axis.getValue(), path);
        ranges.put(axis.getKey(), range);
        cases *= range.count();
      } else {
        cases *= Trees.list(axis.getValue()).size();
      }
    }
    size.withCases(cases).requireWithinLimits(given.isEmpty() ? "repetitions" : "sweep");
    given.forEach(
        (key, value) -> {
          Range range = ranges.get(key);
          List<Object> values = range != null ? range.values() : List.copyOf(Trees.list(value));
          KeyException.require(
              !values.isEmpty() && !values.contains(YamlReader.Nothing.NOTHING),
              "sweep." + key,
              "a value is missing");
          KeyException.require(
              values.stream()
                      .map(each -> SweptValues.inFiles(key, each))
                      .map(Digits::plain)
                      .distinct()
                      .count()
                  == values.size(),
              "sweep." + key,
              "a value is listed twice");
          axes.put(key, values);
        });
  }

  public Map<String, List<Object>> axes() {
    return axes;
  }

  int size() {
    return axes.values().stream().mapToInt(List::size).reduce(1, Math::multiplyExact);
  }

  Map<String, Object> values(int index) {
    Map<String, Object> values = new LinkedHashMap<>();
    int stride = size();
    for (Map.Entry<String, List<Object>> axis : axes.entrySet()) {
      stride /= axis.getValue().size();
      values.put(axis.getKey(), axis.getValue().get(index / stride % axis.getValue().size()));
    }
    return values;
  }
}
