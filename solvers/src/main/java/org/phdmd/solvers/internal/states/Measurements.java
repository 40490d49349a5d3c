package org.phdmd.solvers.internal.states;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.DelayedInputs;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.solvers.internal.noise.Observed;
import org.phdmd.solvers.internal.noise.Prediction;
import org.phdmd.solvers.internal.statistics.Segment;

/**
 * The samples whose likelihood is maximised. Their channels are the states in a model's
 * coordinates, the outputs and the sensors.
 */
public final class Measurements {
  private final List<Samples> runs = new ArrayList<>();
  private final List<Integer> firsts = new ArrayList<>();
  private final UnaryOperator<Matrix> reduce;
  private final double[] sizes;
  private final double[] standardDeviations;
  private final double[] means;
  private long count;
  private double duration;
  private @Nullable Prediction<?> noise;

  /** Leaves out each trajectory's first samples, which need inputs from before the record. */
  public Measurements(
      List<Samples> trajectories, UnaryOperator<Matrix> reduce, double longestDelay) {
    this.reduce = reduce;
    for (Samples run : trajectories) {
      int first = DelayedInputs.unknownSamples(run, longestDelay);
      if (run.size() - first > 1) {
        runs.add(run);
        firsts.add(first);
        count += run.size() - first;
        duration += run.steps().mean() * (run.size() - first - 1);
      }
    }
    Require.that(!runs.isEmpty(), "no trajectory is longer than the delay");
    double[] origin = channels(runs.get(0).read(0, 1)).column(0);
    double[] sums = new double[origin.length];
    double[] norms = new double[origin.length];
    for (int k = 0; k < runs.size(); k++) {
      for (Trajectory block : runs.get(k).slice(firsts.get(k), runs.get(k).size()).blocks()) {
        Matrix values = channels(block);
        Matrix moved =
            Matrix.of(values.rows(), values.columns(), (i, j) -> values.get(i, j) - origin[i]);
        double[] own = moved.rowNorms();
        Arrays.setAll(norms, i -> Math.hypot(norms[i], own[i]));
        Vectors.addMultiple(sums, 1.0 / count, moved.times(Vectors.of(values.columns(), j -> 1)));
      }
    }
    standardDeviations =
        Vectors.of(
            sums.length,
            i -> Math.sqrt(Math.max(0, norms[i] * norms[i] / count - sums[i] * sums[i])));
    means = Vectors.of(sums.length, i -> origin[i] + sums[i]);
    sizes =
        Vectors.map(
            Vectors.of(sums.length, i -> Math.hypot(standardDeviations[i], means[i])),
            size -> size > 0 ? size : 1);
  }

  private Measurements(Measurements same) {
    runs.addAll(same.runs);
    firsts.addAll(same.firsts);
    reduce = same.reduce;
    sizes = same.sizes;
    standardDeviations = same.standardDeviations;
    means = same.means;
    count = same.count;
    duration = same.duration;
  }

  /** The same samples with coloured noise. Each search then starts from that noise, and fits it. */
  public Measurements withNoise(Prediction<?> example) {
    Measurements copy = new Measurements(this);
    copy.noise = example;
    return copy;
  }

  /** Other samples of the same signals, with the same kind of noise. */
  Measurements like(List<? extends Samples> trajectories, double longestDelay) {
    Measurements other = new Measurements(List.copyOf(trajectories), reduce, longestDelay);
    other.noise = noise;
    return other;
  }

  /** Empty if the noise is taken as white. */
  Optional<Prediction<?>> noise() {
    return Optional.ofNullable(noise);
  }

  Observed observed() {
    List<Segment> counted =
        IntStream.range(0, runs.size())
            .mapToObj(k -> new Segment(runs.get(k), first(k), runs.get(k).size()))
            .toList();
    return new Observed(counted, this::channels, sizes, count, 0);
  }

  Matrix channels(Trajectory block) {
    return Matrix.above(reduce.apply(block.states()), block.outputs(), block.sensors());
  }

  public List<Samples> runs() {
    return runs;
  }

  /** The index of the first sample of a run that is used. */
  public int first(int run) {
    return firsts.get(run);
  }

  List<Matrix> firstStates() {
    return IntStream.range(0, runs.size())
        .mapToObj(k -> reduce.apply(runs.get(k).read(first(k), first(k) + 1).states()))
        .toList();
  }

  public long count() {
    return count;
  }

  /** The duration of all runs together, in seconds. */
  public double duration() {
    return duration;
  }

  /** The mean time between samples. */
  public double step() {
    return duration / (count - runs.size());
  }

  /** Each channel's root mean square, or 1 if it is zero. */
  public double[] sizes() {
    return sizes.clone();
  }

  double[] means() {
    return means.clone();
  }

  /** Each channel's standard deviation about its mean. */
  public double[] standardDeviations() {
    return standardDeviations.clone();
  }

  /**
   * A block of a simulation, with the regressors [z; a] and the measured minus the simulated
   * channels.
   */
  public record Block(
      int run, Trajectory samples, Matrix regressors, Matrix simulated, Matrix residuals) {}

  /** Streams the estimate's response to each run in turn. */
  public void simulate(Estimate estimate, Consumer<Block> consumer) {
    Simulator simulator = new Simulator(estimate.stepping());
    for (int k = 0; k < runs.size(); k++) {
      int run = k;
      simulator.runFrom(
          runs.get(k),
          first(k),
          estimate.starts().get(k),
          response -> {
            Matrix regressors = Matrix.above(response.states(), response.drive());
            Matrix simulated = estimate.observation().times(regressors);
            Matrix residuals = channels(response.samples()).minus(simulated);
            consumer.accept(new Block(run, response.samples(), regressors, simulated, residuals));
          });
    }
  }

  /** The residuals of each whole run, which must fit in memory. */
  public List<Matrix> residuals(Estimate estimate) {
    List<List<Matrix>> blocks =
        Stream.<List<Matrix>>generate(ArrayList::new).limit(runs.size()).toList();
    simulate(estimate, block -> blocks.get(block.run).add(block.residuals));
    return blocks.stream().map(own -> Matrix.beside(own.toArray(Matrix[]::new))).toList();
  }
}
