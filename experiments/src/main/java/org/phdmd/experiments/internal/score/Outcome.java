package org.phdmd.experiments.internal.score;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.logging.log4j.LogManager;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.internal.Memory;
import org.phdmd.core.internal.Words;
import org.phdmd.reports.internal.table.Column;
import org.phdmd.reports.internal.table.Row;
import org.phdmd.solvers.Fit;

/** What became of one solver on one case: its row, and what the figures need. */
public final class Outcome {
  final Row row;
  final int colour;
  final Map<String, Playback> playbacks = new HashMap<>();
  @Nullable Fit fit;
  @Nullable Analysis analysis;

  Outcome(String label, int colour) {
    row = new Row(label);
    this.colour = colour;
  }

  public Row row() {
    return row;
  }

  /** Empty if the solver declined or failed. */
  public Optional<Fit> fit() {
    return Optional.ofNullable(fit);
  }

  public Optional<Analysis> analysis() {
    return Optional.ofNullable(analysis);
  }

  /** A row for a solver that never ran. */
  public static Outcome failed(String label, Throwable cause) {
    Outcome outcome = new Outcome(label, 0);
    outcome.fail(cause);
    return outcome;
  }

  void fail(Throwable cause) {
    row.set(Column.STATUS, cause instanceof DeclinedException ? Row.SKIPPED : Row.FAILED);
    row.remark(reason(cause));
    if (Boolean.getBoolean("phdmd.verbose") && !(cause instanceof DeclinedException)) {
      LogManager.getLogger("phdmd").error(row.solver() + " failed", cause);
    }
  }

  /** A failure in one line. */
  public static String reason(Throwable cause) {
    if (cause instanceof OutOfMemoryError) {
      return "out of memory; the limit is "
          + Words.bytes((double) Memory.limit())
          + " (raise it with PHDMD_JAVA_OPTS=-Xmx..., or lower the order or --threads)";
    }
    return Words.printable(
        cause instanceof InvalidInputException || cause instanceof ComputationException
            ? String.valueOf(cause.getMessage())
            : cause.toString());
  }
}
