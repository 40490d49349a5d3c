package org.phdmd.solvers.internal.states;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.ModelClass;
import org.phdmd.solvers.Rig;

class NormalEquationsTest {
  private static Matrix weightedResiduals(
      Estimate estimate, Measurements data, ChannelNoise noise) {
    return noise.weights().times(Matrix.beside(data.residuals(estimate).toArray(Matrix[]::new)));
  }

  /**
   * The initial states are eliminated, so they move with the unknowns. The filters are exact for
   * the midpoint rule, and otherwise off by the fourth power of a pole times the step, which is
   * 1e-4.
   */
  @ParameterizedTest
  @CsvSource({
    "MIDPOINT, false, false, 1e-6",
    "MIDPOINT, true, false, 1e-6",
    "MIDPOINT, true, true, 1e-6",
    "HELD, true, false, 1e-4",
    "LINEAR, false, false, 1e-4"
  })
  void theyAreThoseOfAJacobianFromDifferences(
      Sampling sampling, boolean passive, boolean learned, double tolerance) {
    Rig rig = Rig.of(1, 3, 2);
    Measurements data =
        new Measurements(
            List.of(
                rig.noisy(rig.steps(120, sampling, 0), 0.05),
                rig.noisy(rig.steps(60, sampling, 0), 0.05)),
            x -> x,
            0);
    Estimate truth =
        Estimate.of(Model.of(rig.truth()).withSampling(sampling), data).withOffsets(true);
    Estimate at = passive ? truth : truth.freed();
    ChannelNoise noise = ChannelNoise.of(at, data).orElseThrow();
    Unknowns unknowns = new Unknowns(at, new ModelClass(true, true, learned), false);
    NormalEquations equations = new NormalEquations(at, unknowns, data, noise, false, share -> {});
    int count = unknowns.count();
    Matrix rest =
        weightedResiduals(equations.moved(new double[count], 1e-6), data, noise)
            .minus(weightedResiduals(equations.moved(new double[count], -1e-6), data, noise));
    Matrix[] columns = new Matrix[count];
    Arrays.setAll(
        columns,
        k -> {
          double[] unit = Vectors.of(count, i -> i == k ? 1 : 0);
          return Matrix.ofColumn(
              weightedResiduals(equations.moved(unit, -1e-6), data, noise)
                  .minus(weightedResiduals(equations.moved(unit, 1e-6), data, noise))
                  .plus(rest)
                  .times(1 / 2e-6)
                  .toArray());
        });
    Matrix jacobian = Matrix.beside(columns);
    Matrix residuals = Matrix.ofColumn(weightedResiduals(at, data, noise).toArray());
    assertThat(jacobian.transposeTimes(jacobian).minus(equations.hessian).norm())
        .isLessThan(tolerance * equations.hessian.norm());
    assertThat(jacobian.transposeTimes(residuals).minus(equations.gradient).norm())
        .isLessThan(tolerance * jacobian.norm() * residuals.norm());
  }
}
