package org.phdmd.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.experiments.internal.config.Case;
import org.phdmd.experiments.internal.config.DataSource;
import org.phdmd.experiments.internal.config.FrequencyKeys;
import org.phdmd.experiments.internal.config.FrequencyRange;
import org.phdmd.experiments.internal.config.SignalKeys;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.models.signals.Noise;
import org.phdmd.solvers.evaluate.TrueSystem;

/** The frequency responses of a study, each read or sampled once. */
final class SharedResponses {
  private final RecentCache<Optional<FrequencyData>> cleans = new RecentCache<>(Integer.MAX_VALUE);
  private final Function<Case, Optional<TrueSystem>> truths;

  SharedResponses(Function<Case, Optional<TrueSystem>> truths) {
    this.truths = truths;
  }

  /** Before any noise; empty if the source has samples over time. */
  Optional<FrequencyData> clean(Case each, DataSource source) {
    SignalKeys keys = source.keys();
    List<Path> files = keys.files();
    FrequencyRange range = keys.frequencies();
    if (source.isSimulated()) {
      return Optional.empty();
    }
    return cleans.get(
        Arrays.asList(
            range == null ? "" : SharingKeys.modelKey(each),
            range,
            files,
            keys.layout(),
            keys.step(),
            keys.response()),
        () ->
            files != null
                ? KeyException.at(
                    source.path() + ".files",
                    () -> keys.response().read(files, keys.layout(), keys.step()))
                : KeyException.at(
                    source.path() + ".frequencies",
                    () ->
                        Optional.of(
                            sampled(
                                truths.apply(each).orElseThrow(),
                                requireNonNull(range),
                                keys.response()))));
  }

  private static FrequencyData sampled(TrueSystem truth, FrequencyRange range, FrequencyKeys keys) {
    List<Double> reference = keys.reference();
    return FrequencyData.sampling(truth.system(), range.in(keys.unit()))
        .withUnits(keys.unit(), "")
        .as(
            Parameter.IMPEDANCE,
            Stream.ofNullable(reference).flatMap(List::stream).mapToDouble(ohms -> ohms).toArray())
        .scored();
  }

  /**
   * Each entry gets complex noise of the given size, and of the relative one times the root mean
   * square of the entries at its frequency.
   */
  Optional<FrequencyData> noisy(Case each, DataSource source, int repetition) {
    SignalKeys keys = source.keys();
    return clean(each, source)
        .map(
            data -> {
              List<Double> relative =
                  Objects.requireNonNullElse(keys.relativeNoise(), List.of(0.0));
              KeyException.require(
                  relative.size() == 1,
                  source.path() + ".relative-noise",
                  "must be one number for a frequency response");
              return keys.isNoisy()
                  ? Noise.add(
                      data,
                      keys.noise(),
                      relative.get(0),
                      SharingKeys.seed(each, source, repetition))
                  : data;
            });
  }
}
