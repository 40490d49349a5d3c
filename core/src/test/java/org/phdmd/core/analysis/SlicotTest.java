package org.phdmd.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.matrix.Exponential;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;

/**
 * The expected norms are SLICOT's (AB13BD and AB13DD), through Octave's control package, for the
 * same formulas.
 */
class SlicotTest {
  @ParameterizedTest
  @CsvSource({
    "1, 3.44833137638, 16.7884758085",
    "2, 6.31666770024, 19.8191656664",
    "3, 3.98278819933, 10.5772206169",
    "4, 9.09892997686, 23.0585444802",
    "5, 6.69916855228, 17.1082213802",
    "6, 8.79230450899, 25.1869713732",
    "7, 6.67904409468, 18.6491824264",
    "8, 15.5615602568, 29.9342971199",
  })
  void normsAgree(int k, double h2, double hinf) {
    int n = 2 + 2 * k;
    int m = 1 + k % 3;
    int p = 1 + (k + 1) % 2;
    Matrix identity = Matrix.identity(n);
    Matrix loss = scattered(n, n, k + 2);
    Matrix change = identity.plus(0.3 / Math.sqrt(n), scattered(n, n, k + 3));
    Matrix a =
        change.solve(
            scattered(n, n, k + 1)
                .skew()
                .times(2)
                .plus(-0.02, loss.timesTranspose(loss))
                .plus(-0.01, identity)
                .times(change));
    Matrix b = scattered(n, m, k + 4);
    Matrix c = scattered(p, n, k + 5);
    Matrix d = scattered(p, m, k + 6);
    Analysis analysis =
        Analysis.of(
            k > 5
                ? LtiSystem.discrete(identity, Exponential.of(a.times(0.3)), b, c, d, 0.3)
                : LtiSystem.of(a, b, c, d));

    assertThat(analysis.h2().value()).isCloseTo(h2, withinPercentage(1e-7));
    assertThat(analysis.hinf().value()).isCloseTo(hinf, withinPercentage(1e-6));
  }

  private static Matrix scattered(int rows, int columns, int offset) {
    return Matrix.of(
        rows,
        columns,
        (i, j) -> Math.sin(offset + 7 * (i + 1) * (i + 1) * (j + 1) + 3 * (j + 1) * (j + 1)));
  }
}
