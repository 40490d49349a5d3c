package org.phdmd.core.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.data.Channel;
import org.phdmd.core.data.SampleView;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Steps;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.formula.Formula;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;

/**
 * Disturbances that are formulas in columns. The columns that they name are read as disturbances
 * first, and are then replaced by the formulas' values.
 */
final class ComputedDisturbances {
  private final List<String> plain = new ArrayList<>();
  private final Map<String, Formula> formulas = new LinkedHashMap<>();
  private final List<String> operands;

  /** Reads a file in some layout. */
  @FunctionalInterface
  interface Reader {
    FileContents read(DataLayout layout) throws IOException;
  }

  private ComputedDisturbances(List<String> items, Predicate<String> mayBeFormula) {
    for (String item : items) {
      parse(item)
          .filter(formula -> mayBeFormula.test(item))
          .ifPresentOrElse(formula -> formulas.put(item, formula), () -> plain.add(item));
    }
    operands =
        formulas.values().stream()
            .flatMap(formula -> formula.variables().stream())
            .distinct()
            .filter(name -> plain.stream().noneMatch(name::equalsIgnoreCase))
            .toList();
  }

  private static Optional<Formula> parse(String item) {
    try {
      return Optional.of(Formula.withVariables(item)).filter(Formula::computes);
    } catch (InvalidInputException noFormula) {
      return Optional.empty();
    }
  }

  /**
   * An item is a name if the file has it, as load-cell may be. Failing that, those with brackets
   * are taken for formulas, and then all that can be.
   */
  static FileContents read(DataLayout given, Reader reader) throws IOException {
    String selection =
        given.selections.getOrDefault(
            Role.DISTURBANCES, given.earlier.reading().get(Role.DISTURBANCES.word()));
    if (selection == null) {
      return reader.read(given);
    }
    DataLayout layout = given.with(Role.DISTURBANCES, selection);
    List<String> items = DataLayout.items(selection);
    InvalidInputException refusal;
    try {
      return reader.read(layout);
    } catch (InvalidInputException e) {
      refusal = e;
    }
    int tried = 0;
    for (Predicate<String> mayBeFormula :
        List.<Predicate<String>>of(item -> item.contains("("), item -> true)) {
      ComputedDisturbances attempt = new ComputedDisturbances(items, mayBeFormula);
      if (attempt.formulas.size() > tried) {
        tried = attempt.formulas.size();
        try {
          return attempt.compute(
              reader.read(
                  layout.with(
                      Role.DISTURBANCES,
                      Stream.concat(attempt.plain.stream(), attempt.operands.stream())
                          .collect(Collectors.joining(",")))),
              layout);
        } catch (InvalidInputException e) {
          refusal = e;
        }
      }
    }
    for (String item : items) {
      // A name with its unit in brackets has a space before them.
      if (tried == 0
          && item.matches(".*[a-z]\\([^:]*\\).*")
          && refusal.diagnostic().code().equals("no-column")) {
        Formula.withVariables(item);
      }
    }
    throw refusal;
  }

  private FileContents compute(FileContents raw, DataLayout layout) {
    List<Channel> read = raw.channels().disturbances();
    int kept = read.size() - operands.size();
    List<Channel> channels = new ArrayList<>(read.subList(0, kept));
    List<int[]> rows = new ArrayList<>();
    formulas.forEach(
        (text, formula) -> {
          int[] own = formula.variables().stream().mapToInt(name -> row(name, read)).toArray();
          rows.add(own);
          // Later data with other units in these columns then get a note.
          String units =
              Arrays.stream(own)
                  .mapToObj(i -> read.get(i).unit())
                  .filter(unit -> !unit.isEmpty())
                  .collect(Collectors.joining(", "));
          channels.add(new Channel(text, units.isEmpty() ? "" : "terms of " + units));
        });
    List<Samples> runs =
        raw.runs().stream()
            .<Samples>map(run -> new Computed(run, kept, List.copyOf(formulas.values()), rows))
            .toList();
    // A formula that has no value somewhere is refused now, with the file's name.
    runs.forEach(Steps::of);
    Map<Role, List<String>> names = new EnumMap<>(raw.names());
    names.put(Role.DISTURBANCES, channels.stream().map(Channel::name).toList());
    return new FileContents(
        runs,
        names,
        raw.channels()
            .withSurroundings(channels, raw.channels().sensors())
            .withReading(layout.reading()),
        raw.notes(),
        raw.timed(),
        raw.columns());
  }

  private static int row(String name, List<Channel> read) {
    return IntStream.range(0, read.size())
        .filter(i -> read.get(i).name().equals(name))
        .findFirst()
        .orElseGet(
            () ->
                IntStream.range(0, read.size())
                    .filter(i -> Selector.fold(read.get(i).name()).equals(Selector.fold(name)))
                    .findFirst()
                    .orElseThrow(
                        () ->
                            new InvalidInputException(
                                "in a formula, "
                                    + Words.quote(name)
                                    + " must be the name of one signal")));
  }

  /** The first {@code kept} disturbances, then each formula of the given rows. */
  private record Computed(Samples samples, int kept, List<Formula> formulas, List<int[]> rows)
      implements SampleView {
    @Override
    public int disturbanceCount() {
      return kept + formulas.size();
    }

    @Override
    public Trajectory read(int from, int to) {
      Trajectory block = samples.read(from, to);
      Matrix raw = block.disturbances();
      double[] times = block.times();
      return block.withDisturbances(
          Matrix.of(
              disturbanceCount(),
              block.size(),
              (i, k) ->
                  i < kept
                      ? raw.get(i, k)
                      : formulas
                          .get(i - kept)
                          .at(
                              times[k],
                              Vectors.of(
                                  rows.get(i - kept).length,
                                  j -> raw.get(rows.get(i - kept)[j], k)))));
    }
  }
}
