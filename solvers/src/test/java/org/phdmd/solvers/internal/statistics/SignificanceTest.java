package org.phdmd.solvers.internal.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignificanceTest {
  /** With two degrees of freedom, the tail of χ² is exp(−x/2). */
  @Test
  void thresholdsAreTheQuantilesOfChiSquared() {
    assertThat(Significance.ORDINARY.threshold(2)).isCloseTo(-2 * Math.log(1e-4), within(1e-6));
    assertThat(Significance.STRICT.threshold(2)).isCloseTo(-2 * Math.log(1e-8), within(1e-6));
    assertThat(Significance.ORDINARY.standardErrors()).isCloseTo(3.8906, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({
    "16, 0.99, 0.01, 1, true",
    "14, 0.5, 0.01, 1, false",
    "1000, 0.9, 0.01, 5, false",
    "1000, 0.7, 0.01, 5, true",
    "1000, 0.7, 0.2, 5, false",
    "1000, 0.4, 0.2, 5, true"
  })
  void theLessWhiteTheResidualsTheMoreMustTheErrorFall(
      double gain, double share, double after, double inflation, boolean clear) {
    Comparison found =
        new Comparison(gain, after / share, after, new Residuals(after, after, inflation));

    assertThat(found.isClear(Significance.ORDINARY, 1)).isEqualTo(clear);
  }
}
