package org.phdmd.solvers.internal.ports;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.data.Samples;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Response;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.solvers.internal.likelihood.Correlation;
import org.phdmd.solvers.internal.likelihood.Stretch;

/** How far what an estimate leaves of the records is from white noise. */
final class PortResiduals {
  /** Variances up to so many times those of white noise count as white. */
  private static final double NEARLY_WHITE = 1.5;

  private final PortEstimate estimate;
  private final List<Correlation> correlations;

  /** Those of what the model makes of each output, about its mean. */
  private final List<Correlation> signals;

  PortResiduals(PortEstimate estimate) {
    this.estimate = estimate;
    PortRecords records = estimate.records();
    correlations = Stream.generate(Correlation::new).limit(records.outputs.size()).toList();
    signals = Stream.generate(Correlation::new).limit(records.outputs.size()).toList();
    Simulator simulator = new Simulator(estimate.model());
    for (int k = 0; k < records.runs.size() && !estimate.isExact(); k++) {
      Samples run = records.runs.get(k);

      AtomicInteger done = new AtomicInteger();
      simulator.runFrom(
          run,
          0,
          estimate.start(k),
          response -> {
            Matrix left = of(response, records);
            int before = done.getAndAdd(left.columns());
            Stretch counted = estimate.hypothesis().counted(run, before, left.columns());
            Matrix kept = left.columnRange(counted.from(), counted.to());

            Matrix simulated = Matrix.above(response.outputs(), response.sensors());
            for (int i = 0; i < kept.rows(); i++) {
              SignalSummary output = records.outputs.get(i);
              correlations.get(i).add(kept.row(i), before == 0);
              signals
                  .get(i)
                  .add(
                      Vectors.map(
                          simulated.row(i), value -> (value - output.mean()) / output.size()),
                      before == 0);
            }
          });
    }
  }

  /** Those of a block, over the outputs' spreads. */
  static Matrix of(Response response, PortRecords records) {
    return PortRecords.seen(response.samples())
        .minus(Matrix.above(response.outputs(), response.sensors()))
        .scaleRows(
            Vectors.of(records.outputs.size(), i -> records.outputScales[i] / records.spread(i)));
  }

  /**
   * By how much correlated residuals enlarge the variance of what is fitted to the outputs, on
   * average over them.
   */
  double inflation() {
    return estimate.isExact()
        ? 1
        : IntStream.range(0, correlations.size())
            .mapToDouble(this::inflation)
            .average()
            .orElseThrow();
  }

  /**
   * From sums over the output's time scale, or from the residuals' spectrum where the output has
   * its own.
   */
  private double inflation(int output) {
    Correlation left = correlations.get(output);
    double overlap =
        left.colouredShare() == 0
            ? 0
            : IntStream.rangeClosed(1, Correlation.LAGS)
                .mapToDouble(
                    lag ->
                        left.at(lag)
                            * signals.get(output).at(lag)
                            * (1 - (double) lag / Correlation.LAGS))
                .sum();
    return Math.max(
        1 + 2 * overlap, left.inflation(Math.PI * estimate.records().outputs.get(output).memory()));
  }

  boolean areWhite() {
    return inflation() < NEARLY_WHITE;
  }

  /** The part of the estimate's error that is no white noise. */
  double misfit() {
    return estimate.isExact()
        ? 0
        : estimate.error()
            * Math.sqrt(
                correlations.stream()
                    .limit(estimate.signals().outputs())
                    .mapToDouble(Correlation::colouredShare)
                    .average()
                    .orElseThrow());
  }
}
