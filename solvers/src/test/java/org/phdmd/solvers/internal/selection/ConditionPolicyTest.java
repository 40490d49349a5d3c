package org.phdmd.solvers.internal.selection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.internal.statistics.Comparison;
import org.phdmd.solvers.internal.statistics.Residuals;

class ConditionPolicyTest {
  private static final Hypothesis USUAL = new Hypothesis(Sampling.CONTINUOUS, 0.104, true, false);

  /** A model is its hypothesis, whose χ² is given. The residuals are white. */
  private static final class Given extends ConditionPolicy<Hypothesis> {
    private final ToDoubleFunction<Hypothesis> chiSquared;

    Given(ToDoubleFunction<Hypothesis> chiSquared) {
      this.chiSquared = chiSquared;
    }

    @Override
    protected Hypothesis hypothesis(Hypothesis model) {
      return model;
    }

    @Override
    protected Hypothesis refit(Hypothesis from, Hypothesis other, Hypothesis rival) {
      return other;
    }

    @Override
    protected Comparison compare(Hypothesis simpler, Hypothesis richer) {
      double gain = chiSquared.applyAsDouble(simpler) - chiSquared.applyAsDouble(richer);
      return new Comparison(gain, 0.02, 0.01, new Residuals(0.01, 0, 1));
    }
  }

  @ParameterizedTest
  @CsvSource({"14, 1, false", "16, 1, true", "16, 2, false"})
  void aFreedomStaysOnlyIfItGainsMoreThanChance(double gain, int unknowns, boolean stays) {
    Given policy = new Given(each -> each.equals(USUAL) ? 0 : gain);

    assertThat(policy.chooseOffsets(USUAL, unknowns).offsets()).isEqualTo(stays);
    assertThat(policy.evidence.containsKey(Condition.OFFSETS)).isEqualTo(stays);
    assertThat(policy.chooseStart(USUAL, unknowns).atRest()).isEqualTo(!stays);
  }

  @ParameterizedTest
  @CsvSource({"14, 0.1", "16, 0.104"})
  void aDelayIsRoundedToWholeStepsUnlessThatIsWorse(double loss, double delay) {
    assertThat(new Given(each -> each.equals(USUAL) ? 0 : loss).roundDelay(USUAL, 0.05).delay())
        .isEqualTo(delay);
  }

  @ParameterizedTest
  @CsvSource({"10, 30, CONTINUOUS", "20, 30, HELD", "20, 35, HELD", "20, 45, MIDPOINT"})
  void theMidpointRuleNeedsMoreEvidenceThanAHeldInput(
      double held, double midpoint, Sampling chosen) {
    Map<Sampling, Double> gains = Map.of(Sampling.HELD, held, Sampling.MIDPOINT, midpoint);
    Given policy = new Given(each -> -gains.getOrDefault(each.sampling(), 0.0));

    assertThat(policy.chooseSampling(USUAL, List.of(Sampling.values()), any -> true).sampling())
        .isEqualTo(chosen);
  }
}
