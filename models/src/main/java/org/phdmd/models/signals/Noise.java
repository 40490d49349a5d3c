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

/** Seeded Gaussian measurement noise. */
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
