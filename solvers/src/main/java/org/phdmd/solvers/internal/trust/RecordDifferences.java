package org.phdmd.solvers.internal.trust;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.data.Samples;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.statistics.Residuals;

/**
 * Finds that no one model explains the records because the system was not the same throughout: each
 * file, or each quarter of a single record, is fitted far better by a model of its own.
 */
public final class RecordDifferences {
  private static final int MOST_RECORDS = 4;
  private static final int PARTS = 4;

  /** A part is too short for a fit of its own if it has fewer samples for each state. */
  private static final int SAMPLES_PER_STATE = 30;

  /**
   * The parts of a record count as excited alike if their inputs' sizes and steps are within this
   * factor.
   */
  private static final double ALIKE = 2;

  private RecordDifferences() {}

  /**
   * Tests records that a model of so many states does not explain.
   *
   * @param files the number that they come from
   * @param joint what that model leaves of them
   * @param refit what is left of one part by a model that is fitted to it alone
   */
  public static Optional<Evidence.Fault> of(
      List<? extends Samples> records,
      int files,
      int order,
      Residuals joint,
      Function<Samples, Residuals> refit) {
    if (joint.misfit() <= Thresholds.MATTERS || joint.areWhite()) {
      return Optional.empty();
    }
    boolean several = files > 1 && records.size() > 1;
    List<Samples> parts =
        several || records.size() >= PARTS
            ? records.stream()
                .<Samples>map(run -> run)
                .sorted(Comparator.comparingInt(run -> -run.size()))
                .limit(MOST_RECORDS)
                .toList()
            : quarters(Best.longest(records));
    // A model that lacks something also suits a narrower input better.
    if (parts.stream().anyMatch(part -> part.size() < SAMPLES_PER_STATE * order)
        || (!several && !areExcitedAlike(parts))) {
      return Optional.empty();
    }
    double own;
    try {
      own =
          Vectors.norm(parts.stream().map(refit).mapToDouble(Residuals::misfit).toArray())
              / Math.sqrt(parts.size());
    } catch (ComputationException overflow) {
      return Optional.empty();
    }
    String errors =
        String.format(
            "one model misses them by %s beyond their noise, and a model for each by only %s",
            Words.percent(joint.misfit()), Words.percent(own));
    Diagnostic note =
        several
            ? Diagnostic.of(
                "files-differ",
                "the files are not of one linear system: "
                    + errors
                    + ". The model is their average; fit each file by itself")
            : Diagnostic.of(
                "drift",
                "the system drifts, since the parts of the data differ: "
                    + errors
                    + ". The model is their average; measure again once it has settled");
    double error = Math.sqrt(Math.max(0, joint.misfit() * joint.misfit() - own * own));
    return Optional.of(new Evidence.Fault(error, note.withFigure("difference", error)))
        .filter(any -> own < Thresholds.MOST_OF_IT * joint.misfit());
  }

  private static List<Samples> quarters(Samples run) {
    return IntStream.range(0, PARTS)
        .mapToObj(
            k ->
                run.slice(
                    (int) ((long) k * run.size() / PARTS), (int) ((k + 1L) * run.size() / PARTS)))
        .toList();
  }

  private static boolean areExcitedAlike(List<Samples> parts) {
    List<Matrix> inputs = parts.stream().map(part -> part.read(0, part.size()).inputs()).toList();
    ToDoubleFunction<Matrix> size = input -> input.norm() / Math.sqrt(input.columns());
    ToDoubleFunction<Matrix> steps =
        input ->
            size.applyAsDouble(
                input
                    .columnRange(1, input.columns())
                    .minus(input.columnRange(0, input.columns() - 1)));
    return Stream.of(size, steps)
        .map(measure -> inputs.stream().mapToDouble(measure).summaryStatistics())
        .allMatch(range -> range.getMin() > 0 && range.getMax() < ALIKE * range.getMin());
  }
}
