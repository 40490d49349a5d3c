package org.phdmd.core.linalg;

import java.util.Optional;
import java.util.SplittableRandom;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;

/**
 * Finds the range of a matrix A of low numerical rank from A·Ω for a random Ω (Halko, Martinsson,
 * Tropp, SIAM Review 53, 2011). Ω is seeded, so results repeat.
 */
public final class RandomRange {
  /** How many further random combinations must lie in the range before it counts as found. */
  public static final int PROBES = 10;

  private RandomRange() {}

  /** Ω, with independent entries of mean zero. */
  public static Matrix probes(int rows, int columns) {
    return probes(rows, columns, new SplittableRandom(rows * 31L + columns));
  }

  /** Further rows of an Ω that is used in pieces. */
  public static Matrix probes(int rows, int columns, SplittableRandom random) {
    return Matrix.build(
        rows,
        columns,
        entries -> {
          for (int i = 0; i < entries.length; i++) {
            entries[i] = random.nextDouble() - 0.5;
          }
        });
  }

  /**
   * An orthonormal basis that holds A up to tolerance·‖A‖, or empty if the sketch A·Ω is too narrow
   * to show one.
   */
  public static Optional<Matrix> basis(Matrix sketch, double tolerance) {
    Qr qr = Qr.of(sketch);
    double negligible = tolerance * sketch.norm() / Math.sqrt(sketch.columns());
    int passed = 0;
    for (int j = 0; j < sketch.columns(); j++) {
      passed = Math.abs(qr.r().get(j, j)) <= negligible ? passed + 1 : 0;
      if (passed == PROBES) {
        return Optional.of(qr.q().columnRange(0, j + 1));
      }
    }
    return Optional.empty();
  }
}
