package org.phdmd.solvers.internal.ports;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.phdmd.core.data.Samples;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Response;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.solvers.internal.statistics.ResidualSums;
import org.phdmd.solvers.internal.statistics.Residuals;
import org.phdmd.solvers.internal.statistics.Segment;

/** The residuals of a model of the ports, from a plain simulation of the records. */
final class PortResiduals {
  private PortResiduals() {}

  /** The summary of an estimate's residuals, given each output's relative error. */
  static Residuals of(SimulatedEstimate estimate, double[] errors) {
    if (estimate.isExact()) {
      return new Residuals(estimate.error(), 0, 1);
    }
    PortRecords records = estimate.records();
    List<SignalSummary> outputs = records.outputs;
    ResidualSums sums = new ResidualSums(outputs.size(), 0, records.signals.outputs());
    Simulator simulator = new Simulator(estimate.model());
    for (int k = 0; k < records.runs.size(); k++) {
      Samples run = records.runs.get(k);
      AtomicInteger done = new AtomicInteger();
      simulator.runFrom(
          run,
          0,
          estimate.start(k),
          response -> {
            Matrix left = of(response, records);
            int before = done.getAndAdd(left.columns());
            Segment counted = estimate.hypothesis().counted(run, before, left.columns());
            Matrix simulated = response.outputs();
            Matrix centred =
                Matrix.of(
                    simulated.rows(),
                    simulated.columns(),
                    (i, j) ->
                        (simulated.get(i, j) - outputs.get(i).mean()) / outputs.get(i).size());
            sums.add(left.columnRange(counted.from(), counted.to()), centred, before == 0);
          });
    }
    return sums.summary(
        errors, Vectors.of(errors.length, i -> Math.PI * outputs.get(i).correlationLength()));
  }

  /**
   * The measured outputs and sensors of all records above the simulated ones, with a column for
   * each sample.
   */
  static Matrix simulated(SimulatedEstimate estimate) {
    List<Matrix> blocks = new ArrayList<>();
    Simulator simulator = new Simulator(estimate.model());
    for (int k = 0; k < estimate.records().runs.size(); k++) {
      simulator.runFrom(
          estimate.records().runs.get(k),
          0,
          estimate.start(k),
          response ->
              blocks.add(
                  Matrix.above(
                      PortRecords.seen(response.samples()),
                      response.outputs(),
                      response.sensors())));
    }
    return Matrix.beside(blocks.toArray(Matrix[]::new));
  }

  /** The residuals of a block, over the outputs' standard deviations. */
  static Matrix of(Response response, PortRecords records) {
    return PortRecords.seen(response.samples())
        .minus(Matrix.above(response.outputs(), response.sensors()))
        .scaleRows(
            Vectors.of(
                records.outputs.size(), i -> records.outputScales[i] / records.deviation(i)));
  }
}
