package org.phdmd.solvers.internal.frequency;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.Rig;
import org.phdmd.solvers.internal.Differences;

class SweepCostTest {
  private static final FrequencyData IMPEDANCE =
      FrequencyData.sampling(Rig.of(1, 4, 2).truth(), Vectors.logarithmic(0.05, 5, 25));

  @ParameterizedTest
  @CsvSource({"false, true, 1", "false, false, 20", "true, true, 1", "true, false, 20"})
  void theLinearisationIsThatOfTheValue(boolean waves, boolean feedthrough, double skewWeight) {
    WeightedResponse target =
        new WeightedResponse(
            waves ? IMPEDANCE.as(Parameter.IMPEDANCE, 2).scored() : IMPEDANCE,
            Vectors.of(25, k -> 1 + 0.1 * k),
            feedthrough);
    Differences.assertLinearisation(
        SweepCost.of(target, skewWeight, 0.1),
        Differences.cascade(PassiveForms.ports(target)),
        1e-5);
  }

  @Test
  void vectorFittingFindsThePolesOfExactData() {
    WeightedResponse target = new WeightedResponse(IMPEDANCE, Vectors.of(25, k -> 1), true);
    List<Complex> poles = Analysis.of(Rig.of(1, 4, 2).truth()).poles();
    assertThat(new PoleRelocation(target).grownTo(4).poles)
        .isNotEmpty()
        .allMatch(
            found ->
                poles.stream()
                    .anyMatch(pole -> found.multiply(target.rate).subtract(pole).norm() < 1e-9));
  }
}
