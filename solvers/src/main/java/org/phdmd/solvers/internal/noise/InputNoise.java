package org.phdmd.solvers.internal.noise;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.phdmd.core.data.Samples;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.statistics.LeastSquares;
import org.phdmd.solvers.internal.statistics.Welch;

/**
 * White noise on a logged input, which the plant never saw. It shows twice: as a floor in the
 * input's spectrum, and in the residuals as the model's response to that floor. It biases any fit,
 * and a noise model would make that worse, since whitening stresses the frequencies where the
 * logged input is only noise.
 */
public final class InputNoise {
  /** Spectra are averaged over segments of at most this length, and over at least so many. */
  private static final int LONGEST_SEGMENT = 256;

  private static final int FEWEST_SEGMENTS = 12;

  /** An input is a command, and so exact, if it repeats its last value in this share of samples. */
  private static final double REPEATS = 0.2;

  private static final int FEW_LEVELS = 8;

  /** The spectrum is averaged over so many neighbouring frequencies. */
  private static final int NEIGHBOURS = 3;

  /** The least of its averages is below a flat floor by about so many of their standard errors. */
  private static final double LEAST_BY_CHANCE = 1.5;

  /**
   * At the floor, the signals follow a true input or a controller with more coherence than this.
   */
  private static final double COHERENT = 0.4;

  /** A floor is a notch if half the resolution raises it by this factor. A smooth notch has 4. */
  private static final double NOTCH = 2;

  /** The frequencies of the floor are those with at most this many times its power. */
  private static final double NEAR_FLOOR = 1.6;

  /** The residuals match the floor if their power is within this factor of what it would cause. */
  private static final double MATCH = 3;

  /** For each input, the standard deviation of white noise that has the floor of its spectrum. */
  private final double[] floors;

  /** The power of the residuals over that of the response to such noise, within the band. */
  private final double ratio;

  /** The share of the simulated signals' variance that such noise would cause. */
  private final double share;

  /** Whether no input has a flat floor that the signals may ignore, as noise on it would be. */
  private final boolean followed;

  /** Whether the signals clearly lack the response to such a floor. */
  private final boolean ignored;

  /** The share of the simulated response to a floor that was measured, and its 95% margin. */
  private record Answer(double share, double margin) {}

  /** Takes a model, and its traces. */
  public InputNoise(Prediction<?> white, Traces traces) {
    int length = Math.min(LONGEST_SEGMENT, Integer.highestOneBit(traces.size() / FEWEST_SEGMENTS));
    Matrix inputs = traces.inputs;
    floors = Vectors.of(inputs.rows(), j -> length < 16 ? 0 : floor(inputs.row(j), length));
    List<Answer> answers =
        IntStream.range(0, floors.length)
            .filter(j -> floors[j] > 0)
            .mapToObj(inputs::row)
            .filter(input -> !isOnlyANotch(input, length))
            .filter(input -> coherence(input, traces.measured, length) <= COHERENT)
            .map(input -> answer(input, traces, length))
            .toList();
    followed = answers.stream().allMatch(own -> own.share - own.margin > 0.5);
    ignored = answers.stream().anyMatch(own -> own.share + own.margin < 0.5);
    if (Vectors.maxAbs(floors) == 0) {
      ratio = Double.POSITIVE_INFINITY;
      share = 0;
      return;
    }
    Matrix caused = response(white, draw(traces.size(), new SplittableRandom(0)));
    Matrix simulated = traces.measured.minus(traces.residuals);
    double sum = 0;
    double weights = 0;
    double ofNoise = 0;
    for (int i = 0; i < caused.rows(); i++) {
      double[] expected = Welch.powers(caused.row(i), length);
      double[] found = Welch.powers(traces.residuals.row(i), length);
      double[] signal = Welch.powers(simulated.row(i), length);
      for (int k = 1; k < signal.length; k++) {
        if (expected[k] > 0 && found[k] > 0) {
          sum += signal[k] * Math.log(found[k] / expected[k]);
          weights += signal[k];
          ofNoise += expected[k];
        }
      }
    }
    ratio = weights > 0 ? Math.exp(sum / weights) : Double.POSITIVE_INFINITY;
    share = weights > 0 ? ofNoise / weights : 0;
  }

  /** Whether an input is a staircase, or has only a few levels, as no measured signal has. */
  public static boolean isCommand(double[] input) {
    return IntStream.range(1, input.length).filter(k -> input[k] == input[k - 1]).count()
            > REPEATS * input.length
        || Arrays.stream(input).distinct().limit(FEW_LEVELS + 1).count() <= FEW_LEVELS;
  }

  /**
   * The frequency at which a spectrum has its lowest average, above half of its power. A dip below
   * that is where a controller rejects the reference.
   */
  private static int lowest(double[] powers) {
    double left = Arrays.stream(powers).sum() / 2;
    int first = 0;
    while (left > 0 && first < powers.length - NEIGHBOURS) {
      left -= powers[first++];
    }
    return IntStream.rangeClosed(first, powers.length - NEIGHBOURS)
        .boxed()
        .min(Comparator.comparingDouble(k -> average(powers, k)))
        .orElseThrow();
  }

  private static double average(double[] powers, int from) {
    return Arrays.stream(powers, from, from + NEIGHBOURS).average().orElseThrow();
  }

  private static double floor(double[] input, int length) {
    if (isCommand(input)) {
      return 0;
    }
    double[] powers = Welch.powers(input, length);
    double error = Math.sqrt((double) length / (input.length * NEIGHBOURS));
    return Math.sqrt(average(powers, lowest(powers)) / (1 - LEAST_BY_CHANCE * error));
  }

  /** The largest coherence of an input with any signal, where that input has its floor. */
  private static double coherence(double[] input, Matrix signals, int length) {
    double[] powers = Welch.powers(input, length);
    int at = lowest(powers);
    double largest = 0;
    for (int i = 0; i < signals.rows(); i++) {
      double[][] cross = Welch.crossPowers(input, signals.row(i), length);
      double square = Math.pow(average(cross[0], at), 2) + Math.pow(average(cross[1], at), 2);
      double both = average(powers, at) * average(Welch.powers(signals.row(i), length), at);
      largest = Math.max(largest, both > 0 ? square / both : 0);
    }
    return largest;
  }

  /** Whether the floor is only what leaks into a zero of the spectrum, such as a staircase has. */
  private static boolean isOnlyANotch(double[] input, int length) {
    return Math.pow(floor(input, length / 2) / floor(input, length), 2) > NOTCH;
  }

  private static Answer answer(double[] input, Traces traces, int length) {
    double[] powers = Welch.powers(input, length);
    double most = NEAR_FLOOR * average(powers, lowest(powers));
    double[] sums = new double[3];
    for (int i = 0; i < traces.measured.rows(); i++) {
      double[] measured = traces.measured.row(i);
      double[] simulated = traces.measured.minus(traces.residuals).row(i);
      double[] ofMeasured = Welch.powers(measured, length);
      double[] ofSimulated = Welch.powers(simulated, length);
      double[][] cross = Welch.crossPowers(simulated, measured, length);
      for (int k = 1; k < powers.length; k++) {
        if (powers[k] <= most && ofMeasured[k] > 0) {
          sums[0] += cross[0][k] / ofMeasured[k];
          sums[1] += cross[1][k] / ofMeasured[k];
          sums[2] += ofSimulated[k] / ofMeasured[k];
        }
      }
    }
    double error = Math.sqrt(length / (input.length * sums[2]));
    return new Answer(Math.hypot(sums[0], sums[1]) / sums[2], Thresholds.CONFIDENCE_95 * error);
  }

  private Matrix draw(int count, SplittableRandom random) {
    return Matrix.of(floors.length, count, (j, k) -> floors[j] * random.nextGaussian());
  }

  private static Matrix response(Prediction<?> white, Matrix inputs) {
    SampledPlant plant = white.predictor.sampled;
    LtiSystem own = plant.stepping.system();
    Matrix direct = plant.observation.columnRange(plant.n, plant.n + inputs.rows());
    return new Simulator(
            Model.of(LtiSystem.of(own.a(), own.b(), plant.c(), direct))
                .withSampling(plant.stepping.sampling()))
        .simulate(
            Vectors.of(inputs.columns(), k -> k * white.data.step()), inputs, new double[plant.n])
        .outputs();
  }

  /**
   * Whether the residuals are what the floor would cause if it were noise, far below the
   * excitation.
   */
  public boolean explainsResiduals() {
    return !followed
        && share < Thresholds.POOR
        && ratio > 1 / MATCH
        && ratio < (ignored ? Thresholds.FLOOR_TO_RESIDUAL : MATCH);
  }

  /** Whether the floor is noise even without any other sign of it, and large enough to matter. */
  boolean isEvident() {
    return ignored && explainsResiduals();
  }

  /** The most by which the gain may be too low, if as much of the floor is noise as can be. */
  double mostBias() {
    return Math.min(1, ratio) * share;
  }

  /** The input with the highest floor relative to its deviation, and that ratio. */
  Map.Entry<Integer, Double> worst(Traces traces) {
    Matrix constant = Matrix.of(1, traces.size(), (i, k) -> 1);
    double[] norms = LeastSquares.residual(traces.inputs, constant).rowNorms();
    double level = Math.sqrt(Math.min(1, ratio) * traces.size());
    return IntStream.range(0, floors.length)
        .mapToObj(j -> Map.entry(j, floors[j] > 0 ? level * floors[j] / norms[j] : 0))
        .max(Map.Entry.comparingByValue())
        .orElseThrow();
  }

  /** Records with as much noise again on their inputs. They must fit in memory. */
  public List<Samples> addedTo(List<? extends Samples> records, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double level = Math.sqrt(Math.min(1, ratio));
    return records.stream()
        .map(run -> run.read(0, run.size()))
        .<Samples>map(run -> run.withInputs(run.inputs().plus(level, draw(run.size(), random))))
        .toList();
  }
}
