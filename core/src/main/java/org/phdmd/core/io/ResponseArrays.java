package org.phdmd.core.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Channel;
import org.phdmd.core.internal.formats.ComplexArray;
import org.phdmd.core.internal.formats.Container;
import org.phdmd.core.io.FrequencyLayout.Part;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.text.Words;

/** A frequency response among the arrays of a MAT, NPZ or HDF5 file. */
final class ResponseArrays {
  private final Container file;
  private final FrequencyLayout layout;

  /** Those of the response, by their names. */
  private final Map<String, ComplexArray> arrays = new HashMap<>();

  private final Map<Part, Optional<String>> names = new EnumMap<>(Part.class);

  ResponseArrays(Container file, FrequencyLayout layout) {
    this.file = file;
    this.layout = layout;
  }

  /** Whether it has frequencies and values by their usual names, and no time. */
  boolean areFound() throws IOException {
    return name(Part.FREQUENCY).isPresent() && file.find("t").isEmpty() && form().isPresent();
  }

  private ComplexArray array(String name) throws IOException {
    ComplexArray array = arrays.get(name);
    if (array == null) {
      array = file.complex(name);
      arrays.put(name, array);
    }
    return array;
  }

  private Optional<String> name(Part part) throws IOException {
    if (!names.containsKey(part)) {
      names.put(part, search(part));
    }
    return names.get(part);
  }

  private Optional<String> search(Part part) throws IOException {
    if (layout.selections.containsKey(part)) {
      return Optional.of(layout.selections.get(part));
    }
    List<String> found = new ArrayList<>();
    Predicate<String> isCalled = ResponseNames.of(part, file.names());
    for (String name : file.names()) {
      if (part == Part.RESPONSE ? isComplex(name) : isCalled.test(name)) {
        found.add(name);
      }
    }
    Require.coded(
        found.size() < 2 || (!layout.isSet() && part == Part.FREQUENCY),
        "several-arrays",
        "several arrays could be the " + part.word() + " (" + Words.list(found) + "); choose with ",
        Setting.of(part.word()));
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  /** A reference may be stored as complex too. */
  private boolean isComplex(String name) throws IOException {
    try {
      return !ParameterGuess.isReference(name) && file.complex(name).isComplex();
    } catch (InvalidInputException noArray) {
      return false;
    }
  }

  private Optional<List<Part>> form() throws IOException {
    for (List<Part> form : layout.forms()) {
      if (name(form.get(0)).isPresent() && name(form.get(form.size() - 1)).isPresent()) {
        return Optional.of(form);
      }
    }
    return Optional.empty();
  }

  ResponseColumns read(List<Diagnostic> notes) throws IOException {
    Optional<List<Part>> form = form();
    Require.coded(
        name(Part.FREQUENCY).isPresent() && form.isPresent(),
        "no-response",
        ResponseNames.advice(false, file.names()),
        ". The variables are: " + Words.list(file.names()));
    String frequency = name(Part.FREQUENCY).orElseThrow();
    ComplexArray points = array(frequency);
    Require.that(
        !points.isComplex()
            && Arrays.stream(points.dimensions()).filter(size -> size != 1).count() <= 1,
        Words.quote(frequency) + " must be a real vector of frequencies");
    List<Part> parts = form.orElseThrow();
    String first = name(parts.get(0)).orElseThrow();
    String second = name(parts.get(parts.size() - 1)).orElseThrow();
    boolean polar = parts.contains(Part.PHASE);
    Matrix one = values(first, false, !polar, points.real().length);
    Matrix other = values(second, true, !polar, points.real().length);
    Require.that(
        !first.equals(second) || array(first).isComplex() || parts.size() == 1,
        Words.quote(first) + " is real, and so cannot hold both parts");
    if (layout.selections.size() <= parts.size()) {
      notes.add(
          Diagnostic.remark(
              "columns",
              "read a frequency response from "
                  + Words.list(
                      Stream.of(frequency, first, second).distinct().map(Words::quote).toList())));
    }
    return new ResponseColumns(
        new Channel(frequency, ""),
        points.real(),
        polar,
        Collections.nCopies(one.rows(), new Channel(first, "")),
        one,
        Collections.nCopies(other.rows(), new Channel(second, "")),
        parts.size() == 1 && !array(first).isComplex() ? other.times(0) : other,
        Stream.of(first, second).map(path -> path.replaceFirst(".*[./]", "")).toList(),
        file.names(),
        List.of());
  }

  /**
   * With a row for each entry, row by row. The frequencies are on the first axis, as NumPy has
   * them, or on the last, as MATLAB does.
   */
  private Matrix values(String name, boolean imaginary, boolean mayBeComplex, int count)
      throws IOException {
    ComplexArray array = array(name);
    Require.that(
        mayBeComplex || !array.isComplex(),
        Words.quote(name) + " is complex, and so no magnitude or phase");
    long[] sizes = array.dimensions();
    double[] numbers = imaginary && array.isComplex() ? array.imaginary() : array.real();
    String shape =
        Words.quote(name)
            + " is "
            + Arrays.stream(sizes).mapToObj(String::valueOf).collect(Collectors.joining(" x "));
    if (numbers.length == count && Arrays.stream(sizes).filter(size -> size != 1).count() <= 1) {
      return Matrix.ofRows(numbers);
    }
    boolean leading = sizes.length == 3 && sizes[0] == count && sizes[1] == sizes[2];
    boolean trailing = sizes.length == 3 && sizes[2] == count && sizes[0] == sizes[1];
    Require.that(
        leading != trailing,
        shape
            + (leading
                ? ", so that it is not clear which axis has the frequencies"
                : ", but "
                    + count
                    + " frequencies need a vector of as many values, or a square matrix for each"));
    int m = (int) sizes[1];
    int row = leading ? 1 : 0;
    return Matrix.of(
        m * m,
        count,
        (entry, k) ->
            numbers[
                k * array.stride(leading ? 0 : 2)
                    + entry / m * array.stride(row)
                    + entry % m * array.stride(row + 1)]);
  }
}
