package org.phdmd.core.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.matrix.Matrix;

class SpoolTest {
  /** Runs end inside tiles, and the last tile is short. */
  @ParameterizedTest
  @CsvSource({"3, 2500, true", "3, 2500, false", "9000, 37, true", "9000, 37, false"})
  void anyStretchIsReadAsItWasWritten(int rows, int samples, boolean bySamples) {
    Matrix all = Matrix.of(rows, samples, (i, k) -> i + 1e4 * k);
    double[] source = (bySamples ? all : all.transpose()).toArray();
    Spool spool = new Spool(rows, samples, bySamples);
    for (int from = source.length / 777 * 777; from >= 0; from -= 777) {
      spool.write(
          from, Arrays.copyOfRange(source, from, from + 777), Math.min(777, source.length - from));
    }
    assertThat(spool.finish().read(0, samples)).isEqualTo(all);
    assertThat(spool.read(17, samples - 1)).isEqualTo(all.columnRange(17, samples - 1));
    assertThat(spool.select(2).read(new int[] {1, 30}).toArray()).containsExactly(2 + 1e4, 2 + 3e5);
    assertThat(spool.isFinite()).isTrue();
  }

  @Test
  void whatIsNotWrittenIsZeroAndNanIsNoticed() {
    Spool spool = new Spool(2, 3, false);
    spool.write(1, new double[] {Double.NaN}, 1);
    assertThat(spool.finish().read(0, 3).toArray()).containsExactly(0, 0, Double.NaN, 0, 0, 0);
    assertThat(spool.isFinite()).isFalse();
  }
}
