package org.phdmd.solvers.internal.diagnosis;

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
import org.phdmd.solvers.internal.likelihood.Stretch;

/** The samples that are no measurements of the system: overload codes, spikes and dropouts. */
public final class WildSamples {
  /**
   * With more states than this, the data are a simulation's, and only the other signals are
   * searched.
   */
  private static final int MOST_STATES = 500;

  private static final int CHUNK = 4096;

  /** The response to a pulse of an input comes within so many samples. */
  private static final int RESPONSE = 50;

  /**
   * An input that jumps in fewer than this share of the samples has events, to which a spike may be
   * the true response.
   */
  private static final double RARE = 0.02;

  /** A residual's spike must be at least this share of its signal's spread. */
  private static final double LEAST_RESIDUAL = 0.01;

  /**
   * Or this share of its range, where the model leaves more than noise and so errs most at each
   * jump.
   */
  private static final double LEAST_BESIDE_MISFIT = 0.25;

  private static final int LISTED = 5;

  private final Dataset data;

  /** For each trajectory, its wild samples with the first signal that is wild in each. */
  private final List<NavigableMap<Integer, Signal>> found;

  private record Signal(Role role, int index) {}

  /** Searches the signals themselves. */
  public WildSamples(Dataset data) {
    this.data = data;
    found =
        Stream.<NavigableMap<Integer, Signal>>generate(TreeMap::new)
            .limit(data.trajectories().size())
            .toList();
    for (int run = 0; run < found.size(); run++) {
      Samples whole = data.trajectories().get(run);
      Samples samples = whole.stateCount() > MOST_STATES ? whole.withoutStates() : whole;
      int chunk = Math.min(CHUNK, 8 * whole.blockSize());
      for (int from = 0; from < samples.size(); from += chunk) {
        int low = Math.max(0, from - Spikes.LONGEST_RUN);
        Trajectory block =
            samples.read(low, Math.min(samples.size(), from + chunk + Spikes.LONGEST_RUN));
        search(
            block,
            block.states(),
            Matrix.above(block.outputs(), block.sensors()),
            i -> 0,
            true,
            run,
            low);
      }
    }
  }

  /**
   * Searches what a model leaves of a stretch, in which smaller spikes show. Returns whether there
   * are new ones.
   *
   * @param residuals of the model's states, the outputs and the sensors
   * @param spreads of those signals
   * @param ownStates whether the model's states are those of the data
   */
  boolean addFromResiduals(
      Stretch stretch,
      int first,
      Trajectory samples,
      Matrix residuals,
      double[] spreads,
      boolean ownStates) {
    int before = count();
    int n = residuals.rows() - data.outputCount() - data.sensorCount();
    int skipped = ownStates ? 0 : n;
    search(
        samples,
        residuals.rowRange(skipped, n),
        residuals.rowRange(n, residuals.rows()),
        i -> LEAST_RESIDUAL * spreads[skipped + i],
        false,
        data.trajectories().indexOf(stretch.whole()),
        stretch.from() + first);
    return count() > before;
  }

  /**
   * The same for a model of the ports alone, on all stretches between the wild samples so far. It
   * is told whether the model leaves white noise.
   */
  public boolean addFromResiduals(Model model, boolean white) {
    int before = count();
    Simulator simulator = new Simulator(model);
    for (Stretch stretch : stretches()) {
      int run = data.trajectories().indexOf(stretch.whole());
      AtomicInteger offset = new AtomicInteger(stretch.from());
      simulator.run(
          stretch.samples(),
          response -> {
            Trajectory block = response.samples();
            Matrix measured = Matrix.above(block.outputs(), block.sensors());
            double[] ranges =
                Vectors.of(
                    measured.rows(),
                    i ->
                        Arrays.stream(measured.row(i)).max().orElseThrow()
                            - Arrays.stream(measured.row(i)).min().orElseThrow());
            search(
                block,
                Matrix.zeros(0, block.size()),
                measured.minus(Matrix.above(response.outputs(), response.sensors())),
                i -> (white ? LEAST_RESIDUAL : LEAST_BESIDE_MISFIT) * ranges[i],
                false,
                run,
                offset.getAndAdd(block.size()));
          });
    }
    return count() > before;
  }

  /** Inputs can be judged only beside the measured signals, which show whether they acted. */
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
                && !isAnswered(pulse, responses))) {
          mark(
              run,
              offset,
              pulse,
              j < block.inputCount()
                  ? new Signal(Role.INPUTS, j)
                  : new Signal(Role.DISTURBANCES, j - block.inputCount()));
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
        boolean telling = !withInputs || data.stateCount() > 0 || signal.isStuck(spike);
        if (signal.isGross(spike) || (telling && !followsPulse(spike, events))) {
          mark(
              run,
              offset,
              spike,
              output < 0
                  ? new Signal(Role.STATES, i)
                  : output < block.outputCount()
                      ? new Signal(Role.OUTPUTS, output)
                      : new Signal(Role.SENSORS, output - block.outputCount()));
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
  private static boolean isAnswered(Spikes.Run pulse, List<Spikes> responses) {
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

  /** The stretches of at least two samples between the wild ones. */
  List<Stretch> stretches() {
    List<Stretch> stretches = new ArrayList<>();
    for (int run = 0; run < found.size(); run++) {
      Samples samples = data.trajectories().get(run);
      int start = 0;
      for (int wild : found.get(run).keySet()) {
        stretches.add(new Stretch(samples, start, wild));
        start = wild + 1;
      }
      stretches.add(new Stretch(samples, start, samples.size()));
    }
    stretches.removeIf(stretch -> stretch.size() < 2);
    Require.that(!stretches.isEmpty(), "no two samples in a row are left without the wild ones");
    return stretches;
  }

  /** The trajectories, with a new one after each wild sample. */
  public List<Samples> without() {
    return count() == 0 ? data.trajectories() : stretches().stream().map(Stretch::samples).toList();
  }

  /** Whether these are the data without their wild samples. */
  public boolean areAbsentFrom(Dataset fitted) {
    return count() == 0
        || stretches().stream().mapToLong(Stretch::size).sum() >= fitted.sampleCount();
  }

  /** Says that they were left out of a fit, or how to leave them out; empty if there are none. */
  public Optional<Diagnostic> diagnostic(boolean dropped) {
    return dropped
        ? named("left out ")
        : named("the data have ")
            .map(
                found ->
                    found.followedBy(". Mend the file, or give ", Setting.of("outliers", "drop")));
  }

  /** Names the first few, after those words; empty if there are none. */
  public Optional<Diagnostic> named(String opening) {
    List<String> places = new ArrayList<>();
    for (int run = 0; run < found.size(); run++) {
      Samples samples = data.trajectories().get(run);
      String file =
          data.fileOf(samples)
              .filter(path -> data.files().size() > 1)
              .map(path -> path + ", ")
              .orElse("");
      found.get(run).entrySet().stream()
          .limit(LISTED - places.size())
          .forEach(
              wild ->
                  places.add(
                      file
                          + samples.place(wild.getKey())
                          + ", "
                          + describe(
                              wild.getValue(), samples.read(wild.getKey(), wild.getKey() + 1))));
    }
    String list =
        String.join("; ", places)
            + (count() > LISTED ? "; and " + (count() - LISTED) + " more" : "");
    return Optional.of(
            Diagnostic.of("outlier", opening + Words.count(count(), "wild sample") + ": " + list)
                .withFigure("samples", count()))
        .filter(any -> count() > 0);
  }

  private String describe(Signal signal, Trajectory sample) {
    return "column "
        + Words.quote(data.channel(signal.role, signal.index).name())
        + " is "
        + Words.number(signal.role.in(sample).get(signal.index, 0), 6);
  }
}
