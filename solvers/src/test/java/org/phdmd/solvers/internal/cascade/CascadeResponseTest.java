package org.phdmd.solvers.internal.cascade;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.numeric.Vectors;

class CascadeResponseTest {
  static Stream<CascadePorts> ports() {
    Signals signals = new Signals(2, 1, 2, 1, true);
    return Stream.of(
        new FreePorts(signals),
        new ScatteringPorts(Signals.ofPorts(2, true)),
        new ScatteringPorts(Signals.ofPorts(2, false)),
        PassivePorts.of(signals),
        PassivePorts.of(signals.withFeedthrough(false)));
  }

  /** Against the dense transfer function, and its central differences. */
  @ParameterizedTest
  @MethodSource("ports")
  void eachEntryHasItsValueAndItsDerivatives(CascadePorts ports) {
    Random random = new Random(1);
    double[] direction = Vectors.of(ports.width(), i -> i == 0 ? 1 : 0);
    Cascade shape =
        Cascade.empty(ports)
            .grown(new Complex(-1, 2), direction, 1)
            .grown(new Complex(-3), direction, 1);
    int unknowns = shape.unknowns();
    Cascade cascade = shape.moved(Vectors.of(unknowns, i -> random.nextGaussian()));
    Complex point = new Complex(0.1, 1.3);
    CascadeResponse response = new CascadeResponse(cascade);
    response.moveTo(point.getReal(), point.getImaginary(), true);
    BiFunction<Integer, Double, Complex[][]> dense =
        (k, step) ->
            Analysis.of(cascade.moved(Vectors.of(unknowns, i -> i == k ? step : 0)).whole())
                .transfer(point);
    List<Complex[][]> above =
        IntStream.range(0, unknowns).mapToObj(k -> dense.apply(k, 1e-6)).toList();
    List<Complex[][]> below =
        IntStream.range(0, unknowns).mapToObj(k -> dense.apply(k, -1e-6)).toList();
    for (int entry = 0; entry < ports.inputs() * ports.outputs(); entry++) {
      int i = entry % ports.outputs();
      int j = entry / ports.outputs();
      assertThat(
              response
                  .value(i, j)
                  .add(response.feedthrough(i, j))
                  .subtract(dense.apply(0, 0.0)[i][j])
                  .norm())
          .isLessThan(1e-12);
      double[] derivatives = new double[2 * unknowns];
      response.derivatives(i, j, Complex.ONE, Complex.ONE, derivatives, 0);
      for (int k = 0; k < unknowns; k++) {
        assertThat(
                above
                    .get(k)[i][j]
                    .subtract(below.get(k)[i][j])
                    .divide(2e-6)
                    .subtract(new Complex(derivatives[k], derivatives[unknowns + k]))
                    .norm())
            .isLessThan(1e-7);
      }
    }
  }
}
