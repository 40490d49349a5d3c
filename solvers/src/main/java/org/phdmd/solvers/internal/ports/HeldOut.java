package org.phdmd.solvers.internal.ports;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.phdmd.core.data.Samples;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.simulation.Simulator;

/**
 * How well a model predicts later samples than it was fitted to. Each record is cut at a half and
 * at three quarters in turn, and the simulation runs on to its end.
 */
final class HeldOut {
  private static final List<Double> CUTS = List.of(0.5, 0.75);

  private HeldOut() {}

  /** The relative error on later samples, as a geometric mean; infinite if a run diverges. */
  static double error(PortEstimate estimate) {
    return Math.exp(
        CUTS.stream().mapToDouble(cut -> Math.log(error(estimate, cut))).average().orElseThrow());
  }

  /** Whether the earlier part of the records has enough samples for that order. */
  static boolean isPossible(PortProblem problem, int order) {
    return problem.records().count * CUTS.get(0) >= problem.samplesFor(order)
        && problem.records().runs.stream().allMatch(run -> run.size() * CUTS.get(0) >= 2);
  }

  /** The number of samples that are held out. */
  static double samples(PortRecords records) {
    return records.count * (1 - CUTS.get(0));
  }

  private static double error(PortEstimate estimate, double cut) {
    PortRecords records = estimate.records();
    List<Samples> early =
        records.runs.stream().map(run -> run.slice(0, (int) (cut * run.size()))).toList();
    SimulatedEstimate start =
        SimulatedEstimate.of(records.with(early), estimate.hypothesis(), estimate.cascade);
    SimulatedEstimate fitted = (SimulatedEstimate) Multistart.of(List.of(start));
    Simulator simulator = new Simulator(fitted.model());
    double[] sums = new double[2];
    for (int k = 0; k < early.size(); k++) {
      AtomicInteger known = new AtomicInteger(early.get(k).size());
      simulator.runFrom(
          records.runs.get(k),
          0,
          fitted.start(k),
          response -> {
            Matrix left = PortResiduals.of(response, records);
            Matrix late =
                left.block(
                    0,
                    records.signals.outputs(),
                    Math.max(0, Math.min(left.columns(), known.getAndAdd(-left.columns()))),
                    left.columns());
            sums[0] += late.dot(late);
            sums[1] += late.rows() * late.columns();
          });
    }
    return Double.isFinite(sums[0]) ? Math.sqrt(sums[0] / sums[1]) : Double.POSITIVE_INFINITY;
  }
}
