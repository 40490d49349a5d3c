package org.phdmd.core.io;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Channel;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.FrequencyUnit;
import org.phdmd.core.frequency.Origin;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.internal.units.Polar;
import org.phdmd.core.internal.units.Units;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;

/**
 * The numbers of a frequency response as a file has them, with the names that say what they are.
 *
 * @param first the real parts or the magnitudes, with a row for each entry of the matrix, row by
 *     row
 * @param second the imaginary parts or the phases, likewise
 * @param labels of both, as the file spells them
 * @param others all names in the file
 * @param places of the frequencies in the file, such as "line 72"; empty for arrays
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record ResponseColumns(
    Channel frequency,
    double[] frequencies,
    boolean polar,
    List<Channel> firstNames,
    Matrix first,
    List<Channel> secondNames,
    Matrix second,
    List<String> labels,
    List<String> others,
    List<String> places) {

  /** Converts units and signs, and notes each. */
  FrequencyData data(FrequencyLayout layout, List<Diagnostic> notes) {
    int m = (int) Math.round(Math.sqrt(first.rows()));
    Require.that(
        m * m == first.rows() && second.rows() == first.rows(),
        "a response of m ports needs m x m columns of each kind, row by row, but there are "
            + first.rows()
            + " and "
            + second.rows());
    FrequencyUnit unit = unit(layout, notes);
    String valueUnit = valueUnit();
    Matrix one = first.scaleRows(factors(firstNames, valueUnit, notes));
    Matrix other = second.scaleRows(factors(secondNames, polar ? "" : valueUnit, notes));
    boolean levels =
        polar && stated(firstNames.get(0), "db.*", "linear|abs", layout.decibels, "magnitude-unit");
    boolean radians =
        polar && stated(secondNames.get(0), "rad.*", "deg.*|°", layout.radians, "phase-unit");
    Require.coded(
        !polar || levels || Arrays.stream(one.toArray()).allMatch(size -> size >= 0),
        "magnitude",
        "a magnitude is negative; if they are levels, give ",
        Setting.of("magnitude-unit", "db"));
    if (polar
        && !radians
        && layout.radians == null
        && secondNames.get(0).unit().isEmpty()
        && other.maxAbs() <= Math.PI) {
      notes.add(
          Diagnostic.of(
              "phase-unit",
              "the phases were read as degrees, but all lie within ±π; if they are radians, give ",
              Setting.of("phase-unit", "rad")));
    }
    BiFunction<Integer, Integer, Complex> value =
        (entry, k) -> {
          int row = entry % m * m + entry / m;
          return !polar
              ? new Complex(one.get(row, k), other.get(row, k))
              : Polar.value(
                  levels ? Polar.ofDecibels(one.get(row, k)) : one.get(row, k),
                  radians ? other.get(row, k) : Math.toRadians(other.get(row, k)));
        };
    FrequencyData data =
        FrequencyData.of(
            Vectors.map(frequencies, each -> each * unit.radiansPerSecond()),
            Matrix.of(m * m, frequencies.length, (entry, k) -> value.apply(entry, k).getReal()),
            Matrix.of(
                m * m, frequencies.length, (entry, k) -> value.apply(entry, k).getImaginary()));
    Parameter parameter =
        new ParameterGuess(
                labels,
                levels ? "" : valueUnit,
                others.stream().filter(ParameterGuess::isReference).findFirst().orElse(""))
            .choose(layout, Math.max(data.real().maxAbs(), data.imaginary().maxAbs()), notes);
    return data.withOrigins(
            own ->
                places.isEmpty() ? own : new Origin("", own.position(), places.get(own.position())))
        .as(parameter, layout.reference)
        .withUnits(unit, levels || parameter == Parameter.SCATTERING ? "" : valueUnit);
  }

  private FrequencyUnit unit(FrequencyLayout layout, List<Diagnostic> notes) {
    String suffix =
        frequency.name().replaceFirst("(?i)^(f|fr|freq|frequency|w|omega)_?(?=[kmg]?hz$|rad)", "");
    Optional<FrequencyUnit> stated =
        FrequencyUnit.find(frequency.unit()).or(() -> FrequencyUnit.find(suffix));
    FrequencyUnit given = layout.unit;
    if (given != null) {
      Require.coded(
          stated.orElse(given).equals(given),
          "frequency-unit",
          "the file has its frequencies in "
              + stated.orElse(given).name()
              + ", and not in "
              + given.name()
              + "; leave out ",
          Setting.of("frequency-unit"));
      return given;
    }
    Require.coded(
        stated.isPresent() || frequency.unit().isEmpty(),
        "frequency-unit",
        Words.quote(frequency.unit()) + " is no known unit of frequency; give one with ",
        Setting.of("frequency-unit"));
    return stated.orElseGet(
        () -> {
          FrequencyUnit assumed =
              Selector.fold(frequency.name()).matches("w|ω|omega|angular.*")
                  ? FrequencyUnit.RADIANS
                  : FrequencyUnit.HERTZ;
          notes.add(
              Diagnostic.remark(
                  "frequency-unit",
                  "the frequencies have no unit, and were read as "
                      + assumed.name()
                      + "; for another, give ",
                  Setting.of("frequency-unit")));
          return assumed;
        });
  }

  /** Ω or S for any multiple of those, and otherwise that of the first column. */
  private String valueUnit() {
    String own = plain(firstNames.get(0));
    return Stream.of("Ω", "S")
        .filter(base -> Units.factor(own, base).isPresent())
        .findFirst()
        .orElse(own);
  }

  private static String plain(Channel column) {
    String name = Selector.fold(column.toString());
    return column.unit().isEmpty() && name.matches(".*_ohms?")
        ? "Ω"
        : column.unit().replaceFirst("(?i)(siemens|mhos?)$", "S");
  }

  private static double[] factors(List<Channel> columns, String unit, List<Diagnostic> notes) {
    return columns.stream()
        .mapToDouble(
            column -> {
              String own = plain(column);
              double factor =
                  unit.isEmpty() || own.isEmpty() || own.equals(unit)
                      ? 1
                      : Units.factor(own, unit)
                          .orElseThrow(
                              () ->
                                  new InvalidInputException(
                                      Words.quote(column.toString())
                                          + " is not in the unit of the other values, "
                                          + Words.quote(unit)));
              if (factor != 1) {
                notes.add(
                    Diagnostic.remark(
                        "unit",
                        Words.quote(column.name())
                            + " is in "
                            + Words.printable(own)
                            + " and was converted to "
                            + Words.printable(unit)));
              }
              if (ResponseNames.unsigned(column.name()).equals(column.name())) {
                return factor;
              }
              notes.add(
                  Diagnostic.remark(
                      "sign",
                      Words.quote(column.name())
                          + " holds the negative, so its sign was reversed"));
              return -factor;
            })
        .toArray();
  }

  /** Whether a column has the one unit and not the other, as its name or the user says. */
  private static boolean stated(
      Channel column, String one, String other, @Nullable Boolean given, String key) {
    String unit =
        Selector.fold(
            column.unit().isEmpty()
                ? column
                    .name()
                    .replaceFirst(
                        "(?i)^(?:c?ang_)?(db|rad|deg)[ _:(S].*|^.*[_"
                            + " :.\\d](db|rad|deg|linear|abs)[a-z]*$|^(db)$|.*",
                        "$1$2$3")
                : column.unit());
    Require.coded(
        given == null || !unit.matches(given ? other : one),
        key,
        Words.quote(column.toString()) + " has a unit of its own; leave out ",
        Setting.of(key));
    return given != null ? given : unit.matches(one);
  }
}
