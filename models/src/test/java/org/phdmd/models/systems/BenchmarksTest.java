package org.phdmd.models.systems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.phdmd.core.analysis.Analysis;

/** The expected values come from NumPy and SciPy, and the norms from SLICOT. */
class BenchmarksTest {
  private static void assertEntry(Analysis analysis, int port, double real, double imaginary) {
    Complex expected = new Complex(real, imaginary);
    assertThat(analysis.transfer(Complex.I)[port][port].subtract(expected).norm())
        .isLessThan(1e-9 * expected.norm());
  }

  private static void assertPeak(Analysis analysis, double gain, double frequency) {
    assertThat(analysis.hinf().value()).isCloseTo(gain, withinPercentage(1e-6));
    assertThat(analysis.hinf().frequency().orElseThrow())
        .isCloseTo(frequency, withinPercentage(1e-3));
  }

  @Test
  void shortChain() {
    Analysis analysis = Analysis.of(new MassSpringDamper().build());
    assertEntry(analysis, 0, 0.108350082222, -0.011693769413);
    assertThat(analysis.h2().value()).isCloseTo(0.24676016815, within(1e-11));
    assertPeak(analysis, 0.54734798152, 0.4385329);
  }

  @Test
  void longChain() {
    Analysis analysis = Analysis.of(new MassSpringDamper(50, 2).build());
    assertEntry(analysis, 0, 0.210750368452, -0.090110817536);
    assertEntry(analysis, 1, 0.049328101972, 0.005631926096);
    assertThat(analysis.h2().value()).isCloseTo(0.36462151105, within(1e-11));
    assertPeak(analysis, 0.46825186132, 1.8446634);
  }

  @Test
  void coarsePoroelastic() {
    Analysis analysis = Analysis.of(new Poroelastic(7).build());
    assertEntry(analysis, 0, 1.672753647e-6, 4.727554182e-3);
    assertEntry(analysis, 1, 3.894202883e-5, -2.211424305e-5);
    assertThat(analysis.h2().value()).isCloseTo(121.214259, within(1e-6));
    assertPeak(analysis, 23.0874688, 527.9088);
  }

  @Test
  void finePoroelastic() {
    Analysis analysis = Analysis.of(new Poroelastic().build());
    assertEntry(analysis, 0, 5.729338935e-6, 4.878176181e-3);
    assertEntry(analysis, 1, 4.019903079e-5, -2.338171091e-5);
    assertThat(analysis.h2().value()).isCloseTo(70.726140, within(1e-6));
  }

  @Test
  void ladderHasTheImpedanceOfItsCircuit() {
    Complex s = new Complex(0, 0.7);
    Complex impedance = new Complex(0.4);
    for (double resistance : new double[] {0.3, 0.1}) {
      impedance =
          s.multiply(2).add(s.multiply(5).add(resistance).add(impedance).reciprocal()).reciprocal();
    }
    Complex computed =
        Analysis.of(new RclLadder(2, 2, List.of(0.1, 0.3), List.of(2.0), List.of(5.0), 0.4).build())
            .transfer(s)[0][0];
    assertThat(computed.subtract(impedance).norm()).isLessThan(1e-14);
  }
}
