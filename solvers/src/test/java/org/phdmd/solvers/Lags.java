package org.phdmd.solvers;

import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Supplier;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.Sampling;

/** Data with closed forms: ẋ = −rate·x + u, y = x. */
public final class Lags {
  private Lags() {}

  public static PortHamiltonianSystem system(double rate) {
    return PortHamiltonianSystem.of(
        Hamiltonian.scalar(1, 1), Matrix.zeros(1, 1), Matrix.ofColumn(rate), Matrix.ofColumn(1));
  }

  /** The exact response of rate 1 from rest to sin(t) + sin(3t), at steps of 0.1, with noise. */
  public static Trajectory sines(int samples, double noise) {
    Random random = new Random(samples);
    DoubleBinaryOperator response =
        (w, t) -> (Math.sin(w * t) - w * Math.cos(w * t) + w * Math.exp(-t)) / (1 + w * w);
    Supplier<Matrix> x =
        () ->
            Matrix.of(
                1,
                samples,
                (i, k) ->
                    response.applyAsDouble(1, 0.1 * k)
                        + response.applyAsDouble(3, 0.1 * k)
                        + noise * random.nextGaussian());
    return Trajectory.of(
        0.1,
        x.get(),
        Matrix.of(1, samples, (i, k) -> Math.sin(0.1 * k) + Math.sin(0.3 * k)),
        x.get());
  }

  /** An estimator that ignores its data. */
  public static Estimator always(double rate) {
    return experiment -> Fit.of(Model.of(system(rate)).withSampling(Sampling.CONTINUOUS));
  }
}
