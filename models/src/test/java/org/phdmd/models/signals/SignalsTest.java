package org.phdmd.models.signals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;

class SignalsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "-t^2; 3; -9",
        "exp(-t^2); 1; 0.36787944117144233",
        "2^-t; 1; 0.5",
        "2^t^2; 3; 512",
        "t**2 / 1e-1; 2; 40",
        "sawtooth(t, 2); 0; -1",
        "sawtooth(t, 2); 1.5; 0.5",
        "sawtooth(t, 0.1); 0.3; -1",
        "chirp(t, 0, 1, 2); 1; 1",
        "multisine(t, 2, 2, 1, 7)^2 + multisine(t + 0.125, 2, 2, 1, 7)^2; 0.3; 2",
        "binary(t, 0.1, 5) * binary(t + 0.099, 0.1, 5); 0.3; 1",
        "square(t, 2); 0.5; 1",
        "square(t, 2); 1; -1",
        "step(t - 1); 1; 1",
        "step(t - 1); 0; 0",
        "step(t - 0.9); 0.8999999999999999; 1",
        "step(t - 0.9); 0.899999999999; 0",
        "step(1e-30 * (t - 1)); 0.5; 0",
        "sign(sin(pi * t)); 1; 0",
        "floor(t / 0.1); 0.3; 3",
        "sign(square(t, 2)); 1; -1",
        "sin (t)^2; 0.7; 0.4150164285498795",
        "log10(t) + log2(8); 1e3; 6",
        "max(t, 2) * cos(pi); 1; -2"
      })
  void formulas(String formula, double time, double expected) {
    assertThat(Signal.of(formula).at(time)[0]).isCloseTo(expected, within(1e-14));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "sin(t; brackets",
        "sinn(t); did you mean 'sin'",
        "x + 1; 'x' is unknown",
        "t +; missing",
        "2 t; left over",
        "0,5; comma",
        "sawtooth(t); missing",
        "1/t; no finite value at t = 0",
        "sqrt(t - 1); no finite value",
        "sawtooth(t, 0); no finite value",
        "binary(t, 0, 1); no finite value",
        "multisine(t, 1, 2, 0.5, 1); no finite value",
        "sin(); missing",
        "sin^2(t); sin needs its argument in brackets",
        "sin t; brackets",
        "exp-t; brackets",
        "cos**2(t); brackets",
        "sint; 'sint' is unknown",
        "sqrt2 * t; 'sqrt2' is unknown",
        "t(2); no function",
        "max(sin(t, 2)); one is missing",
        "sin(t, 2); left over"
      })
  void badFormulas(String formula, String cause) {
    assertThatThrownBy(() -> Signal.of(formula).at(0))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void noiseIsSeededGaussianAndSparesTheInputs() {
    Matrix zeros = Matrix.zeros(1, 40_001);
    Trajectory clean = Trajectory.of(1, zeros, zeros, zeros);
    Trajectory noisy = Noise.add(clean, 2, 7);
    assertThat(noisy.states())
        .isEqualTo(Noise.add(clean, 2, 7).states())
        .isNotEqualTo(Noise.add(clean, 2, 8).states())
        .isNotEqualTo(noisy.outputs());
    assertThat(noisy.inputs()).isEqualTo(zeros);
    assertThat(noisy.outputs().norm() / 200).isCloseTo(2, within(0.03));
    assertThat(
            Arrays.stream(noisy.states().toArray()).filter(value -> value > 2).count() / 40_001.0)
        .isCloseTo(0.1587, within(0.006));
  }

  @Test
  void mutatedFormulasAreEvaluatedOrRefused() {
    Random random = new Random(5);
    String tokens = "()^*-+/,. te1sin[]%";
    int refused = 0;
    for (int trial = 0; trial < 3000; trial++) {
      char[] text = "exp(-t/2) * sin(t^2) + max(step(t - 1e-1), square(t, 2))".toCharArray();
      for (int change = 0; change <= trial % 3; change++) {
        text[random.nextInt(text.length)] = tokens.charAt(random.nextInt(tokens.length()));
      }
      try {
        Signal signal = Signal.of(new String(text));
        assertThat(signal.at(0.7)[0]).isFinite();
        assertThat(signal.breakpoints(0.05, 1.5)).isSorted();
      } catch (InvalidInputException expected) {
        refused++;
      }
    }
    assertThat(refused).isBetween(1000, 2999);
  }
}
