package org.phdmd.core.internal.table;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.files.FileAccess;

/**
 * The lines of a file from a header on. An instrument may write other tables before the one that is
 * wanted.
 */
public final class SectionLines implements Lines {
  /** No header is longer, and none is looked for further down. */
  private static final int LONGEST_HEADER = 1 << 14;

  private static final int DEEPEST = 200_000;

  private final Lines lines;
  private final long first;

  private SectionLines(Lines lines, long first) {
    this.lines = lines;
    this.first = first;
  }

  /**
   * The number of the first line whose cells pass the test, however they are separated, among the
   * first two thousand rows of numbers unless it is to look deep.
   */
  public static OptionalLong find(
      FileAccess.Reading<Lines> source, Predicate<List<String>> isHeader, boolean deep)
      throws IOException {
    try (Lines lines = source.run()) {
      int rows = 0;
      for (String line = lines.next();
          line != null && lines.number() < DEEPEST && (deep || rows < DEEPEST / 100);
          line = lines.next()) {
        String text = TableShape.uncommented(line);
        boolean words =
            text.length() < LONGEST_HEADER
                && text.chars().anyMatch(c -> Character.isLetter(c) && c != 'e' && c != 'E')
                && !text.matches("\\s*[-+]?\\d.*");
        rows += words ? 0 : 1;
        if (words
            && Arrays.stream(Separator.values())
                .anyMatch(separator -> isHeader.test(separator.split(text)))) {
          return OptionalLong.of(lines.number());
        }
      }
    }
    return OptionalLong.empty();
  }

  /** From the line of that number on. */
  public static Lines from(Lines lines, long first) {
    return new SectionLines(lines, first);
  }

  @Override
  public @Nullable String next() throws IOException {
    String line = lines.next();
    while (line != null && lines.number() < first) {
      line = lines.next();
    }
    return line;
  }

  @Override
  public long number() {
    return lines.number();
  }

  @Override
  public String noun() {
    return lines.noun();
  }

  @Override
  public Optional<Separator> separator() {
    return lines.separator();
  }

  @Override
  public char decimalMark() {
    return lines.decimalMark();
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
