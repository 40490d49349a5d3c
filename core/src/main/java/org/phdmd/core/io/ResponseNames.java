package org.phdmd.core.io;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.internal.units.TimeUnits;
import org.phdmd.core.internal.units.Units;
import org.phdmd.core.io.FrequencyLayout.Part;
import org.phdmd.core.text.Words;

/** The names that instruments and programs give the columns and arrays of a frequency response. */
final class ResponseNames {
  /** The quantity of which a column holds a part, as in Z, Yin, S11 or S(1,1). */
  private static final String QUANTITY =
      "(?:[zygh]|[zy]_?in|[zys]_?\\d\\d|(?:[zy]|st?)\\([^()]*\\)|impedance|admittance)";

  private static final String SPELT_OUT_FREQUENCY =
      "fr(eq|eqs|equency|equencies|equenz)?(_?[kmg]?hz)?|f_?[kmg]?hz|(ω|omega|angular.?frequency)(_rad.*)?|w_rad.*";

  private static final Map<Part, Pattern> USUAL =
      Map.of(
          Part.FREQUENCY, Pattern.compile("[fw]|" + SPELT_OUT_FREQUENCY),
          Part.REAL, part("re|real|real.?part", "[zy] ?_?['′]|resistance|conductance", "_ohms?"),
          Part.IMAGINARY,
              part(
                  "im|img|imag|imaginary|imaginary.?part",
                  "[zy] ?_?(''|\"|″|′′)|reactance|susceptance",
                  "_ohms?"),
          Part.MAGNITUDE,
              part(
                  "mag|magnitude|abs|mod|modulus|gain|amplitude|db",
                  "\\|" + QUANTITY + "\\|",
                  "_db|_ohms?"),
          Part.PHASE,
              part(
                  "phase|phase.?angle|angle|ang|ang_deg|c?ang_rad|cang_deg|arg|phi|theta|phz|θ|φ",
                  "(?!)",
                  "_deg|_rad"),
          Part.RESPONSE, Pattern.compile("(?!)"));

  /**
   * Names that other columns have too. They count only in a file without a time, where no usual one
   * is found.
   */
  private static final Map<Part, Pattern> SHORT =
      Map.of(
          Part.REAL, Pattern.compile("(r|rs|g)(_ohms?)?"),
          Part.IMAGINARY, Pattern.compile("(x|xs|b)(_ohms?)?"),
          Part.MAGNITUDE, Pattern.compile("([zy]|impedance|admittance)(_ohms?)?"));

  private ResponseNames() {}

  /**
   * A part's word alone, or before or after the quantity; or another name. A unit may end either.
   */
  private static Pattern part(String words, String others, String units) {
    String word = "(?:" + words + ")";
    return Pattern.compile(
        "(?:"
            + word
            + "(?:[ _:]?(?:"
            + QUANTITY
            + "|\\((?:s|"
            + QUANTITY
            + ")\\)))?|"
            + QUANTITY
            + "[ _.:]?"
            + word
            + "|s[ _]"
            + word
            + "|"
            + others
            + ")(?:"
            + units
            + ")?");
  }

  /** Without a minus or a "neg" in front. */
  static String unsigned(String label) {
    return label.replaceFirst(
        "^(?:[-−–]\\s*|(?i:neg(?:ative)?|minus)[ _.]?(?=(?i:[zyx]|im|phase|ang|theta|phi|react)))",
        "");
  }

  private static boolean matches(@Nullable Pattern pattern, String label) {
    return pattern != null
        && (pattern.matcher(unsigned(Selector.fold(label))).matches()
            || pattern.matcher(unsigned(Selector.bare(label))).matches());
  }

  /** Whether a label is a usual name for a part, with any unit and a minus in front. */
  static boolean isUsual(Part part, String label) {
    return matches(USUAL.get(part), label);
  }

  /** The test for the names of a part among those of one file. */
  static Predicate<String> of(Part part, List<String> all) {
    boolean shortOnes =
        all.stream().noneMatch(label -> isUsual(part, label) || TimeUnits.isTimeName(label));
    return label -> shortOnes ? matches(SHORT.get(part), label) : isUsual(part, label);
  }

  /** How to select a response, for a file whose columns or arrays have those names. */
  static Diagnostic advice(boolean table, List<String> names) {
    return Diagnostic.of(
        "no-response",
        table
            ? Diagnostic.remark(
                "",
                "say which column is which, as in ",
                List.of(
                    Setting.of("frequency", 1), Setting.of("real", 2), Setting.of("imaginary", 3)),
                ", or with ",
                List.of(Setting.of("magnitude"), Setting.of("phase")))
            : Diagnostic.remark(
                "",
                "name the frequencies with ",
                Setting.of("frequency"),
                ", and a complex array with ",
                Setting.of("response")),
        names.stream().anyMatch(name -> Selector.fold(name).matches(".*added.?mass.*"))
            ? ". An added mass A and a damping B are not yet the two parts of an impedance: its"
                + " real part is B, and its imaginary part is ω·(A − A∞), where A∞ is the added"
                + " mass at infinite frequency. Add that as a column"
            : "");
  }

  /**
   * The advice for a file that was to be read as samples over time, where that has failed and a
   * column or an array holds frequencies. Beside a time, an f is more often a force.
   */
  static Optional<Diagnostic> insteadOfSamples(boolean table, List<String> names, String listed) {
    boolean timed = names.stream().anyMatch(TimeUnits::isTimeName);
    Pattern spelt = Pattern.compile(SPELT_OUT_FREQUENCY);
    return names.stream()
        .filter(
            name ->
                matches(spelt, name)
                    || (!timed
                        && isUsual(Part.FREQUENCY, name)
                        && !Units.channel(name).unit().matches("[kmM]?N.*")))
        .findFirst()
        .map(
            frequency ->
                Diagnostic.of(
                    "no-response",
                    Words.quote(frequency)
                        + " looks like the frequencies of a response, but its values were not"
                        + " found; ",
                    advice(table, names),
                    ". If this is a log over time, give ",
                    timed
                        ? List.of(Setting.of("inputs"), Setting.of("outputs"))
                        : List.of(Setting.of("time"), Setting.of("inputs"), Setting.of("outputs")),
                    ". The " + (table ? "columns" : "variables") + " are: " + listed));
  }
}
