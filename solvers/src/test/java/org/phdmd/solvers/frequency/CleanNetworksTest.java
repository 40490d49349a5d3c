package org.phdmd.solvers.frequency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Model;
import org.phdmd.solvers.data.Experiment;

/**
 * Circuits without noise. A series inductor, a series capacitor or a lossless resonance puts a pole
 * of the impedance at infinity, at zero or on the axis.
 */
class CleanNetworksTest {
  private static Model assertComesBack(Ladder ladder, FrequencyData data) {
    Model model = new FrequencyFit().estimate(Experiment.of(data)).model();
    assertThat(data.rmsError(model)).as("%s, %s", ladder, data).isLessThan(1e-6);
    assertThat(model.system().order()).as("%s, %s", ladder, data).isEqualTo(ladder.order());
    return model;
  }

  private static double[] withZero(boolean zero, double[] frequencies) {
    return DoubleStream.concat(
            zero ? DoubleStream.of(0) : DoubleStream.of(), Arrays.stream(frequencies))
        .toArray();
  }

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("networks", 8));
  }

  /**
   * Odd seeds have a row at 0 Hz. In every second pair, Y and Z are tables, without a reference.
   */
  @ParameterizedTest
  @MethodSource("seeds")
  void randomLaddersComeBackAtTheirOrder(long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    double rate = Math.pow(10, 10 * random.nextDouble());
    Ladder ladder = Ladder.random(random, rate, 0.7);
    double[] frequencies =
        withZero(
            seed % 2 == 1,
            random.nextBoolean()
                ? Vectors.of(40, k -> rate * (k + 1) / 8)
                : Vectors.logarithmic(rate / 20, rate * 20, 40));
    for (Parameter kind : Parameter.values()) {
      ladder
          .response(kind, 12, frequencies)
          .map(data -> seed % 4 >= 2 && kind != Parameter.SCATTERING ? data.as(kind) : data)
          .ifPresent(data -> assertComesBack(ladder, data));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1, true, 20, 2e-9, 3e-12",
    "1, true, 73, 1e-9, 10e-12",
    "2, false, 0.1, 0.5e-9, 1e-9",
    "2, true, 0.1, 0.5e-9, 1e-9"
  })
  void aSeriesResonatorKeepsBothItsPoles(int ports, boolean shunt, double r, double l, double c) {
    Ladder ladder = new Ladder(List.of(new Ladder.Arm(shunt, false, r, l, c)), ports);
    double[] frequencies =
        ports == 1
            ? Vectors.of(46, k -> 2e8 * Math.PI * (k + 5))
            : withZero(true, Vectors.logarithmic(6e4, 6e10, 120));
    Model model =
        assertComesBack(
            ladder, ladder.response(Parameter.SCATTERING, 9, frequencies).orElseThrow());
    assertThat(Analysis.of(model.system()).poles()).hasSize(2);
    if (shunt) {
      assertThat(Analysis.of(model.system()).transfer(new Complex(0, 1e7))[0][0].getImaginary())
          .isCloseTo(1e7 * l - 1 / (1e7 * c), withinPercentage(1e-2));
    }
  }
}
