package org.phdmd.core.internal.formats.mat;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.phdmd.core.internal.formats.Node;
import org.phdmd.core.internal.formats.Variable;
import org.phdmd.core.internal.formats.mat.Mat4File.Entry;
import org.phdmd.core.matrix.Matrix;

/**
 * The signals of a result file of Dymola or OpenModelica. Each name has a row of dataInfo, with its
 * block (2 for what varies, 0 for the time) and its column there, which is negative for the
 * negative of that column. With "binTrans" in Aclass, every matrix is stored transposed.
 */
final class ModelicaResult {
  private static final Pattern UNIT =
      Pattern.compile("\\[([^\\[\\]|:]*)(\\|[^\\]]*)?(:#[^\\]]*)?]$");

  private record Signal(Variable values, String unit) implements Node {
    @Override
    public Variable numbers(String name) {
      return values;
    }
  }

  /** One column of the data, with its sign. */
  private record Column(Variable data, boolean transposed, int index) implements Variable {
    @Override
    public int rows() {
      return transposed ? data.columns() : data.rows();
    }

    @Override
    public int columns() {
      return 1;
    }

    @Override
    public Matrix dense(boolean asRow) throws IOException {
      Matrix column =
          data.dense(transposed)
              .columnRange(Math.abs(index) - 1, Math.abs(index))
              .times(Math.signum((double) index));
      return asRow ? column.transpose() : column;
    }
  }

  private ModelicaResult() {}

  /** Empty for any other file. */
  static Map<String, Node> signals(Map<String, Entry> entries) throws IOException {
    Entry kind = entries.get("Aclass");
    Entry labels = entries.get("name");
    Entry places = entries.get("dataInfo");
    Entry data = entries.get("data_2");
    if (kind == null || labels == null || places == null || data == null) {
      return Map.of();
    }
    boolean transposed = lines(kind, false).contains("binTrans");
    List<String> names = lines(labels, transposed);
    Entry described = entries.get("description");
    List<String> descriptions = described == null ? List.of() : lines(described, transposed);
    Matrix info = places.values().dense(transposed);
    int width = transposed ? data.values().rows() : data.values().columns();
    Map<String, Node> signals = new LinkedHashMap<>();
    for (int k = 0; k < Math.min(names.size(), info.rows()) && info.columns() > 1; k++) {
      boolean varies = info.get(k, 0) == 2 || info.get(k, 0) == 0;
      if (varies && Math.abs(info.get(k, 1)) >= 1 && Math.abs(info.get(k, 1)) <= width) {
        Matcher unit = UNIT.matcher(k < descriptions.size() ? descriptions.get(k) : "");
        signals.put(
            names.get(k),
            new Signal(
                new Column(data.values(), transposed, (int) info.get(k, 1)),
                unit.find() ? unit.group(1) : ""));
      }
    }
    return signals;
  }

  private static List<String> lines(Entry text, boolean transposed) throws IOException {
    Matrix codes = text.values().dense(!transposed);
    return codes.rows() == 0
        ? List.of()
        : IntStream.range(0, codes.columns())
            .mapToObj(k -> Node.text(codes.column(k)).replace('\0', ' ').strip())
            .toList();
  }
}
