package org.phdmd.solvers.internal.states;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.ModelClass;

/**
 * The unknowns of a search, each as a combination of entries of G and O. Those of ℛ come last, as
 * its upper triangle by columns, with √2 times each entry off the diagonal.
 *
 * <p>The entries are numbered: those of G by columns, then those of O that some unknown moves. For
 * a delay, O gets m more columns, for the inputs' rates of change.
 */
final class Unknowns {
  private final Estimate at;
  private final int n;
  private final int width;
  private final List<Map<Integer, Double>> unknowns = new ArrayList<>();
  private final Map<Cell, Integer> numbers = new LinkedHashMap<>();
  private final boolean freeDelay;
  private final int coneSize;

  /** An entry of O. */
  record Cell(int channel, int column) {}

  Unknowns(Estimate at, ModelClass allowed, boolean freeDelay) {
    this.at = at;
    this.freeDelay = freeDelay;
    n = at.order();
    width = at.dynamics().columns();
    int ports = n + at.inputs();
    if (freeDelay) {
      unknowns.add(delay());
    }
    for (int column = 0; column < width; column++) {
      for (int row = 0; row < at.observation().rows(); row++) {
        boolean direct = row >= n && row < n + at.outputs() && column >= n && column < ports;
        if (at.isPassive() ? column >= ports || row >= ports : allowed.feedthrough() || !direct) {
          unknowns.add(Map.of(entryOfK(row, column), 1.0));
        }
      }
    }
    if (at.isPassive()) {
      addPassive(allowed, ports);
    }
    coneSize = !at.isPassive() || !allowed.dissipation() ? 0 : allowed.feedthrough() ? ports : n;
    for (int j = 0; j < coneSize; j++) {
      for (int i = 0; i < j; i++) {
        unknowns.add(pair(i, j, -Math.sqrt(0.5), -Math.sqrt(0.5)));
      }
      unknowns.add(Map.of(entryOfK(j, j), -signOfK(j)));
    }
  }

  private void addPassive(ModelClass allowed, int ports) {
    for (int j = 0; j < ports; j++) {
      for (int i = 0; i < (allowed.feedthrough() ? j : Math.min(j, n)); i++) {
        unknowns.add(pair(i, j, 1, -1));
      }
      // A triangle is enough, since a rotation of z changes nothing that is measured.
      for (int i = 0; i <= j && j < n && allowed.learnedEnergy(); i++) {
        unknowns.add(Map.of(entryOfO(i, j), 1.0));
      }
    }
  }

  /**
   * A later input acts as if B were −AB, and were seen through −CB and, by its rate of change,
   * through −D.
   */
  private Map<Integer, Double> delay() {
    Matrix b = at.dynamics().columnRange(n, n + at.inputs());
    Matrix onStates = at.a().times(b);
    Matrix seen = at.observation().columnRange(0, n).times(b);
    Map<Integer, Double> entries = new LinkedHashMap<>();
    for (int j = 0; j < at.inputs(); j++) {
      for (int i = 0; i < n; i++) {
        entries.put(i + n * (n + j), -onStates.get(i, j));
      }
      for (int channel = 0; channel < seen.rows(); channel++) {
        entries.put(entryOfO(channel, n + j), -seen.get(channel, j));
        entries.put(entryOfO(channel, width + j), -at.observation().get(channel, n + j));
      }
    }
    return entries;
  }

  /** The unknown that changes Kᵢⱼ and Kⱼᵢ by those amounts. */
  private Map<Integer, Double> pair(int i, int j, double upper, double lower) {
    Map<Integer, Double> entries = new LinkedHashMap<>();
    entries.put(entryOfK(i, j), upper * signOfK(i));
    entries.put(entryOfK(j, i), lower * signOfK(j));
    return entries;
  }

  private double signOfK(int row) {
    return row < n ? 1 : -1;
  }

  /** The number of an entry of K. Its first rows are those of G, and the others those of O. */
  private int entryOfK(int row, int column) {
    return row < n ? row + n * column : entryOfO(row, column);
  }

  private int entryOfO(int channel, int column) {
    return numbers.computeIfAbsent(new Cell(channel, column), unused -> n * width + numbers.size());
  }

  int count() {
    return unknowns.size();
  }

  /** The entries of O that move, in the order of their numbers. */
  List<Cell> cells() {
    return List.copyOf(numbers.keySet());
  }

  /** By how much an unknown changes each entry that it moves. */
  Map<Integer, Double> entries(int unknown) {
    return unknowns.get(unknown);
  }

  boolean hasDelay() {
    return freeDelay;
  }

  /** The part of ℛ that may change; 0×0 if none does. */
  Matrix cone() {
    return coneSize == 0
        ? Matrix.zeros(0, 0)
        : at.ports().block(0, coneSize, 0, coneSize).sym().times(-1);
  }

  /** Turns derivatives by the entries, one per row, into those by the unknowns. */
  Matrix gather(Matrix byEntry) {
    Matrix columns = byEntry.transpose();
    return Matrix.build(
            columns.rows(),
            count(),
            sums -> {
              for (int k = 0; k < count(); k++) {
                double[] sum = new double[columns.rows()];
                unknowns
                    .get(k)
                    .forEach(
                        (entry, factor) -> Vectors.addMultiple(sum, factor, columns.column(entry)));
                System.arraycopy(sum, 0, sums, k * sum.length, sum.length);
              }
            })
        .transpose();
  }

  /** The change of each entry that is equivalent to a step of the unknowns. */
  double[] scatter(double[] step) {
    double[] entries = new double[n * width + numbers.size()];
    for (int k = 0; k < step.length; k++) {
      double size = step[k];
      unknowns.get(k).forEach((entry, factor) -> entries[entry] += size * factor);
    }
    return entries;
  }

  /** The estimate after a step of the unknowns, and a change of each initial state. */
  Estimate moved(double[] step, List<Matrix> startChanges) {
    double[] rest = step.clone();
    if (freeDelay) {
      rest[0] = 0;
    }
    double[] entries = scatter(rest);
    Matrix observation = at.observation();
    Matrix dynamics = at.dynamics().plus(Matrix.of(n, width, (i, j) -> entries[i + n * j]));
    Matrix change =
        Matrix.of(
            observation.rows(),
            width,
            (i, j) -> numbers.containsKey(new Cell(i, j)) ? entries[entryOfO(i, j)] : 0);
    List<Matrix> starts = new ArrayList<>();
    startChanges.forEach(each -> starts.add(at.starts().get(starts.size()).plus(each)));
    double delay = freeDelay ? Math.max(0, at.delay() + step[0]) : at.delay();
    return new Estimate(dynamics, observation.plus(change), delay, starts, at.origin());
  }
}
