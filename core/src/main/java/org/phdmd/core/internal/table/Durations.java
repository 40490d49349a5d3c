package org.phdmd.core.internal.table;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.internal.units.TimeUnits;

/**
 * Spans of time as programs print them: "0 days 00:00:01.5" (pandas), "1 day, 2:03:04" (Python),
 * "1.02:03:04" (.NET), "PT1M2.5S" (ISO 8601), and numbers with units, as "0.5 sec" or "1m 30s".
 */
final class Durations {
  private static final String NUMBER = "\\d{1,20}(?:[.,]\\d{1,20})?(?:[eE][+-]?\\d{1,2})?";
  private static final String CLOCK =
      "(?<hours>\\d{1,9}):(?<minutes>[0-5]\\d):(?<seconds>[0-5]\\d(?:[.,]\\d{1,20})?)";

  /** The sign belongs to the days alone if they are spelt out. */
  private static final Pattern DAYS =
      Pattern.compile(
          "(?:(?<days>[+-]?\\d{1,9}) days?,?"
              + " \\+?|(?<minus>-)?(?:(?<short>\\d{1,9})(?:\\.|:(?=.*[.,])))?)"
              + CLOCK);

  private static final Pattern ISO =
      Pattern.compile(
          "(-)?P(?=.*\\d)(?:("
              + NUMBER
              + ")D)?(?:T(?:("
              + NUMBER
              + ")H)?(?:("
              + NUMBER
              + ")M)?(?:("
              + NUMBER
              + ")S)?)?");
  private static final Pattern AMOUNT = Pattern.compile("(" + NUMBER + ") ?(\\p{L}{1,12}) ?");
  private static final List<Integer> SECONDS = List.of(86_400, 3600, 60, 1);
  private static final int LONGEST = 60;

  private Durations() {}

  /** In seconds; empty if the cell is no duration. */
  static Optional<BigDecimal> parse(String cell) {
    if (cell.length() < 2
        || cell.length() > LONGEST
        || "0123456789+-P".indexOf(cell.charAt(0)) < 0) {
      return Optional.empty();
    }
    Matcher clock = DAYS.matcher(cell);
    if (clock.matches()) {
      return Optional.of(
          sum(
              clock.group("minus"),
              clock.group(clock.group("days") != null ? "days" : "short"),
              clock.group("hours"),
              clock.group("minutes"),
              clock.group("seconds")));
    }
    Matcher iso = ISO.matcher(cell);
    return iso.matches() && cell.length() > 3
        ? Optional.of(sum(iso.group(1), iso.group(2), iso.group(3), iso.group(4), iso.group(5)))
        : amounts(cell);
  }

  private static BigDecimal sum(@Nullable String minus, @Nullable String... parts) {
    BigDecimal sum = BigDecimal.ZERO;
    for (int k = 0; k < parts.length; k++) {
      sum =
          sum.add(
              number(Objects.requireNonNullElse(parts[k], "0"))
                  .multiply(BigDecimal.valueOf(SECONDS.get(k))));
    }
    return minus == null ? sum : sum.negate();
  }

  private static BigDecimal number(String text) {
    return new BigDecimal(text.replace(',', '.'));
  }

  /** Alone, "5m" may be metres or milliseconds, so it counts only beside other amounts. */
  private static Optional<BigDecimal> amounts(String cell) {
    int start = cell.startsWith("-") ? 1 : 0;
    Matcher amount = AMOUNT.matcher(cell);
    BigDecimal sum = BigDecimal.ZERO;
    for (int at = start; at < cell.length(); at = amount.end()) {
      if (!amount.region(at, cell.length()).lookingAt()) {
        return Optional.empty();
      }
      boolean minutes = amount.group(2).equals("m") && amount.end() - at < cell.length() - start;
      OptionalDouble unit = TimeUnits.seconds(minutes ? "min" : amount.group(2));
      if (unit.isEmpty()) {
        return Optional.empty();
      }
      sum = sum.add(number(amount.group(1)).multiply(BigDecimal.valueOf(unit.getAsDouble())));
    }
    return Optional.of(start == 1 ? sum.negate() : sum);
  }
}
