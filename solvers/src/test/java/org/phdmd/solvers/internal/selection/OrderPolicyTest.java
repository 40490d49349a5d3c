package org.phdmd.solvers.internal.selection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.phdmd.solvers.internal.statistics.Comparison;
import org.phdmd.solvers.internal.statistics.Residuals;

class OrderPolicyTest {
  private final OrderPolicy policy = new OrderPolicy(2, 1000);

  private static Comparison larger(double gain, double share, double inflation) {
    return new Comparison(gain, 0.05 / share, 0.05, new Residuals(0.05, 0, inflation));
  }

  /** Two unknowns gain a χ² of 18.4 by chance at the level 1e-4. */
  @Test
  void aStateMustGainMoreThanChanceAndOnePercentUnlessResidualsAreWhite() {
    assertThat(OrderPolicy.isWorth(larger(18, 0.5, 1), 1, 2)).isFalse();
    assertThat(OrderPolicy.isWorth(larger(19, 0.999, 1), 1, 2)).isTrue();
    assertThat(OrderPolicy.isWorth(larger(19, 0.999, 1), 2, 4)).isFalse();
    assertThat(OrderPolicy.isWorth(larger(500, 0.995, 4), 1, 2)).isFalse();
    assertThat(OrderPolicy.isWorth(larger(500, 0.985, 4), 1, 2)).isTrue();
  }

  @Test
  void belowSixDigitsAStateMustHalveTheErrorAndAtRoundOffNoneIsAdded() {
    assertThat(policy.score(5, 0.9e-3)).isLessThan(policy.score(4, 1e-3));
    assertThat(policy.score(5, 0.6e-8)).isGreaterThan(policy.score(4, 1e-8));
    assertThat(policy.score(5, 0.4e-8)).isLessThan(policy.score(4, 1e-8));
    assertThat(policy.score(5, 1e-16)).isGreaterThan(policy.score(4, 1e-13));
  }

  @Test
  void theSmallestOrderThatPredictsAboutAsWellIsTaken() {
    assertThat(policy.byPrediction(new TreeMap<>(Map.of(1, 0.2, 2, 0.1005, 3, 0.1, 4, 0.11))))
        .isEqualTo(2);
    assertThat(policy.byPrediction(new TreeMap<>(Map.of(1, 0.2, 2, 0.102, 3, 0.1, 4, 0.11))))
        .isEqualTo(3);
  }
}
