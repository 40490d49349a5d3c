package org.phdmd.core.io;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Channel;
import org.phdmd.core.internal.table.Header;
import org.phdmd.core.internal.units.TimeUnits;
import org.phdmd.core.internal.units.Units;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.text.Words;

/** The columns of a table that play each role. */
final class Columns {
  private static final Pattern STANDARD =
      Pattern.compile("(dx|[xuy])(?:[_ ]?(\\d{1,9})|[(\\[](\\d{1,9})[)\\]])?");

  private final Header header;
  private final DataLayout layout;
  private final Selector selector;
  private final boolean stampedFirst;
  private final Map<Role, int[]> indices = new EnumMap<>(Role.class);

  /** With {@code stampedFirst}, the first column holds dates or durations. */
  Columns(
      Header header,
      int width,
      boolean stampedFirst,
      DataLayout layout,
      Collection<Diagnostic> notes) {
    this.header = header;
    this.layout = layout;
    this.stampedFirst = stampedFirst;
    selector = new Selector(header, width);
    boolean byName = numbersAreNames();
    for (Role role : Role.values()) {
      String selection = layout.selections.get(role);
      indices.put(
          role,
          selection != null
              ? selector.select(role, selector.items(selection), byName)
              : earlier(role, notes).orElseGet(() -> standard(role)));
    }
    if (!layout.surveying
        && of(Role.STATES).length + of(Role.INPUTS).length + of(Role.OUTPUTS).length == 0) {
      throw new InvalidInputException(
          asResponse()
              .orElseGet(
                  () ->
                      header.names().isEmpty()
                          ? Diagnostic.of(
                              "no-signals",
                              "the table has no header; give its "
                                  + Words.count(width, "column")
                                  + " by number, as in ",
                              List.of(
                                  Setting.of("time", 1),
                                  Setting.of("inputs", 2),
                                  Setting.of("states", "3-8"),
                                  Setting.of("outputs", 9)),
                              width != 3
                                  ? ""
                                  : Diagnostic.remark(
                                      "",
                                      ", or for a frequency response ",
                                      List.of(
                                          Setting.of("frequency", 1),
                                          Setting.of("real", 2),
                                          Setting.of("imaginary", 3))))
                          : Diagnostic.of(
                              "no-signals",
                              "no column is called "
                                  + Stream.concat(
                                          layout.earlier.inputs().stream()
                                              .map(input -> Words.printable(input.name()) + ", "),
                                          Stream.of("x1, u1 or y1"))
                                      .collect(Collectors.joining())
                                  + "; say which is which with ",
                              Role.SETTINGS,
                              ". The columns are: " + listed())));
    }
    Require.coded(
        of(Role.TIME).length <= 1 || layout.surveying,
        "no-time",
        "several columns could be the time ("
            + Words.list(Arrays.stream(of(Role.TIME)).mapToObj(this::name).toList())
            + "); give one with ",
        Setting.of("time"),
        ", or give ",
        Setting.of("step"));
  }

  /** Where no samples over time were found: the advice for a table with frequencies. */
  Optional<Diagnostic> asResponse() {
    return layout.earlier.inputs().isEmpty()
        ? ResponseNames.insteadOfSamples(true, header.names(), listed())
        : Optional.empty();
  }

  /** How many of the columns that the layout asks for a line names. Numbers do not count. */
  static int recognised(List<String> names, DataLayout layout) {
    Selector selector = new Selector(new Header(names, List.of(), false), 0);
    int count = 0;
    for (Role role : Role.values()) {
      Optional<String> selection =
          Optional.ofNullable(layout.selections.get(role)).or(() -> layout.earlierSelection(role));
      if (selection.isPresent()) {
        count +=
            (int)
                selector.items(selection.get()).stream()
                    .filter(
                        item ->
                            !Selector.RANGE.matcher(item).matches()
                                && !item.equals("*")
                                && !selector.matching(item.replaceFirst("^name:", "")).isEmpty())
                    .count();
      } else if (role != Role.TIME
          && names.stream()
              .anyMatch(name -> number(role, name).isPresent() && name.matches(".*\\d.*"))) {
        count++;
      }
    }
    return count;
  }

  int[] of(Role role) {
    return requireNonNull(indices.get(role));
  }

  int width() {
    return selector.width();
  }

  /** The header's name of a column, or its number. */
  String name(int column) {
    return header.name(column);
  }

  String describe(int column) {
    return selector.describe(column);
  }

  /** For a message. */
  String listed() {
    return header.names().isEmpty()
        ? "1 to " + width()
        : Words.list(IntStream.range(0, width()).mapToObj(this::name).toList());
  }

  /**
   * Where the header has numbers for names, the numbers of all selections are read the same way,
   * and that is the way in which all of them make sense.
   */
  private boolean numbersAreNames() {
    List<String> numbers =
        layout.selections.values().stream()
            .flatMap(selection -> selector.items(selection).stream())
            .filter(Selector.RANGE.asMatchPredicate())
            .toList();
    Optional<String> twofold =
        numbers.stream()
            .filter(
                item ->
                    selector.isPosition(item)
                        && !selector.named(item).isEmpty()
                        && !item.equals(String.valueOf(selector.named(item).get(0) + 1)))
            .findFirst();
    if (!header.firm() || twofold.isEmpty()) {
      return false;
    }
    boolean asNames = numbers.stream().allMatch(item -> selector.named(item).size() == 1);
    boolean asPositions = numbers.stream().allMatch(selector::isPosition) && !timeIsASignal();
    String time = layout.selections.getOrDefault(Role.TIME, "");
    if (asNames
        && asPositions
        && selector.isPosition(time)
        && TimeUnits.isTimeName(
            header.label(selector.select(Role.TIME, List.of(time), false)[0]))) {
      return false;
    }
    String item = twofold.get();
    Require.that(
        asNames != asPositions,
        Words.quote(item)
            + " is the name of column "
            + (selector.named(item).get(0) + 1)
            + ", and a column's number too; write name:"
            + item
            + " or column:"
            + item
            + ", and likewise for the others. The columns are: "
            + listed());
    return asNames;
  }

  /** Whether a signal that is given by number would be the column that holds the time. */
  private boolean timeIsASignal() {
    String time = layout.selections.get(Role.TIME);
    List<Integer> times =
        time == null
            ? timeColumns()
            : Arrays.stream(selector.select(Role.TIME, selector.items(time), false))
                .boxed()
                .toList();
    return layout.selections.entrySet().stream()
        .filter(selection -> selection.getKey() != Role.TIME)
        .flatMap(selection -> selector.items(selection.getValue()).stream())
        .filter(selector::isPosition)
        .flatMapToInt(item -> Arrays.stream(selector.select(Role.STATES, List.of(item), false)))
        .anyMatch(times::contains);
  }

  /**
   * The columns with the names of the earlier data, or without a header those with their numbers.
   */
  private Optional<int[]> earlier(Role role, Collection<Diagnostic> notes) {
    Optional<String> selection = layout.earlierSelection(role);
    List<Channel> channels = role.in(layout.earlier);
    if (selection.isEmpty() || channels.isEmpty()) {
      return Optional.empty();
    }
    Map<String, List<Integer>> byName =
        IntStream.range(0, header.names().size())
            .boxed()
            .collect(Collectors.groupingBy(j -> header.channel(j).name()));
    int[] found =
        channels.stream()
            .map(
                channel ->
                    Optional.ofNullable(byName.get(channel.name()))
                        .orElseGet(() -> selector.named(channel.name())))
            .takeWhile(columns -> columns.size() == 1)
            .mapToInt(columns -> columns.get(0))
            .toArray();
    if (found.length == channels.size()) {
      return Optional.of(found);
    }
    List<String> items = DataLayout.items(selection.get());
    if (header.firm()
        || standard(role).length > 0
        || !items.stream().allMatch(selector::isPosition)) {
      return Optional.empty();
    }
    notes.add(
        Diagnostic.remark(
            "columns-by-number",
            "the table has no header, so its columns are taken by number, as in the model's data"));
    return Optional.of(selector.select(role, items, false));
  }

  /** Those of the first kind that there is: plainly named, stamps, other usual names. */
  private List<Integer> timeColumns() {
    return Stream.of(
            selector.where(name -> Selector.bare(name).matches("t|time") && !isTemperature(name)),
            selector.where(name -> Selector.bare(name).matches("timestamp|datetime")),
            selector.where(name -> TimeUnits.isTimeName(name) && !isTemperature(name)),
            stampedFirst || TimeUnits.seconds(header.channel(0).unit()).isPresent()
                ? List.of(0)
                : List.<Integer>of())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private boolean isTemperature(String name) {
    Channel channel = header.channel(header.names().indexOf(name));
    return channel.name().equals("T")
        && Units.isKnown(channel.unit())
        && TimeUnits.seconds(channel.unit()).isEmpty();
  }

  /** The number in a standard name of the role, such as x2. */
  private static Optional<Integer> number(Role role, String label) {
    Matcher name = STANDARD.matcher(Selector.fold(label));
    if (!(name.matches() || name.reset(Selector.bare(label)).matches())
        || !name.group(1).equalsIgnoreCase(role.symbol)) {
      return Optional.empty();
    }
    return Optional.of(
        Integer.parseInt(
            Objects.requireNonNullElse(
                name.group(2), Objects.requireNonNullElse(name.group(3), "1"))));
  }

  private int[] standard(Role role) {
    if (!layout.wantsStandard(role)) {
      return new int[0];
    }
    if (role == Role.TIME) {
      return timeColumns().stream().mapToInt(j -> j).toArray();
    }
    String symbol = role.symbol.toLowerCase(Locale.ROOT);
    Map<Integer, Integer> byNumber = new TreeMap<>();
    for (int j = 0; j < header.names().size(); j++) {
      Optional<Integer> number = number(role, header.label(j));
      Integer other = number.isPresent() ? byNumber.put(number.get(), j) : null;
      if (other != null) {
        return refuse(
            describe(other)
                + " and "
                + describe(j)
                + " name the same one of the "
                + role.word()
                + "; choose with ",
            Setting.of(role.word()));
      }
    }
    int expected = byNumber.containsKey(0) ? 0 : 1;
    for (int number : byNumber.keySet()) {
      if (number != expected++) {
        return refuse(
            "there is a column "
                + symbol
                + number
                + " but no "
                + symbol
                + (expected - 1)
                + "; if that is intended, give ",
            Setting.of(role.word(), symbol + "*"));
      }
    }
    return byNumber.values().stream().mapToInt(j -> j).toArray();
  }

  /** A survey shows the columns all the same, without a role. */
  private int[] refuse(Object... problem) {
    Require.coded(layout.surveying, "standard-names", problem);
    return new int[0];
  }
}
