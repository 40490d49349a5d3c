package org.phdmd.core.io;

import static java.util.Objects.requireNonNull;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.internal.table.Header;
import org.phdmd.core.internal.units.Units;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.text.Words;

/** Finds the columns of a table that a selection means. */
final class Selector {
  static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:\\s*[-:]\\s*(\\d{1,9}))?");
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final Pattern FORCED = Pattern.compile("(name|column):(.+)");

  private final Header header;
  private final List<String> names;
  private final int width;

  Selector(Header header, int width) {
    this.header = header;
    names = header.names();
    this.width = Math.max(width, names.size());
  }

  int width() {
    return width;
  }

  String describe(int column) {
    return "column "
        + (column + 1)
        + (header.label(column).isEmpty() ? "" : " (" + Words.quote(header.label(column)) + ")");
  }

  static String fold(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT).strip();
  }

  /** Folded, and without the unit. */
  static String bare(String name) {
    return fold(Units.withoutTrailing(name));
  }

  List<Integer> where(Predicate<String> test) {
    return IntStream.range(0, names.size()).filter(j -> test.test(names.get(j))).boxed().toList();
  }

  /**
   * The columns of that name: exactly so, or else in any letter case, or else without their unit.
   */
  List<Integer> named(String item) {
    String folded = fold(item);
    return Stream.<Predicate<String>>of(
            item::equals, name -> fold(name).equals(folded), name -> bare(name).equals(folded))
        .map(this::where)
        .filter(found -> !found.isEmpty() && !item.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  boolean isPosition(String item) {
    Matcher range = RANGE.matcher(item);
    return range.matches()
        && first(range) >= 1
        && last(range) >= first(range)
        && last(range) <= width;
  }

  private static int first(Matcher range) {
    return Integer.parseInt(range.group(1));
  }

  private static int last(Matcher range) {
    return range.group(2) == null ? first(range) : Integer.parseInt(range.group(2));
  }

  List<String> items(String selection) {
    return !selection.isEmpty() && names.contains(selection)
        ? List.of(selection)
        : DataLayout.items(selection);
  }

  /** With {@code byName}, a number that is also a name means the column of that name. */
  int[] select(Role role, List<String> items, boolean byName) {
    return select(role.word(), items, byName);
  }

  /** The same for columns that messages call so. */
  int[] select(String role, List<String> items, boolean byName) {
    Set<Integer> chosen = new LinkedHashSet<>();
    for (String item : items) {
      for (int column : find(role, item, byName)) {
        Require.that(chosen.add(column), describe(column) + " is listed twice among the " + role);
      }
    }
    return chosen.stream().mapToInt(j -> j).toArray();
  }

  private List<Integer> find(String role, String written, boolean byName) {
    Matcher forced = FORCED.matcher(written);
    String kind = forced.matches() && named(written).isEmpty() ? forced.group(1) : "";
    String item = kind.isEmpty() ? written : forced.group(2).strip();
    boolean position = kind.equals("column") || (kind.isEmpty() && !byName && isPosition(item));
    List<Integer> found = position ? List.of() : named(item);
    if (found.size() > 1) {
      throw new InvalidInputException(
          describe(found.get(0))
              + " and "
              + describe(found.get(1))
              + " both match "
              + Words.quote(item)
              + "; give the column by number");
    }
    if (found.size() == 1) {
      return found;
    }
    Matcher range = RANGE.matcher(item);
    if (range.matches() && !kind.equals("name")) {
      Require.that(
          isPosition(item),
          role + ": " + Words.quote(item) + " is not within the columns 1-" + width);
      return IntStream.range(first(range) - 1, last(range)).boxed().toList();
    }
    Require.that(
        !names.isEmpty(),
        role
            + ": the table has no header, so "
            + Words.quote(item)
            + " must be a column number from 1 to "
            + width);
    found = matching(item);
    if (found.isEmpty()) {
      List<String> plain =
          names.stream()
              .filter(name -> !name.isEmpty())
              .map(name -> Units.channel(name).name())
              .toList();
      throw new InvalidInputException(
          Diagnostic.of(
              "no-column",
              role + ": no column matches " + Words.quote(item) + Words.suggest(item, plain)));
    }
    return inNaturalOrder(new ArrayList<>(found));
  }

  /** The columns that a name or a pattern fits. */
  List<Integer> matching(String item) {
    Pattern glob =
        Pattern.compile(
            Arrays.stream(fold(item).split("\\*", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining(".*")));
    return where(
        name ->
            !name.isEmpty()
                && (glob.matcher(fold(name)).matches() || glob.matcher(bare(name)).matches()));
  }

  /**
   * Names that differ only in their numbers are sorted by these, so that x10 follows x2; others
   * keep the file's order.
   */
  private List<Integer> inNaturalOrder(List<Integer> found) {
    if (found.stream()
            .map(j -> DIGITS.matcher(bare(names.get(j))).replaceAll("0"))
            .distinct()
            .count()
        == 1) {
      Map<Integer, String> keys = new HashMap<>();
      found.forEach(
          j ->
              keys.put(
                  j,
                  DIGITS
                      .matcher(bare(names.get(j)))
                      .replaceAll(
                          digits ->
                              "0".repeat(Math.max(0, 20 - digits.group().length()))
                                  + digits.group())));
      found.sort(Comparator.comparing(j -> requireNonNull(keys.get(j))));
    }
    return found;
  }
}
