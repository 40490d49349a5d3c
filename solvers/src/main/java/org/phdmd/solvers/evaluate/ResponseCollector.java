package org.phdmd.solvers.evaluate;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.phdmd.core.curves.Curve;
import org.phdmd.core.curves.ResponseCurves;
import org.phdmd.core.curves.Thinner;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.numeric.Vectors;

/** Gathers the curves of models that were fitted to the same frequency response. */
final class ResponseCollector {
  /** A model is drawn at about this many frequencies or more, to show it between the data. */
  private static final int DENSE = 600;

  /** A model's passivity margin is drawn to this factor beyond the band of the data. */
  private static final double BEYOND = 30;

  /** That wider band gets this many further frequencies. */
  private static final int FURTHER = 200;

  private ResponseCollector() {}

  static ResponseCurves of(List<String> solvers, Map<String, ModelUnderTest> subjects, int points) {
    FrequencyData all = subjects.values().iterator().next().experiment().frequencyData().scored();
    int kept = Math.min(all.size(), Math.max(2, points));
    FrequencyData data =
        all.at(
            IntStream.range(0, kept)
                .map(k -> (int) ((long) k * (all.size() - 1) / Math.max(1, kept - 1)))
                .toArray());
    double[] own = data.frequencies();
    int parts = Math.max(1, Math.min(DENSE, points) / kept);
    IntToDoubleFunction gap = k -> k % parts == 0 ? 0 : own[k / parts + 1] - own[k / parts];
    double[] dense =
        Vectors.of(
            (kept - 1) * parts + 1,
            k -> own[k / parts] + gap.applyAsDouble(k) * (k % parts) / parts);
    double lowest = Arrays.stream(own).filter(omega -> omega > 0).findFirst().orElse(1);
    double[] beyond =
        Vectors.logarithmic(lowest / BEYOND, Math.max(lowest, own[kept - 1]) * BEYOND, FURTHER);
    double[] wide =
        DoubleStream.concat(Arrays.stream(dense), Arrays.stream(beyond)).sorted().toArray();
    // One call for all frequencies, since each takes a Schur form.
    double[] every =
        DoubleStream.concat(Arrays.stream(wide), Arrays.stream(all.frequencies()))
            .sorted()
            .distinct()
            .toArray();
    return new ResponseCurves(
        data,
        margin(data),
        subjects.entrySet().stream()
            .map(
                each -> {
                  FrequencyData whole = data.predicted(each.getValue().model(), every);
                  Function<double[], FrequencyData> at =
                      some ->
                          whole.at(
                              Arrays.stream(some)
                                  .mapToInt(omega -> Arrays.binarySearch(every, omega))
                                  .toArray());
                  return new ResponseCurves.Fitted(
                      each.getKey(),
                      solvers.indexOf(each.getKey()),
                      at.apply(own),
                      at.apply(dense),
                      Thinner.thin(
                          all.frequencies(),
                          all.errorsOf(at.apply(all.frequencies())),
                          Math.max(2, points)),
                      margin(at.apply(wide)));
                })
            .toList());
  }

  private static Curve margin(FrequencyData response) {
    return new Curve(
        response.frequencies(), response.margins().scaleColumns(response.scales()).row(0));
  }
}
