package org.phdmd.models.signals;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.hipparchus.random.RandomGenerator;
import org.hipparchus.random.Well19937c;
import org.phdmd.core.NotApi;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;

/** Seeded measurement noise: white or coloured Gaussian noise, hum and drift. */
public final class Noise {
  private Noise() {}

  /**
   * Adds independent noise to the states and outputs, but not to the inputs. The same seed gives
   * the same noise.
   */
  public static Trajectory add(Trajectory clean, double deviation, long seed) {
    Require.atLeast("noise", deviation, 0);
    return deviation == 0
        ? clean
        : add(clean, Vectors.of(clean.stateCount() + clean.outputCount(), i -> deviation), seed);
  }

  /** The same with a standard deviation for each of the n states and then the p outputs. */
  public static Trajectory add(Trajectory clean, double[] deviations, long seed) {
    RandomGenerator random = new Well19937c(seed);
    return add(
        clean,
        deviations,
        (entries, rows, first) -> {
          // The polar method gives two numbers at a time.
          for (int i = 0; i < entries.length; i += 2) {
            double x;
            double y;
            double square;
            do {
              x = random.nextInt() * 0x1p-31;
              y = random.nextInt() * 0x1p-31;
              square = x * x + y * y;
            } while (square >= 1 || square == 0);
            double factor = Math.sqrt(-2 * Math.log(square) / square);
            entries[i] += deviations[first + i % rows] * factor * x;
            if (i + 1 < entries.length) {
              entries[i + 1] += deviations[first + (i + 1) % rows] * factor * y;
            }
          }
        });
  }

  /**
   * For a block that begins at some sample of a longer trajectory. A sample gets the same noise in
   * any block.
   */
  @NotApi
  public static Trajectory addBySample(
      Trajectory block, int start, double[] deviations, long seed) {
    long base = new SplittableRandom(seed).nextLong();
    return add(
        block,
        deviations,
        (entries, rows, first) -> {
          for (int k = 0; k < block.size(); k++) {
            SplittableRandom random =
                new SplittableRandom(base + 2L * (start + k) + Integer.signum(first)).split();
            for (int i = 0; i < rows; i++) {
              entries[i + k * rows] += deviations[first + i] * random.nextGaussian();
            }
          }
        });
  }

  /**
   * Adds noise to the entries of so many signals, whose deviations are those from {@code first} on.
   */
  private interface Draw {
    void addTo(double[] entries, int rows, int first);
  }

  private static Trajectory add(Trajectory clean, double[] deviations, Draw draw) {
    int n = clean.stateCount();
    Require.that(
        deviations.length == n + clean.outputCount(),
        "there are "
            + Words.count(deviations.length, "level")
            + " of noise for "
            + Words.count(n, "state")
            + " and "
            + Words.count(clean.outputCount(), "output"));
    Arrays.stream(deviations).forEach(deviation -> Require.atLeast("noise", deviation, 0));
    BiFunction<Matrix, Integer, Matrix> perturb =
        (values, first) ->
            Matrix.build(
                values.rows(),
                values.columns(),
                entries -> {
                  values.entries().get(entries);
                  draw.addTo(entries, values.rows(), first);
                });
    Trajectory noisy =
        Trajectory.of(
                clean.times(),
                perturb.apply(clean.states(), 0),
                clean.inputs(),
                perturb.apply(clean.outputs(), n))
            .withDisturbances(clean.disturbances())
            .withSensors(clean.sensors());
    return clean.derivatives().map(noisy::withDerivatives).orElse(noisy);
  }

  /**
   * Stationary Gaussian noise with the autocorrelation exp(−|t| / timeConstant), as a row of so
   * many samples for each standard deviation. A time constant of zero gives white noise.
   */
  @NotApi
  public static Matrix coloured(
      double[] deviations, double timeConstant, double step, int count, long seed) {
    double decay = timeConstant == 0 ? Double.POSITIVE_INFINITY : step / timeConstant;
    return firstOrder(
        deviations, 1, Math.exp(-decay), Math.sqrt(-Math.expm1(-2 * decay)), count, seed);
  }

  /**
   * Random walks that start at zero, as a row of so many samples for each level. At the time t, the
   * standard deviation is the level times √t.
   */
  @NotApi
  public static Matrix drift(double[] levels, double step, int count, long seed) {
    return firstOrder(levels, 0, 1, Math.sqrt(step), count, seed);
  }

  /** Rows v(0) = initial·e(0), v(k) = pole·v(k−1) + gain·e(k), with white e of those deviations. */
  private static Matrix firstOrder(
      double[] deviations, double initial, double pole, double gain, int count, long seed) {
    int rows = deviations.length;
    if (Vectors.maxAbs(deviations) == 0) {
      return Matrix.zeros(rows, count);
    }
    RandomGenerator random = new Well19937c(seed);
    return Matrix.build(
        rows,
        count,
        entries -> {
          for (int i = 0; i < entries.length; i++) {
            double white = deviations[i % rows] * random.nextGaussian();
            entries[i] = i < rows ? initial * white : pole * entries[i - rows] + gain * white;
          }
        });
  }

  /**
   * Sines of one frequency in Hz, as a row of so many samples for each amplitude. Each has a random
   * phase of its own.
   */
  @NotApi
  public static Matrix hum(
      double[] amplitudes, double frequency, double step, int count, long seed) {
    RandomGenerator random = new Well19937c(seed);
    double[] phases = Vectors.of(amplitudes.length, i -> random.nextDouble());
    return Matrix.of(
        amplitudes.length,
        count,
        (i, k) -> amplitudes[i] * Math.sin(2 * Math.PI * (frequency * step * k + phases[i])));
  }

  /**
   * Adds independent complex noise to each entry of a response. Its root mean square is made of the
   * absolute level, and of the relative one times that of the entries at the same frequency.
   */
  public static FrequencyData add(
      FrequencyData clean, double absolute, double relative, long seed) {
    Require.atLeast("noise", absolute, 0);
    Require.atLeast("relative-noise", relative, 0);
    RandomGenerator random = new Well19937c(seed);
    double[] deviations =
        Vectors.map(
            Matrix.above(clean.real(), clean.imaginary()).transpose().rowNorms(),
            size -> Math.hypot(absolute, relative * size / clean.ports()) / Math.sqrt(2));
    UnaryOperator<Matrix> perturb =
        part ->
            Matrix.of(
                part.rows(),
                part.columns(),
                (entry, k) -> part.get(entry, k) + deviations[k] * random.nextGaussian());
    return clean.withValuesOf(
        FrequencyData.of(
            clean.frequencies(), perturb.apply(clean.real()), perturb.apply(clean.imaginary())));
  }
}
