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
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.Words;
import org.phdmd.core.io.DataLayout.Role;

/** The columns of a table that play each role. */
final class Columns {
  private static final Pattern UNIT =
      Pattern.compile("\\s*(?:\\[([^\\]]*)]|\\(([^)]*)\\)|(?: in |/)\\s*(\\S+))$");
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:\\s*[-:]\\s*(\\d{1,9}))?");
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  private final List<String> names;
  private final int width;
  private final Map<Role, int[]> indices = new HashMap<>();

  /** Without a header, the names are empty and there are {@code width} columns. */
  Columns(List<String> names, int width, DataLayout layout) {
    this.names = names;
    this.width = Math.max(width, names.size());
    for (Role role : Role.values()) {
      String selection = layout.selections.get(role);
      boolean unwanted =
          (role == Role.TIME && layout.step > 0)
              || (role == Role.DERIVATIVES && layout.selections.containsKey(Role.STATES));
      indices.put(
          role,
          selection != null ? select(role, selection) : unwanted ? new int[0] : standard(role));
    }
    if (of(Role.STATES).length + of(Role.INPUTS).length + of(Role.OUTPUTS).length == 0) {
      throw new InvalidInputException(
          names.isEmpty()
              ? "the table has no header; give its "
                  + Words.count(width, "column")
                  + " by number, as in --time 1 --inputs 2 --states 3-8 --outputs 9"
              : "no column is called x1, u1 or y1; say which is which with --states, --inputs and"
                  + " --outputs. The columns are: "
                  + Words.list(names));
    }
    if (layout.step == 0 && of(Role.TIME).length != 1) {
      throw new InvalidInputException(
          (of(Role.TIME).length == 0
                  ? "no column is called t or time"
                  : "several columns could be the time")
              + "; give one with --time, or give --step");
    }
  }

  int[] of(Role role) {
    return requireNonNull(indices.get(role));
  }

  /** The header's name of a column, or its number. */
  String name(int column) {
    return column < names.size() && !names.get(column).isEmpty()
        ? names.get(column)
        : "column " + (column + 1);
  }

  String describe(int column) {
    return "column "
        + (column + 1)
        + (column < names.size() ? " (" + Words.quote(names.get(column)) + ")" : "");
  }

  /** The unit that ends a name, as in "t [ms]". */
  static Optional<String> unit(String name) {
    Matcher unit = UNIT.matcher(name);
    return unit.find()
        ? Stream.of(unit.group(1), unit.group(2), unit.group(3))
            .filter(Objects::nonNull)
            .findFirst()
        : Optional.empty();
  }

  private static String fold(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT).strip();
  }

  private static String bare(String name) {
    return fold(UNIT.matcher(name).replaceFirst(""));
  }

  private List<Integer> where(Predicate<String> test) {
    return IntStream.range(0, names.size()).filter(j -> test.test(names.get(j))).boxed().toList();
  }

  private int[] standard(Role role) {
    if (role == Role.TIME) {
      List<Integer> plain = where(name -> bare(name).matches("t|time"));
      return (plain.isEmpty() ? where(name -> bare(name).matches("timestamp|datetime")) : plain)
          .stream().mapToInt(j -> j).toArray();
    }
    String symbol = role.symbol.toLowerCase(Locale.ROOT);
    Pattern numbered = Pattern.compile(symbol + "(?:[_ ]?(\\d{1,9})|[(\\[](\\d{1,9})[)\\]])?");
    Map<Integer, Integer> byNumber = new TreeMap<>();
    for (int j = 0; j < names.size(); j++) {
      Matcher name = numbered.matcher(fold(names.get(j)));
      if (name.matches() || name.reset(bare(names.get(j))).matches()) {
        String digits = name.group(1) != null ? name.group(1) : name.group(2);
        Integer other = byNumber.put(digits == null ? 1 : Integer.parseInt(digits), j);
        if (other != null) {
          throw new InvalidInputException(
              describe(other)
                  + " and "
                  + describe(j)
                  + " name the same one of the "
                  + role.word()
                  + "; choose with --"
                  + role.word());
        }
      }
    }
    int expected = byNumber.containsKey(0) ? 0 : 1;
    for (int number : byNumber.keySet()) {
      if (number != expected++) {
        throw new InvalidInputException(
            "there is a column "
                + symbol
                + number
                + " but no "
                + symbol
                + (expected - 1)
                + "; if that is intended, give --"
                + role.word()
                + " '"
                + symbol
                + "*'");
      }
    }
    return byNumber.values().stream().mapToInt(j -> j).toArray();
  }

  private int[] select(Role role, String selection) {
    Set<Integer> chosen = new LinkedHashSet<>();
    boolean whole = names.contains(selection);
    for (String item :
        whole
            ? List.of(selection)
            : selection.isEmpty() || selection.equals("none")
                ? List.<String>of()
                : List.of(selection.split(",", -1))) {
      for (int column : find(role, item.strip())) {
        if (!chosen.add(column)) {
          throw new InvalidInputException(
              describe(column) + " is listed twice among the " + role.word());
        }
      }
    }
    return chosen.stream().mapToInt(j -> j).toArray();
  }

  private List<Integer> find(Role role, String item) {
    for (Predicate<String> same :
        List.<Predicate<String>>of(
            item::equals,
            name -> fold(name).equals(fold(item)),
            name -> bare(name).equals(fold(item)))) {
      List<Integer> found = where(same);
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
    }
    Matcher range = RANGE.matcher(item);
    if (range.matches()) {
      int first = Integer.parseInt(range.group(1));
      int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
      if (first < 1 || last < first || last > width) {
        throw new InvalidInputException(
            role.word() + ": " + Words.quote(item) + " is not within the columns 1-" + width);
      }
      return IntStream.range(first - 1, last).boxed().toList();
    }
    if (names.isEmpty()) {
      throw new InvalidInputException(
          role.word()
              + ": the table has no header, so "
              + Words.quote(item)
              + " must be a column number from 1 to "
              + width);
    }
    Pattern glob =
        Pattern.compile(
            Arrays.stream(fold(item).split("\\*", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining(".*")));
    List<Integer> found =
        new ArrayList<>(
            where(
                name -> glob.matcher(fold(name)).matches() || glob.matcher(bare(name)).matches()));
    if (found.isEmpty()) {
      throw new InvalidInputException(
          role.word() + ": no column matches " + Words.quote(item) + Words.suggest(item, names));
    }
    return inNaturalOrder(found);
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
