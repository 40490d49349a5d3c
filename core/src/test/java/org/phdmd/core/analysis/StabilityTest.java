package org.phdmd.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.phdmd.core.Fixtures.row;
import static org.phdmd.core.Fixtures.scalar;
import static org.phdmd.core.analysis.NormsTest.mixed;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;

class StabilityTest {
  private static final Matrix CHAIN = Matrix.ofRows(row(0, 1), row(0, 0));
  private static final Matrix TURN = Matrix.ofRows(row(0, 2), row(-2, 0));

  /** The ports act on a further, decaying state alone. */
  private static LtiSystem hidden(Matrix a) {
    Matrix b = Matrix.above(Matrix.zeros(a.rows(), 1), scalar(1));
    return LtiSystem.of(Matrix.blockDiagonal(a, scalar(-1)), b, b.transpose(), scalar(0));
  }

  static Stream<LtiSystem> growing() {
    return Stream.of(
        LtiSystem.of(CHAIN, Matrix.ofColumn(0, 1), Matrix.ofRows(row(1, 0)), scalar(0)),
        LtiSystem.of(CHAIN, Matrix.ofColumn(0, 0), Matrix.ofRows(row(1, 0)), scalar(1)),
        LtiSystem.of(CHAIN, Matrix.ofColumn(1, 0), Matrix.ofRows(row(1, 0)), scalar(0)),
        LtiSystem.of(CHAIN, Matrix.ofColumn(0, 1), Matrix.ofRows(row(0, 1)), scalar(0)),
        hidden(CHAIN),
        hidden(CHAIN.times(1e-9)),
        hidden(Matrix.blocks(TURN, Matrix.identity(2), Matrix.zeros(2, 2), TURN)),
        hidden(
            Matrix.ofRows(row(0, 1, 0, 0), row(0, 0, 2, 1), row(0, -2, 0, 0), row(0, 0, 0, 0))
                .plus(Matrix.of(4, 4, (i, j) -> i == 0 && j == 2 ? 1 : 0))),
        mixed(hidden(CHAIN), 1),
        mixed(hidden(CHAIN), 2),
        mixed(hidden(CHAIN), 3),
        LtiSystem.discrete(
            Matrix.identity(2),
            CHAIN.plus(Matrix.identity(2)),
            Matrix.ofColumn(0, 0),
            Matrix.ofRows(row(1, 0)),
            scalar(1),
            0.1));
  }

  @ParameterizedTest
  @MethodSource("growing")
  void chainsOnTheBoundaryAreNeitherStableNorPassive(LtiSystem system) {
    Analysis analysis = Analysis.of(system);
    assertThat(analysis.isStable()).isFalse();
    assertThat(analysis.passivity().verdict()).contains(false);
    assertThat(analysis.stabilityWarning().isPresent()).isEqualTo(analysis.unstablePoles() == 0);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void repeatedPolesWithAllTheirEigenvectorsAreStable(long seed) {
    LtiSystem system =
        hidden(Matrix.blockDiagonal(Matrix.blockDiagonal(TURN, Matrix.zeros(2, 2)), TURN));
    assertThat(Analysis.of(system).isPassive()).isTrue();
    assertThat(Analysis.of(mixed(system, seed)).isStable()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.10000000000000002, 0.09999999999999999, 0.1f})
  void roundingOfTheStepChangesNoError(double step) {
    Analysis truth = Analysis.of(discrete(1, 0.1));
    Analysis other = Analysis.of(discrete(1.25, step));
    assertThat(other.h2Error(truth).orElseThrow().value()).isCloseTo(0.25, within(1e-12));
    assertThat(other.feedthroughError(truth)).isZero();
    assertThat(other.comparisonWarning(truth)).isEmpty();
    assertThat(Analysis.of(discrete(1, 0.101)).comparisonWarning(truth)).isPresent();
  }

  private static LtiSystem discrete(double gain, double step) {
    return LtiSystem.discrete(scalar(1), scalar(0.5), scalar(1), scalar(gain), scalar(0), step);
  }
}
