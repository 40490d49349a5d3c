package org.phdmd.core.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.phdmd.core.Fixtures.gaussian;
import static org.phdmd.core.Fixtures.row;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.Fixtures;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.matrix.Matrix;

class PortHamiltonianSystemTest {
  private static final Matrix J = Matrix.ofRows(row(0, 1), row(-1, 0));
  private static final Matrix G = Matrix.ofColumn(0, 1);

  @ParameterizedTest
  @ValueSource(doubles = {1e-20, 1, 1e20})
  void structureIsCheckedRelativeToScale(double scale) {
    Hamiltonian h = Hamiltonian.of(Matrix.identity(2).times(scale));
    Matrix g = G.times(Math.sqrt(scale));
    assertThat(
            PortHamiltonianSystem.of(h, J.times(scale), Matrix.diagonal(0, scale), g).a().get(1, 1))
        .isEqualTo(-scale);
    assertThatThrownBy(
            () ->
                PortHamiltonianSystem.of(
                    h, J.times(scale), Matrix.diagonal(-1e-8 * scale, scale), g))
        .hasMessageContaining("semidefinite");
    assertThatThrownBy(
            () ->
                PortHamiltonianSystem.of(h, Matrix.identity(2).times(scale), Matrix.zeros(2, 2), g))
        .hasMessageContaining("skew");
  }

  @Test
  void energyMustBeSymmetricAndDefiniteInAnyUnits() {
    assertThat(Hamiltonian.of(Matrix.diagonal(1e-14, 1e14)).size()).isEqualTo(2);
    assertThatThrownBy(() -> Hamiltonian.of(Matrix.ofRows(row(1, 2), row(2, 1))))
        .hasMessageContaining("not positive definite");
    assertThatThrownBy(
            () -> Hamiltonian.of(Matrix.ofRows(row(2, -1, -1), row(-1, 2, -1), row(-1, -1, 2))))
        .hasMessageContaining("not positive definite");
    assertThatThrownBy(() -> Hamiltonian.of(Matrix.ofRows(row(2, 1), row(0, 2))))
        .hasMessageContaining("not symmetric");
    assertThatThrownBy(() -> Hamiltonian.scalar(5000, -1))
        .hasMessageContaining("not positive definite");
  }

  @Test
  void descriptorFormKeepsTheTransferFunction() {
    Random random = new Random(3);
    PortHamiltonianSystem parts = Fixtures.portHamiltonian(random, 4, 2);
    Matrix e = gaussian(random, 4, 4).times(0.2).plus(Matrix.identity(4));
    Matrix q = e.transpose().solve(parts.e());
    LtiSystem direct =
        LtiSystem.of(
            e,
            parts.j().minus(parts.r()).times(q),
            parts.g().minus(parts.p()),
            parts.g().plus(parts.p()).transposeTimes(q),
            parts.s().minus(parts.n()));
    LtiSystem converted =
        PortHamiltonianSystem.fromDescriptor(
            e, q, parts.j(), parts.r(), parts.g(), parts.p(), parts.s(), parts.n());
    assertThat(Analysis.of(converted).hinfError(Analysis.of(direct)).orElseThrow().value())
        .isLessThan(1e-13);
  }
}
