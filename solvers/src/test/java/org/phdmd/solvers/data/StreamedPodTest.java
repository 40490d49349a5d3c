package org.phdmd.solvers.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.phdmd.solvers.data.LowRankCompressionTest.cosines;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.linalg.RandomRange;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

class StreamedPodTest {
  private static final int STATES = 2100;
  private static final int SAMPLES = 2100;
  private static final int RANK = 12;

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-9})
  void modesFarBelowTheFirstAreAsAccurateAsTheDataAllow(double noise) {
    // These are the modes, with singular values from 1 down to 1e-11.
    Matrix modes = cosines(STATES, RANK);
    Matrix states =
        modes
            .scaleColumns(Vectors.of(RANK, j -> Math.pow(10, -j)))
            .timesTranspose(cosines(SAMPLES, RANK))
            .plus(noise, RandomRange.probes(STATES, SAMPLES));
    Matrix none = Matrix.zeros(0, SAMPLES);
    List<Samples> runs = List.of(Trajectory.of(1, states, none, none));
    assertThat(PodModes.streams(runs)).isTrue();
    PodModes found = new PodModes(runs, RANK);
    Matrix basis = found.first(RANK);
    // Noise of deviation s turns a mode by s·√n over its singular value.
    double floor = 1e-14 + 1.2 * noise * Math.sqrt(STATES / 12.0);
    for (int j = 0; j < RANK && floor < 0.2 * Math.pow(10, -j); j++) {
      Matrix mode = modes.columnRange(j, j + 1);
      assertThat(mode.minus(basis.times(basis.transposeTimes(mode))).norm())
          .isLessThan(floor * Math.pow(10, j));
      assertThat(found.singularValues()[j]).isCloseTo(Math.pow(10, -j), within(floor));
    }
    assertThat(AutoOrder.of(found).order()).isBetween(noise == 0 ? 10 : 8, noise == 0 ? 11 : 8);
  }
}
