package org.phdmd.solvers.internal.frequency;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.Best;

/**
 * Removes the terms of a vector fit one by one, each time the one whose loss the others make up for
 * best. That gives a model of each lower order.
 */
final class Pruning {
  /** A term below this share of the fit's error is removed at once. */
  private static final double WEAK_TERM = 0.01;

  /** A term below this share of the data is round-off, and is removed at once. */
  private static final double ROUND_OFF = 1e-12;

  /** The ridge that is added to the normal equations, relative to their diagonal. */
  private static final double RIDGE = 1e-13;

  /** The terms, with the one that is removed last in front. */
  private final List<Mode> ranked = new ArrayList<>();

  /** The error for each number of states. */
  private final NavigableMap<Integer, Double> errors = new TreeMap<>();

  /** Starts from at most so many states. With {@code whole}, no term is removed. */
  Pruning(PoleRelocation fit, WeightedResponse target, int most, boolean whole) {
    double least =
        Math.sqrt(target.size) * Math.max(WEAK_TERM * fit.error(), ROUND_OFF * target.scale());
    List<Mode> modes = new ArrayList<>();
    fit.terms().stream()
        .filter(term -> whole || term.getValue() > least)
        .sorted(Map.Entry.<Mode, Double>comparingByValue().reversed())
        .map(Map.Entry::getKey)
        .takeWhile(mode -> Mode.states(modes) < most)
        .forEach(modes::add);
    if (whole) {
      ranked.addAll(modes);
      errors.put(Mode.states(modes), fit.error());
      return;
    }
    SweepMemory.requireFree(target.data, Mode.states(modes));
    Matrix columns = target.responses(modes);
    Matrix scaled = columns.scaleColumns(Vectors.reciprocals(columns.transpose().rowNorms()));
    Matrix gram = scaled.transposeTimes(scaled);
    Matrix identity = Matrix.identity(gram.rows());
    Cholesky factor =
        DoubleStream.iterate(RIDGE, ridge -> 10 * ridge)
            .mapToObj(ridge -> Cholesky.of(gram.plus(ridge, identity)))
            .flatMap(Optional::stream)
            .findFirst()
            .orElseThrow();
    Matrix wanted = target.strictlyProper();
    Matrix solution = factor.solve(scaled.transposeTimes(wanted));
    Matrix both = Matrix.above(factor.solve(identity), solution.transpose());
    eliminate(
        modes,
        IntStream.range(0, gram.rows()).mapToObj(both::column).toArray(double[][]::new),
        Math.pow(wanted.minus(scaled.times(solution)).norm(), 2),
        target);
    // The normal equations hide errors near round-off.
    errors.put(
        Mode.states(ranked),
        Math.min(
            requireNonNull(errors.get(Mode.states(ranked))), ModalFit.of(ranked, target).error()));
  }

  /** Ranks the terms. Each state's column holds that of the inverse Gram matrix, and its C. */
  private void eliminate(
      List<Mode> modes, double[][] columns, double square, WeightedResponse target) {
    NavigableMap<Integer, Mode> left = new TreeMap<>();
    modes.forEach(
        mode ->
            left.put(
                left.isEmpty() ? 0 : left.lastKey() + left.lastEntry().getValue().states(), mode));
    int states = Mode.states(modes);
    double sum = square;
    errors.put(states, target.error(Math.sqrt(sum)));
    while (!left.isEmpty()) {
      ToDoubleFunction<Map.Entry<Integer, Mode>> lossPerState =
          term -> loss(columns, term.getKey(), term.getValue().states()) / term.getValue().states();
      Map.Entry<Integer, Mode> weakest =
          Map.Entry.copyOf(Best.of(left.entrySet(), lossPerState).orElseThrow());
      int first = weakest.getKey();
      int size = weakest.getValue().states();
      sum += loss(columns, first, size);
      left.remove(first);
      for (int gone = first; gone < first + size; gone++) {
        double[] pivot = columns[gone].clone();
        for (double[] column : columns) {
          if (column[gone] != 0 && pivot[gone] > 0) {
            Vectors.addMultiple(column, -column[gone] / pivot[gone], pivot);
          }
        }
      }
      ranked.add(0, weakest.getValue());
      states -= size;
      errors.put(states, target.error(Math.sqrt(sum)));
    }
  }

  /** By how much the sum of squares rises without one or two states. */
  private static double loss(double[][] columns, int first, int size) {
    double[] one = columns[first];
    double[] other = columns[first + size - 1];
    double share = size == 1 ? 0 : one[first + 1] / one[first];
    double rest = other[first + size - 1] - share * one[first + size - 1];
    double sum = 0;
    for (int i = columns.length; i < one.length; i++) {
      sum +=
          one[i] * one[i] / one[first]
              + (size == 1 ? 0 : Math.pow(other[i] - share * one[i], 2) / rest);
    }
    // Round-off can leave nothing of a state that the others repeat.
    return one[first] > 0 && rest > 0 ? sum : 0;
  }

  /** The error for each number of states. */
  NavigableMap<Integer, Double> errors() {
    return errors;
  }

  /** The best terms that have at most so many states together. */
  List<Mode> modes(int states) {
    List<Mode> kept = new ArrayList<>();
    ranked.stream()
        .takeWhile(mode -> Mode.states(kept) + mode.states() <= states)
        .forEach(kept::add);
    return kept;
  }
}
