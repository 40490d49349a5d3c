package org.phdmd.core.internal.table;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.files.TextFile;
import org.phdmd.core.internal.formats.NumberParser;

/**
 * A LabVIEW measurement file (LVM) as a plain table: the names, a row of units, and the samples. A
 * time that is left out is filled in from X0 and Delta_X. Each later segment repeats the names.
 */
final class LabViewLines implements Lines {
  private static final String END = "***End_of_Header***";
  private static final String TIME = "X_Value";

  private static final Pattern SEGMENT_KEY = Pattern.compile("Channels|Notes|Test_\\w+|UUT_.+");

  private final TextFile text;
  private final Map<String, List<String>> keys = new HashMap<>();
  private final Deque<String> ready = new ArrayDeque<>();
  private String mark = "\t";
  private List<String> names = List.of();
  private boolean inHeader = true;
  private boolean inSpecialBlock;
  private long sample;

  LabViewLines(TextFile text) {
    this.text = text;
  }

  @Override
  public @Nullable String next() throws IOException {
    while (ready.isEmpty()) {
      String line = text.readLine();
      if (line == null) {
        Require.that(
            !inHeader && !inSpecialBlock,
            "the file ends inside one of LabVIEW's headers; it is truncated");
        return null;
      }
      if (text.lineNumber() == 1 && line.contains(",")) {
        mark = ",";
      }
      take(Arrays.stream(line.split(mark, -1)).map(String::strip).toList());
    }
    return ready.remove();
  }

  private void take(List<String> cells) {
    String first = cells.get(0);
    if (inSpecialBlock || first.equals("***Start_Special***")) {
      inSpecialBlock = !first.equals("***End_Special***");
    } else if (first.equals(END)) {
      inHeader = false;
      sample = 0;
    } else if (first.equals(TIME)) {
      inHeader = false;
      takeNames(cells);
    } else if (inHeader || SEGMENT_KEY.matcher(first).matches()) {
      inHeader = true;
      keys.put(first, cells);
    } else if (cells.stream().anyMatch(cell -> !cell.isEmpty())) {
      takeSample(new ArrayList<>(cells));
    }
  }

  private void takeNames(List<String> cells) {
    Require.that(
        names.isEmpty() || names.equals(cells),
        "line " + number() + ": this segment has other channels than the first");
    boolean first = names.isEmpty();
    names = cells;
    ready.add(
        Separator.line(
            IntStream.range(0, cells.size())
                .mapToObj(
                    j -> j > 0 && cells.get(j).equals(TIME) ? TIME + "_" + (j + 1) : cells.get(j))
                .toList()));
    if (first) {
      String dimension = key("X_Dimension", 1);
      String time =
          !key("X_Unit_Label", 1).isEmpty()
              ? key("X_Unit_Label", 1)
              : dimension.matches("|Time") ? "s" : dimension;
      ready.add(
          Separator.line(
              IntStream.range(0, cells.size())
                  .mapToObj(
                      j -> "[" + (cells.get(j).equals(TIME) ? time : key("Y_Unit_Label", j)) + "]")
                  .toList()));
    }
  }

  private void takeSample(List<String> cells) {
    if (cells.get(0).isEmpty() && !key("X_Columns", 1).matches("One|Multi")) {
      cells.set(
          0,
          shared("X0")
              .add(shared("Delta_X").multiply(BigDecimal.valueOf(sample)))
              .stripTrailingZeros()
              .toPlainString()
              .replace('.', decimalMark()));
    }
    for (int j = 1; j < Math.min(cells.size(), names.size()); j++) {
      if (names.get(j).equals(TIME) && !cells.get(j).equals(cells.get(0))) {
        throw new InvalidInputException(
            "line " + number() + ": the channels have different times; resample them to one");
      }
    }
    sample++;
    ready.add(Separator.line(cells));
  }

  private String key(String name, int column) {
    List<String> cells = keys.getOrDefault(name, List.of());
    return column < cells.size() ? cells.get(column) : "";
  }

  /** A number that the segment's header gives for each channel. */
  private BigDecimal shared(String name) {
    double[] values =
        keys.getOrDefault(name, List.of()).stream()
            .skip(1)
            .filter(cell -> !cell.isEmpty())
            .mapToDouble(NumberParser::lenient)
            .distinct()
            .toArray();
    if (values.length != 1 || !Double.isFinite(values[0])) {
      throw new InvalidInputException(
          "line "
              + number()
              + ": the time is left out, and the header does not give one "
              + name
              + " for all channels");
    }
    return BigDecimal.valueOf(values[0]);
  }

  @Override
  public long number() {
    return text.lineNumber();
  }

  @Override
  public Optional<Separator> separator() {
    return Optional.of(Separator.TAB);
  }

  @Override
  public char decimalMark() {
    return key("Decimal_Separator", 1).equals(",") || key("Delta_X", 1).contains(",") ? ',' : '.';
  }

  @Override
  public boolean isGuess(String name) {
    return text.isGuess(name);
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
