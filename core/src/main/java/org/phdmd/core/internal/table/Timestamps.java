package org.phdmd.core.internal.table;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.Words;

/** Turns the dates and times of one column into seconds since the first of them. */
public final class Timestamps {
  private static final Pattern STAMP =
      Pattern.compile(
          "(?i)(?:(?<a>\\d{1,4})(?<mark>[-/.])(?<b>\\d{1,2}|[a-z]{3})\\k<mark>(?<c>\\d{1,4})(?:[T"
              + " _]+|$))?(?:(?<hour>\\d{1,4}):(?<minute>\\d\\d)(?::(?<second>\\d\\d))?(?:[.,](?<fraction>\\d{1,12}))?"
              + " ?(?<half>[AP]M)? ?(?<zone>Z|UTC|GMT|[+-]\\d\\d(?::?\\d\\d)?)?)?");
  private static final String MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec";

  /** The first stamp, read day first and month first; null once a reading has proved impossible. */
  private final @Nullable BigDecimal[] origins = new BigDecimal[2];

  private boolean started;

  public static boolean looksLikeOne(String cell) {
    return cell.length() >= 5 && Character.isDigit(cell.charAt(0)) && STAMP.matcher(cell).matches();
  }

  /**
   * Both orders of day and month are followed, and a stamp is refused only if they disagree on the
   * time that has passed.
   */
  public double seconds(String cell) {
    Matcher stamp = STAMP.matcher(cell);
    if (!stamp.matches()) {
      throw new InvalidInputException(
          Words.quote(cell) + " is not a date and time like those before it");
    }
    BigDecimal elapsed = null;
    for (int reading = 0; reading < origins.length; reading++) {
      BigDecimal instant = instant(stamp, reading == 1);
      BigDecimal origin = instant == null ? null : started ? origins[reading] : instant;
      origins[reading] = origin;
      if (instant != null && origin != null) {
        if (elapsed != null && elapsed.compareTo(instant.subtract(origin)) != 0) {
          throw new InvalidInputException(
              "in "
                  + Words.quote(cell)
                  + " the day or the month may come first; write dates as year-month-day");
        }
        elapsed = instant.subtract(origin);
      }
    }
    if (elapsed == null) {
      throw new InvalidInputException(Words.quote(cell) + " is not a valid date and time");
    }
    started = true;
    return elapsed.doubleValue();
  }

  private static @Nullable BigDecimal instant(Matcher stamp, boolean monthFirst) {
    boolean dated = stamp.group("a") != null;
    if (!dated && stamp.group("second") == null && stamp.group("fraction") == null) {
      throw new InvalidInputException(
          Words.quote(stamp.group())
              + " may be hours:minutes or minutes:seconds; write hours:minutes:seconds");
    }
    try {
      long seconds = dated ? 86_400 * date(stamp, monthFirst).toEpochDay() : 0;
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

  private static LocalDate date(Matcher stamp, boolean monthFirst) {
    boolean named = Character.isLetter(stamp.group("b").charAt(0));
    int a = field(stamp, "a");
    int b =
        named
            ? List.of(MONTHS.split(" ", -1)).indexOf(stamp.group("b").toLowerCase(Locale.ROOT)) + 1
            : field(stamp, "b");
    int c = field(stamp, "c");
    if (stamp.group("a").length() > 2) {
      return LocalDate.of(a, b, c);
    }
    int year = c < 100 ? 2000 + c : c;
    return monthFirst && !named && !stamp.group("mark").equals(".")
        ? LocalDate.of(year, a, b)
        : LocalDate.of(year, b, a);
  }

  private static int field(Matcher stamp, String name) {
    return stamp.group(name) == null ? 0 : Integer.parseInt(stamp.group(name));
  }
}
