package org.phdmd.core.internal.table;

import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.files.TextFile;

/** The lines of a text file, each joined with the next ones while a quoted cell is open. */
final class TextLines implements Lines {
  private static final int MOST_LINES_IN_A_CELL = 10;
  private static final Pattern OPEN_QUOTE = Pattern.compile("(^|[,;\\t])\"[^\"]*$");

  private final TextFile text;
  private long number;

  TextLines(TextFile text) {
    this.text = text;
  }

  @Override
  public @Nullable String next() throws IOException {
    number = text.lineNumber() + 1;
    String line = text.readLine();
    for (int joined = 0; line != null && isOpen(line); joined++) {
      String more = joined < MOST_LINES_IN_A_CELL ? text.readLine() : null;
      if (more == null) {
        throw new InvalidInputException(
            "line " + number + ": a quote that opens here is never closed");
      }
      line = line + " " + more;
    }
    return line;
  }

  private static boolean isOpen(String line) {
    return line.indexOf('"') >= 0
        && !TableShape.isComment(line)
        && line.chars().filter(c -> c == '"').count() % 2 == 1
        && OPEN_QUOTE.matcher(line).find();
  }

  @Override
  public long number() {
    return number;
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
