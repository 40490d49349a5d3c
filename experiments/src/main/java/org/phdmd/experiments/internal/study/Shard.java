package org.phdmd.experiments.internal.study;

import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.checks.Require;
import org.phdmd.core.text.Words;

/**
 * The part of a study that one process runs beside others: the {@code number}th of {@code count},
 * from 1.
 */
public record Shard(int number, int count) {
  public static final int MOST = 100_000;

  /** A cut moves by up to this share of a part, so that cases with the same data stay together. */
  private static final double LEEWAY = 0.26;

  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  /** From K/N. */
  public static Shard parse(String text) {
    Matcher parts = Pattern.compile("(\\d{1,6})/(\\d{1,6})").matcher(text);
    Shard shard =
        parts.matches()
            ? new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)))
            : new Shard(0, 0);
    Require.that(
        shard.number >= 1 && shard.number <= shard.count && shard.count <= MOST,
        "--shard takes K/N, with K from 1 to N and N at most "
            + MOST
            + ", as in 2/8, but is "
            + Words.quote(text));
    return shard;
  }

  /**
   * Its share of groups whose members have work in common. The groups are laid end to end and cut
   * into parts of like cost, which every process does alike.
   */
  <T> Set<T> of(List<List<T>> groups, ToDoubleFunction<T> cost) {
    NavigableSet<Double> edges = new TreeSet<>(Set.of(0.0));
    groups.forEach(group -> edges.add(edges.last() + group.stream().mapToDouble(cost).sum()));
    double low = cut(number - 1, edges);
    double high = cut(number, edges);
    Set<T> own = Collections.newSetFromMap(new IdentityHashMap<>());
    double before = 0;
    for (List<T> group : groups) {
      // In this order, any stretch of a sweep has cheap and costly cases alike.
      for (int k :
          IntStream.range(0, group.size())
              .boxed()
              .sorted(Comparator.comparingDouble(place -> place * GOLDEN % 1))
              .toList()) {
        double width = cost.applyAsDouble(group.get(k));
        if (before + width / 2 >= low && before + width / 2 < high) {
          own.add(group.get(k));
        }
        before += width;
      }
    }
    return own;
  }

  private double cut(int index, NavigableSet<Double> edges) {
    if (index == count) {
      return Double.POSITIVE_INFINITY;
    }
    double share = edges.last() / count;
    return Stream.of(edges.floor(index * share), edges.ceiling(index * share))
        .filter(edge -> edge != null && Math.abs(edge - index * share) <= LEEWAY * share)
        .findFirst()
        .orElse(index * share);
  }

  @Override
  public String toString() {
    return number + "/" + count;
  }
}
