package org.phdmd.solvers.internal.noise;
import java.util.Arrays;
import org.phdmd.solvers.internal.statistics.Fourier;
import java.util.stream.IntStream;
import org.phdmd.solvers.internal.statistics.LeastSquares;
import java.util.List;
import org.phdmd.core.system.LtiSystem;
import java.util.Map;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Model;
import org.phdmd.core.data.Samples;
import org.phdmd.core.simulation.Simulator;
import java.util.SplittableRandom;
import org.phdmd.core.numeric.Vectors;

/**
 * White noise on a logged input, which the plant never saw. It shows twice: as a floor in the
 * input's spectrum, and in the residuals as the model's response to that floor. It biases any fit,
 * and a noise model would make that worse, since whitening stresses the frequencies where the logged
 * input is only noise.
 */
public final class InputNoise {
  /** Spectra are averaged over segments of at most this length, and over at least so many. */
  private static final int LONGEST_SEGMENT = 256;

  private static final int FEWEST_SEGMENTS = 12;

  /** An input is a command, and so exact, if it repeats its last value in this share of samples. */
  private static final double REPEATS = 0.2;

  private static final int FEW_LEVELS = 8;

/** The floor is the mean of this lowest share of the spectrum. */
  private static final double LOWEST = 0.1;

  /** The residuals match the floor if their power is within this factor of what it would cause. */
  private static final double MATCH = 3;

  /** For each input, the standard deviation of white noise that has the floor of its spectrum. */
  private final double[] floors;

  /** The power of the residuals over that of the response to such noise, within the band. */
  private final double ratio;

  /** The share of the simulated signals' variance that such noise would cause. */
  private final double share;

  /** Takes a model, and its traces. */
  public InputNoise(Prediction<?> white, Traces traces) {
    int length =
        Math.min(LONGEST_SEGMENT, Integer.highestOneBit(traces.size() / FEWEST_SEGMENTS));
    Matrix inputs = traces.inputs;
    floors = Vectors.of(inputs.rows(), j -> length < 16 ? 0 : floor(inputs.row(j), length));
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
      double[] expected = spectrum(caused.row(i), length);
      double[] found = spectrum(traces.residuals.row(i), length);
      double[] signal = spectrum(simulated.row(i), length);
      for (int k = 0; k < signal.length; k++) {
        if (expected[k] > 0 && found[k] > 0) {
          sum += signal[k] * Math.log(found[k] / expected[k]);
          weights += signal[k];
          ofNoise += expected[k];
        }
      }
    }
    ratio = weights > 0 ? Math.exp(sum / weights) : Double.POSITIVE_INFINITY;
    share = weights > 0 ? ofNoise / weights : 0;
    if (Debug.ON) System.err.println("input noise " + floors[0] + " ratio " + ratio + " share " + share);
  }

  /** Whether an input is a staircase, or has only a few levels, as no measured signal has. */
  public static boolean isCommand(double[] input) {
    return IntStream.range(1, input.length).filter(k -> input[k] == input[k - 1]).count()
            > REPEATS * input.length
        || Arrays.stream(input).distinct().limit(FEW_LEVELS + 1).count() <= FEW_LEVELS;
  }

  private static double floor(double[] input, int length) {
    if (isCommand(input)) {
      return 0;
    }
    double[] powers = spectrum(input, length);
    // Neighbours are averaged first, or the lowest values would be low by chance.
    double[] smooth =
        Vectors.of(powers.length - 2, k -> (powers[k] + powers[k + 1] + powers[k + 2]) / 3);
    Arrays.sort(smooth);
    return Math.sqrt(
        Arrays.stream(smooth, 0, 1 + (int) (LOWEST * smooth.length)).average().orElseThrow());
  }

  /** Welch's estimate without 0 Hz, scaled so that white noise has its variance throughout. */
  private static double[] spectrum(double[] values, int length) {
    double[] sum = new double[length / 2];
    int segments = 2 * values.length / length - 1;
    double[] window = Vectors.of(length, k -> Math.pow(Math.sin(Math.PI * (k + 0.5) / length), 2));
    for (int segment = 0; segment < segments; segment++) {
      int from = segment * length / 2;
      double mean = Arrays.stream(values, from, from + length).average().orElseThrow();
      double[] powers =
          Fourier.powers(Vectors.of(length, k -> window[k] * (values[from + k] - mean)));
      Vectors.addMultiple(sum, 8.0 / 3 / segments, Arrays.copyOfRange(powers, 1, length / 2 + 1));
    }
    return sum;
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

  /** Whether the residuals are what the floor would cause if it were noise. */
  public boolean explainsResiduals() {
    return ratio > 1 / MATCH && ratio < MATCH;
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
