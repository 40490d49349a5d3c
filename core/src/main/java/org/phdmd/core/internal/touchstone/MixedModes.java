package org.phdmd.core.internal.touchstone;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.phdmd.core.checks.Require;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;

/**
 * The order of a mixed-mode file. For the ports i and j of a pair, D<i>i,j</i> has the voltage vᵢ −
 * vⱼ and the current (iᵢ − iⱼ)/2, and C<i>i,j</i> has (vᵢ + vⱼ)/2 and iᵢ + iⱼ. S<i>i</i> is a
 * single-ended port.
 */
final class MixedModes {
  private static final Pattern MODE = Pattern.compile("S(\\d{1,6})|([DC])(\\d{1,6}),(\\d{1,6})");

  /** The waves of each mode, in a row, from those of the single-ended ports. It is orthogonal. */
  private final Matrix waves;

  /** The square root of each mode's reference resistance over that of its ports. */
  private final double[] roots;

  /** From the words after the keyword, in upper case, and each single-ended port's reference. */
  MixedModes(List<String> words, double[] reference) {
    int m = reference.length;
    List<String> modes = TouchstoneReader.words(String.join(" ", words).replaceAll(" ?, ?", ","));
    Require.that(
        modes.size() == m,
        "[Mixed-Mode Order] has "
            + Words.count(modes.size(), "mode")
            + " for "
            + Words.count(m, "port"));
    double[][] rows = new double[m][m];
    roots = new double[m];
    for (int k = 0; k < m; k++) {
      Matcher mode = MODE.matcher(modes.get(k));
      Require.that(
          mode.matches(),
          "[Mixed-Mode Order] has "
              + Words.quote(modes.get(k))
              + ", where D1,2 or C1,2 or S3 is expected");
      boolean single = mode.group(1) != null;
      int first = Integer.parseInt(mode.group(single ? 1 : 3)) - 1;
      int second = single ? first : Integer.parseInt(mode.group(4)) - 1;
      Require.that(
          Math.min(first, second) >= 0
              && Math.max(first, second) < m
              && (single || first != second),
          "[Mixed-Mode Order] has "
              + Words.quote(modes.get(k))
              + ", but needs different ports from 1 to "
              + m);
      Require.that(
          reference[first] == reference[second],
          "the ports of the pair " + Words.quote(modes.get(k)) + " must have the same reference");
      boolean differential = "D".equals(mode.group(2));
      rows[k][first] = single ? 1 : Math.sqrt(0.5);
      rows[k][second] = differential ? -rows[k][first] : rows[k][first];
      roots[k] = single ? 1 : Math.sqrt(differential ? 2 : 0.5);
    }
    waves = Matrix.ofRows(rows);
    Require.that(
        waves.timesTranspose(waves).minus(Matrix.identity(m)).maxAbs() < 0.1,
        "[Mixed-Mode Order] must have each port once as S, or in one pair that has both a D and a"
            + " C");
  }

  /** The same network at its single-ended ports. */
  FrequencyData singleEnded(FrequencyData data) {
    Matrix modes =
        switch (data.parameter()) {
          case SCATTERING -> waves;
          case IMPEDANCE -> waves.scaleRows(Vectors.reciprocals(roots));
          case ADMITTANCE -> waves.scaleRows(roots);
        };
    int m = data.ports();
    return data.withValues(
        k ->
            Matrix.above(
                modes.transposeTimes(
                    Matrix.of(m, m, (i, j) -> data.value(k, i, j).getReal()).times(modes)),
                modes.transposeTimes(
                    Matrix.of(m, m, (i, j) -> data.value(k, i, j).getImaginary()).times(modes))));
  }
}
