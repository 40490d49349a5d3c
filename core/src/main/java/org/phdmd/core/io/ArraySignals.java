package org.phdmd.core.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Channel;
import org.phdmd.core.data.SignalBlocks;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.internal.formats.Variable;
import org.phdmd.core.internal.formats.VariablePath.Found;
import org.phdmd.core.internal.table.Header;
import org.phdmd.core.internal.units.TimeUnits;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.text.Words;

/**
 * The signals of a file of arrays, each role's with a sample per column: the variables t, X, U, Y
 * and dX, those that the layout names, or the numbered columns of the file's one matrix.
 */
final class ArraySignals {

  private static final Pattern NUMBERS = Pattern.compile("[\\d\\s,:-]+");

  private final Container container;
  private final DataLayout layout;
  private final Map<Role, SignalBlocks> signals = new EnumMap<>(Role.class);
  private final Map<Role, List<Channel>> channels = new EnumMap<>(Role.class);
  private final Set<String> used = new HashSet<>();
  private final List<Diagnostic> notes;
  private final int count;

  private record Named(Role role, Found array) {
    Variable variable() {
      return array.variable();
    }
  }

  ArraySignals(Container container, DataLayout given, List<Diagnostic> notes) throws IOException {
    this.notes = notes;
    this.container = container;
    DataLayout chosen = given;
    for (Role role : Role.values()) {
      chosen = given.selections.containsKey(role) ? chosen : earlier(given, role, chosen);
    }
    layout = chosen;
    count =
        layout.selections.values().stream().anyMatch(NUMBERS.asMatchPredicate())
            ? readColumns()
            : readVariables();
  }

  /** The number of samples; 0 if a survey found none. */
  int count() {
    return count;
  }

  SignalBlocks of(Role role) {
    return signals.getOrDefault(role, new SignalBlocks.InMemory(Matrix.zeros(0, count)));
  }

  List<Channel> channels(Role role) {
    return channels.getOrDefault(role, List.of());
  }

  boolean uses(Found array) {
    return used.contains(array.path());
  }

  /**
   * Selects what the earlier data had in that role, by the same path or else by the signals' names.
   */
  private DataLayout earlier(DataLayout given, Role role, DataLayout chosen) throws IOException {
    Optional<String> before = given.earlierSelection(role);
    if (before.isPresent()) {
      for (String selection :
          List.of(
              before.get(),
              role.in(given.earlier).stream()
                  .map(Channel::name)
                  .collect(Collectors.joining(",")))) {
        if (NUMBERS.matcher(selection).matches()
            ? matrices().size() == 1
                && container.find(role.symbol).isEmpty()
                && container.find("t").isEmpty()
            : exists(selection)) {
          return chosen.with(role, selection);
        }
      }
    }
    return chosen;
  }

  private boolean exists(String selection) throws IOException {
    try {
      for (String path : DataLayout.items(selection)) {
        container.select(path);
      }
      return !DataLayout.items(selection).isEmpty();
    } catch (InvalidInputException absent) {
      return false;
    }
  }

  private List<Found> matrices() throws IOException {
    return container.names().size() == 1
        ? container.select(container.names().get(0))
        : container.arrays().stream()
            .filter(
                array ->
                    !array.path().equals("H")
                        && array.variable().rows() > 1
                        && array.variable().columns() > 1)
            .toList();
  }

  private int readColumns() throws IOException {
    List<Found> matrices = matrices();
    Require.that(
        matrices.size() == 1
            && layout.selections.values().stream()
                .allMatch(
                    selection ->
                        selection.matches("|none") || NUMBERS.matcher(selection).matches()),
        "numbers alone choose columns only of a file's one matrix, and then for every flag; name"
            + " the variable, as in "
            + Words.printable(matrices.isEmpty() ? "data" : matrices.get(0).path())
            + "(:,2:3). The variables are: "
            + listed());
    used.add(matrices.get(0).path());
    Variable only = matrices.get(0).variable();
    int highest =
        layout.selections.values().stream()
            .flatMap(selection -> Pattern.compile("\\d{1,9}").matcher(selection).results())
            .mapToInt(number -> Integer.parseInt(number.group()))
            .max()
            .orElse(0);
    boolean inRows =
        layout.samplesInRows != null
            ? layout.samplesInRows
            : highest > only.rows() || (highest == only.columns() && highest != only.rows());
    if (layout.samplesInRows == null
        && !inRows
        && highest <= only.columns()
        && (highest != only.rows() || highest == only.columns())) {
      throw unsettled(
          "the samples of the " + only.size() + " array may be its rows or its columns");
    }
    SignalBlocks all = only.signals(inRows);
    Columns columns = new Columns(Header.NONE, all.rows(), false, layout, notes);
    for (Role role : Role.values()) {
      int[] chosen = columns.of(role);
      signals.put(role, all.select(chosen));
      channels.put(role, Arrays.stream(chosen).mapToObj(Header.NONE::channel).toList());
    }
    return all.samples();
  }

  String listed() throws IOException {
    List<String> paths = container.arrays().stream().map(Found::path).toList();
    return Words.list(paths.isEmpty() ? container.names() : paths);
  }

  /** Where no samples over time were found: the advice for a file with frequencies. */
  Optional<Diagnostic> asResponse() throws IOException {
    return layout.earlier.inputs().isEmpty()
        ? ResponseNames.insteadOfSamples(false, container.names(), listed())
        : Optional.empty();
  }

  private int readVariables() throws IOException {
    List<Named> found = new ArrayList<>();
    for (Role role : Role.values()) {
      for (String path : paths(role)) {
        try {
          container.select(path).stream()
              .filter(array -> array.variable().rows() > 0 && array.variable().columns() > 0)
              .forEach(array -> found.add(new Named(role, array)));
        } catch (InvalidInputException e) {
          if (layout.selections.containsKey(role) || !layout.surveying) {
            throw e.at(role.word());
          }
          notes.add(e.diagnostic());
        }
      }
    }
    if (found.stream().allMatch(each -> each.role == Role.TIME) && !layout.surveying) {
      throw new InvalidInputException(
          asResponse()
              .orElse(
                  Diagnostic.of(
                      "no-signals",
                      "there is no variable X, U or Y; name them with ",
                      Role.SETTINGS,
                      ". The variables are: " + listed())));
    }
    List<Integer> counts = found.isEmpty() ? List.of() : sampleCounts(found);
    if (counts.size() != 1 && layout.surveying && layout.selections.isEmpty()) {
      return 0;
    }
    String sizes =
        found.stream()
            .map(each -> Words.printable(each.array.path()) + " is " + each.variable().size())
            .collect(Collectors.joining(", "));
    Require.that(!found.isEmpty(), "the arrays that are named are empty");
    Require.that(
        !counts.isEmpty(), "the arrays have no number of samples above 1 in common: " + sizes);
    if (counts.size() > 1) {
      throw unsettled("the samples may be the rows or the columns (" + sizes + ")");
    }
    for (Named each : found) {
      add(each, counts.get(0));
    }
    return counts.get(0);
  }

  private @Nullable Boolean inRows(Named each) {
    return each.array.samplesInRows() != null ? each.array.samplesInRows() : layout.samplesInRows;
  }

  private void add(Named each, int samples) throws IOException {
    Variable variable = each.variable();
    String path = each.array.path();
    boolean square = variable.rows() == variable.columns();
    if (square && inRows(each) == null) {
      throw unsettled(
          Words.quote(path)
              + " is "
              + variable.size()
              + ", so its samples may be its rows or its columns");
    }
    SignalBlocks values =
        variable.signals(square ? Boolean.TRUE.equals(inRows(each)) : variable.rows() == samples);
    signals.merge(each.role, values, SignalBlocks::above);
    used.add(path);
    boolean standard =
        each.role != Role.TIME && (path.equals(each.role.symbol) || path.equals(Container.ONLY));
    for (int i = 1; i <= values.rows(); i++) {
      String name =
          standard
              ? each.role.symbol.toLowerCase(Locale.ROOT) + i
              : values.rows() == 1 ? path : path + i;
      channels
          .computeIfAbsent(each.role, role -> new ArrayList<>())
          .add(new Channel(name, each.array.unit()));
    }
  }

  private List<String> paths(Role role) throws IOException {
    String selection = layout.selections.get(role);
    if (selection != null) {
      return DataLayout.items(selection);
    }
    if (container.names().equals(List.of(Container.ONLY))) {
      return role == Role.STATES ? container.names() : List.of();
    }
    List<String> times =
        role == Role.TIME
            ? container.names().stream()
                .filter(name -> name.length() > 2 && TimeUnits.isTimeName(name))
                .toList()
            : List.of();
    return container
        .find(role.symbol)
        .or(() -> role == Role.TIME ? container.find("time") : Optional.empty())
        .or(() -> times.stream().findFirst().filter(name -> times.size() == 1))
        .filter(name -> layout.wantsStandard(role))
        .stream()
        .toList();
  }

  /** The lengths that all arrays share, narrowed to one where something settles it. */
  private List<Integer> sampleCounts(List<Named> found) throws IOException {
    Variable first = found.get(0).variable();
    List<Integer> counts =
        Stream.of(first.rows(), first.columns())
            .distinct()
            .filter(
                length ->
                    length > 1
                        && found.stream()
                            .allMatch(
                                each ->
                                    each.variable().rows() == length
                                        || each.variable().columns() == length))
            .toList();
    Boolean inRows = inRows(found.get(0));
    if (counts.size() < 2 || inRows != null) {
      return counts.size() < 2
          ? counts
          : List.of(Boolean.TRUE.equals(inRows) ? first.rows() : first.columns());
    }
    int states =
        layout.stateCount == 0 && container.names().contains("H")
            ? container.get("H").rows()
            : layout.stateCount;
    return counts.stream().filter(length -> length != states).toList();
  }

  private static InvalidInputException unsettled(String doubt) {
    return new InvalidInputException(
        Diagnostic.of(
            "orientation",
            doubt + "; give ",
            Setting.of("samples-in", "rows"),
            " or ",
            Setting.of("samples-in", "columns")));
  }
}
