package org.phdmd.solvers.internal.ports;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.phdmd.core.data.Samples;
import org.phdmd.core.linalg.ModalForm;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.Model;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.statistics.Segment;

/**
 * Finds modes that only the initial state excites, and that last through the records. A model under
 * white noise explains hum or a steady drift by such modes, and its residuals then look white.
 */
final class FreeMotion {
  /** A mode lasts if it decays by less than this many factors e over the records. */
  private static final double LASTING = 10;

  /** The inputs hardly drive a mode if they move it by less than this share of its free motion. */
  private static final double UNDRIVEN = 0.5;

  private FreeMotion() {}

  static boolean lasts(PortEstimate estimate) {
    PortRecords records = estimate.records();
    DoublePredicate lasting = real -> -real * records.duration < LASTING;
    if (estimate.hypothesis().atRest()
        || estimate.cascade.poles().stream().noneMatch(pole -> lasting.test(pole.getReal()))) {
      return false;
    }
    Model model = estimate.model();
    int n = estimate.order();
    ModalForm modes = ModalForm.near(model.system().a());
    List<Samples> runs = estimate.prediction().data.runs().stream().map(Segment::whole).toList();
    Samples longest = Best.longest(runs);
    Matrix start = estimate.prediction().plantStarts().get(runs.indexOf(longest));
    double[] free = modes.inverse().times(start.rowRange(0, n)).column(0);
    double[] forced = new double[n];
    new Simulator(model)
        .runFrom(
            longest,
            0,
            Matrix.zeros(n, 1),
            response -> {
              double[] norms = modes.inverse().times(response.states()).rowNorms();
              Arrays.setAll(forced, i -> Math.hypot(forced[i], norms[i]));
            });
    return IntStream.range(0, n)
        .filter(i -> lasting.test(modes.poles().get(i).getReal()))
        .anyMatch(
            i -> {
              int other = i + (int) Math.signum(modes.poles().get(i).getImaginary());
              return Math.hypot(forced[i], forced[other])
                  < UNDRIVEN * Math.sqrt(longest.size()) * Math.hypot(free[i], free[other]);
            });
  }
}
