package org.phdmd.solvers.internal.frequency;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.solvers.Cases;

/** The short cuts for modes of several ports, against their responses written out in full. */
class ModalResponsesTest {
  private static final int PORTS = 3;
  private static final double[] GRID = Vectors.logarithmic(0.05, 5, 40);

  private final Random random = new Random(1);
  private final List<Mode> modes =
      Stream.of(
              new Complex(-0.3), new Complex(-0.1, 1), new Complex(-0.1, 1), new Complex(-0.4, 2.5))
          .map(
              pole ->
                  Mode.along(
                      pole,
                      direction(),
                      pole.getImaginary() == 0 ? new double[PORTS] : direction()))
          .toList();

  private double[] direction() {
    return Cases.gaussian(random, PORTS, 1).column(0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void productsEqualThoseOfTheWholeResponses(boolean feedthrough) {
    double[] weights = Vectors.of(GRID.length, k -> 1 + random.nextDouble());
    Matrix whole = Mode.responses(modes, PORTS, GRID, weights, feedthrough);
    Responses own = new ModalResponses(modes, PORTS, GRID, weights, feedthrough);
    Matrix solution = Cases.gaussian(random, whole.columns(), PORTS);
    Matrix values = Cases.gaussian(random, whole.rows(), PORTS);
    double[] factors = Vectors.of(whole.rows(), row -> row / (2 * PORTS) % 3);
    assertThat(own.times(solution).minus(whole.times(solution)).maxAbs()).isLessThan(1e-12);
    assertThat(own.transposeTimes(values).minus(whole.transposeTimes(values)).maxAbs())
        .isLessThan(1e-12);
    assertThat(own.gram(factors).minus(whole.transposeTimes(whole.scaleRows(factors))).maxAbs())
        .isLessThan(1e-11);
  }

  @Test
  void polishingFindsThePolesAndDirectionsFromNearby() {
    LtiSystem truth =
        LtiSystem.of(
            Mode.a(modes),
            Mode.b(modes, PORTS),
            Cases.gaussian(random, PORTS, 7),
            Matrix.identity(PORTS));
    WeightedResponse target =
        new WeightedResponse(
            FrequencyData.sampling(truth, GRID), Vectors.of(GRID.length, k -> 1), true);
    List<Mode> start =
        modes.stream()
            .map(
                own ->
                    Mode.along(
                        own.pole().multiply(1 + 0.03 * random.nextGaussian()).divide(target.rate),
                        Vectors.map(own.real(), entry -> entry + 0.01 * random.nextGaussian()),
                        own.imaginary()))
            .toList();
    double before = ModalFit.of(start, target, 0).error();
    assertThat(before).isGreaterThan(0.01);
    assertThat(ModalFit.of(new Polishing().of(start, target, 20), target, 0).error())
        .isLessThan(1e-4 * before);
  }

  @Test
  void aDelayTurnsByItsPhaseAndNoiseDoesNot() {
    double[] grid = Vectors.of(301, k -> k / 300.0);
    Matrix delay =
        Matrix.of(
            2 * grid.length,
            1,
            (row, j) -> Math.cos(50 * Math.PI * grid[row / 2] + row % 2 * Math.PI / 2));
    assertThat(Winding.of(grid, delay).halfTurns()).isEqualTo(50);
    assertThat(Winding.of(grid, delay).reach(25)).isBetween(0.495, 0.505);
    assertThat(Winding.of(grid, Cases.gaussian(random, 2 * grid.length, 4)).halfTurns()).isZero();
  }
}
