package org.phdmd.solvers;

import java.nio.file.Path;
import java.util.Random;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.DataFile;
import org.phdmd.core.io.MatrixFiles;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.solvers.data.TrainingData;

/** Data for the solvers' tests. */
public final class Cases {
  private static final Path SAMPLES = Path.of("../core/src/test/resources/samples");

  private Cases() {}

  public static Matrix gaussian(Random random, int rows, int columns) {
    return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
  }

  static Hamiltonian energy(Random random, int n) {
    Matrix root = gaussian(random, n, n);
    return Hamiltonian.of(root.timesTranspose(root).times(1.0 / n).plus(Matrix.identity(n)));
  }

  /** With H ≠ I, P ≠ 0 and, from two ports on, N ≠ 0. */
  static PortHamiltonianSystem system(Random random, int n, int m) {
    Matrix loss = gaussian(random, n + m, n + m);
    return PortHamiltonianSystem.of(
        energy(random, n),
        gaussian(random, n + m, n + m).skew().times(2),
        loss.timesTranspose(loss).times(0.3 / (n + m)));
  }

  static Trajectory run(Random random, LtiSystem system, double[] times) {
    return new Simulator(Model.of(system))
        .simulate(
            times,
            gaussian(random, system.inputCount(), times.length),
            gaussian(random, system.order(), 1).column(0));
  }

  static double[] times(int count) {
    return Vectors.of(count, k -> 0.2 * k);
  }

  /**
   * Noise, an unstable system, dependent states, inputs that follow from the states, few samples,
   * or wild scales.
   */
  static TrainingData hostile(long seed, int fewestPorts) {
    Random random = new Random(seed);
    int n = 1 + random.nextInt(7);
    int m = fewestPorts + random.nextInt(3);
    int kind = random.nextInt(7);
    int count = kind == 4 ? 2 + random.nextInt(n + m) : 40;
    Matrix x = gaussian(random, n, count);
    Matrix u = gaussian(random, m, count);
    Matrix y = gaussian(random, m, count);
    if (kind == 1) {
      Trajectory run =
          run(
              random,
              LtiSystem.of(
                  gaussian(random, n, n).times(0.4),
                  gaussian(random, n, m),
                  gaussian(random, m, n),
                  gaussian(random, m, m)),
              times(count));
      return TrainingData.of(run).withHamiltonian(energy(random, n));
    }
    x = kind == 2 ? gaussian(random, n, (n + 1) / 2).times(x.rowRange(0, (n + 1) / 2)) : x;
    u =
        kind == 3
            ? gaussian(random, m, n).times(x).scaleRows(Vectors.of(m, i -> random.nextInt(3)))
            : u;
    x = kind == 5 ? x.scaleRows(Vectors.of(n, i -> Math.pow(10, -4 * random.nextDouble()))) : x;
    double scale = kind == 6 ? Math.pow(10, 200 * random.nextDouble() - 100) : 1;
    return TrainingData.of(
            Trajectory.of(times(count), x.times(scale), u.times(scale), y.times(scale)))
        .withHamiltonian(energy(random, n));
  }

  static Trajectory samples(String name) {
    return DataFile.read(SAMPLES.resolve(name)).trajectories().get(0).read(0, 101);
  }

  static TrainingData sample(String name) {
    return TrainingData.of(samples(name))
        .withHamiltonian(MatrixFiles.readHamiltonian(SAMPLES.resolve("msd6_H.csv")));
  }

  /** The paper's chain of three masses, which made the sample files. */
  static PortHamiltonianSystem chain() {
    Matrix h = MatrixFiles.read(SAMPLES.resolve("msd6_H.csv"), "H");
    Matrix k =
        h.times(Matrix.of(6, 6, (i, j) -> i / 2 != j / 2 ? 0 : i == j ? -(i % 2) : j - i)).times(h);
    return PortHamiltonianSystem.of(
        Hamiltonian.of(h), k.skew(), k.sym().times(-1), h.columnRange(1, 2));
  }

  static double h2Error(Fit fit, LtiSystem truth) {
    return Analysis.of(fit.model().system()).h2Error(Analysis.of(truth)).orElseThrow().value();
  }

  static double hinfError(Fit fit, LtiSystem truth) {
    return Analysis.of(fit.model().system()).hinfError(Analysis.of(truth)).orElseThrow().value();
  }

  /** The paper's T, formed in full. */
  static Matrix t(Trajectory run) {
    return middle(Matrix.above(run.states(), run.inputs()));
  }

  /** The paper's Z, formed in full. */
  static Matrix z(Trajectory run, Matrix h) {
    double[] times = run.times();
    Matrix change =
        run.states().columnRange(1, run.size()).minus(run.states().columnRange(0, run.size() - 1));
    return Matrix.above(
        h.times(change)
            .scaleColumns(Vectors.of(run.size() - 1, k -> 1 / (times[k + 1] - times[k]))),
        middle(run.outputs()).times(-1));
  }

  private static Matrix middle(Matrix values) {
    return values
        .columnRange(1, values.columns())
        .plus(values.columnRange(0, values.columns() - 1))
        .times(0.5);
  }

  /** [A B; −C −D]. */
  static Matrix k(Fit fit) {
    LtiSystem system = fit.model().system();
    return Matrix.blocks(system.a(), system.b(), system.c().times(-1), system.d().times(-1));
  }
}
