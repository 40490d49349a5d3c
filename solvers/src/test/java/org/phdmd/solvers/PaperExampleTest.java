package org.phdmd.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.solvers.data.TrainingData;

/** The 2×2 example of the paper's section 3.3. Its true minimum was found with SciPy. */
class PaperExampleTest {
  private static final Matrix T = Matrix.diagonal(1, 2);
  private static final Matrix Z = Matrix.ofRows(new double[] {-1, 2}, new double[] {2, -0.5});
  private static final Matrix WEIGHTED_R =
      Matrix.ofRows(new double[] {2, -1}, new double[] {-1, 0.5});

  /** Two trajectories of one step whose midpoint data are the columns of T and Z. */
  private static TrainingData data() {
    Matrix none = Matrix.zeros(0, 2);
    return TrainingData.of(
            IntStream.range(0, 2)
                .mapToObj(
                    k ->
                        Trajectory.of(
                            1,
                            Matrix.of(2, 2, (i, j) -> T.get(i, k) + (j - 0.5) * Z.get(i, k)),
                            none,
                            none))
                .toList())
        .withHamiltonian(Hamiltonian.scalar(2, 1));
  }

  @Test
  void weightedMinimiser() {
    Fit fit = new PhdmdWeighted().fit(data());
    PortHamiltonianSystem system = (PortHamiltonianSystem) fit.model().system();
    assertThat(system.j().get(0, 1)).isCloseTo(-0.5, within(1e-14));
    assertThat(system.r().minus(WEIGHTED_R).norm()).isLessThan(1e-14);
    assertThat(fit.weightedResidual().orElseThrow() * T.transposeTimes(Z).norm())
        .isCloseTo(2, within(1e-14));
    assertThat(fit.residual().orElseThrow() * Z.norm()).isCloseTo(Math.sqrt(2.5), within(1e-14));
  }

  @Test
  void skewProcrustesGivesTheCounterexample() {
    Matrix j = Procrustes.skew(Z.plus(WEIGHTED_R.times(T)), T);
    assertThat(j.get(0, 1)).isCloseTo(-0.2, within(1e-14));
    assertThat(Z.minus(j.minus(WEIGHTED_R).times(T)).norm())
        .isCloseTo(Math.sqrt(2.05), within(1e-14));
  }

  @Test
  void bothIterationsReachTheTrueMinimum() {
    for (Solver solver : List.of(new Phdmd().withStop(1e-16, 500), new PhdmdFgm())) {
      Fit fit = solver.fit(data());
      PortHamiltonianSystem system = (PortHamiltonianSystem) fit.model().system();
      assertThat(fit.converged()).contains(true);
      assertThat(fit.residual().orElseThrow() * Z.norm()).isCloseTo(1.3078061808, within(1e-10));
      assertThat(system.j().get(0, 1)).isCloseTo(-0.1753678, within(1e-7));
      assertThat(system.r().toArray())
          .containsExactly(
              new double[] {1.5393009, -0.9589463, -0.9589463, 0.5973998}, within(1e-7));
    }
  }
}
