package org.phdmd.core.internal.touchstone;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.checks.Require;
import org.phdmd.core.frequency.FrequencyUnit;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.frequency.Scattering;
import org.phdmd.core.internal.formats.NumberParser;
import org.phdmd.core.internal.units.Polar;
import org.phdmd.core.text.Words;

/**
 * The line that begins with #. Its words may come in any order, and each has a default.
 *
 * @param format how a pair of numbers gives a value: RI, MA or DB
 * @param stated whether the line gives the reference, and does not leave it at the default
 * @param deferred whether it ends in an R without a number, which leaves the reference to the
 *     comments
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record OptionLine(
    FrequencyUnit unit,
    Parameter parameter,
    String format,
    double[] reference,
    boolean stated,
    boolean deferred) {
  private static final Map<String, Parameter> PARAMETERS =
      Map.of("S", Parameter.SCATTERING, "Z", Parameter.IMPEDANCE, "Y", Parameter.ADMITTANCE);

  /** From its words after the #, in upper case. */
  static OptionLine of(List<String> words) {
    Map<String, String> chosen = new HashMap<>();
    DoubleStream.Builder ohms = DoubleStream.builder();
    for (int k = 0; k < words.size(); k++) {
      String word = words.get(k);
      Require.that(
          !word.matches("[GH]"),
          "hybrid parameters (" + word + ") are not supported; save the network as S, Y or Z");
      String kind =
          word.matches("[KMGT]?HZ")
              ? "unit"
              : PARAMETERS.containsKey(word)
                  ? "parameter"
                  : word.matches("RI|MA|DB") ? "format" : word.equals("R") ? "reference" : "";
      Require.that(
          !kind.isEmpty(),
          "the option line has "
              + Words.quote(word)
              + ", which is no unit, parameter, format or R");
      Require.that(chosen.put(kind, word) == null, "the option line has two words for the " + kind);
      if (word.equals("R")) {
        int first = k + 1;
        for (; k + 1 < words.size() && !Double.isNaN(NumberParser.lenient(words.get(k + 1))); k++) {
          ohms.add(NumberParser.lenient(words.get(k + 1)));
        }
        Require.that(
            k >= first || first == words.size(),
            "R must be followed by a real resistance, and not by "
                + Words.quote(words.get(Math.min(first, words.size() - 1))));
      }
    }
    double[] given = ohms.build().toArray();
    return new OptionLine(
        FrequencyUnit.of(chosen.getOrDefault("unit", "GHz")),
        requireNonNull(PARAMETERS.get(chosen.getOrDefault("parameter", "S"))),
        chosen.getOrDefault("format", "MA"),
        given.length > 0 ? given : new double[] {Scattering.USUAL_REFERENCE},
        given.length > 0,
        given.length == 0 && chosen.containsKey("reference"));
  }

  Complex value(double first, double second) {
    return format.equals("RI")
        ? new Complex(first, second)
        : Polar.value(
            format.equals("DB") ? Polar.ofDecibels(first) : first, Math.toRadians(second));
  }
}
