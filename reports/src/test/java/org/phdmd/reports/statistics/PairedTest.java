package org.phdmd.reports.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.numeric.Vectors;

/** The expected values are those of scipy.stats.wilcoxon and ttest_1samp in SciPy 1.17.1. */
class PairedTest {
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final double[] PLAIN = {.3, -.1, .7, .2, .9, -.4, .55, .65};

  private static void assertP(double expected, double... differences) {
    assertThat(SignedRanks.of(differences).pValue()).isCloseTo(expected, within(1e-12));
  }

  @Test
  void smallSamplesAreExactWithTiesZerosAndFailures() {
    assertP(0.078125, PLAIN);
    assertP(0.140625, .5, .5, -.5, 0, 1, 2, 2, 3, -1);
    assertP(0.203125, INF, INF, -INF, .2, .1, .4, -.3, 0, .6, .7);
    assertP(1, 0, 0, 0);
  }

  @ParameterizedTest
  @CsvSource({
    "13, 0.127197265625, 0.14013671875",
    "14, 0.067626953125, 0.06777045121233027",
    "50, 0.008085622213709343, 0.01489883124549015",
    "51, 0.005370633528928203, 0.009080091763187468"
  })
  void theNormalDistributionTakesOverWhereItDoesInScipy(int n, double distinct, double tied) {
    assertP(distinct, Vectors.of(n, k -> Math.sin(k + 1) + 0.3));
    assertP(tied, Vectors.of(n, k -> Math.rint(4 * Math.sin(k + 1) + 1)));
  }

  @Test
  void failuresRankLastInALargeSample() {
    assertP(0.5303313462386496, Vectors.of(30, k -> (k + 1) % 7 == 0 ? INF : Math.sin(k + 1)));
  }

  @Test
  void theIntervalIsStudentsOnTheLogarithms() {
    Paired paired = Paired.of(PLAIN);
    assertThat(
            new double[] {
              paired.ratio(), paired.ratio() / paired.spread(), paired.ratio() * paired.spread()
            })
        .containsExactly(new double[] {1.4190675485932571, 0.98367249, 2.04717802}, within(1e-8));
  }

  @Test
  void aFailureMakesTheRatioInfiniteOrUndefined() {
    assertThat(Paired.of(new double[] {-1, INF, Double.NaN}).ratioWithFailures()).isInfinite();
    assertThat(Paired.of(new double[] {1, -INF}).ratioWithFailures()).isZero();
    assertThat(Paired.of(new double[] {1, INF, -INF}).ratioWithFailures()).isNaN();
    assertThat(Paired.of(new double[] {1, Double.NaN}).ratioWithFailures())
        .isCloseTo(Math.E, within(1e-14));
  }

  @Test
  void holmsCorrectionKeepsTheOrder() {
    assertThat(Holm.adjusted(new double[] {0.01, 0.04, 0.03, 0.005, 0.6}))
        .containsExactly(new double[] {0.04, 0.09, 0.09, 0.025, 0.6}, within(1e-15));
  }

  @Test
  void sixDrawsAreTheFewestForFivePercent() {
    assertThat(SignedRanks.fewestFor(0.05)).isEqualTo(6);
    assertP(0.03125, 1, 2, 3, 4, 5, 6);
    assertP(0.0625, 1, 2, 3, 4, 5);
  }
}
