package org.phdmd.core.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.files.Pipes;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Origin;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.internal.formats.Format;
import org.phdmd.core.internal.table.Lines;
import org.phdmd.core.internal.table.SectionLines;
import org.phdmd.core.internal.table.TableReader;
import org.phdmd.core.internal.table.Workbook;
import org.phdmd.core.internal.touchstone.TouchstoneReader;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.runtime.StageLog;
import org.phdmd.core.text.Words;

/**
 * Reads frequency responses: Touchstone files, tables, workbooks, and arrays in MAT, NPZ or HDF5
 * files.
 *
 * <pre>{@code
 * FrequencyData filter = FrequencyFiles.read(Path.of("filter.s2p"));
 * }</pre>
 */
public final class FrequencyFiles {
  private FrequencyFiles() {}

  /** A Touchstone file, or one with the usual names. */
  public static FrequencyData read(Path file) {
    return read(FrequencyLayout.standard(), List.of(file));
  }

  /**
   * Several files are sweeps of the same ports, and are taken together.
   *
   * @throws InvalidInputException with the file, the place in it and the cause
   */
  public static FrequencyData read(FrequencyLayout layout, List<Path> files) {
    Require.that(!files.isEmpty(), "at least one file is needed");
    return StageLog.timed(
        "read",
        () ->
            files.stream()
                .map(file -> read(file, layout))
                .reduce(FrequencyFiles::joined)
                .orElseThrow(),
        FrequencyData::toString);
  }

  /**
   * Whether a file is to be read as a response: if the layout says anything of one, if it is a
   * Touchstone file, or if it has the usual names and no signals are selected. A pipe is not looked
   * into, unless the command keeps a copy of it.
   */
  public static boolean holdsResponse(Path file, FrequencyLayout layout) {
    if (layout.isSet() || (Pipes.isStream(file) && !Pipes.areKept())) {
      return layout.isSet();
    }
    return FileAccess.read(
        file,
        regular -> {
          if (TouchstoneReader.recognises(file, regular)) {
            return true;
          }
          Format format = Format.of(regular);
          if (!layout.table.selections.isEmpty()
              || layout.table.step > 0
              || format == Format.NPY
              || format == Format.MARKET) {
            return false;
          }
          if (format.isTable()) {
            return tables(
                regular, format, layout, sources -> !sections(sources, layout, false).isEmpty());
          }
          try (Container container = ArrayFiles.open(regular, format)) {
            return new ResponseArrays(container, layout).areFound();
          }
        });
  }

  private static FrequencyData read(Path file, FrequencyLayout layout) {
    List<Diagnostic> notes = new ArrayList<>();
    FrequencyData data =
        FileAccess.read(
            file,
            regular -> {
              FrequencyData stored = stored(file, regular, layout, notes);
              return UnmeasuredEntries.resolve(
                  layout.conjugate ? stored.conjugate() : stored, layout.unmeasured, notes);
            });
    long repeats = data.size() - Arrays.stream(data.frequencies()).distinct().count();
    if (repeats > 0) {
      notes.add(
          Diagnostic.remark(
              "repeats",
              repeats + " of the frequencies are repeated, and all their values are used"));
    }
    return data.from(List.of(file), notes.stream().distinct().map(note -> note.at(file)).toList());
  }

  private static FrequencyData stored(
      Path file, Path regular, FrequencyLayout layout, List<Diagnostic> notes) throws IOException {
    if (TouchstoneReader.recognises(file, regular)) {
      Require.that(
          layout.selections.isEmpty() && layout.decibels == null && layout.radians == null,
          "a Touchstone file says itself what its numbers are; leave out the columns and their"
              + " units");
      FrequencyData own = TouchstoneReader.read(file, regular, layout.reference, notes);
      Require.coded(
          layout.parameter == null || layout.parameter == own.parameter(),
          "parameter",
          "the file says that it holds "
              + OptionTree.nameOf(own.parameter())
              + " parameters; leave out ",
          Setting.of("parameter"));
      Require.coded(
          layout.unit == null || layout.unit.equals(own.unit()),
          "frequency-unit",
          "the file has its frequencies in " + own.unit().name() + "; leave out ",
          Setting.of("frequency-unit"));
      return own;
    }
    Format format = Format.of(regular);
    if (format.isTable()) {
      return tables(regular, format, layout, sources -> table(sources, layout, notes))
          .data(layout, notes);
    }
    try (Container container = ArrayFiles.open(regular, format)) {
      return new ResponseArrays(container, layout).read(notes).data(layout, notes);
    }
  }

  /** Work on the lines of a text file, or on those of each sheet that may be meant. */
  private interface OnTables<T> {
    T run(List<FileAccess.Reading<Lines>> sources) throws IOException;
  }

  private static <T> T tables(Path file, Format format, FrequencyLayout layout, OnTables<T> work)
      throws IOException {
    if (format == Format.TABLE) {
      return work.run(List.of(() -> Lines.open(file, share -> {})));
    }
    try (Workbook book = new Workbook(file)) {
      List<String> sheets =
          layout.table.sheet.isEmpty()
              ? book.sheets()
              : List.of(TableFiles.namedSheet(book, layout.table.sheet));
      return work.run(
          sheets.stream()
              .<FileAccess.Reading<Lines>>map(sheet -> () -> book.lines(sheet))
              .toList());
    }
  }

  /** Those that have a header of a response, from there on. */
  private static List<FileAccess.Reading<Lines>> sections(
      List<FileAccess.Reading<Lines>> sources, FrequencyLayout layout, boolean deep)
      throws IOException {
    List<FileAccess.Reading<Lines>> found = new ArrayList<>();
    for (FileAccess.Reading<Lines> source : sources) {
      SectionLines.find(source, names -> ResponseTable.isHeader(names, layout), deep)
          .ifPresent(first -> found.add(() -> SectionLines.from(source.run(), first)));
    }
    return found;
  }

  private static ResponseColumns table(
      List<FileAccess.Reading<Lines>> sources, FrequencyLayout layout, List<Diagnostic> notes)
      throws IOException {
    List<FileAccess.Reading<Lines>> sections = sections(sources, layout, true);
    List<FileAccess.Reading<Lines>> candidates = sections.isEmpty() ? sources : sections;
    Require.coded(
        candidates.size() == 1,
        "sheet",
        "several sheets may hold the response; choose one with ",
        Setting.of("sheet"));
    try (TableReader table = new TableReader(candidates.get(0).run(), layout.table.decimalMark)) {
      return new ResponseTable(table, layout).read(notes);
    }
  }

  private static FrequencyData joined(FrequencyData first, FrequencyData next) {
    requireAlike(first, next);
    FrequencyData one = first.parameter() == next.parameter() ? first : first.scored();
    FrequencyData other = first.parameter() == next.parameter() ? next : next.scored();
    List<Origin> origins = Stream.concat(namedOrigins(one), namedOrigins(other)).toList();
    return one.withValuesOf(
            FrequencyData.of(
                    DoubleStream.concat(
                            Arrays.stream(one.frequencies()), Arrays.stream(other.frequencies()))
                        .toArray(),
                    Matrix.beside(one.real(), other.real()),
                    Matrix.beside(one.imaginary(), other.imaginary()))
                .withOrigins(origin -> origins.get(origin.position())))
        .from(next.files(), next.diagnostics());
  }

  private static Stream<Origin> namedOrigins(FrequencyData data) {
    return data.origins().stream()
        .map(
            own ->
                own.file().isEmpty()
                    ? new Origin(data.files().get(0).toString(), own.position(), own.place())
                    : own);
  }

  /** Refuses further data of other ports, references or units. */
  @NotApi
  public static void requireAlike(FrequencyData first, FrequencyData next) {
    Function<FrequencyData, String> kind =
        data ->
            Words.count(data.ports(), "port")
                + (data.reference().length > 0
                    ? " with references of "
                        + Arrays.stream(data.reference())
                            .mapToObj(Words::number)
                            .collect(Collectors.joining(", "))
                        + " ohms"
                    : " as an "
                        + OptionTree.nameOf(data.parameter())
                        + (first.valueUnit().isEmpty() || next.valueUnit().isEmpty()
                            ? ""
                            : " in " + Words.printable(data.valueUnit())));
    Require.that(
        kind.apply(first).equals(kind.apply(next))
            && Arrays.equals(first.reference(), next.reference()),
        next.files().stream().map(file -> file + ": ").findFirst().orElse("")
            + "these data have "
            + kind.apply(next)
            + ", but the first have "
            + kind.apply(first));
  }
}
