package org.phdmd.core.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.internal.Vectors;
import org.phdmd.core.internal.Words;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.internal.formats.Variable;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Hamiltonian;

/**
 * Reads trajectories from the arrays t, X, U, Y and dX of a file, or from the columns of a file's
 * only array.
 */
final class ArrayData {
  private static final String SETTLE =
      "; give --samples-in rows or --samples-in columns (in a study, the key samples-in)";

  private final Container container;
  private final DataLayout layout;
  private final Map<Role, Matrix> signals = new HashMap<>();
  private final Map<Role, List<String>> names = new HashMap<>();

  private record Named(Role role, String name, Variable variable) {}

  ArrayData(Container container, DataLayout layout) {
    this.container = container;
    this.layout = layout;
  }

  DataFile read(Supplier<Optional<Hamiltonian>> hamiltonian) throws IOException {
    boolean numbered =
        layout.selections.values().stream()
            .anyMatch(selection -> selection.matches("[\\d\\s,:-]+"));
    int count =
        container.names().size() == 1 && numbered
            ? readColumns(container.get(container.names().get(0)))
            : readVariables();
    Function<Role, Matrix> signal = role -> signals.getOrDefault(role, Matrix.zeros(0, count));
    if (layout.step == 0 && signal.apply(Role.TIME).rows() != 1) {
      throw new InvalidInputException("the times must be one vector");
    }
    double[] times =
        layout.step > 0 ? Vectors.of(count, k -> k * layout.step) : signal.apply(Role.TIME).row(0);
    Gaps gaps = new Gaps(layout);
    for (int k = 0; k < count; k++) {
      if (isWhole(k, gaps)) {
        gaps.sample(times[k], k, "sample", k + 1L);
      }
    }
    List<String> notes = new ArrayList<>();
    List<Samples> runs =
        gaps.cut(
            (from, to) -> {
              Function<Role, Matrix> part = role -> signal.apply(role).columnRange(from, to);
              Trajectory run =
                  Trajectory.of(
                      Arrays.copyOfRange(times, from, to),
                      part.apply(Role.STATES),
                      part.apply(Role.INPUTS),
                      part.apply(Role.OUTPUTS));
              return signal.apply(Role.DERIVATIVES).rows() > 0
                  ? run.withDerivatives(part.apply(Role.DERIVATIVES))
                  : run;
            },
            notes);
    Map<Role, List<String>> labels = Map.copyOf(names);
    return new DataFile(runs, role -> labels.getOrDefault(role, List.of()), notes, hamiltonian);
  }

  private boolean isWhole(int sample, Gaps gaps) {
    for (Role role : Role.values()) {
      Matrix values = signals.get(role);
      for (int i = 0; values != null && i < values.rows(); i++) {
        if (!Double.isFinite(values.get(i, sample))) {
          gaps.missing(
              "sample "
                  + (sample + 1)
                  + " of "
                  + Words.quote(requireNonNull(names.get(role)).get(i))
                  + " is "
                  + Words.number(values.get(i, sample)));
          return false;
        }
      }
    }
    return true;
  }

  private int readColumns(Variable only) throws IOException {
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
      throw new InvalidInputException(
          "the samples of the " + only.size() + " array may be its rows or its columns" + SETTLE);
    }
    Matrix all = only.dense(inRows);
    Columns columns = new Columns(List.of(), all.rows(), layout);
    for (Role role : Role.values()) {
      int[] chosen = columns.of(role);
      signals.put(role, Matrix.of(chosen.length, all.columns(), (i, k) -> all.get(chosen[i], k)));
      names.put(role, Arrays.stream(chosen).mapToObj(columns::name).toList());
    }
    return all.columns();
  }

  private int readVariables() throws IOException {
    List<Named> found = new ArrayList<>();
    for (Role role : Role.values()) {
      for (String name : variables(role)) {
        Variable variable = container.get(name);
        if (variable.rows() > 0 && variable.columns() > 0) {
          found.add(new Named(role, name, variable));
        }
      }
    }
    if (found.stream().allMatch(each -> each.role == Role.TIME)) {
      throw new InvalidInputException(
          "there is no variable X, U or Y; name them with --states, --inputs and --outputs. The"
              + " variables are: "
              + Words.list(container.names()));
    }
    if (layout.step == 0 && found.get(0).role != Role.TIME) {
      throw new InvalidInputException(
          "there is no variable t or time; name it with --time, or give --step");
    }
    int count = sampleCount(found);
    for (Named each : found) {
      Variable variable = each.variable;
      if (variable.rows() == variable.columns() && count > 1 && layout.samplesInRows == null) {
        throw new InvalidInputException(
            Words.quote(each.name)
                + " is "
                + variable.size()
                + ", so its samples may be its rows or its columns"
                + SETTLE);
      }
      Matrix values =
          variable.dense(
              variable.rows() == variable.columns()
                  ? Boolean.TRUE.equals(layout.samplesInRows)
                  : variable.rows() == count);
      signals.merge(each.role, values, Matrix::above);
      IntStream.rangeClosed(1, values.rows())
          .forEach(
              i ->
                  names
                      .computeIfAbsent(each.role, role -> new ArrayList<>())
                      .add(
                          each.name.equals(each.role.symbol) || each.name.equals(Container.ONLY)
                              ? each.role.symbol.toLowerCase(Locale.ROOT) + i
                              : values.rows() == 1 ? each.name : each.name + i));
    }
    return count;
  }

  private List<String> variables(Role role) {
    String selection = layout.selections.get(role);
    if (selection == null) {
      if (container.names().equals(List.of(Container.ONLY))) {
        return role == Role.STATES ? container.names() : List.of();
      }
      boolean unwanted =
          (role == Role.TIME && layout.step > 0)
              || (role == Role.DERIVATIVES && layout.selections.containsKey(Role.STATES));
      return unwanted
          ? List.of()
          : container
              .find(role.symbol)
              .or(() -> role == Role.TIME ? container.find("time") : Optional.empty())
              .stream()
              .toList();
    }
    return selection.isEmpty() || selection.equals("none")
        ? List.of()
        : Arrays.stream(selection.split(",", -1))
            .map(String::strip)
            .map(
                name ->
                    container
                        .find(name)
                        .orElseThrow(
                            () ->
                                new InvalidInputException(
                                    role.word()
                                        + ": there is no variable "
                                        + Words.quote(name)
                                        + Words.suggest(name, container.names()))))
            .toList();
  }

  /** The one length that all arrays share. */
  private int sampleCount(List<Named> found) throws IOException {
    Variable first = found.get(0).variable;
    List<Integer> counts =
        Stream.of(first.rows(), first.columns())
            .distinct()
            .filter(
                count ->
                    count > 1
                        && found.stream()
                            .allMatch(
                                each ->
                                    each.variable.rows() == count
                                        || each.variable.columns() == count))
            .toList();
    String sizes =
        found.stream()
            .map(each -> Words.printable(each.name) + " is " + each.variable.size())
            .collect(Collectors.joining(", "));
    if (counts.isEmpty()) {
      throw new InvalidInputException(
          "the arrays have no number of samples above 1 in common: " + sizes);
    }
    if (counts.size() == 1) {
      return counts.get(0);
    }
    if (layout.samplesInRows != null) {
      return layout.samplesInRows ? first.rows() : first.columns();
    }
    int states =
        layout.stateCount == 0 && container.names().contains("H")
            ? container.get("H").rows()
            : layout.stateCount;
    if (counts.contains(states)) {
      return counts.get(1 - counts.indexOf(states));
    }
    throw new InvalidInputException(
        "the samples may be the rows or the columns (" + sizes + ")" + SETTLE);
  }
}
