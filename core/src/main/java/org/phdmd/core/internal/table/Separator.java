package org.phdmd.core.internal.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.phdmd.core.text.Words;

/** What stands between the cells of a line, in the order of preference where several would do. */
public enum Separator {
  TAB('\t'),
  SEMICOLON(';'),
  COMMA(','),
  BAR('|'),
  SPACES(' ');

  /**
   * A run without blanks or in quotes, with a time of day or a bracketed unit that belongs to it.
   */
  private static final Pattern TOKEN =
      Pattern.compile(
          "\"([^\"]*)\"(?![,;|])|((?:-?\\d+ days?,?"
              + " (?=\\+?\\d+:))?\\S+(?:(?<=[-/.]\\d{2}|[-/.]\\d{4})[ ]\\d{1,2}:\\d\\d\\S*(?:"
              + " [AP]M)?|\\s+[\\[(][^\\])]*[\\])])?)");

  private final char mark;

  Separator(char mark) {
    this.mark = mark;
  }

  /** A line that {@link #TAB} splits into these cells. */
  static String line(List<String> cells) {
    return cells.stream()
        .map(Words::printable)
        .map(
            cell ->
                cell.indexOf('"') >= 0 || cell.contains(" # ")
                    ? '"' + cell.replace("\"", "\"\"") + '"'
                    : cell)
        .collect(Collectors.joining("\t"));
  }

  /** The cells, trimmed and unquoted. */
  List<String> split(String line) {
    List<String> cells = new ArrayList<>();
    boolean quoted = line.indexOf('"') >= 0;
    if (this == SPACES) {
      if (quoted || line.indexOf(':') >= 0 || line.indexOf('[') >= 0 || line.indexOf('(') >= 0) {
        TOKEN
            .matcher(line)
            .results()
            .forEach(token -> cells.add(trim(token.group(token.group(1) != null ? 1 : 2))));
      } else {
        splitAtBlanks(line, cells);
      }
    } else if (quoted) {
      try {
        CsvReader.builder()
            .fieldSeparator(mark)
            .trimWhitespacesAroundQuotes(true)
            .ofSingleCsvRecord(line)
            .getFields()
            .forEach(cell -> cells.add(trim(cell)));
      } catch (CsvParseException malformed) {
        // As one cell, the line is either a title or gets a message about its content.
        cells.add(line);
      }
    } else {
      int start = 0;
      for (int end = line.indexOf(mark); end >= 0; end = line.indexOf(mark, start)) {
        cells.add(trim(line.substring(start, end)));
        start = end + 1;
      }
      cells.add(trim(line.substring(start)));
    }
    return cells;
  }

  private static void splitAtBlanks(String line, List<String> cells) {
    int start = 0;
    for (int end = 0; end <= line.length(); end++) {
      if (end == line.length() || line.charAt(end) <= ' ') {
        if (end > start) {
          cells.add(line.substring(start, end));
        }
        start = end + 1;
      }
    }
  }

  private static String trim(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && isBlank(cell.charAt(start))) {
      start++;
    }
    while (start < end && isBlank(cell.charAt(end - 1))) {
      end--;
    }
    return cell.substring(start, end);
  }

  private static boolean isBlank(char c) {
    return c <= ' '
        || (c >= 0xA0 && (Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT));
  }
}
