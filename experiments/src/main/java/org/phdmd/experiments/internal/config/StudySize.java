package org.phdmd.experiments.internal.config;

import java.util.List;
import java.util.Map;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.yaml.KeyException;

/**
 * How many rows a study has, and the memory that they take until its report is written.
 *
 * @param values the number of values in the config, which each case holds again
 */
public record StudySize(double cases, double solvers, double repetitions, double values) {
  /** The most fits, which is cases times repetitions times solvers, that a study may have. */
  private static final int MOST_FITS = 200_000;

  /** Beyond this many cases, only an even selection of them is drawn. */
  public static final int MOST_DRAWN_CASES = 500;

  /** The program itself, the page of the report, and the collector's room to work. */
  private static final double FIXED_BYTES = 16e6;

  /** A row with its message, and the ledger's lines for its model and record. */
  private static final double BYTES_PER_FIT = 1800;

  /** A case's options for one solver, and its line in the summary and the tables. */
  private static final double BYTES_PER_SOLVER = 5000;

  private static final double BYTES_PER_VALUE = 150;

  /** One solver's curves in the charts of one case. */
  private static final double BYTES_PER_CHART = 40_000;

  StudySize withCases(double count) {
    return new StudySize(count, solvers, repetitions, values);
  }

  /** The size of two problems together. */
  StudySize plus(StudySize other) {
    double count = cases + other.cases;
    double lines = cases * solvers + other.cases * other.solvers;
    return new StudySize(
        count,
        lines / count,
        (fits() + other.fits()) / lines,
        (cases * values + other.cases * other.values) / count);
  }

  /** Without the sweep, which all cases share. */
  static double values(Object tree) {
    if (tree instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .filter(entry -> !entry.getKey().equals("sweep"))
          .mapToDouble(entry -> values(entry.getValue()))
          .sum();
    }
    return tree instanceof List<?> list ? list.stream().mapToDouble(StudySize::values).sum() : 1;
  }

  private double fits() {
    return cases * solvers * repetitions;
  }

  /** What the study holds beside the work of its cases. */
  public double bytes() {
    return FIXED_BYTES
        + fits() * BYTES_PER_FIT
        + cases * (solvers * BYTES_PER_SOLVER + values * BYTES_PER_VALUE)
        + Math.min(cases, MOST_DRAWN_CASES) * (solvers + 1) * BYTES_PER_CHART;
  }

  void requireWithinLimits(String path) {
    String size =
        Words.number(cases)
            + (cases == 1 ? " case" : " cases")
            + " and so "
            + Words.number(fits())
            + " fits (cases x repetitions x solvers)";
    KeyException.require(
        Math.rint(fits()) <= MOST_FITS,
        path,
        "the study has " + size + "; the limit is " + MOST_FITS + " fits");
    KeyException.at(
        path,
        () -> {
          Memory.require(bytes(), "a study with " + size);
          return this;
        });
  }
}
