package org.phdmd.core.internal.units;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Units of time in their usual spellings, and the names that a column of times goes by. */
public final class TimeUnits {
  private static final String SECOND = "(s|secs?|seconds?|sek|sekunden?|secondes?|seg|segundos?)";
  private static final Map<Pattern, Double> SPELLINGS =
      Map.of(
          Pattern.compile("(f|femto)" + SECOND), 1e-15,
          Pattern.compile("(p|pico)" + SECOND), 1e-12,
          Pattern.compile("(n|nano)" + SECOND), 1e-9,
          Pattern.compile("(u|μ|micro|mikro)" + SECOND), 1e-6,
          Pattern.compile("(m|milli|mili)" + SECOND), 1e-3,
          Pattern.compile(SECOND), 1.0,
          Pattern.compile("mins?|minutes?|minuten|minutos?"), 60.0,
          Pattern.compile("h|hrs?|hours?|std|stunden?|heures?|horas?"), 3600.0,
          Pattern.compile("d|days?|tage?|jours?"), 86_400.0,
          Pattern.compile("wks?|weeks?"), 604_800.0);
  private static final Pattern MULTIPLE =
      Pattern.compile(
          "[x×*]?(?:10\\^\\(?([+-]?\\d{1,2})\\)?|(\\d{1,20}(?:\\.\\d{1,20})?(?:e[+-]?\\d{1,2})?))[*·]?(.*)");
  private static final Pattern BRACKET = Pattern.compile("[\\[({<]([^\\])}>]*)[\\])}>]");
  private static final Pattern BETWEEN_WORDS =
      Pattern.compile("[^\\p{L}\\d]+|(?<=\\p{Ll})(?=\\p{Lu}|\\d)");
  private static final Pattern JOINED = Pattern.compile("(timestamp|time|t)(\\p{L}{2,})");
  private static final Pattern TIME =
      Pattern.compile(
          "|t|tout|(elapsed |relative |rel |test |sim |simulation |epoch |unix |date )?time("
              + " ?stamp| elapsed)?|elapsed|epoch|datetime|zeit|temps|tiempo|x value|x axis");

  /** What a clock counts in, without saying how long that is. */
  private static final Pattern COUNTS =
      Pattern.compile(
          "ticks?|jiffies|cycles|clocks|frames|counts|samples|months?|years?|yrs?|fortnights?");

  /** What may follow "time" in a name without being a unit. */
  private static final Pattern QUALIFIER =
      Pattern.compile(
          "\\d+|stamps?|rel|relative|abs|absolute|elapsed|values?|vec|vector|array|axis|base|points?|data|series|col|column|steps?|utc|gmt|local|unix|epoch|posix|sim|simulation|meas|measured|exp|test|train|log|logger|daq|sensor|pc|host|system|real|raw|new|out|total|grid|eval|span|start|run|[uxy]|corr|corrected|shifted|ref");

  private TimeUnits() {}

  /** The seconds in a unit such as "ms", "Hours", "msec." or "10 µs". */
  public static OptionalDouble seconds(String unit) {
    String text =
        Normalizer.normalize(unit, Normalizer.Form.NFKC)
            .toLowerCase(Locale.ROOT)
            .replace('−', '-')
            .replaceAll("\\s|(?<=\\p{L})[-_](?=\\p{L})|\\.$|\\(s\\)$", "");
    Matcher multiple = MULTIPLE.matcher(text);
    boolean counted = multiple.matches();
    double count =
        !counted
            ? 1
            : Double.parseDouble(
                multiple.group(1) != null ? "1e" + multiple.group(1) : multiple.group(2));
    return SPELLINGS.entrySet().stream()
        .filter(
            spelling ->
                count > 0
                    && spelling.getKey().matcher(counted ? multiple.group(3) : text).matches())
        .mapToDouble(spelling -> count * spelling.getValue())
        .findFirst();
  }

  private static boolean isUnit(String text) {
    return seconds(text).isPresent();
  }

  /** In lower case, with a prefix or a power of ten kept with its unit. */
  private static List<String> words(String name) {
    List<String> words = new ArrayList<>();
    for (String part : BETWEEN_WORDS.split(name, -1)) {
      String word = part.toLowerCase(Locale.ROOT);
      Matcher joined = JOINED.matcher(word);
      String before = words.isEmpty() ? "" : words.get(words.size() - 1);
      if (before.matches("milli|micro|nano|pico|[munμµ]|10+") && isUnit(before + word)) {
        words.set(words.size() - 1, before + word);
      } else if (joined.matches() && isUnit(joined.group(2))) {
        words.addAll(List.of(joined.group(1), joined.group(2)));
      } else if (!word.isEmpty()) {
        words.add(word);
      }
    }
    return words;
  }

  /**
   * The unit that the name of a time column gives, as in "Time (hr)", "time_ms" or "timeMs",
   * whether it is understood or not; empty if it gives none.
   */
  public static String inName(String name) {
    List<String> brackets =
        BRACKET
            .matcher(name)
            .results()
            .map(found -> found.group(1).strip())
            .filter(text -> !text.matches("[\\d:,]*|-"))
            .toList();
    for (String text : brackets) {
      // As in "ms since start".
      List<String> phrase = List.of(text.split("[\\s,]+", -1));
      List<String> units = phrase.stream().filter(TimeUnits::isUnit).toList();
      if (isUnit(text)
          || (units.size() == 1
              && text.matches("[\\p{L} ,]+((since|from) .*)?")
              && phrase.stream()
                  .noneMatch(
                      word ->
                          word.matches(
                              "of|per|tenths?|hundredths?|[kK]ilo|centi|deci|milli|micro|nano")))) {
        return isUnit(text) ? text : units.get(0);
      }
    }
    List<String> words = words(BRACKET.matcher(name).replaceAll(" "));
    Optional<String> foreign =
        brackets.stream()
            .filter(text -> !QUALIFIER.matcher(text.toLowerCase(Locale.ROOT)).matches())
            .findFirst();
    if (foreign.isPresent()) {
      return foreign.get();
    }
    Optional<String> trailing =
        brackets.isEmpty() && !name.endsWith(")") && !name.endsWith("]")
            ? Units.trailing(name)
            : Optional.empty();
    if (trailing.isPresent()) {
      return trailing.get();
    }
    for (int k = words.size() - 1; k >= 0; k--) {
      String word = words.get(k);
      if ((isUnit(word) && (word.length() > 1 || k == words.size() - 1))
          || COUNTS.matcher(word).matches()) {
        return word;
      }
    }
    return words.size() == 2
            && words.get(0).matches("t|time|timestamp")
            && !QUALIFIER.matcher(words.get(1)).matches()
        ? words.get(1)
        : "";
  }

  /** Whether the name says that a column holds the time, such as "elapsed_ms" or "X_Value". */
  public static boolean isTimeName(String name) {
    List<String> words = words(Units.withoutTrailing(name));
    // T_h is more often a temperature, and d a distance.
    return !words.isEmpty()
        && !name.matches("T_?[a-z]|[dDhHsS]|[mM]in")
        && TIME.matcher(
                words.stream()
                    .filter(word -> !isUnit(word) && !word.equals("in"))
                    .collect(Collectors.joining(" ")))
            .matches();
  }
}
