package org.phdmd.core.internal.touchstone;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.phdmd.core.checks.Require;
import org.phdmd.core.text.Words;

/** The keywords of version 2 that stand before the data. */
final class Keywords {
  /** More ports than this are refused, as a model of them could not be fitted. */
  static final int MOST_PORTS = 256;

  private static final List<String> KNOWN =
      List.of(
          "VERSION",
          "NUMBER OF PORTS",
          "TWO-PORT DATA ORDER",
          "NUMBER OF FREQUENCIES",
          "NUMBER OF NOISE FREQUENCIES",
          "REFERENCE",
          "MATRIX FORMAT",
          "MIXED-MODE ORDER");

  private final Map<String, List<String>> arguments = new HashMap<>();
  private String last = "";

  /** With its name and its words in upper case. */
  void add(String keyword, List<String> words) {

    Require.that(
        KNOWN.contains(keyword),
        "the keyword " + Words.quote("[" + keyword + "]") + " is not supported here");
    Require.that(
        arguments.put(keyword, new ArrayList<>(words)) == null, "[" + keyword + "] comes twice");
    last = keyword;
  }

  /** A further line of the last keyword, which only those with a value for each port may have. */
  void extend(List<String> words) {
    List<String> values = arguments.get(last);
    Require.that(
        last.matches("REFERENCE|MIXED-MODE ORDER")
            && values != null
            && values.size() + words.size() <= 3 * MOST_PORTS,
        "numbers must follow [Network Data], but here is " + Words.quote(words.get(0)));
    requireNonNull(values).addAll(words);
  }

  private String word(String keyword, String pattern, String expected) {
    List<String> words = arguments.get(keyword);
    Require.that(words != null, "[" + keyword + "] is missing");
    String text = String.join(" ", requireNonNull(words));
    Require.that(
        text.matches(pattern),
        "[" + keyword + "] must be " + expected + ", but is " + Words.quote(text));
    return text;
  }

  void requireVersion() {
    word("VERSION", "2(\\.[01])?", "2.0 or 2.1");
  }

  int count(String keyword) {
    return Integer.parseInt(word(keyword, "0*[1-9]\\d{0,8}", "a positive whole number"));
  }

  /** FULL, LOWER or UPPER. */
  String matrixFormat() {
    return arguments.containsKey("MATRIX FORMAT")
        ? word("MATRIX FORMAT", "FULL|LOWER|UPPER", "Full, Lower or Upper")
        : "FULL";
  }

  /** Whether a two-port has N21 before N12. */
  boolean byColumns() {
    return word("TWO-PORT DATA ORDER", "12_21|21_12", "12_21 or 21_12").equals("21_12");
  }

  Optional<MixedModes> mixedModes(double[] reference) {
    return Optional.ofNullable(arguments.get("MIXED-MODE ORDER"))
        .map(words -> new MixedModes(words, reference));
  }

  Optional<double[]> references(int ports) {
    return Optional.ofNullable(arguments.get("REFERENCE"))
        .map(
            words -> {
              Require.that(
                  words.size() == ports,
                  "[REFERENCE] has "
                      + Words.count(words.size(), "value")
                      + " for "
                      + Words.count(ports, "port"));
              return words.stream().mapToDouble(NetworkRows::number).toArray();
            });
  }
}
