package org.phdmd.solvers.transform;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.NoiseModel;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.Surroundings;

/** A noise model survives in a derived model only where it still has the same signals. */
class DerivedNoiseTest {
  private static final Matrix B = Matrix.ofColumn(1, 1);
  private static final Model PLANT =
      Model.of(
          LtiSystem.of(
              Matrix.diagonal(-1, -5), B, Matrix.ofRows(new double[] {1, 2}), Matrix.zeros(1, 1)));
  private static final Surroundings SENSOR =
      Surroundings.of(
          Matrix.zeros(2, 0), Matrix.zeros(1, 0), Matrix.ofRows(new double[] {1, 0, 0}), false);

  private static NoiseModel white(int q) {
    return new NoiseModel(
        Matrix.zeros(0, 0), Matrix.zeros(0, q), Matrix.zeros(q, 0), Matrix.identity(q), 0.1);
  }

  @Test
  void thatOfTheOutputsStaysWhileTheyDo() {
    Model model = PLANT.withNoise(white(1));
    assertThat(Reduction.of(model).to(1).model().noise()).contains(white(1));
    assertThat(Passivation.of(model).model().noise()).contains(white(1));
    assertThat(model.withInternalStates().noise()).contains(white(1));
    assertThat(model.withOutputForm(OutputForm.INTEGRAL).noise()).isEmpty();
    assertThat(model.withSurroundings(SENSOR).noise()).isEmpty();
    assertThat(Coupling.of(model, model).model().noise()).isEmpty();
  }

  @Test
  void thatOfTheStatesGoesWithThem() {
    Model model = PLANT.withNoise(white(3));
    assertThat(model.withProvenance("a note").withDelay(0).noise()).contains(white(3));
    assertThat(Reduction.of(model).to(1).model().noise()).isEmpty();
    assertThat(Passivation.of(model).model().noise()).isEmpty();
    assertThat(model.withInternalStates().noise()).isEmpty();
    assertThat(model.withImproper(Matrix.identity(1)).noise()).isEmpty();
    Model reduced = model.withBasis(Matrix.identity(2));
    assertThat(reduced.noise()).contains(white(3));
    assertThat(reduced.withBasis(Matrix.diagonal(1, -1)).noise()).isEmpty();
    LtiSystem discrete =
        LtiSystem.discrete(
            Matrix.identity(2),
            Matrix.diagonal(0.5, 0.2),
            B,
            B.transpose(),
            Matrix.zeros(1, 1),
            0.1);
    assertThat(Model.of(discrete).withNoise(white(3)).continuous().noise()).isEmpty();
    assertThat(Model.of(discrete).withNoise(white(1)).continuous().noise()).contains(white(1));
  }

  @Test
  void aSensorIsNotTakenForAState() {
    Model model = PLANT.withSurroundings(SENSOR).withNoise(white(2));
    assertThat(Reduction.of(model).to(1).model().noise()).isEmpty();
  }
}
