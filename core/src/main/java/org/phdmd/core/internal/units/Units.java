package org.phdmd.core.internal.units;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.phdmd.core.data.Channel;
import org.phdmd.core.text.Words;

/**
 * Physical units: SI symbols with prefixes, some customary ones, and products and quotients of
 * these.
 */
public final class Units {
  private static final Pattern FACTOR =
      Pattern.compile("([*/·⋅. ]*)([\\p{L}°%]+|1(?=\\s*/))(?:\\^?\\(?(-?\\d)\\)?)?");
  private static final Pattern TRAILING =
      Pattern.compile("\\s*(?:\\[([^\\]]*)]|\\(([^)]*)\\)|(?: in |/)\\s*(\\S+))$");
  private static final Map<String, Double> PREFIXES =
      Map.of(
          "p", 1e-12, "n", 1e-9, "μ", 1e-6, "u", 1e-6, "m", 1e-3, "c", 1e-2, "h", 1e2, "k", 1e3,
          "M", 1e6, "G", 1e9);
  private static final Map<String, String> WORDS = new HashMap<>();
  private static final Map<String, Unit> SYMBOLS = new HashMap<>();

  /** A multiple of a product of powers of the base units. */
  private record Unit(double size, Map<String, Integer> powers) {
    Unit times(Unit other, int power) {
      Map<String, Integer> product = new HashMap<>(powers);
      other.powers.forEach((base, each) -> product.merge(base, power * each, Integer::sum));
      product.values().removeIf(each -> each == 0);
      return new Unit(size * Math.pow(other.size, power), product);
    }
  }

  static {
    // Angles count as a dimension, so that Hz is not taken for rad/s; scales with an offset have
    // their own.
    for (String base : List.of("m", "g", "s", "A", "K", "rad", "mol", "°C", "°F")) {
      SYMBOLS.put(base, new Unit(1, Map.of(base, 1)));
    }
    for (String line :
        List.of(
            "N 1 kg*m/s2",
            "Nm 1 N*m",
            "J 1 N*m",
            "W 1 J/s",
            "V 1 W/A",
            "Ω 1 V/A",
            "Pa 1 N/m2",
            "Hz 1 1/s",
            "C 1 A*s",
            "Wb 1 V*s",
            "Vs 1 V*s",
            "Ns 1 N*s",
            "F 1 C/V",
            "H 1 Wb/A",
            "S 1 A/V",
            "T 1 Wb/m2",
            "min 60 s",
            "h 3600 s",
            "Ah 1 A*h",
            "Wh 1 W*h",
            "L 1e-3 m3",
            "l 1 L",
            "bar 1e5 Pa",
            "in 0.0254 m",
            "ft 0.3048 m",
            "lbf 4.4482216152605 N",
            "psi 1 lbf/in2",
            "% 0.01 m/m",
            "° " + Math.PI / 180 + " rad",
            "rev 360 °",
            "rpm 1 rev/min")) {
      String[] parts = line.split(" ", -1);
      SYMBOLS.put(
          parts[0],
          new Unit(Double.parseDouble(parts[1]), Map.of()).times(parse(parts[2]).orElseThrow(), 1));
    }
    for (String line :
        List.of(
            "V volt",
            "A amp ampere",
            "N newton",
            "m meter metre",
            "s sec second",
            "h hr hour",
            "min minute",
            "rad radian",
            "° deg degree",
            "Ω ohm",
            "W watt",
            "J joule",
            "K kelvin",
            "Pa pascal",
            "Hz hertz",
            "°C degc celsius",
            "°F degf",
            "rpm rpm",
            "in inch",
            "g gram")) {
      List<String> parts = List.of(line.split(" ", -1));
      parts.subList(1, parts.size()).forEach(word -> WORDS.put(word, parts.get(0)));
    }
  }

  private Units() {}

  public static boolean isKnown(String unit) {
    return parse(unit).isPresent();
  }

  /**
   * What a value in one unit is multiplied by to be in the other, if both measure the same thing.
   */
  public static OptionalDouble factor(String from, String to) {
    Optional<Unit> ratio =
        parse(from).flatMap(given -> parse(to).map(wanted -> given.times(wanted, -1)));
    return ratio.filter(unit -> unit.powers.isEmpty()).stream()
        .mapToDouble(unit -> Double.parseDouble(Words.number(unit.size, 15)))
        .findFirst();
  }

  /**
   * Whatever ends a name in the place of a unit, as in "t [ms]", "t (ms)", "t in ms" and "t/ms".
   */
  public static Optional<String> trailing(String label) {
    Matcher unit = TRAILING.matcher(label);
    return unit.find()
        ? Stream.of(unit.group(1), unit.group(2), unit.group(3))
            .filter(Objects::nonNull)
            .map(String::strip)
            .findFirst()
        : Optional.empty();
  }

  public static String withoutTrailing(String label) {
    return TRAILING.matcher(label).replaceFirst("");
  }

  /** A header's cell as a name and a unit. In x(2), dx/dt and v(out) there is no unit. */
  public static Channel channel(String label) {
    String name = withoutTrailing(label);
    boolean apart =
        label.endsWith("]") || (label.endsWith(")") && label.startsWith(" ", name.length()));
    return trailing(label)
        .filter(
            unit ->
                !name.isEmpty()
                    && !unit.matches("\\d+")
                    && (apart || isKnown(unit) || TimeUnits.seconds(unit).isPresent())
                    && !label.matches("[vViI]\\(.*"))
        .map(unit -> new Channel(name, unit))
        .orElse(new Channel(label, ""));
  }

  private static Optional<Unit> parse(String spelling) {
    String text =
        Normalizer.normalize(spelling.replace("²", "^2").replace("³", "^3"), Normalizer.Form.NFKC)
            .replace('−', '-')
            .replace("**", "^")
            .strip();
    Matcher factor = FACTOR.matcher(text);
    Unit product = new Unit(1, Map.of());
    int sign = 1;
    int end = 0;
    while (end < text.length() && factor.region(end, text.length()).lookingAt()) {
      Optional<Unit> unit =
          factor.group(2).equals("1")
              ? Optional.of(new Unit(1, Map.of()))
              : symbol(factor.group(2));
      if (unit.isEmpty()) {
        return unit;
      }
      sign = factor.group(1).contains("/") ? -1 : sign;
      product =
          product.times(
              unit.get(),
              sign * Integer.parseInt(Objects.requireNonNullElse(factor.group(3), "1")));
      end = factor.end();
    }
    return end > 0 && end == text.length() && product.size > 0 && Double.isFinite(product.size)
        ? Optional.of(product)
        : Optional.empty();
  }

  private static Optional<Unit> symbol(String text) {
    String word = text.toLowerCase(Locale.ROOT).replaceFirst("(?<=...)s$", "");
    String stem = word.replaceFirst("^(milli|micro|kilo)", "");
    String symbol =
        !WORDS.containsKey(stem)
            ? text
            : (stem.equals(word) ? "" : word.startsWith("micro") ? "μ" : word.substring(0, 1))
                + WORDS.get(stem);
    if (SYMBOLS.containsKey(symbol)) {
      return Optional.of(SYMBOLS.get(symbol));
    }
    Double prefix = PREFIXES.get(symbol.substring(0, 1));
    String rest = symbol.substring(1);
    Unit unit = SYMBOLS.get(WORDS.getOrDefault(rest.toLowerCase(Locale.ROOT), rest));
    return prefix == null || unit == null
        ? Optional.empty()
        : Optional.of(new Unit(prefix * unit.size, unit.powers));
  }
}
