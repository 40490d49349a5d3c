package org.phdmd.models.signals;

import java.util.function.UnaryOperator;
import org.hipparchus.random.RandomGenerator;
import org.hipparchus.random.Well19937c;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;

/** Seeded Gaussian measurement noise. */
public final class Noise {
  private Noise() {}

  /**
   * Adds independent noise to the states and outputs, but not to the inputs. The same seed gives
   * the same noise.
   */
  public static Trajectory add(Trajectory clean, double deviation, long seed) {
    Require.atLeast("noise", deviation, 0);
    if (deviation == 0) {
      return clean;
    }
    RandomGenerator random = new Well19937c(seed);
    UnaryOperator<Matrix> perturb =
        values ->
            Matrix.build(
                values.rows(),
                values.columns(),
                entries -> {
                  values.entries().get(entries);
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
                    double factor = deviation * Math.sqrt(-2 * Math.log(square) / square);
                    entries[i] += factor * x;
                    if (i + 1 < entries.length) {
                      entries[i + 1] += factor * y;
                    }
                  }
                });
    Trajectory noisy =
        Trajectory.of(
            clean.times(),
            perturb.apply(clean.states()),
            clean.inputs(),
            perturb.apply(clean.outputs()));
    return clean.derivatives().map(noisy::withDerivatives).orElse(noisy);
  }
}
