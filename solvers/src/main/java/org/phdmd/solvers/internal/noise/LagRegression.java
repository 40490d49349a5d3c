package org.phdmd.solvers.internal.noise;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.phdmd.core.linalg.BlockQr;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.statistics.Significance;

/**
 * A regression of some signals on groups of delayed signals. One QR factor gives what each group
 * explains beyond those before it. The first group is a constant.
 */
final class LagRegression {
  /** The ridge relative to each signal's size, which takes all weight from repeated regressors. */
  private static final double RIDGE = 1e-9;

  private static final int BLOCK = 2048;

  private final int[] ages;
  private final List<Term> terms = new ArrayList<>();

  /** The number of regressors up to the end of each group. */
  private final List<Integer> ends = new ArrayList<>();

  private final int[] samples;
  private final int targets;
  private final Matrix factor;

  /** Each row of some signals at each lag of a range. */
  record Group(Matrix signals, int firstLag, int lastLag) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Term(double[] values, int lag) {}

  /**
   * Leaves out the samples that have too few before them.
   *
   * @param ages for each sample, how many of its record come before it
   */
  LagRegression(int[] ages, Matrix explained, Group... groups) {
    this.ages = ages;
    terms.add(new Term(Vectors.of(ages.length, k -> 1), 0));
    ends.add(1);
    for (Group group : groups) {
      add(group);
      ends.add(terms.size());
    }
    add(new Group(explained, 0, 0));
    targets = explained.rows();
    int longest = terms.stream().mapToInt(Term::lag).max().orElseThrow();
    samples = IntStream.range(0, ages.length).filter(k -> ages[k] >= longest).toArray();
    BlockQr compressed = new BlockQr(terms.size());
    compressed.add(
        Matrix.diagonal(
            Vectors.of(
                terms.size(), j -> Math.max(1e-100, RIDGE * Vectors.norm(terms.get(j).values)))));
    for (int from = 0; from < samples.length; from += BLOCK) {
      int first = from;
      int count = Math.min(BLOCK, samples.length - from);
      compressed.addTransposed(
          Matrix.build(
              count,
              terms.size(),
              entries -> {
                for (int j = 0; j < terms.size(); j++) {
                  Term term = terms.get(j);
                  for (int k = 0; k < count; k++) {
                    entries[k + j * count] = term.values[samples[first + k] - term.lag];
                  }
                }
              }));
    }
    factor = compressed.factor();
  }

  private void add(Group group) {
    for (int i = 0; i < group.signals.rows(); i++) {
      double[] values = group.signals.row(i);
      IntStream.rangeClosed(group.firstLag, group.lastLag)
          .forEach(lag -> terms.add(new Term(values, lag)));
    }
  }

  private int regressors() {
    return terms.size() - targets;
  }

  /** The samples less the regressors up to the end of a group. */
  private double freedom(int group) {
    return samples.length - ends.get(group);
  }

  /** A factor of the sums of squares that are left after a group. */
  private Matrix left(int group) {
    return factor.block(regressors(), terms.size(), ends.get(group), terms.size());
  }

  private double logSquares(int group) {
    Matrix triangle = Qr.of(left(group).transpose()).r();
    return IntStream.range(0, targets)
        .mapToDouble(i -> 2 * Math.log(Math.abs(triangle.get(i, i))))
        .sum();
  }

  /**
   * The share of the variance that a group explains beyond chance, as if it were all of one signal;
   * 0 unless that is significant. The given groups count from 1.
   */
  double share(int group, Significance level) {
    int unknowns = targets * (ends.get(group) - ends.get(group - 1));
    if (unknowns == 0 || freedom(group) < ends.get(group)) {
      return 0;
    }
    double gain = freedom(group) * (logSquares(group - 1) - logSquares(group));
    return gain > level.threshold(unknowns) ? -Math.expm1((unknowns - gain) / freedom(group)) : 0;
  }

  /** Each signal's standard deviation after a group. */
  double[] deviations(int group) {
    return Vectors.map(
        left(group).rowNorms(), norm -> norm / Math.sqrt(Math.max(1, freedom(group))));
  }

  /** The lower triangular factor of the last group and the signals, without the earlier groups. */
  Matrix lastFactor() {
    int first = ends.get(ends.size() - 2);
    return factor.block(first, terms.size(), first, terms.size());
  }

  /** The coefficients of a regression with that factor, with a row for each of so many signals. */
  static Matrix coefficients(Matrix factor, int signals) {
    int count = factor.rows() - signals;
    Matrix own = factor.block(0, count, 0, count);
    double[] units = Vectors.reciprocals(own.rowNorms());
    return own.scaleRows(units)
        .transpose()
        .solve(factor.block(count, factor.rows(), 0, count).transpose())
        .scaleRows(units)
        .transpose();
  }

  /** What all groups leave at each sample; zero where it was left out. */
  Matrix residuals() {
    Matrix coefficients = coefficients(factor, targets);
    return Matrix.build(
        targets,
        ages.length,
        entries -> {
          for (int i = 0; i < targets; i++) {
            for (int j = 0; j < terms.size(); j++) {
              Term term = terms.get(j);
              double weight =
                  j < regressors() ? -coefficients.get(i, j) : j - regressors() == i ? 1 : 0;
              for (int k : samples) {
                entries[i + k * targets] += weight * term.values[k - term.lag];
              }
            }
          }
        });
  }
}
