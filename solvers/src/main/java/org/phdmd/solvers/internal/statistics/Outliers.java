package org.phdmd.solvers.internal.statistics;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Thresholds;

/** The samples that are no measurements of the system: overload codes, spikes and dropouts. */
public final class Outliers {
  /** Data with more states than this come from a simulation, and their states have no outliers. */
  public static final int MOST_MEASURED_STATES = 500;

  private static final int CHUNK = 4096;

  /** The response to a pulse of an input comes within this many samples. */
  private static final int RESPONSE = 50;

  /** If an input jumps in less than this share of the samples, a spike may be a true response. */
  private static final double RARE = 0.02;

  private static final int LISTED = 5;

  private final Dataset data;

  /** For each trajectory, the outlying samples, each with the first signal that is off there. */
  private final List<NavigableMap<Integer, Signal>> found;

  private record Signal(Role role, int index) {
    /** The signal in a row, where so many of the first role are followed by the second. */
    static Signal of(int row, int count, Role first, Role second) {
      return row < count ? new Signal(first, row) : new Signal(second, row - count);
    }
  }

  private Outliers(Outliers known) {
    data = known.data;
    found = known.found.stream().<NavigableMap<Integer, Signal>>map(TreeMap::new).toList();
  }

  /** Searches the signals themselves. */
  public Outliers(Dataset data) {
    this.data = data;
    found =
        Stream.<NavigableMap<Integer, Signal>>generate(TreeMap::new)
            .limit(data.trajectories().size())
            .toList();
    for (int run = 0; run < found.size(); run++) {
      Samples whole = data.trajectories().get(run);
      Samples samples = whole.stateCount() > MOST_MEASURED_STATES ? whole.withoutStates() : whole;
      int chunk = Math.min(CHUNK, 8 * whole.blockSize());
      for (int from = 0; from < samples.size(); from += chunk) {
        int low = Math.max(0, from - Spikes.LONGEST_RUN);
        Trajectory block =
            samples.read(low, Math.min(samples.size(), from + chunk + Spikes.LONGEST_RUN));
        Matrix seen = Matrix.above(block.outputs(), block.sensors());
        search(block, block.states(), seen, i -> 0, true, run, low);
      }
    }
  }

  /**
   * With the outliers in the residuals of a segment, where smaller spikes show.
   *
   * @param residuals of the model's states, the outputs and the sensors
   * @param standardDeviations of those signals
   * @param ownStates whether the model's states are those of the data
   */
  public Outliers withResiduals(
      Segment segment,
      int first,
      Trajectory samples,
      Matrix residuals,
      double[] standardDeviations,
      boolean ownStates) {
    Outliers more = new Outliers(this);
    int n = residuals.rows() - data.outputCount() - data.sensorCount();
    int skipped = ownStates ? 0 : n;
    Matrix states = residuals.rowRange(skipped, n);
    Matrix seen = residuals.rowRange(n, residuals.rows());
    int run = data.trajectories().indexOf(segment.whole());
    IntToDoubleFunction least = i -> Thresholds.LEAST_JUMP * standardDeviations[skipped + i];
    more.search(samples, states, seen, least, false, run, segment.from() + first);
    return more;
  }

  /**
   * With the outliers in the residuals of a model of the ports. Unless those are white, the model
   * errs most at each jump of the input, so only large spikes count.
   */
  public Outliers withResiduals(Model model, boolean white) {
    Outliers more = new Outliers(this);
    Simulator simulator = new Simulator(model);
    for (Segment segment : segments()) {
      int run = data.trajectories().indexOf(segment.whole());
      AtomicInteger offset = new AtomicInteger(segment.from());
      simulator.run(
          segment.samples(),
          response -> {
            Trajectory block = response.samples();
            Matrix measured = Matrix.above(block.outputs(), block.sensors());
            double[] ranges =
                Vectors.of(
                    measured.rows(),
                    i ->
                        Arrays.stream(measured.row(i)).max().orElseThrow()
                            - Arrays.stream(measured.row(i)).min().orElseThrow());
            Matrix left = measured.minus(Matrix.above(response.outputs(), response.sensors()));
            double share = white ? Thresholds.LEAST_JUMP : Thresholds.POOR;
            int first = offset.getAndAdd(block.size());
            more.search(
                block, left.rowRange(0, 0), left, i -> share * ranges[i], false, run, first);
          });
    }
    return more;
  }

  /** Searches a block. A spike of an input is an outlier only if no measured signal responds. */
  private void search(
      Trajectory block,
      Matrix states,
      Matrix seen,
      IntToDoubleFunction least,
      boolean withInputs,
      int run,
      int offset) {
    if (block.size() < 12) {
      return;
    }
    Matrix measured = Matrix.above(states, seen);
    Matrix drive = Matrix.above(block.inputs(), block.disturbances());
    List<Spikes> responses =
        IntStream.range(0, measured.rows())
            .mapToObj(i -> new Spikes(measured.row(i), least.applyAsDouble(i)))
            .toList();
    BitSet events = new BitSet();

    for (int j = 0; j < drive.rows(); j++) {
      double[] values = drive.row(j);
      Spikes input = new Spikes(values, 0);
      BitSet jumps = new BitSet();
      IntStream.range(1, values.length)
          .filter(
              k ->
                  input.jumpsAt(k)
                      || (k > 1 && values[k] != values[k - 1] && values[k - 1] == values[k - 2]))
          .forEach(jumps::set);
      for (Spikes.Run pulse : withInputs ? input.runs() : List.<Spikes.Run>of()) {
        if (input.isOverload(pulse.from())
            || ((input.isBrief(pulse) ? input.isOutside(pulse) : input.isGross(pulse))
                && j < block.inputCount()
                && !hasResponse(pulse, responses))) {
          mark(
              run, offset, pulse, Signal.of(j, block.inputCount(), Role.INPUTS, Role.DISTURBANCES));
          jumps.clear(pulse.from(), pulse.to() + 1);
        }
      }

      if (jumps.cardinality() <= Math.max(4, RARE * block.size())) {
        events.or(jumps);
      }
    }
    for (int i = 0; i < responses.size(); i++) {
      int output = i - states.rows();
      for (Spikes.Run spike : responses.get(i).runs()) {
        Spikes signal = responses.get(i);
        // Without states, an output may follow each jump of a rough input, which only a model can
        // tell.
        boolean conclusive = !withInputs || data.stateCount() > 0 || signal.isStuck(spike);
        if (signal.isGross(spike) || (conclusive && !followsPulse(spike, events))) {
          Signal seenAs = Signal.of(output, block.outputCount(), Role.OUTPUTS, Role.SENSORS);
          mark(run, offset, spike, output < 0 ? new Signal(Role.STATES, i) : seenAs);
        }
      }
    }
  }

  /** Whether an event of the inputs comes just before the spike, or a pulse a little earlier. */
  private static boolean followsPulse(Spikes.Run spike, BitSet events) {
    return events.get(Math.max(0, spike.from() - 2), spike.to() + 1).cardinality() > 0
        || events.get(Math.max(0, spike.from() - RESPONSE), spike.from()).cardinality() > 1;
  }

  /** Whether some signal jumps after the pulse, other than by a gross spike of its own. */
  private static boolean hasResponse(Spikes.Run pulse, List<Spikes> responses) {
    return responses.stream()
        .anyMatch(
            response ->
                IntStream.rangeClosed(pulse.from(), pulse.to() + RESPONSE)
                        .anyMatch(response::jumpsAt)
                    && response.runs().stream()
                        .noneMatch(
                            spike -> spike.from() == pulse.from() && response.isGross(spike)));
  }

  private void mark(int run, int offset, Spikes.Run spike, Signal signal) {
    IntStream.range(offset + spike.from(), offset + spike.to())
        .forEach(sample -> found.get(run).putIfAbsent(sample, signal));
  }

  public int count() {
    return found.stream().mapToInt(Map::size).sum();
  }

  /** The segments of at least two samples between the outliers. */
  public List<Segment> segments() {
    List<Segment> segments = new ArrayList<>();
    for (int run = 0; run < found.size(); run++) {
      Samples samples = data.trajectories().get(run);
      int start = 0;
      for (int sample : found.get(run).keySet()) {
        segments.add(new Segment(samples, start, sample));
        start = sample + 1;
      }
      segments.add(new Segment(samples, start, samples.size()));
    }
    segments.removeIf(segment -> segment.size() < 2);
    Require.that(
        !segments.isEmpty(), "no two samples in a row are left once the outliers are dropped");
    return segments;
  }

  /** The trajectories, with a new one after each outlier. */
  public List<Samples> without() {
    return count() == 0 ? data.trajectories() : segments().stream().map(Segment::samples).toList();
  }

  /** Whether those data are these without their outliers. */
  public boolean areAbsentFrom(Dataset fitted) {
    return count() == 0
        || segments().stream().mapToLong(Segment::size).sum() >= fitted.sampleCount();
  }

  /** A note that they were left out of a fit, or how to leave them out; empty without outliers. */
  public Optional<Diagnostic> diagnostic(boolean dropped) {
    return note(places(), count(), dropped);
  }

  /** The same note for so many outliers in data of any kind, given the places of the first. */
  public static Optional<Diagnostic> note(List<String> places, int count, boolean dropped) {
    return dropped
        ? named("left out ", places, count)
        : named("the data have ", places, count)
            .map(
                found ->
                    found.followedBy(
                        ". Correct the file, or give ", Setting.of("outliers", "drop")));
  }

  /** A note that names the first few after those words; empty without outliers. */
  public Optional<Diagnostic> named(String opening) {
    return named(opening, places(), count());
  }

  private static Optional<Diagnostic> named(String opening, List<String> places, int count) {
    String list =
        places.stream().limit(LISTED).collect(Collectors.joining("; "))
            + (count > LISTED ? "; and " + (count - LISTED) + " more" : "");
    return Optional.of(
            Diagnostic.of("outlier", opening + Words.count(count, "outlier") + ": " + list)
                .withFigure("samples", count))
        .filter(any -> count > 0);
  }

  private List<String> places() {
    List<String> places = new ArrayList<>();
    for (int run = 0; run < found.size(); run++) {
      Samples samples = data.trajectories().get(run);
      String file =
          data.fileOf(samples)
              .filter(path -> data.files().size() > 1)
              .map(path -> path + ", ")
              .orElse("");
      for (int sample : found.get(run).keySet().stream().limit(LISTED - places.size()).toList()) {
        String value =
            describe(requireNonNull(found.get(run).get(sample)), samples.read(sample, sample + 1));
        places.add(file + samples.place(sample) + ", " + value);
      }
    }
    return places;
  }

  private String describe(Signal signal, Trajectory sample) {
    return "column "
        + Words.quote(data.channel(signal.role, signal.index).name())
        + " is "
        + Words.number(signal.role.in(sample).get(signal.index, 0), 6);
  }
}
