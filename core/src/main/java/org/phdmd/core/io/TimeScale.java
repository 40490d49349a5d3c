package org.phdmd.core.io;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.stream.Stream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.internal.formats.NumberParser;
import org.phdmd.core.internal.units.TimeUnits;
import org.phdmd.core.text.Words;

/** Turns the numbers of a time column into seconds, by the unit that the file or the user gives. */
final class TimeScale {
  /** Unix time is between these numbers of seconds from 2001 to 2100. */
  private static final double EARLIEST = 1e9;

  private static final double LATEST = 4.1e9;

  /** No record starts this many seconds after its zero. */
  private static final double IMPLAUSIBLE = 1e11;

  private final String unit;
  private final double seconds;
  private final BigDecimal origin;
  private final double roundedOrigin;

  /**
   * From the first time of a column.
   *
   * @param stated the unit that the file gives, understood or not; empty if none
   */
  TimeScale(
      String name,
      String stated,
      BigDecimal first,
      DataLayout layout,
      Collection<Diagnostic> notes) {
    double start = first.doubleValue();
    String earlier =
        name.equals(layout.earlier.time().name()) && stated.equals(layout.earlier.time().unit())
            ? layout.earlier.reading().getOrDefault("time-unit", "")
            : "";
    String source = "";
    if (TimeUnits.seconds(stated).isPresent()) {
      unit = stated;
      if (!layout.timeUnit.isEmpty()
          && Math.abs(secondsIn(layout.timeUnit) / secondsIn(stated) - 1) > 1e-12) {
        notes.add(
            Diagnostic.remark(
                "unused-time-unit",
                "the file gives its time in "
                    + stated
                    + ", so the time unit "
                    + layout.timeUnit
                    + " was not used"));
      }
    } else if (!layout.timeUnit.isEmpty() || !earlier.isEmpty()) {
      unit = layout.timeUnit.isEmpty() ? earlier : layout.timeUnit;
      source = layout.timeUnit.isEmpty() ? ", as in the model's data," : "";
    } else if (!stated.matches("|1|-|(?i:utc|unix|epoch)")) {
      throw unsettled("the unit of time " + Words.quote(stated) + " is not understood");
    } else if (Math.abs(start) >= IMPLAUSIBLE) {
      unit =
          Stream.of("ms", "µs", "ns")
              .filter(each -> isUnixTime(start * secondsIn(each)))
              .findFirst()
              .orElseThrow(
                  () ->
                      unsettled(
                          "the time starts at "
                              + Words.number(start, 15)
                              + ", which is no plausible number of seconds"));
      source = " since 1970, to judge by its size,";
    } else {
      unit = "s";
    }
    seconds = secondsIn(unit);
    // Such times have too many digits to survive the conversion.
    origin = seconds < 1 && isUnixTime(start * seconds) ? first : BigDecimal.ZERO;
    roundedOrigin = origin.doubleValue();
    if (seconds != 1) {
      notes.add(
          Diagnostic.remark(
              "converted-time",
              "time is in "
                  + (TimeUnits.seconds(unit).isPresent() ? unit : "units of " + unit + " s")
                  + source
                  + " and was converted to seconds"
                  + (roundedOrigin == 0 ? "" : " since the first sample")));
    }
  }

  private static boolean isUnixTime(double seconds) {
    return seconds >= EARLIEST && seconds <= LATEST;
  }

  /** The seconds in a unit that the user names. */
  static double secondsIn(String unit) {
    double seconds = TimeUnits.seconds(unit).orElseGet(() -> NumberParser.lenient(unit.strip()));
    Require.that(
        seconds > 0 && Double.isFinite(seconds),
        "time-unit must be a unit such as ns, us, ms, s, min, h or d, or a number of seconds, but"
            + " is "
            + Words.quote(unit));
    return seconds;
  }

  /** The unit in which the times were taken to be. */
  String unit() {
    return unit;
  }

  double seconds(double time) {
    return (time - roundedOrigin) * seconds;
  }

  /** Nanoseconds since 1970 have more digits than a double. */
  double seconds(double time, String cell) {
    return roundedOrigin == 0
        ? seconds(time)
        : exact(time, cell).subtract(origin).doubleValue() * seconds;
  }

  static BigDecimal exact(double time, String cell) {
    return cell.chars().allMatch(c -> c >= '0' && c <= '9')
        ? new BigDecimal(cell)
        : new BigDecimal(time);
  }

  private static InvalidInputException unsettled(String doubt) {
    return new InvalidInputException(
        Diagnostic.of(
            "time-unit",
            doubt + "; give ",
            Setting.of("time-unit"),
            ", such as s, ms or a number of seconds"));
  }
}
