package org.phdmd.reports.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.text.Digits;

/** Comma-separated lines whose numbers read back exactly and whose text stays text. */
public final class Csv {
  private Csv() {}

  public static String line(List<?> cells) {
    StringJoiner line = new StringJoiner(",", "", "\n");
    for (Object cell : cells) {
      line.add(cell instanceof Number ? Digits.plain(cell) : Escape.csv(Digits.plain(cell)));
    }
    return line.toString();
  }

  /** The first map's keys as the header, and a line per map; a missing value is an empty cell. */
  public static void table(OutputStream out, List<? extends Map<String, ?>> rows)
      throws IOException {
    List<String> columns = List.copyOf(rows.get(0).keySet());
    out.write(line(columns).getBytes(UTF_8));
    for (Map<String, ?> row : rows) {
      out.write(
          line(columns.stream()
                  .<Object>map(column -> Objects.requireNonNullElse(row.get(column), ""))
                  .toList())
              .getBytes(UTF_8));
    }
  }

  /**
   * A line per column of the matrix. NaN comes only from an overflow here, and is written as inf.
   */
  public static void samples(OutputStream out, Matrix values) throws IOException {
    StringBuilder text = new StringBuilder();
    for (int k = 0; k < values.columns(); k++) {
      for (int i = 0; i < values.rows(); i++) {
        text.append(Double.isNaN(values.get(i, k)) ? "inf" : Digits.exact(values.get(i, k)))
            .append(i + 1 < values.rows() ? ',' : '\n');
      }
      if (text.length() > 1 << 15 || k + 1 == values.columns()) {
        out.write(text.toString().getBytes(UTF_8));
        text.setLength(0);
      }
    }
  }
}
