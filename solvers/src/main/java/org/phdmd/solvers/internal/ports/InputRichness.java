package org.phdmd.solvers.internal.ports;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.data.Samples;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.linalg.BlockQr;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;

/**
 * What the inputs cannot tell, whatever the noise. The covariance would miss it, since it knows
 * only of the states that were fitted, and takes the noise of a logged input for excitation.
 */
final class InputRichness {
  /** The spectral lines are counted among so many lags, and twice as many. */
  private static final int LAGS = 24;

  /** Singular values that fall by this factor end the signal, and the rest is noise. */
  private static final double CLIFF = 10;

  /** An input of which the others leave less than this share is none of its own. */
  private static final double OWN = 0.02;

  private static final int MOST_WINDOWS = 2000;

  /** For each of the ports' inputs, how many numbers it can fix at most if it is a few sines. */
  private final List<OptionalInt> ranks;

  private final OptionalInt dependent;

  InputRichness(PortRecords records) {
    Samples longest = Collections.max(records.runs, Comparator.comparingInt(Samples::size));
    int ports = records.signals.inputs();
    ranks =
        IntStream.range(0, ports)
            .mapToObj(
                j -> {
                  SignalSummary input = records.inputs.get(j);
                  int rate = Math.max(1, Math.min(input.memory() / 2, longest.size() / (8 * LAGS)));
                  double[] values = EvenSamples.of(longest, records.step, rate).row(j);
                  int rank =
                      values.length < 6 * LAGS || PortChecks.isConstant(input)
                          ? 0
                          : rank(values, LAGS);
                  // A band has twice the rank among twice the lags.
                  return rank > 0 && rank == rank(values, 2 * LAGS)
                      ? OptionalInt.of(rank)
                      : OptionalInt.empty();
                })
            .toList();
    BlockQr compressed = new BlockQr(1 + records.inputs.size());
    records.runs.forEach(
        run ->
            run.blocks()
                .forEach(
                    block ->
                        compressed.add(
                            Matrix.above(
                                Matrix.of(1, block.size(), (i, k) -> 1),
                                block.disturbances(),
                                block.inputs()))));
    Matrix factor = compressed.factor();
    int first = factor.rows() - ports;
    dependent =
        IntStream.range(0, ports)
            .filter(
                j ->
                    !PortChecks.isConstant(records.inputs.get(j))
                        && Math.abs(factor.get(first + j, first + j))
                            < OWN
                                * records.inputs.get(j).spread()
                                * Math.sqrt((double) records.count))
            .findFirst();
  }

  /** Of the windows of a signal without their mean; 0 if it has no cliff. */
  private static int rank(double[] values, int lags) {
    int count = Math.min(MOST_WINDOWS, values.length - lags);
    BlockQr compressed = new BlockQr(lags + 1);
    compressed.addTransposed(
        Matrix.of(
            count,
            lags + 1,
            (k, lag) ->
                lag == 0
                    ? 1
                    : values[(int) ((long) k * (values.length - lags) / count) + lag - 1]));
    double[] sizes = Svd.of(compressed.factor().block(1, lags + 1, 1, lags + 1)).values();
    return IntStream.range(2, LAGS)
        .filter(
            k ->
                sizes[k - 1] > CLIFF * sizes[k]
                    && sizes[k]
                        < CLIFF * sizes[Math.min(lags - 1, 2 * k + 2)]
                            + Math.sqrt(Vectors.EPSILON) * sizes[0])
        .findFirst()
        .orElse(0);
  }

  /** Whether a delay can be told from the phase of a model of that order. */
  boolean isRich(int order) {
    return dependent.isEmpty() && few(order + 1).isEmpty();
  }

  /** An input whose sines a model of that order can match whatever the system. */
  private OptionalInt few(int order) {
    return IntStream.range(0, ranks.size())
        .filter(
            j -> ranks.get(j).isPresent() && ranks.get(j).getAsInt() * ranks.size() <= 2 * order)
        .findFirst();
  }

  Optional<Diagnostic> dependence(Dataset data) {
    return dependent.stream()
        .mapToObj(
            j ->
                Diagnostic.of(
                    "excitation",
                    "the data cannot fix the model, since the input "
                        + Words.quote(data.channel(Role.INPUTS, j).name())
                        + " follows from the other inputs; drive it by a signal of its own"))
        .findFirst();
  }

  Optional<Diagnostic> fewSines(int order, Dataset data) {
    return few(order).stream()
        .mapToObj(
            j ->
                Diagnostic.of(
                    "excitation",
                    "the input "
                        + Words.quote(data.channel(Role.INPUTS, j).name())
                        + " is only "
                        + Words.count((ranks.get(j).orElseThrow() + 1) / 2, "sine")
                        + ", which a model of this order can match whatever the system does at"
                        + " other frequencies; excite it over a band"))
        .findFirst();
  }
}
