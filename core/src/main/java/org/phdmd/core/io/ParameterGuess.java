package org.phdmd.core.io;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Channel;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.internal.units.Units;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.text.Words;

/**
 * Whether the values of a table or an array are an impedance, an admittance or scattering
 * parameters. The user's word counts first. Otherwise the names and the unit decide, with a note;
 * where they disagree or leave a doubt, the file is refused.
 *
 * @param labels of the values, as the file spells them
 * @param unit Ω or S for any multiple of those, and otherwise that of the values
 * @param storedReference the name of a reference impedance that the file holds; empty if it has
 *     none
 */
record ParameterGuess(List<String> labels, String unit, String storedReference) {
  private static final Pattern REFERENCE =
      Pattern.compile("(?i)z_?(0|o|ref)|r_?(0|ref)_?ohms?|reference.?(impedance|resistance)");

  /** The word for a part in front of the quantity, as in ReS11. */
  private static final Pattern PART =
      Pattern.compile("^(?i:real|re|imag|im|mag|abs|db|phase|ang)(?=[SYZ]|[syz](\\d|$))");

  private static final Pattern PART_ALONE =
      Pattern.compile(
          "(?i)real|re|imag|imaginary|im|mag|magnitude|abs|db|phase|ang|angle|deg|cang|part");

  /** What may follow the letter of a quantity. */
  private static final String ENDING =
      "(\\d+|data|params?|parameters?|mat|matrix|meas|measured|dut|raw|cal|real|re|imag|im|mod|mag|phz|db)";

  private static final Map<Parameter, Pattern> WORDS =
      Map.of(
          Parameter.SCATTERING,
              Pattern.compile(
                  "S|St|(?i:s(dd|cc|dc|cd)\\d*|s"
                      + ENDING
                      + "|s\\d\\d[a-z]+|scattering.*|refl(ection)?.*|gamma(in)?|rho)"),
          Parameter.ADMITTANCE,
              Pattern.compile(
                  "Y[a-zA-Z\\d]*|(?i:y(in|out|"
                      + ENDING
                      + ")|y\\d\\d[a-z]+|admittance.*|conductance|susceptance)"),
          Parameter.IMPEDANCE,
              Pattern.compile(
                  "Z[a-zA-Z\\d]*|(?i:z(in|out|" + ENDING + ")|impedance.*|resistance|reactance)"));

  /** Passive scattering parameters are at most 1, and a measurement may exceed that a little. */
  private static final double LARGEST_WAVE = 1.1;

  static boolean isReference(String label) {
    return REFERENCE.matcher(Selector.bare(label)).matches();
  }

  /** The words of a label, without a path in front or a unit behind. */
  private static List<String> words(String label) {
    Channel channel = Units.channel(ResponseNames.unsigned(label));
    // In Re(S), the S may be the quantity and no unit.
    String name =
        channel.unit().equals("S") && label.matches("[^\\s]+\\(S\\)") && label.matches("[^yY]*")
            ? label
            : channel.name();
    return Arrays.stream(
            name.replaceFirst("(?<=[)|'])/.*|/[^A-Z]*$", "").split("[^\\p{L}\\d]+", -1))
        .map(word -> PART.matcher(word).replaceFirst(""))
        .filter(word -> !word.isEmpty() && !PART_ALONE.matcher(word).matches())
        .toList();
  }

  /**
   * What a label says. A small letter alone counts only as its first word, since it may be a
   * direction or a unit.
   */
  private static Stream<Parameter> kinds(String label) {
    List<String> words = words(label);
    return IntStream.range(0, words.size())
        .mapToObj(
            k ->
                k == 0 && words.get(k).matches("[syz]")
                    ? words.get(k).toUpperCase(Locale.ROOT)
                    : words.get(k))
        .flatMap(
            word ->
                Stream.of(Parameter.values())
                    .filter(kind -> requireNonNull(WORDS.get(kind)).matcher(word).matches()))
        .limit(1);
  }

  /**
   * The letters R, X, G and B count only in pairs. X and Y are the two channels of a lock-in
   * amplifier, and say nothing.
   */
  private List<Parameter> byName() {
    String pair =
        Stream.of(labels.get(0), labels.get(labels.size() - 1))
            .map(label -> String.join("", words(label)))
            .collect(Collectors.joining(","))
            .toUpperCase(Locale.ROOT);
    return switch (pair) {
      case "R,X", "RS,XS" -> List.of(Parameter.IMPEDANCE);
      case "G,B" -> List.of(Parameter.ADMITTANCE);
      case "R,B", "RS,B", "G,X", "G,XS" -> List.of(Parameter.IMPEDANCE, Parameter.ADMITTANCE);
      case "X,Y" -> List.of();
      default -> labels.stream().flatMap(ParameterGuess::kinds).distinct().toList();
    };
  }

  private static String spell(Parameter kind) {
    return kind == Parameter.SCATTERING ? "scattering parameters" : "an " + OptionTree.nameOf(kind);
  }

  private static Diagnostic choices() {
    return Diagnostic.remark(
        "",
        Setting.of("parameter", "impedance"),
        " or ",
        Setting.of("parameter", "admittance"),
        ", or for scattering parameters ",
        List.of(Setting.of("parameter", "scattering"), Setting.of("reference", 50)));
  }

  /** For values whose largest modulus is given. */
  Parameter choose(FrequencyLayout layout, double largest, List<Diagnostic> notes) {
    List<Parameter> byName = byName();
    Optional<Parameter> byUnit =
        unit.equals("Ω")
            ? Optional.of(Parameter.IMPEDANCE)
            : Optional.of(Parameter.ADMITTANCE)
                .filter(kind -> unit.equals("S") && !byName.contains(Parameter.SCATTERING));
    String names = Words.list(labels.stream().distinct().limit(2).map(Words::quote).toList());
    Parameter given = layout.parameter;
    if (given != null) {
      Require.coded(
          byUnit.orElse(given) == given,
          "parameter",
          "the unit of " + names + " is that of " + spell(byUnit.orElse(given)) + "; leave out ",
          Setting.of("parameter", OptionTree.nameOf(given)));
      return given;
    }
    List<Parameter> said = Stream.concat(byName.stream(), byUnit.stream()).distinct().toList();
    boolean referenced = layout.reference.length > 0;
    Require.coded(
        said.size() < 2 && !(referenced && !said.isEmpty() && said.get(0) != Parameter.SCATTERING),
        "parameter",
        names
            + " may be "
            + said.stream().map(ParameterGuess::spell).collect(Collectors.joining(" or "))
            + (said.size() < 2 ? ", but a reference belongs to scattering parameters" : "")
            + "; say which with ",
        choices());
    if (referenced) {
      return Parameter.SCATTERING;
    }
    boolean beginsWithS =
        said.isEmpty()
            && largest <= LARGEST_WAVE
            && words(labels.get(0)).stream().limit(1).anyMatch(word -> word.matches("[Ss].*"));
    Require.coded(
        !said.contains(Parameter.SCATTERING)
            && !beginsWithS
            && (storedReference.isEmpty() || byUnit.isPresent()),
        "reference",
        (storedReference.isEmpty() ? "" : "beside " + Words.quote(storedReference) + ", ")
            + Words.quote(labels.get(0))
            + " looks like scattering parameters, which need their resistance in ",
        Setting.of("reference"),
        "; otherwise give ",
        Setting.of("parameter", "impedance"),
        " or ",
        Setting.of("parameter", "admittance"));
    Parameter guess = said.stream().findFirst().orElse(Parameter.IMPEDANCE);
    if (byUnit.isEmpty()) {
      notes.add(
          said.isEmpty()
              ? Diagnostic.remark(
                  "parameter",
                  "nothing says what "
                      + names
                      + " holds, so it was taken as an impedance, or any other output over its"
                      + " input; to say which, give ",
                  choices())
              : Diagnostic.remark(
                  "parameter",
                  "going by the name "
                      + Words.quote(labels.get(0))
                      + ", the values were taken as "
                      + spell(guess)
                      + "; otherwise give ",
                  Setting.of("parameter")));
    }
    return guess;
  }
}
