package org.phdmd.core.internal.touchstone;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.complex.Complex;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.checks.Require;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Origin;
import org.phdmd.core.internal.formats.NumberParser;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;

/**
 * The numbers of a network, line by line. Each frequency begins a line, and its values may be
 * wrapped.
 */
final class NetworkRows {
  private final OptionLine options;
  private final int ports;
  private final boolean firstVersion;

  /** The output and the input of each pair of numbers. */
  private final List<int[]> entries = new ArrayList<>();

  private final boolean symmetric;
  private final double[] row;
  private final List<double[]> rows = new ArrayList<>();
  private final List<Long> lines = new ArrayList<>();
  private int filled;

  NetworkRows(
      OptionLine options, int ports, String matrixFormat, boolean byColumns, boolean firstVersion) {
    Require.that(
        ports <= Keywords.MOST_PORTS,
        "the file has " + ports + " ports; the limit is " + Keywords.MOST_PORTS);
    this.options = options;
    this.ports = ports;
    this.firstVersion = firstVersion;
    symmetric = !matrixFormat.equals("FULL");
    for (int i = 0; i < ports; i++) {
      for (int j = matrixFormat.equals("UPPER") ? i : 0;
          j <= (matrixFormat.equals("LOWER") ? i : ports - 1);
          j++) {
        entries.add(byColumns ? new int[] {j, i} : new int[] {i, j});
      }
    }
    row = new double[1 + 2 * entries.size()];
  }

  static double number(String word) {
    double value = NumberParser.lenient(word);
    Require.that(Double.isFinite(value), Words.quote(word) + " is not a finite number");
    return value;
  }

  /** Whether a line begins the noise data of version 1, which go back in frequency. */
  boolean beginsNoise(List<String> words) {
    return firstVersion
        && ports == 2
        && filled == 0
        && !rows.isEmpty()
        && words.size() == TouchstoneReader.NOISE_VALUES
        && number(words.get(0)) <= rows.get(rows.size() - 1)[0];
  }

  void add(List<String> words, long line) {
    if (filled == 0) {
      lines.add(line);
    }
    if (filled + words.size() > row.length || (firstVersion && (filled + words.size()) % 2 == 0)) {
      throw new InvalidInputException(
          "this line has "
              + Words.count(words.size(), "number")
              + (filled > 0 ? " after " + filled + " of the same frequency" : "")
              + ", but "
              + need());
    }
    for (String word : words) {
      boolean level = filled % 2 == 1 && options.format().equals("DB");
      row[filled] = level && word.equals("-INF") ? Double.NEGATIVE_INFINITY : number(word);
      Require.that(
          filled % 2 == 0 || !options.format().equals("MA") || row[filled] >= 0,
          "the magnitude "
              + Words.quote(word)
              + " is negative; is the format DB or RI, and not MA?");
      filled++;
    }
    if (filled == row.length) {
      double before = rows.isEmpty() ? 0 : rows.get(rows.size() - 1)[0];
      Require.that(
          row[0] >= before,
          "the frequencies must rise from 0 or more, but "
              + Words.number(row[0], 12)
              + " follows "
              + Words.number(before, 12));
      Memory.require(
          8.0 * Double.BYTES * (rows.size() + 1) * (ports * ports + 2),
          "a network of " + Words.count(ports, "port") + " at so many frequencies");
      rows.add(row.clone());
      filled = 0;
    }
  }

  private String need() {
    return Words.count(ports, "port")
        + (ports == 1 ? " needs" : " need")
        + " a frequency and "
        + Words.count(entries.size(), "pair")
        + " of numbers";
  }

  int count() {
    return rows.size();
  }

  void requireWhole() {
    Require.that(
        filled == 0,
        "the last frequency has only "
            + Words.count(filled, "number")
            + ", but "
            + need()
            + "; the file may be cut short");
    Require.that(!rows.isEmpty(), "the file has no network data");
  }

  /** Version 1 has impedances and admittances relative to the references. */
  FrequencyData data(double[] reference) {
    Matrix[] parts = new Matrix[2];
    Arrays.setAll(
        parts,
        part ->
            Matrix.build(
                ports * ports,
                rows.size(),
                values -> {
                  for (int k = 0; k < rows.size(); k++) {
                    for (int pair = 0; pair < entries.size(); pair++) {
                      int i = entries.get(pair)[0];
                      int j = entries.get(pair)[1];
                      double ohms = Math.sqrt(reference[i] * reference[j]);
                      Complex value =
                          options
                              .value(rows.get(k)[1 + 2 * pair], rows.get(k)[2 + 2 * pair])
                              .multiply(
                                  !firstVersion
                                      ? 1
                                      : switch (options.parameter()) {
                                        case SCATTERING -> 1;
                                        case IMPEDANCE -> ohms;
                                        case ADMITTANCE -> 1 / ohms;
                                      });
                      values[(k * ports + j) * ports + i] =
                          part == 0 ? value.getReal() : value.getImaginary();
                      if (symmetric) {
                        values[(k * ports + i) * ports + j] = values[(k * ports + j) * ports + i];
                      }
                    }
                  }
                }));
    return FrequencyData.of(
            Vectors.of(rows.size(), k -> rows.get(k)[0] * options.unit().radiansPerSecond()),
            parts[0],
            parts[1])
        .withOrigins(own -> new Origin("", own.position(), "line " + lines.get(own.position())))
        .as(options.parameter(), reference)
        .withUnits(
            options.unit(),
            switch (options.parameter()) {
              case SCATTERING -> "";
              case IMPEDANCE -> "Ω";
              case ADMITTANCE -> "S";
            });
  }
}
