package org.phdmd.solvers;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleFunction;
import org.phdmd.core.ComputationException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.data.Samples;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.simulation.TrajectoryError;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.TrainingData;

/**
 * Chooses a Tikhonov weight by the error of a simulation of the training data, among the stable
 * models. McQuarrie, Huang and Willcox, 2021.
 */
final class TikhonovChoice {
  /** A weight this far below the least singular value changes the model by 1e-4 at most. */
  private static final double NEGLIGIBLE = 0.01;

  /** How often the step of a decade is halved around the best weight. */
  private static final int HALVINGS = 3;

  private static final Comparator<Trial> BEST_FIRST =
      Comparator.comparing((Trial trial) -> !trial.stable).thenComparingDouble(Trial::error);

  private final TrainingData training;
  private final DataOptions options;
  private final DoubleFunction<Fit> fitWith;

  private record Trial(double weight, Fit fit, boolean stable, double error) {}

  TikhonovChoice(TrainingData training, DataOptions options, DoubleFunction<Fit> fitWith) {
    this.training = training;
    this.options = options;
    this.fitWith = fitWith;
  }

  /** Tries the weight 0, and each decade that the singular values of T span. */
  Fit among(double[] singularValues) {
    DoubleSummaryStatistics span =
        Arrays.stream(singularValues).filter(value -> value > 0).summaryStatistics();
    Trial best = attempt(0);
    for (double weight = span.getMax(); weight >= NEGLIGIBLE * span.getMin(); weight /= 10) {
      best = better(best, weight);
    }
    for (int k = 1; k <= HALVINGS && best.weight > 0; k++) {
      double factor = Math.pow(10, Math.scalb(1.0, -k));
      best = better(better(best, best.weight / factor), best.weight * factor);
    }
    Setting chosen = Setting.of("regularisation", Words.number(best.weight, 3));
    return best.fit.withDiagnostic(
        (best.stable
                ? Diagnostic.remark("regularised", "the fit chose ", chosen)
                : Diagnostic.of(
                    "unstable-regularised",
                    "no weight gave a stable model, and the smallest simulation error is at ",
                    chosen))
            .withFigure("regularisation", best.weight));
  }

  /** The weight is rounded, so that the one in the remark gives the same model. */
  private Trial better(Trial best, double weight) {
    Trial other = attempt(Double.parseDouble(Words.number(weight, 3)));
    return BEST_FIRST.compare(other, best) < 0 ? other : best;
  }

  private Trial attempt(double weight) {
    Fit fit = fitWith.apply(weight);
    // The trajectories of the training data are delayed already.
    Model model = training.surround(fit.model(), options).withDelay(0);
    return new Trial(weight, fit, Analysis.of(model.system()).isStable(), error(model));
  }

  /** The relative errors of the states and of the outputs count alike. */
  private double error(Model model) {
    TrajectoryError states = new TrajectoryError();
    TrajectoryError outputs = new TrajectoryError();
    try {
      Simulator simulator = new Simulator(model);
      for (Samples run : training.trajectories()) {
        simulator.run(
            run,
            response -> {
              states.add(model.reduce(response.samples().states()), response.states());
              outputs.add(response.samples().outputs(), response.outputs());
            });
      }
    } catch (ComputationException overflow) {
      return Double.POSITIVE_INFINITY;
    }
    return Math.hypot(states.l2().orElse(0), outputs.l2().orElse(0));
  }
}
