package org.phdmd.solvers.internal.frequency;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.optimize.DampedFactor;

/**
 * Removes the terms of a vector fit one by one, each time the one whose loss the others make up for
 * best. That gives a model of each lower order.
 */
final class Pruning {
  /** A term below this share of the fit's error is removed at once. */
  private static final double WEAK_TERM = 0.01;

  /** A term below this share of the data is round-off, and is removed at once. */
  private static final double ROUND_OFF = 1e-12;

  /** The terms, with the one that is removed last in front. */
  private final List<Mode> ranked = new ArrayList<>();

  /** The error for each number of states. */
  private final NavigableMap<Integer, Double> errors = new TreeMap<>();

  /** Starts from at most so many states. With {@code whole}, no term is removed. */
  static Pruning of(PoleRelocation fit, WeightedResponse target, int most, boolean whole) {
    double least =
        Math.sqrt(target.size) * Math.max(WEAK_TERM * fit.error(), ROUND_OFF * target.scale());
    List<Mode> modes = new ArrayList<>();
    fit.terms().stream()
        .filter(term -> whole || term.getValue() > least)
        .sorted(Map.Entry.<Mode, Double>comparingByValue().reversed())
        .map(Map.Entry::getKey)
        .takeWhile(mode -> Mode.states(modes) < most)
        .forEach(modes::add);
    return whole ? new Pruning(modes, fit.error()) : new Pruning(modes, target);
  }

  private Pruning(List<Mode> modes, double error) {
    ranked.addAll(modes);
    errors.put(Mode.states(modes), error);
  }

  Pruning(List<Mode> modes, WeightedResponse target) {
    int states = Mode.states(modes);
    SweepMemory.requireFree(target.data, states);
    Responses responses =
        target.entryFactors.isPresent()
            ? new Responses.Dense(target.responses(modes))
            : target.modalResponses(modes);
    List<double[][]> tables = new ArrayList<>();
    double square = 0;
    for (WeightedResponse.Outputs own : target.outputs()) {
      DampedFactor factor = DampedFactor.least(responses.gram(own.squares()));
      Matrix wanted = own.of(target.strictlyProper());
      Matrix solution = factor.solve(responses.transposeTimes(wanted.scaleRows(own.factors())));
      square +=
          Math.pow(wanted.minus(responses.times(solution).scaleRows(own.factors())).norm(), 2);
      Matrix both =
          Matrix.above(solution.transpose(), factor.solve(Matrix.identity(solution.rows())))
              .block(0, wanted.columns() + states, 0, states);
      tables.add(IntStream.range(0, states).mapToObj(both::column).toArray(double[][]::new));
    }
    eliminate(modes, tables, square, target);
    // The normal equations hide errors near round-off.
    double rough = requireNonNull(errors.get(states));
    if (!target.prefersNormalEquations(states, rough)) {
      errors.put(states, Math.min(rough, ModalFit.of(ranked, target, 0).error()));
    }
  }

  /**
   * Ranks the terms. Each regression has a table, in which a state's column holds its C and then
   * its column of the inverse Gram matrix.
   */
  private void eliminate(
      List<Mode> modes, List<double[][]> tables, double square, WeightedResponse target) {
    int[] places = Mode.places(modes);
    NavigableMap<Integer, Mode> left = new TreeMap<>();
    IntStream.range(0, modes.size()).forEach(k -> left.put(places[k], modes.get(k)));
    int states = places[modes.size()];
    BitSet removed = new BitSet();
    double sum = square;
    errors.put(states, target.error(Math.sqrt(sum)));
    ToDoubleFunction<Map.Entry<Integer, Mode>> lossPerState =
        term -> {
          double all = 0;
          for (double[][] columns : tables) {
            all += loss(columns, term.getKey(), term.getValue().states());
          }
          return all / term.getValue().states();
        };
    while (!left.isEmpty()) {
      Map.Entry<Integer, Mode> weakest =
          Map.Entry.copyOf(Best.of(left.entrySet(), lossPerState).orElseThrow());
      int first = weakest.getKey();
      int size = weakest.getValue().states();
      sum += size * lossPerState.applyAsDouble(weakest);
      left.remove(first);
      for (int gone = first; gone < first + size; gone++) {
        removed.set(gone);
        for (double[][] columns : tables) {
          double[] pivot = columns[gone];
          int row = pivot.length - columns.length + gone;
          for (int k = removed.nextClearBit(0);
              k < columns.length && pivot[row] > 0;
              k = removed.nextClearBit(k + 1)) {
            Vectors.addMultiple(columns[k], -columns[k][row] / pivot[row], pivot);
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
    int outputs = one.length - columns.length;
    int row = outputs + first;
    double share = size == 1 ? 0 : one[row + 1] / one[row];
    double rest = other[row + size - 1] - share * one[row + size - 1];
    double sum = 0;
    for (int i = 0; i < outputs; i++) {
      sum +=
          one[i] * one[i] / one[row]
              + (size == 1 ? 0 : Math.pow(other[i] - share * one[i], 2) / rest);
    }
    // Round-off can leave nothing of a state that the others repeat.
    return one[row] > 0 && rest > 0 ? sum : 0;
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
