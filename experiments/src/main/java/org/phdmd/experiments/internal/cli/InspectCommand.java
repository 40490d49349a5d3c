package org.phdmd.experiments.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.data.Extent;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.io.Survey;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.text.Json;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.output.Progress;
import org.phdmd.reports.table.Sheet;
import org.phdmd.reports.table.Sheet.Cell;
import org.phdmd.reports.table.SheetText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code phdmd inspect}. */
@Command(
    description = "Show what is read from a data file: its columns, units, samples and step.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {"", "Example:", "  phdmd inspect log.csv --states current,speed --inputs voltage"})
final class InspectCommand extends Subcommand {
  private static final int LISTED_COLUMNS = 200;

  @Parameters(paramLabel = "DATA", description = "A data file, or - for standard input.")
  Path file = Path.of("");

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Mixin ColumnFlags columns = new ColumnFlags();

  @Mixin FrequencyFlags response = new FrequencyFlags();

  @Override
  public Integer call() {
    Optional<FrequencyData> sweep =
        response.keys().read(List.of(file), columns.keys(), columns.step);
    return sweep.isPresent() ? show(sweep.get()) : showSamples();
  }

  private int show(FrequencyData data) {
    List<String> notes = spelling().texts(data.diagnostics());
    double[] frequencies =
        Vectors.map(
            data.frequencies(),
            omega -> Double.parseDouble(Words.number(omega / data.unit().radiansPerSecond(), 15)));
    Map<String, @Nullable Object> facts = new LinkedHashMap<>();
    facts.put("samples", data.size());
    facts.put("lowest_frequency", frequencies[0]);
    facts.put("highest_frequency", frequencies[frequencies.length - 1]);
    facts.put("frequency_unit", data.unit().name());
    facts.put("ports", data.ports());
    facts.put("parameter", OptionTree.nameOf(data.parameter()));
    facts.put("unit", data.valueUnit().isEmpty() ? null : data.valueUnit());
    facts.put(
        "reference",
        data.reference().length == 0 ? null : Arrays.stream(data.reference()).boxed().toList());
    if (json) {
      facts.put("step", null);
      facts.put("duration", null);
      facts.put("columns", List.of());
      facts.put("notes", notes);
      out().print(Json.pretty(facts));
    } else {
      printFacts(out(), facts, 6);
      warn(notes);
    }
    return 0;
  }

  private int showSamples() {
    Survey survey;
    try (Progress progress = new Progress(err())) {
      survey = Survey.of(file, columns.layout(), progress.start("reading " + file.getFileName()));
    }
    Optional<Extent> extent = survey.extent();
    List<String> notes = new ArrayList<>(spelling().texts(survey.diagnostics()));
    if (extent.isEmpty()
        && survey.diagnostics().stream().noneMatch(note -> note.code().equals("no-response"))) {
      notes.add("no time was found; name it with --time, or give --step");
    }
    if (json) {
      Map<String, @Nullable Object> facts = new LinkedHashMap<>();
      facts.put("samples", survey.samples().isPresent() ? survey.samples().getAsLong() : null);
      facts.put("step", extent.map(Extent::step).orElse(null));
      facts.put("duration", extent.map(Extent::duration).orElse(null));
      facts.put("trajectories", extent.map(Extent::trajectories).orElse(null));
      facts.put("columns", survey.columns().stream().map(InspectCommand::tree).toList());
      facts.put("notes", notes);
      out().print(Json.pretty(facts));
      return 0;
    }
    extent
        .map(Extent::toString)
        .or(
            () ->
                survey.samples().stream()
                    .mapToObj(count -> Words.count(count, "sample"))
                    .findFirst())
        .ifPresent(line -> out().println(line + "\n"));
    out().println(SheetText.terminal(sheet(survey.columns())));
    if (survey.columns().size() > LISTED_COLUMNS) {
      notes.add("--json lists all " + survey.columns().size() + " columns");
    }
    warn(notes);
    return 0;
  }

  private static List<String> roles(Survey.Column column) {
    return column.roles().stream()
        .map(role -> role.name().toLowerCase(Locale.ROOT).replaceFirst("s$", ""))
        .toList();
  }

  private static Map<String, @Nullable Object> tree(Survey.Column column) {
    boolean numbers = column.range().getCount() > 0;
    Map<String, @Nullable Object> tree = new LinkedHashMap<>();
    tree.put("name", column.channel().name());
    tree.put("unit", column.channel().unit().isEmpty() ? null : column.channel().unit());
    tree.put("roles", roles(column));
    tree.put("min", numbers ? column.range().getMin() : null);
    tree.put("max", numbers ? column.range().getMax() : null);
    return tree;
  }

  private static Sheet sheet(List<Survey.Column> columns) {
    boolean table = columns.stream().allMatch(column -> column.place().matches("\\d+"));
    return new Sheet(
        "",
        "",
        List.of(table ? "column" : "size", "name", "unit", "role", "min", "max"),
        columns.stream().limit(LISTED_COLUMNS).map(InspectCommand::line).toList());
  }

  private static Sheet.Line line(Survey.Column column) {
    DoubleSummaryStatistics range = column.range();
    DoubleFunction<Cell> number =
        value -> range.getCount() == 0 ? Cell.of("") : Cell.number(value, 6);
    return Sheet.Line.of(
        Cell.of(column.place()),
        Cell.of(column.channel().name()),
        Cell.of(column.channel().unit()),
        Cell.of(String.join(", ", roles(column))),
        number.apply(range.getMin()),
        number.apply(range.getMax()));
  }
}
