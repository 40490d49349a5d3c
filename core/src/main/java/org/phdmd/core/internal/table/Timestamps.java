package org.phdmd.core.internal.table;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.text.Words;

/**
 * Turns the dates, times of day or durations of one column into seconds since the first of them.
 */
public final class Timestamps {
  private static final Pattern STAMP =
      Pattern.compile(
          "(?i)(?:(?<a>\\d{1,4})(?<mark>[-/.])(?<b>\\d{1,2}|[a-z]{3})\\k<mark>(?<c>\\d{1,4})(?:[T"
              + " _]+|$))?(?:(?<hour>\\d{1,4}):(?<minute>\\d\\d)(?::(?<second>\\d\\d))?(?:(?:[.,]|:(?=\\d{3}))(?<fraction>\\d{1,12}))?"
              + " ?(?<half>[AP]M)? ?(?<zone>Z|UTC|GMT|[+-]\\d\\d(?::?\\d\\d)?)?)?");

  /** Further spellings of a date with its time, each with its rewriting as a {@link #STAMP}. */
  private static final Map<Pattern, String> SPELLINGS =
      Map.of(
          Pattern.compile("(?i)(\\d{1,2}) ([a-z]{3})[a-z]{0,6}\\.? (\\d{4}),? (\\d+:.*)"),
              "$3-$2-$1 $4",
          Pattern.compile("(?i)([a-z]{3})[a-z]{0,6}\\.? +(\\d{1,2}),? (\\d{4}),? (\\d+:.*)"),
              "$3-$1-$2 $4",
          Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)T(\\d\\d)(\\d\\d)(\\d\\d.*)"),
              "$1-$2-$3 $4:$5:$6");

  private static final String MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec";

  private static final BigDecimal DAY = BigDecimal.valueOf(86_400);

  /**
   * A clock without dates has passed midnight if it goes from this near its end to this near its
   * start.
   */
  private static final double NEAR_MIDNIGHT = 3600;

  /** The orders in which a date may have its parts. */
  private enum Order {
    DAY_MONTH_YEAR,
    MONTH_DAY_YEAR,
    YEAR_MONTH_DAY
  }

  /** The first stamp in each order that has not proved impossible. */
  private final Map<Order, BigDecimal> origins = new EnumMap<>(Order.class);

  private final Collection<Diagnostic> notes;
  private BigDecimal last = BigDecimal.ZERO;
  private BigDecimal midnights = BigDecimal.ZERO;
  private @Nullable BigDecimal start;
  private double lastClock;

  /** What had to be inferred is added to the notes. */
  public Timestamps(Collection<Diagnostic> notes) {
    this.notes = notes;
  }

  public static boolean looksLikeOne(String cell) {
    return (cell.length() >= 5 && stamp(cell) != null) || Durations.parse(cell).isPresent();
  }

  /** Null if the cell is neither a date nor a time of day. */
  private static @Nullable Matcher stamp(String cell) {
    Matcher stamp = STAMP.matcher(cell);
    if (stamp.matches()) {
      return stamp;
    }
    for (Map.Entry<Pattern, String> spelling : SPELLINGS.entrySet()) {
      Matcher other = spelling.getKey().matcher(cell);
      if (other.matches() && stamp.reset(other.replaceFirst(spelling.getValue())).matches()) {
        return stamp;
      }
    }
    return null;
  }

  public double seconds(String cell) {
    Matcher stamp = stamp(cell);
    if (stamp != null && stamp.group("a") != null && start == null) {
      last = sinceFirstDate(stamp, cell);
      return last.doubleValue();
    }
    Optional<BigDecimal> clock =
        !origins.isEmpty()
            ? Optional.empty()
            : stamp == null
                ? Durations.parse(cell)
                : Optional.ofNullable(
                    stamp.group("a") == null ? instant(stamp, Order.YEAR_MONTH_DAY) : null);
    BigDecimal now =
        clock.orElseThrow(
            () ->
                new InvalidInputException(
                    Words.quote(cell) + " is not a date and time like those before it"));
    if (Math.abs(lastClock - DAY.doubleValue()) <= NEAR_MIDNIGHT
        && now.abs().doubleValue() < NEAR_MIDNIGHT) {
      midnights = midnights.add(DAY);
      notes.add(
          Diagnostic.remark("midnight", "the clock passes midnight before " + Words.quote(cell)));
    }
    lastClock = now.doubleValue();
    start = start == null ? now : start;
    return now.add(midnights).subtract(start).doubleValue();
  }

  /**
   * All orders are followed while they agree on the time that has passed. They part at a change of
   * date, and an order in which the clock just runs on past midnight is then the one.
   */
  private BigDecimal sinceFirstDate(Matcher stamp, String cell) {
    boolean first = origins.isEmpty();
    Map<Order, BigDecimal> elapsed = new EnumMap<>(Order.class);
    for (Order order : Order.values()) {
      BigDecimal instant = first || origins.containsKey(order) ? instant(stamp, order) : null;
      if (instant != null) {
        elapsed.put(order, instant.subtract(origins.computeIfAbsent(order, unused -> instant)));
      }
    }
    if (elapsed.isEmpty()) {
      throw new InvalidInputException(Words.quote(cell) + " is not a valid date and time");
    }
    if (elapsed.size() > 1 && new TreeSet<>(elapsed.values()).size() > 1) {
      elapsed
          .values()
          .removeIf(time -> time.compareTo(last) < 0 || time.subtract(last).compareTo(DAY) >= 0);
      if (elapsed.isEmpty()) {
        throw new InvalidInputException(
            "in "
                + Words.quote(cell)
                + " the day or the month may come first, or a year of two digits; write dates as"
                + " year-month-day, with four digits for the year");
      }
      notes.add(
          Diagnostic.remark(
              "date-order",
              "dates were read as "
                  + elapsed
                      .keySet()
                      .iterator()
                      .next()
                      .name()
                      .toLowerCase(Locale.ROOT)
                      .replace('_', '-')
                  + ", in which the clock runs on at "
                  + Words.quote(cell)));
    }
    origins.keySet().retainAll(elapsed.keySet());
    return elapsed.values().iterator().next();
  }

  /** Null if there is no such time in that order. */
  private static @Nullable BigDecimal instant(Matcher stamp, Order order) {
    boolean dated = stamp.group("a") != null;
    if (!dated && stamp.group("second") == null && stamp.group("fraction") == null) {
      throw new InvalidInputException(
          Words.quote(stamp.group())
              + " may be hours:minutes or minutes:seconds; write hours:minutes:seconds");
    }
    try {
      if (dated && !allows(stamp, order)) {
        return null;
      }
      long seconds = dated ? 86_400 * date(stamp, order).toEpochDay() : 0;
      int hour = field(stamp, "hour");
      if (stamp.group("half") != null) {
        hour = hour % 12 + (stamp.group("half").equalsIgnoreCase("PM") ? 12 : 0);
      }
      if (field(stamp, "minute") > 59 || field(stamp, "second") > 60 || (dated && hour > 24)) {
        return null;
      }
      // A fraction after two fields, as in 01:30.5, makes them minutes and seconds.
      boolean stopwatch = stamp.group("second") == null && stamp.group("fraction") != null;
      seconds +=
          (60L * hour + field(stamp, "minute")) * (stopwatch ? 1 : 60) + field(stamp, "second");
      String zone = stamp.group("zone");
      seconds -=
          zone == null || Character.isLetter(zone.charAt(0))
              ? 0
              : ZoneOffset.of(zone).getTotalSeconds();
      return BigDecimal.valueOf(seconds)
          .add(new BigDecimal("0." + Objects.requireNonNullElse(stamp.group("fraction"), "0")));
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static boolean allows(Matcher stamp, Order order) {
    return switch (order) {
      case YEAR_MONTH_DAY -> stamp.group("c").length() <= 2 && stamp.group("a").length() >= 2;
      case DAY_MONTH_YEAR -> stamp.group("a").length() <= 2;
      case MONTH_DAY_YEAR ->
          stamp.group("a").length() <= 2
              && Character.isDigit(stamp.group("b").charAt(0))
              && !stamp.group("mark").equals(".");
    };
  }

  /** Two digits are a year from 1969 to 2068, as in POSIX. */
  private static int year(int written) {
    return written >= 100 ? written : written + (written < 69 ? 2000 : 1900);
  }

  private static LocalDate date(Matcher stamp, Order order) {
    boolean named = Character.isLetter(stamp.group("b").charAt(0));
    int a = field(stamp, "a");
    int b =
        named
            ? List.of(MONTHS.split(" ", -1)).indexOf(stamp.group("b").toLowerCase(Locale.ROOT)) + 1
            : field(stamp, "b");
    int c = field(stamp, "c");
    return switch (order) {
      case YEAR_MONTH_DAY -> LocalDate.of(year(a), b, c);
      case DAY_MONTH_YEAR -> LocalDate.of(year(c), b, a);
      case MONTH_DAY_YEAR -> LocalDate.of(year(c), a, b);
    };
  }

  private static int field(Matcher stamp, String name) {
    return stamp.group(name) == null ? 0 : Integer.parseInt(stamp.group(name));
  }
}
