package org.phdmd.solvers.evaluate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Failures;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Samples;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.Model;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.data.Experiment;

/**
 * Scores estimators on samples that they were not fitted to. Each trajectory is cut into stretches
 * that are dealt to four folds in turn, so that every fold sees all of a sweep or a drift. An
 * estimator is fitted without a fold, simulated over the whole trajectory, and scored on that
 * fold's samples alone.
 */
public final class CrossValidation {
  private static final int FOLDS = 4;
  private static final int SHORTEST_STRETCH = 300;
  private static final int MOST_STRETCHES_PER_FOLD = 8;

  private final Experiment experiment;
  private final List<Samples> trajectories;

  /**
   * Relative L2 errors over all folds. They are infinite if there is a problem.
   *
   * @param outputs of the outputs, or of the states if there are none
   * @param allSignals the geometric mean over states and outputs, which is the likelihood if each
   *     has noise of its own unknown size
   * @param problem why the estimator declined or failed on a fold
   */
  public record HeldOutError(double outputs, double allSignals, Optional<Diagnostic> problem) {}

  private CrossValidation(Experiment experiment) {
    this.experiment = experiment;
    trajectories = experiment.data().trajectories();
  }

  /** Prepares the folds. The experiment needs a trajectory of at least 16 samples. */
  public static CrossValidation of(Experiment experiment) {
    Require.coded(
        experiment.data().trajectories().stream().anyMatch(samples -> samples.size() >= 4 * FOLDS),
        "too-short",
        Setting.of("tune"),
        " needs a trajectory of at least " + 4 * FOLDS + " samples");
    return new CrossValidation(experiment);
  }

  /** The most samples in a row that an estimator gets in every fold. */
  public int longestRun() {
    return trajectories.stream()
        .mapToInt(samples -> (FOLDS - 1) * (samples.size() / stretches(samples)))
        .max()
        .orElseThrow();
  }

  public HeldOutError score(Estimator estimator) {
    return score(List.of(estimator), share -> {}).get(0);
  }

  /**
   * An error for each estimator. They share the work on each fold, and {@code progress} is told the
   * share that is done.
   */
  public List<HeldOutError> score(List<? extends Estimator> estimators, DoubleConsumer progress) {
    int count = estimators.size();
    List<HeldOutSums> sums = Stream.generate(HeldOutSums::new).limit(count).toList();
    Map<Integer, Diagnostic> problems = new HashMap<>();
    for (int fold = 0; fold < FOLDS; fold++) {
      Experiment rest = experiment.withTrajectories(without(fold));
      for (int k = 0; k < count; k++) {
        try {
          if (!problems.containsKey(k)) {
            score(estimators.get(k).estimate(rest).model(), fold, sums.get(k));
          }
        } catch (InvalidInputException | ComputationException e) {
          problems.put(k, Failures.describe(e));
        }
        progress.accept((fold * count + k + 1.0) / (FOLDS * count));
      }
    }
    double infinite = Double.POSITIVE_INFINITY;
    List<HeldOutError> errors = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      errors.add(
          problems.containsKey(k)
              ? new HeldOutError(infinite, infinite, Optional.of(problems.get(k)))
              : new HeldOutError(
                  sums.get(k).outputs(), sums.get(k).allSignals(), Optional.empty()));
    }
    return List.copyOf(errors);
  }

  private static int stretches(Samples samples) {
    return FOLDS
        * Math.max(
            1, Math.min(MOST_STRETCHES_PER_FOLD, samples.size() / (FOLDS * SHORTEST_STRETCH)));
  }

  /** The first sample of a stretch. */
  private static int edge(Samples samples, int stretch) {
    return (int) ((long) samples.size() * stretch / stretches(samples));
  }

  private List<Samples> without(int fold) {
    List<Samples> runs = new ArrayList<>();
    for (Samples samples : trajectories) {
      for (int held = fold; held < stretches(samples) + FOLDS; held += FOLDS) {
        int from = edge(samples, Math.max(0, held - FOLDS + 1));
        int to = edge(samples, Math.min(held, stretches(samples)));
        if (to - from > 1) {
          runs.add(samples.slice(from, to));
        }
      }
    }
    return runs;
  }

  private void score(Model model, int fold, HeldOutSums error) {
    Simulator simulator = new Simulator(model);
    for (Samples samples : trajectories) {
      AtomicInteger position = new AtomicInteger();
      simulator.run(
          samples,
          response -> {
            int start = position.getAndAdd(response.samples().size());
            for (int held = fold; held < stretches(samples); held += FOLDS) {
              int from = Math.max(0, edge(samples, held) - start);
              int to = Math.min(response.samples().size(), edge(samples, held + 1) - start);
              if (from < to) {
                error.add(model, response, from, to);
              }
            }
          });
    }
  }
}
