package org.phdmd.core;

import java.nio.file.Path;
import java.util.Random;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.PortHamiltonianSystem;

/** Seeded random matrices and the sample files. */
public final class Fixtures {
  /** The training data of the paper's first experiment, written with NumPy, SciPy and h5py. */
  public static final Path SAMPLES = Path.of("src/test/resources/samples");

  private Fixtures() {}

  public static Matrix gaussian(Random random, int rows, int columns) {
    return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
  }

  public static double[] row(double... entries) {
    return entries;
  }

  public static Matrix scalar(double value) {
    return Matrix.ofColumn(value);
  }

  /** With H ≠ I, P ≠ 0 and, from two ports on, N ≠ 0. */
  public static PortHamiltonianSystem portHamiltonian(Random random, int states, int ports) {
    Matrix root = gaussian(random, states, states);
    Matrix loss = gaussian(random, states + ports, states + ports);
    return PortHamiltonianSystem.of(
        Hamiltonian.of(root.timesTranspose(root).times(1.0 / states).plus(Matrix.identity(states))),
        gaussian(random, states + ports, states + ports).skew().times(2),
        loss.timesTranspose(loss).times(0.3 / (states + ports)));
  }
}
