package org.phdmd.solvers.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.FieldMatrix;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.solvers.Lags;
import org.phdmd.solvers.Rig;
import org.phdmd.solvers.internal.cascade.Feedthrough;

class CouplingTest {
  private static FieldMatrix<Complex> at(LtiSystem system) {
    return MatrixUtils.createFieldMatrix(Analysis.of(system).transfer(new Complex(0.3, 0.7)));
  }

  @Test
  void allPortsGiveTheFeedbackFormulaAndTheSumOfTheEnergies() {
    LtiSystem one = Rig.of(1, 3, 2).truth();
    LtiSystem two = Rig.of(2, 4, 2).truth();
    LtiSystem loop = Coupling.of(Model.of(one), Model.of(two)).model().system();
    assertThat(loop).isInstanceOf(PortHamiltonianSystem.class);
    assertThat(loop.e()).isEqualTo(Matrix.blockDiagonal(one.e(), two.e()));
    assertThat(
            Stream.of(
                    at(loop)
                        .add(at(one).multiply(at(two)).multiply(at(loop)))
                        .subtract(at(one))
                        .getData())
                .flatMap(Stream::of))
        .allMatch(entry -> entry.norm() < 1e-12 * at(one).multiply(at(two)).getTrace().norm());
  }

  /** Port 2 of the first is joined to port 2 of the second, whose port 1 becomes the third. */
  @Test
  void chosenPortsLeaveTheOthersOpen() {
    LtiSystem one = Rig.of(3, 3, 2).truth();
    LtiSystem two = Rig.of(4, 2, 2).truth();
    Complex[][] a = at(one).getData();
    Complex[][] b = at(two).getData();
    Complex[][] joined =
        at(Coupling.of(Model.of(one), List.of(1), Model.of(two), List.of(1)).model().system())
            .getData();
    Complex loop = a[1][1].multiply(b[1][1]).add(1);
    assertThat(
            joined[0][0]
                .subtract(
                    a[0][0].subtract(a[0][1].multiply(b[1][1]).multiply(a[1][0]).divide(loop)))
                .norm())
        .isLessThan(1e-13);
    assertThat(joined[2][0].subtract(b[0][1].multiply(a[1][0]).divide(loop)).norm())
        .isLessThan(1e-13);
  }

  @Test
  void aDiscreteModelIsJoinedByItsBilinearImage() {
    LtiSystem discrete =
        LtiSystem.discrete(
            Matrix.ofColumn(2),
            Matrix.ofColumn(1),
            Matrix.ofColumn(3),
            Matrix.ofColumn(5),
            Matrix.ofColumn(7),
            0.1);
    Complex g = Analysis.of(discrete).response(4).values(0, 0).get(0);
    Complex joined =
        Analysis.of(Coupling.of(Model.of(discrete), Model.of(Lags.system(1))).model().system())
            .response(4)
            .values(0, 0)
            .get(0);
    assertThat(joined.subtract(g.divide(g.divide(new Complex(1, 4)).add(1))).norm())
        .isLessThan(1e-12);
  }

  @Test
  void aDelayAndALoopWithoutASolutionAreRefused() {
    Model lag = Model.of(Lags.system(1));
    assertThatThrownBy(() -> Coupling.of(lag, lag.withDelay(1)))
        .hasMessageContaining("second model has a delay");
    DoubleFunction<Model> gain =
        d -> Model.of(Feedthrough.replaced(lag.system(), Matrix.ofColumn(d)));
    assertThatThrownBy(() -> Coupling.of(gain.apply(2), gain.apply(-0.5)))
        .hasMessageContaining("without a solution");
  }
}
