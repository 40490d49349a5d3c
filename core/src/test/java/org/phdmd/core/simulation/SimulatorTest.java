package org.phdmd.core.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.phdmd.core.Fixtures.gaussian;
import static org.phdmd.core.Fixtures.scalar;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.Fixtures;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.Sampling;

class SimulatorTest {
  private static Matrix stream(Model model, Samples samples) {
    List<Matrix> blocks = new ArrayList<>();
    new Simulator(model).run(samples, response -> blocks.add(response.outputs()));
    return Matrix.beside(blocks.toArray(Matrix[]::new));
  }

  @ParameterizedTest
  @CsvSource({"3, 50, false", "30, 4099, false", "5, 4500, true"})
  void obeysTheMidpointRuleAndTheDissipationInequality(int n, int count, boolean uneven) {
    Random random = new Random(n);
    PortHamiltonianSystem system = Fixtures.portHamiltonian(random, n, 2);
    double[] t = Vectors.of(count, k -> 0.05 * (k + (uneven ? 0.8 * random.nextDouble() : 0)));
    Matrix u = gaussian(random, 2, count);
    Trajectory run =
        new Simulator(Model.of(system)).simulate(t, u, gaussian(random, n, 1).column(0));

    UnaryOperator<Matrix> middle =
        v -> v.columnRange(1, count).plus(v.columnRange(0, count - 1)).times(0.5);
    Matrix flow =
        system
            .e()
            .times(
                run.states().columnRange(1, count).minus(run.states().columnRange(0, count - 1)));
    Matrix force =
        system
            .a()
            .times(middle.apply(run.states()))
            .plus(system.b().times(middle.apply(u)))
            .scaleColumns(Vectors.of(count - 1, k -> t[k + 1] - t[k]));
    assertThat(flow.minus(force).norm()).isLessThan(1e-11 * flow.norm());
    assertThat(EnergyBalance.of(system.hamiltonian(), run).created()).isLessThan(1e-10);
    assertThat(stream(Model.of(system), run).minus(run.outputs()).norm())
        .isLessThan(1e-11 * run.outputs().norm());
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 4097, 4100})
  void continuousSamplingFollowsTheClosedForm(int count) {
    // ẋ = −x + sin 2t from rest.
    double[] t = Vectors.of(count, k -> 0.05 * k);
    Matrix y =
        Matrix.ofRows(
            Vectors.map(t, s -> (Math.sin(2 * s) - 2 * Math.cos(2 * s) + 2 * Math.exp(-s)) / 5));
    Trajectory exact = Trajectory.of(t, y, Matrix.ofRows(Vectors.map(t, s -> Math.sin(2 * s))), y);
    Model model = Model.of(LtiSystem.of(scalar(-1), scalar(1), scalar(1), scalar(0)));
    assertThat(stream(model.withSampling(Sampling.CONTINUOUS), exact).minus(y).maxAbs())
        .isLessThan(1e-11);
    assertThat(stream(model, exact).minus(y).maxAbs()).isBetween(1e-5, 1e-3);
  }

  @Test
  void lowRankSystemGivesTheSameOutputsOnItsRange() {
    Random random = new Random(5);
    PortHamiltonianSystem small = Fixtures.portHamiltonian(random, 6, 1);
    Matrix v = Qr.of(gaussian(random, 300, 6)).q();
    Model large =
        Model.of(
            LtiSystem.of(
                Matrix.diagonal(Vectors.of(300, i -> 1 + i % 7)),
                v.times(small.a()).timesTranspose(v),
                v.times(small.b()),
                small.c().timesTranspose(v),
                small.d()));
    Trajectory whole =
        new Simulator(large)
            .simulate(Vectors.of(60, k -> 0.1 * k), gaussian(random, 1, 60), new double[300]);
    assertThat(stream(large, whole).minus(whole.outputs()).norm())
        .isLessThan(1e-12 * whole.outputs().norm());
    assertThat(Analysis.of(large.system()).poles()).hasSize(6);
  }

  @Test
  void errorsAreRelativeAndNeverNan() {
    TrajectoryError error =
        new TrajectoryError()
            .add(Matrix.ofColumn(3, 0), Matrix.ofColumn(3, 1))
            .add(Matrix.ofColumn(4), Matrix.ofColumn(4));
    assertThat(error.l2()).hasValue(0.2);
    assertThat(error.linf()).hasValue(0.25);
    assertThat(error.add(scalar(1), scalar(Double.NaN)).add(scalar(1), scalar(1)).l2())
        .hasValue(Double.POSITIVE_INFINITY);
    assertThat(new TrajectoryError().add(scalar(0), scalar(1)).l2()).isEmpty();
  }

  @Test
  void balanceFindsCreatedEnergy() {
    Matrix none = Matrix.zeros(0, 3);
    assertThat(
            EnergyBalance.of(
                    Hamiltonian.scalar(1, 2),
                    Trajectory.of(1, Matrix.ofRows(new double[] {3, 1, 2}), none, none))
                .created())
        .isEqualTo(3);
  }
}
