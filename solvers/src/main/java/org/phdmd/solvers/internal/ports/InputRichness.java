package org.phdmd.solvers.internal.ports;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.linalg.BlockQr;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.statistics.SpectralLines;
import org.phdmd.solvers.internal.trust.Evidence.PoorInput;

/**
 * What the inputs cannot show, whatever the noise. The covariance would miss it, since it knows
 * only of the states that were fitted, and takes the noise of a logged input for excitation.
 */
final class InputRichness {
  /** For each input of the ports, how many unknowns it can determine; empty if it fills a band. */
  private final List<OptionalInt> ranks = new ArrayList<>();

  /** The first input that the others explain. */
  private OptionalInt dependent = OptionalInt.empty();

  InputRichness(PortRecords records) {
    Samples longest = Best.longest(records.runs);
    BlockQr compressed = new BlockQr(1 + records.inputs.size());
    for (Samples run : records.runs) {
      for (Trajectory block : run.blocks()) {
        compressed.add(
            Matrix.above(
                Matrix.of(1, block.size(), (i, k) -> 1), block.disturbances(), block.inputs()));
      }
    }
    Matrix factor = compressed.factor();
    int first = factor.rows() - records.signals.inputs();
    for (int j = 0; j < records.signals.inputs(); j++) {
      SignalSummary input = records.inputs.get(j);
      boolean varies = !PortChecks.isConstant(input);
      int rate =
          Math.max(
              1,
              Math.min(input.correlationLength() / 2, longest.size() / (8 * SpectralLines.LAGS)));
      ranks.add(
          varies
              ? SpectralLines.rank(EvenSamples.of(longest, records.step, rate).row(j))
              : OptionalInt.empty());
      double own = Math.abs(factor.get(first + j, first + j)) / Math.sqrt((double) records.count);
      if (varies && dependent.isEmpty() && own < Thresholds.MATTERS * input.deviation()) {
        dependent = OptionalInt.of(j);
      }
    }
  }

  /** Whether a delay can be told from the phase of a model of that order. */
  boolean isRich(int order) {
    return dependent.isEmpty() && withFewSines(order + 1).isEmpty();
  }

  boolean areDependent() {
    return dependent.isPresent();
  }

  /** An input whose sines a model of that order can match whatever the system. */
  private OptionalInt withFewSines(int order) {
    return IntStream.range(0, ranks.size())
        .filter(
            j -> ranks.get(j).isPresent() && ranks.get(j).getAsInt() * ranks.size() <= 2 * order)
        .findFirst();
  }

  Optional<PoorInput> poorInput(int order, Dataset names) {
    PoorInput.Kind kind =
        areDependent() ? PoorInput.Kind.FOLLOWS_OTHER_INPUTS : PoorInput.Kind.FEW_SINES;
    return (areDependent() ? dependent : withFewSines(order))
        .stream()
            .mapToObj(j -> new PoorInput(names.channel(Role.INPUTS, j).name(), kind))
            .findFirst();
  }
}
