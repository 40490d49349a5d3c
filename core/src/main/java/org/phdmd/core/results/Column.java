package org.phdmd.core.results;

import java.util.List;
import java.util.regex.Pattern;
import org.phdmd.core.checks.Require;
import org.phdmd.core.text.Words;

/**
 * One kind of result: a column of results.csv and a key of fit.json.
 *
 * @param key the name in files
 * @param title the heading in tables for people
 */
public record Column(String key, String title, Kind kind) {
  /** What a column holds. */
  public enum Kind {
    NUMBER,
    /** A relative error, by whose least value solvers are ranked. */
    ERROR,
    FLAG,
    TEXT
  }

  public static final Column ORDER = new Column("order", "order", Kind.NUMBER);
  public static final Column RANK = new Column("rank", "rank", Kind.NUMBER);
  public static final Column RESIDUAL = new Column("residual", "f", Kind.NUMBER);
  public static final Column WEIGHTED_RESIDUAL =
      new Column("weighted_residual", "f_T", Kind.NUMBER);
  public static final Column ITERATIONS = new Column("iterations", "steps", Kind.NUMBER);
  public static final Column CONVERGED = new Column("converged", "converged", Kind.FLAG);
  public static final Column GAP = new Column("gap", "gap", Kind.NUMBER);
  public static final Column STABLE = new Column("stable", "stable", Kind.FLAG);
  public static final Column UNSTABLE_POLES =
      new Column("unstable_poles", "unstable poles", Kind.NUMBER);
  public static final Column PASSIVE = new Column("passive", "passive", Kind.FLAG);
  public static final Column H2_ERROR = new Column("h2_error", "H2 error", Kind.ERROR);
  public static final Column HINF_ERROR = new Column("hinf_error", "H∞ error", Kind.ERROR);
  public static final Column FEEDTHROUGH_ERROR =
      new Column("feedthrough_error", "D error", Kind.NUMBER);
  public static final Column TRAIN_L2_ERROR = new Column("train_l2_error", "train L2", Kind.ERROR);
  public static final Column TRAIN_LINF_ERROR =
      new Column("train_linf_error", "train L∞", Kind.ERROR);
  public static final Column TEST_L2_ERROR = new Column("test_l2_error", "test L2", Kind.ERROR);
  public static final Column TEST_LINF_ERROR = new Column("test_linf_error", "test L∞", Kind.ERROR);
  public static final Column FIT_SECONDS = new Column("fit_seconds", "seconds", Kind.NUMBER);

  public static final Column TRUST = new Column("trust", "trust", Kind.TEXT);
  public static final Column EXPECTED_H2_ERROR =
      new Column("expected_h2_error", "expected H2", Kind.NUMBER);

  /**
   * Of a frequency response: of its scattering parameters if it has references, and otherwise
   * relative at each frequency.
   */
  public static final Column RMS_ERROR = new Column("rms_error", "rms error", Kind.ERROR);

  /** The same on a response that took no part in fitting. */
  public static final Column TEST_RMS_ERROR = new Column("test_rms_error", "test rms", Kind.ERROR);

  /** ‖L − L̃‖₂ for the terms in s of the true and the fitted transfer function. */
  public static final Column IMPROPER_ERROR = new Column("improper_error", "L error", Kind.NUMBER);

  /** The relative error to expect within the band that the data cover. */
  public static final Column EXPECTED_ERROR =
      new Column("expected_error", "expected error", Kind.NUMBER);

  /** The columns that every result file has. */
  public static final List<Column> STANDARD =
      List.of(
          ORDER,
          RANK,
          RESIDUAL,
          WEIGHTED_RESIDUAL,
          ITERATIONS,
          CONVERGED,
          GAP,
          STABLE,
          UNSTABLE_POLES,
          PASSIVE,
          H2_ERROR,
          HINF_ERROR,
          FEEDTHROUGH_ERROR,
          TRAIN_L2_ERROR,
          TRAIN_LINF_ERROR,
          TEST_L2_ERROR,
          TEST_LINF_ERROR,
          FIT_SECONDS,
          TRUST,
          EXPECTED_H2_ERROR,
          RMS_ERROR,
          TEST_RMS_ERROR,
          IMPROPER_ERROR,
          EXPECTED_ERROR);

  /** The other names in result files: of a row, of fit.json, and of the keys that can be swept. */
  private static final Pattern RESERVED =
      Pattern.compile(
          "solver|repetition|status|message|case|requested_order|diagnostics|runs|ok|format_version|poles|bode|orders|outliers|diagnose|notes|config|candidates|versions|backend|machine|command|folder|model|hamiltonian|training|testing|metrics|seed|tune|refine|sampling|offsets|delay");

  /**
   * A metric's own column of numbers. The key is made of lower-case letters, digits and
   * underscores.
   */
  public static Column number(String key) {
    return own(key, Kind.NUMBER);
  }

  /** A metric's own column of relative errors, named as for {@link #number}. */
  public static Column error(String key) {
    return own(key, Kind.ERROR);
  }

  private static Column own(String key, Kind kind) {
    Require.that(
        key.matches("[a-z][a-z0-9_]*"),
        "a column's name is made of lower-case letters, digits and underscores, unlike "
            + Words.quote(key));
    // Metrics had these names before the standard columns did.
    for (Column standard : List.of(RMS_ERROR, TEST_RMS_ERROR, IMPROPER_ERROR, EXPECTED_ERROR)) {
      if (standard.key.equals(key)) {
        return standard;
      }
    }
    Require.that(
        !RESERVED.matcher(key).matches()
            && STANDARD.stream().noneMatch(column -> column.key.equals(key)),
        "the name " + Words.quote(key) + " is taken in result files; give the column another");
    return new Column(key, key.replace('_', ' '), kind);
  }
}
