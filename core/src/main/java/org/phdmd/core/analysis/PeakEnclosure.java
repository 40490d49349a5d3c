package org.phdmd.core.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.linalg.AllPass;
import org.phdmd.core.numeric.Vectors;

/**
 * Closes in on the largest gain of a stable system with values of the gain alone. In the {@link
 * AllPass phase} φ of its N poles, the gain falls from its supremum M no faster than M cos(φ − φ*):
 * that is the inequality of Bernstein and Szegő for rational functions (Borwein and Erdélyi,
 * Mathematika 43, 1996). So the gains at the ends of an interval bound the supremum if it lies
 * inside, and about 2N values leave few intervals that may hold it. Not for several threads.
 */
final class PeakEnclosure {
  /** The first nodes are so many radians apart, give or take the second number. */
  private static final double SPACING = 1;

  private static final double SLACK = 0.1;

  /**
   * It gives up on a gain that is too flat: after so many values for each pole, and the second
   * number more.
   */
  private static final int BUDGET = 6;

  private static final int FURTHER = 300;

  private final AllPass pass;
  private final int poles;
  private final UnaryOperator<double[]> gains;
  private final Node end;
  private final NavigableMap<Double, Double> tried = new TreeMap<>();
  private double best;

  private record Node(double omega, double phase, double gain) {}

  private record Interval(Node low, Node high) {
    /** Whether it may hold a supremum above that level. */
    boolean mayExceed(double level) {
      double width = high.phase - low.phase;
      if (width >= Math.PI / 2) {
        return true;
      }
      double left = low.gain / level;
      double right = high.gain / level;
      return Math.min(left, right) > Math.cos(width)
          && Math.pow(left - right, 2) + 4 * left * right * Math.pow(Math.sin(width / 2), 2)
              > Math.pow(Math.sin(width), 2);
    }

    double middle() {
      return Double.isInfinite(high.omega) ? 4 * low.omega : (low.omega + high.omega) / 2;
    }
  }

  /** With the gains at any frequencies, and that at infinity. */
  PeakEnclosure(List<Complex> poles, UnaryOperator<double[]> gains, double atInfinity) {
    pass = new AllPass(poles);
    this.poles = poles.size();
    this.gains = gains;
    end = new Node(Double.POSITIVE_INFINITY, poles.size() * Math.PI / 2, atInfinity);
    best = atInfinity;
  }

  /** Whether no gain is more than that share above the largest that was asked for. */
  boolean run(double accuracy) {
    double[] first =
        pass.reach(Vectors.of((int) ((end.phase - 1) / SPACING) + 1, k -> k * SPACING), SLACK);
    List<Node> nodes =
        new ArrayList<>(
            nodes(
                first.length > 1
                    ? first
                    : new double[] {0, pass.reach(new double[] {0.5}, SLACK)[0]}));
    nodes.add(end);
    List<Interval> open =
        IntStream.range(1, nodes.size())
            .mapToObj(k -> new Interval(nodes.get(k - 1), nodes.get(k)))
            .toList();
    for (int asked = first.length;
        asked <= BUDGET * poles + FURTHER && best > 0 && Double.isFinite(best);
        asked += open.size()) {
      double level = best * (1 + accuracy);
      List<Interval> left = open.stream().filter(each -> each.mayExceed(level)).toList();
      if (left.isEmpty()) {
        return true;
      }
      if (left.stream()
          .anyMatch(each -> !(each.middle() > each.low.omega && each.middle() < each.high.omega))) {
        return false;
      }
      List<Node> middles = nodes(left.stream().mapToDouble(Interval::middle).toArray());
      open =
          IntStream.range(0, 2 * left.size())
              .mapToObj(
                  k ->
                      k % 2 == 0
                          ? new Interval(left.get(k / 2).low, middles.get(k / 2))
                          : new Interval(middles.get(k / 2), left.get(k / 2).high))
              .toList();
      asked -= left.size();
    }
    return false;
  }

  private List<Node> nodes(double[] frequencies) {
    double[] values = gains.apply(frequencies);
    best = Math.max(best, Vectors.maxAbs(values));
    IntStream.range(0, values.length).forEach(k -> tried.put(frequencies[k], values[k]));
    return IntStream.range(0, values.length)
        .mapToObj(k -> new Node(frequencies[k], pass.phase(frequencies[k]), values[k]))
        .toList();
  }

  /**
   * That of the parabola through the gains at a frequency and at its neighbours, if it lies between
   * them.
   */
  OptionalDouble vertex(double omega) {
    Map.Entry<Double, Double> low = tried.lowerEntry(omega);
    Map.Entry<Double, Double> high = tried.higherEntry(omega);
    Double own = tried.get(omega);
    if (low == null || high == null || own == null) {
      return OptionalDouble.empty();
    }
    double rise = (own - low.getValue()) / (omega - low.getKey());
    double fall = (own - high.getValue()) / (high.getKey() - omega);
    return DoubleStream.of(
            (low.getKey() + omega + (high.getKey() - low.getKey()) * rise / (rise + fall)) / 2)
        .filter(vertex -> vertex > low.getKey() && vertex < high.getKey())
        .findFirst();
  }
}
