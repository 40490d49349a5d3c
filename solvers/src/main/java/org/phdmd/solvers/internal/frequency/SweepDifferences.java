package org.phdmd.solvers.internal.frequency;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.frequency.Origin;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.trust.Evidence.Fault;

/** Finds whether the sweeps that a response was joined from disagree by more than their noise. */
final class SweepDifferences {
  /** Two sweeps are compared if they have at least this many frequencies in a common band. */
  private static final int FEWEST_FREQUENCIES = 6;

  /** At most this many sweeps are compared, evenly taken from all. */
  private static final int MOST_SWEEPS = 24;

  private final WeightedResponse target;
  private final Matrix errors;

  /** The root mean square of what differs smoothly between two sweeps, and of one sweep's noise. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Difference(int[] one, int[] other, double size, double noise) {}

  private SweepDifferences(WeightedResponse target, Matrix errors) {
    this.target = target;
    this.errors = errors;
  }

  /** Takes what their common model leaves, as {@link WeightedResponse#byEntries} has it. */
  static Optional<Fault> of(WeightedResponse target, Matrix errors) {
    List<int[]> all = sweeps(target);
    int count = Math.min(MOST_SWEEPS, all.size());
    List<int[]> sweeps =
        IntStream.range(0, count)
            .mapToObj(k -> all.get(k * (all.size() - 1) / Math.max(1, count - 1)))
            .toList();
    SweepDifferences test = new SweepDifferences(target, errors);
    return IntStream.range(0, count * count)
        .filter(pair -> pair / count < pair % count)
        .mapToObj(pair -> test.between(sweeps.get(pair / count), sweeps.get(pair % count)))
        .flatMap(Optional::stream)
        .max(Comparator.comparingDouble(Difference::size))
        .filter(largest -> largest.size > Thresholds.NOTICEABLE * target.scale())
        .map(largest -> test.describe(largest, all.size()));
  }

  /**
   * The ascending indices of each sweep's frequencies. A sweep ends with its file, or where the
   * frequencies turn back.
   */
  static List<int[]> sweeps(WeightedResponse target) {
    List<Origin> origins = target.data.origins();
    int[] order =
        IntStream.range(0, target.size)
            .boxed()
            .sorted(
                Comparator.<Integer, String>comparing(k -> origins.get(k).file())
                    .thenComparingInt(k -> origins.get(k).position()))
            .mapToInt(k -> k)
            .toArray();
    List<int[]> sweeps = new ArrayList<>();
    double direction = 0;
    for (int from = 0, to = 1; to <= order.length; to++) {
      boolean ends =
          to == order.length
              || !origins.get(order[to]).file().equals(origins.get(order[from]).file());
      double step =
          ends ? 0 : Math.signum(target.frequencies[order[to]] - target.frequencies[order[to - 1]]);
      if (ends || step * direction < 0) {
        sweeps.add(Arrays.stream(order, from, to).sorted().toArray());
        from = to;
        direction = 0;
      } else if (step != 0) {
        direction = step;
      }
    }
    return sweeps.stream().filter(sweep -> sweep.length >= FEWEST_FREQUENCIES).toList();
  }

  /** Empty unless the errors of two sweeps differ smoothly, by more than their noise. */
  private Optional<Difference> between(int[] one, int[] other) {
    double[] frequencies = Vectors.of(other.length, k -> target.frequencies[other[k]]);
    List<Matrix> gaps = new ArrayList<>();
    for (int k : one) {
      int found = Arrays.binarySearch(frequencies, target.frequencies[k]);
      int above = found < 0 ? -found - 1 : found;
      if (found >= 0 || (above > 0 && above < other.length)) {
        int nearest =
            found < 0
                    && target.frequencies[k] - frequencies[above - 1]
                        < frequencies[above] - target.frequencies[k]
                ? above - 1
                : above;
        gaps.add(
            errors
                .rowRange(2 * k, 2 * k + 2)
                .minus(errors.rowRange(2 * other[nearest], 2 * other[nearest] + 2)));
      }
    }
    if (gaps.size() < FEWEST_FREQUENCIES) {
      return Optional.empty();
    }
    PointErrors gap = new PointErrors(Matrix.above(gaps.toArray(Matrix[]::new)), 0);
    int rows = gap.entries.rows();
    double noise =
        PointErrors.median(
                PointErrors.norms(
                    gap.entries.rowRange(2, rows).minus(gap.entries.rowRange(0, rows - 2))))
            / 2;
    double size =
        Math.sqrt(Math.max(0, gap.entries.dot(gap.entries) / gaps.size() - 2 * noise * noise));
    return Optional.of(new Difference(one, other, size, noise))
        .filter(any -> size > Thresholds.FILES_TO_NOISE * noise && !gap.areWhite());
  }

  private Fault describe(Difference found, int sweeps) {
    boolean files = target.data.files().size() > 1;
    Function<int[], String> name =
        sweep -> {
          Origin first =
              Arrays.stream(sweep)
                  .mapToObj(target.data.origins()::get)
                  .min(Comparator.comparingInt(Origin::position))
                  .orElseThrow();
          return files && first.position() == 0 ? first.file() : "the sweep from " + first;
        };
    double size = found.size / target.scale();
    String text =
        String.format(
            "the %s are not of one system: %s and %s differ by %s, which is %s their noise. The"
                + " model is their average; fit each %s by itself",
            files ? "files" : sweeps + " sweeps in the file",
            name.apply(found.one),
            name.apply(found.other),
            Words.percent(size),
            found.size < Thresholds.GROSS_JUMP * found.noise
                ? Math.round(found.size / found.noise) + " times"
                : "far more than",
            files ? "file" : "sweep");
    // The average is half of that away from each.
    return new Fault(size / 2, Diagnostic.of("files-differ", text).withFigure("difference", size));
  }
}
