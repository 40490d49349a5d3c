package org.phdmd.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.solvers.data.TrainingData;

class LearnedEnergyTest {
  private static final Phdmd LEARN = new Phdmd().withHamiltonian(Phdmd.Energy.LEARN);

  @Property(tries = 30, seed = "7")
  void recoversRandomSystemsWithFeedthroughInAnyUnits(@ForAll long seed) {
    Random random = new Random(seed);
    PortHamiltonianSystem truth =
        Cases.system(random, 1 + random.nextInt(7), 1 + random.nextInt(2));
    Trajectory run = Cases.run(random, truth, Cases.times(200));
    Matrix states =
        run.states()
            .scaleRows(Vectors.of(truth.order(), i -> Math.pow(10, 12 * random.nextDouble() - 6)));
    Fit fit =
        LEARN.fit(TrainingData.of(Trajectory.of(run.times(), states, run.inputs(), run.outputs())));
    assertThat(fit.model().system()).isInstanceOf(PortHamiltonianSystem.class);
    assertThat(Cases.hinfError(fit, truth)).isLessThan(1e-8);
    assertThat(fit.warnings()).isEmpty();
  }

  @Test
  void portsFixTheMassOfADampedBody() {
    LtiSystem body =
        LtiSystem.of(
            Matrix.ofColumn(95),
            Matrix.ofColumn(-400),
            Matrix.ofColumn(1),
            Matrix.ofColumn(1),
            Matrix.ofColumn(0));
    assertThat(
            LEARN
                .withoutFeedthrough()
                .fit(TrainingData.of(Cases.run(new Random(1), body, Cases.times(100))))
                .model()
                .system()
                .e()
                .get(0, 0))
        .isCloseTo(95, within(1e-5));
  }

  @Test
  void recoversTheChainFromFourSeconds() {
    assertThat(Cases.h2Error(LEARN.fit(TrainingData.of(Cases.samples("msd6.csv"))), Cases.chain()))
        .isLessThan(1e-5);
  }

  @Test
  void saysWhereTheDataCannotFixAnEnergy() {
    Random random = new Random(2);
    assertThatThrownBy(
            () ->
                LEARN.fit(
                    TrainingData.of(
                        Cases.run(random, Cases.system(random, 3, 0), Cases.times(50)))))
        .hasMessageContaining("without ports");
    Trajectory free =
        new Simulator(Model.of(Cases.system(random, 2, 1)))
            .simulate(Cases.times(50), Matrix.zeros(1, 50), new double[] {1, 2});
    assertThatThrownBy(() -> LEARN.fit(TrainingData.of(free)))
        .hasMessageContaining("do not excite");
    assertThatThrownBy(
            () ->
                LEARN.fit(
                    TrainingData.of(
                        Cases.run(random, Cases.system(random, 51, 1), Cases.times(60)))))
        .hasMessageContainingAll("order 50", "'order'");
  }

  @ParameterizedTest
  @CsvSource({"-1, -1", "0.3, 1"})
  void saysThatASystemIsActive(double pole, double residue) {
    LtiSystem active =
        LtiSystem.of(
            Matrix.ofColumn(pole),
            Matrix.ofColumn(1),
            Matrix.ofColumn(residue),
            Matrix.ofColumn(0));
    Fit fit = LEARN.fit(TrainingData.of(Cases.run(new Random(3), active, Cases.times(100))));
    assertThat(fit.model().system()).isInstanceOf(PortHamiltonianSystem.class);
    assertThat(fit.warnings()).anyMatch(warning -> warning.contains("looks active"));
  }
}
