package org.phdmd.core.io;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Channel;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.SignalBlocks;
import org.phdmd.core.data.StoredSamples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.internal.units.TimeUnits;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;

/** Reads trajectories from a file of arrays. */
final class ArrayData {

  private final Container container;
  private final DataLayout layout;
  private final ArraySignals signals;
  private final List<Diagnostic> notes = new ArrayList<>();

  ArrayData(Container container, DataLayout layout) throws IOException {
    this.container = container;
    this.layout = layout;
    signals = new ArraySignals(container, layout, notes);
  }

  FileContents read() throws IOException {
    Matrix clock = signals.of(Role.TIME).read(0, signals.count());
    Require.that(clock.rows() <= 1, "the times must be one vector");
    double step = clock.rows() == 0 ? layout.stepWithoutTimes(notes) : 0;
    boolean timed = signals.count() > 0 && (clock.rows() == 1 || step > 0);
    if (!timed && !layout.surveying) {
      throw new InvalidInputException(
          signals
              .asResponse()
              .orElse(
                  Diagnostic.of(
                      "no-time",
                      "there is no variable t or time; name it with ",
                      Setting.of("time"),
                      ", or give ",
                      Setting.of("step"),
                      ". The variables are: " + signals.listed())));
    }
    if (!timed) {
      signals.asResponse().ifPresent(notes::add);
    }
    Channel time =
        signals.channels(Role.TIME).stream()
            .findFirst()
            .map(ArrayData::withStatedUnit)
            .orElse(new Channel("", ""));
    double[] times =
        clock.rows() == 0
            ? Vectors.of(signals.count(), k -> k * (step > 0 ? step : 1))
            : seconds(time, clock.row(0));
    Map<Role, List<String>> names = new EnumMap<>(Role.class);
    Arrays.stream(Role.values())
        .forEach(
            role -> names.put(role, signals.channels(role).stream().map(Channel::name).toList()));
    return new FileContents(
        times.length == 0 ? List.of() : runs(times),
        names,
        Role.channels(time, signals::channels).withReading(layout.reading()),
        notes,
        timed,
        layout.surveying ? columns(time) : List.of());
  }

  /** CF files write "ms since 2026-01-01". Of a path, only the last name can hold a unit. */
  private static Channel withStatedUnit(Channel time) {
    String last = time.name().replaceAll("\\([^)]*\\)", "").replaceFirst(".*\\.", "");
    return new Channel(
        time.name(),
        time.unit().isEmpty() ? TimeUnits.inName(last) : time.unit().replaceFirst(" since .*", ""));
  }

  private double[] seconds(Channel time, double[] written) {
    double first = Arrays.stream(written).filter(Double::isFinite).findFirst().orElse(0);
    try {
      TimeScale scale =
          new TimeScale(time.name(), time.unit(), new BigDecimal(first), layout, notes);
      return Vectors.map(written, scale::seconds);
    } catch (InvalidInputException e) {
      throw e.at(Words.quote(time.name()));
    }
  }

  private List<Samples> runs(double[] times) {
    int states = signals.of(Role.STATES).rows();
    Timeline timeline = new Timeline(layout, states > 0, "sample");
    int[] kept = new int[times.length];
    Map<Integer, String> missing = missing();
    int size = 0;
    for (int k = 0; k < times.length; k++) {
      int sample = k;
      int before = kept[Math.max(0, size - 1)];
      if (missing.containsKey(k)) {
        timeline.missing(missing.get(k));
      } else if (timeline.sample(
          times[k], k + 1L, () -> Timeline.Change.between(row(before), row(sample), states))) {
        kept[size++] = k;
      }
    }
    return timeline.cut((from, to) -> run(times, Arrays.copyOfRange(kept, from, to)), notes);
  }

  private double[] row(int sample) {
    return DoubleStream.concat(
            DoubleStream.of(0),
            Role.SIGNALS.stream()
                .flatMapToDouble(
                    role -> Arrays.stream(signals.of(role).read(sample, sample + 1).toArray())))
        .toArray();
  }

  private Samples run(double[] times, int[] samples) {
    boolean stored =
        Stream.of(Role.STATES, Role.DERIVATIVES)
            .anyMatch(role -> !(signals.of(role) instanceof SignalBlocks.InMemory));
    Trajectory held =
        Role.trajectory(
            Vectors.of(samples.length, k -> times[samples[k]]),
            role ->
                stored && (role == Role.STATES || role == Role.DERIVATIVES)
                    ? Matrix.zeros(0, samples.length)
                    : signals.of(role).read(samples));
    if (!stored) {
      return held;
    }
    Samples all =
        new StoredSamples(held, signals.of(Role.STATES), signals.of(Role.DERIVATIVES), samples);
    // This checks the sizes.
    all.read(0, 1);
    return all;
  }

  /** For each sample that lacks a value, the first such. */
  private Map<Integer, String> missing() {
    Map<Integer, String> problems = new HashMap<>();
    for (Role role : Role.values()) {
      if (!signals.of(role).isFinite()) {
        signals
            .of(role)
            .forEachBlock(
                (block, first) -> {
                  for (int k = 0; k < block.columns(); k++) {
                    double[] values = block.column(k);
                    int sample = first + k;
                    IntStream.range(0, values.length)
                        .filter(i -> !Double.isFinite(values[i]))
                        .findFirst()
                        .ifPresent(
                            i ->
                                problems.putIfAbsent(
                                    sample,
                                    "sample "
                                        + (sample + 1)
                                        + " of "
                                        + Words.quote(signals.channels(role).get(i).name())
                                        + " is "
                                        + Words.number(values[i])));
                  }
                });
      }
    }
    return problems;
  }

  private List<Survey.Column> columns(Channel time) throws IOException {
    List<Survey.Column> columns = new ArrayList<>();
    for (Role role : Role.values()) {
      List<DoubleSummaryStatistics> ranges =
          Stream.generate(DoubleSummaryStatistics::new).limit(signals.of(role).rows()).toList();
      signals
          .of(role)
          .forEachBlock(
              (block, first) ->
                  IntStream.range(0, block.rows())
                      .forEach(
                          i ->
                              IntStream.range(0, block.columns())
                                  .mapToDouble(k -> block.get(i, k))
                                  .filter(Double::isFinite)
                                  .forEach(ranges.get(i))));
      for (int i = 0; i < ranges.size(); i++) {
        columns.add(
            new Survey.Column(
                "",
                role == Role.TIME ? time : signals.channels(role).get(i),
                List.of(role),
                ranges.get(i)));
      }
    }
    container.arrays().stream()
        .filter(array -> !signals.uses(array))
        .forEach(
            array ->
                columns.add(
                    new Survey.Column(
                        array.variable().size(),
                        new Channel(array.path(), array.unit()),
                        List.of(),
                        new DoubleSummaryStatistics())));
    return columns;
  }
}
