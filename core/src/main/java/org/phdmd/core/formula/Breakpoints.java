package org.phdmd.core.formula;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;

/**
 * Finds the times at which a formula may jump, kink or have a narrow peak.
 *
 * <p>Each such place is where some term crosses a level: the argument of step or abs crosses zero,
 * that of square a half period, and in a peak such as exp(−((t − 2)/w)²) it is the difference t −
 * 2.
 */
final class Breakpoints {
  /** Each stretch is scanned at this many points, for terms that cross a level and come back. */
  private static final int SCAN = 16;

  private static final int MOST_PER_STRETCH = 10_000;

  /** Enough to narrow a bracket to the spacing of doubles. */
  private static final int TRISECTIONS = 90;

  /** Just before or after a jump is this far from it, relative to the time. */
  private static final double BESIDE = 2e-12;

  /** Inner terms come before those that they are part of. */
  private final List<Watch> watches = new ArrayList<>();

  /** A function of time whose levels are the whole numbers if it is periodic, and else zero. */
  private record Watch(DoubleUnaryOperator value, boolean periodic) {
    /** Which stretch between two levels the value is in. */
    double piece(double time) {
      double at = value.applyAsDouble(time);
      return periodic ? Math.floor(at) : at < 0 ? -1 : at > 0 ? 1 : 0;
    }
  }

  Breakpoints(Term formula) {
    collect(formula, false);
    Collections.reverse(watches);
  }

  /** A sum only shapes a peak if something other than a sum or product is taken of it. */
  private void collect(Term term, boolean shaped) {
    if (term.operands().isEmpty() || !term.varies()) {
      return;
    }
    String name = term.name();
    Term first = term.operands().get(0);
    Term second = term.operands().get(Math.min(1, term.operands().size() - 1));
    if (Term.SWITCHES.contains(name) || Term.STAIRS.contains(name) || name.equals("abs")) {
      watches.add(new Watch(t -> first.at(t), Term.STAIRS.contains(name)));
    } else if (Term.PERIODIC.contains(name)) {
      watches.add(
          new Watch(t -> (name.equals("square") ? 2 : 1) * first.at(t) / second.at(t), true));
    } else if (Set.of("min", "max").contains(name)) {
      watches.add(new Watch(t -> first.at(t) - second.at(t), false));
    } else if (shaped && term.operands().size() == 2 && Set.of("+", "-").contains(name)) {
      watches.add(new Watch(t -> term.at(t), false));
    }
    for (int k = 0; k < term.operands().size(); k++) {
      boolean linear = Set.of("+", "-", "*").contains(name) || (name.equals("/") && k == 0);
      collect(term.operands().get(k), shaped || !linear);
    }
  }

  /** In no order. */
  DoubleStream between(double from, double to) {
    List<Double> found = new ArrayList<>();
    for (Watch watch : watches) {
      // The scan reaches one point beyond each end, so that a turn next to an end is seen.
      double[] times = Vectors.of(SCAN + 3, k -> from + (to - from) * (k - 1) / SCAN);
      double[] values = Vectors.map(times, watch.value);
      NavigableSet<Double> points = new TreeSet<>(List.of(from, to));
      for (int k = 1; k <= SCAN + 1; k++) {
        points.add(times[k]);
        double rise = values[k] - values[k - 1];
        if (rise != 0 && rise * (values[k + 1] - values[k]) <= 0) {
          points.add(turn(watch.value, Math.signum(rise), times[k - 1], times[k + 1]));
        }
      }
      for (double inner : found) {
        points.add(inner * (1 - BESIDE));
        points.add(inner * (1 + BESIDE));
      }
      double low = from;
      for (double high : points.subSet(from, false, to, true)) {
        bisect(watch, low, high, Math.ulp(to - from), found);
        low = high;
      }
    }
    return found.stream().mapToDouble(Double::doubleValue);
  }

  /** The maximum of sign·value. */
  private static double turn(DoubleUnaryOperator value, double sign, double from, double to) {
    double low = from;
    double high = to;
    for (int k = 0; k < TRISECTIONS; k++) {
      double third = (high - low) / 3;
      if (sign * value.applyAsDouble(low + third) < sign * value.applyAsDouble(high - third)) {
        low += third;
      } else {
        high -= third;
      }
    }
    return low;
  }

  private static void bisect(
      Watch watch, double low, double high, double resolution, List<Double> found) {
    if (!(Math.abs(watch.piece(low) - watch.piece(high)) > 0)) {
      return;
    }
    double middle = low + (high - low) / 2;
    if (high - low > resolution && middle > low && middle < high) {
      bisect(watch, low, middle, resolution, found);
      bisect(watch, middle, high, resolution, found);
    } else if (found.size() < MOST_PER_STRETCH) {
      found.add(high);
    } else {
      throw new InvalidInputException(
          "the input switches more than "
              + MOST_PER_STRETCH
              + " times between two samples near t = "
              + Words.number(low)
              + "; take a shorter step");
    }
  }
}
