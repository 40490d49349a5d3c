package org.phdmd.solvers.internal.noise;

import org.phdmd.core.matrix.Schur;

/** x. */
public final class Debug {
  public static final boolean ON = System.getenv("NOISE_DEBUG") != null;

  public static void show(String what, Prediction<?> p) {
    if (ON)
      System.err.printf(
          "%6d %s n=%d force=%s r=%d score=%.1f price=%.1f margin=%.2g %s%n",
          java.lang.management.ManagementFactory.getRuntimeMXBean().getUptime(),
          what,
          p.plant.order(),
          p.noise.force(),
          p.noise.ownOrder(),
          p.score(),
          NoiseSelection.price(p),
          p.predictor.margin(),
          Schur.eigenvalues(p.plant.system().block(0, p.plant.order(), 0, p.plant.order())).stream()
              .filter(z -> z.getImaginary() >= 0)
              .map(z -> String.format("%.3g%+.3gi", z.getReal(), z.getImaginary()))
              .toList());
  }
}
