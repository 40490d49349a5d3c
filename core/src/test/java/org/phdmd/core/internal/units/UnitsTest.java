package org.phdmd.core.internal.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitsTest {
  @ParameterizedTest
  @CsvSource({
    "mA, A, 1e-3",
    "µV, mV, 1e-3",
    "uV, V, 1e-6",
    "MW, mW, 1e9",
    "Volt, V, 1",
    "millivolts, V, 1e-3",
    "kOhm, Ω, 1e3",
    "kN, Newtons, 1e3",
    "mm/s, m/s, 1e-3",
    "km/h, m s^-1, 0.277777777777778",
    "m/s², mm/s^2, 1e3",
    "mNm, N·m, 1e-3",
    "rpm, rad/s, 0.10471975511966",
    "deg, mrad, 17.4532925199433",
    "in, mm, 25.4",
    "psi, kPa, 6.89475729316836",
    "mAh, C, 3.6",
    "l/min, m3/s, 1.66666666666667e-5",
    "kg*m/s, Ns, 1"
  })
  void factors(String from, String to, double factor) {
    assertThat(Units.factor(from, to).orElseThrow()).isCloseTo(factor, withinPercentage(1e-11));
  }

  @ParameterizedTest
  @CsvSource({
    "A, V",
    "°C, K",
    "degC, °F",
    "Hz, rad/s",
    "g, m/s2",
    "counts, V",
    "ms, m/s",
    "dB, V",
    "'', V"
  })
  void otherQuantitiesAndShiftedScalesAreNotConverted(String from, String to) {
    assertThat(Units.factor(from, to)).isEmpty();
  }
}
