package org.phdmd.solvers.workflow;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Failures;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.simulation.Start;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.data.TrainingData;
import org.phdmd.solvers.internal.diagnosis.Aspect;
import org.phdmd.solvers.internal.diagnosis.Inquiry;
import org.phdmd.solvers.internal.diagnosis.WildSamples;
import org.phdmd.solvers.refine.MaximumLikelihood;

/**
 * An experiment as it is to be fitted: with its open conditions settled, and without its wild
 * samples, as far as the pipeline asks for that.
 *
 * @param settings what was chosen, by its key in a study
 */
record Preparation(
    Experiment experiment,
    boolean dropped,
    Map<String, Object> settings,
    List<Diagnostic> diagnostics) {
  private static final Map<Choice, Aspect> ASPECTS =
      Map.of(
          Choice.SAMPLING,
          Aspect.SAMPLING,
          Choice.OFFSETS,
          Aspect.OFFSETS,
          Choice.DELAY,
          Aspect.DELAY);

  static Preparation of(Pipeline pipeline, Estimator estimator, Experiment given, Inquiry inquiry) {
    Conditions conditions = given.conditions();
    Set<Aspect> open = EnumSet.noneOf(Aspect.class);
    pipeline.open.stream()
        .filter(ASPECTS::containsKey)
        .map(ASPECTS::get)
        .filter(aspect -> !aspect.isSetIn(conditions))
        .forEach(open::add);
    boolean drops =
        pipeline.droppingOutliers != null
            ? pipeline.droppingOutliers
            // A record that is cut does not begin at rest again.
            : estimator.choosesForItself()
                ? !conditions.start().equals(Optional.of(Start.REST))
                : pipeline.open.contains(Choice.OUTLIERS);
    if (!drops && open.isEmpty()) {
      return new Preparation(given, false, Map.of(), List.of());
    }
    List<Diagnostic> diagnostics = new ArrayList<>();
    Conditions settled = conditions;
    if (estimator.needsStates()) {
      try {
        settled = inquiry.settle(basis(without(given, inquiry.wild()), inquiry), open);
      } catch (ComputationException | InvalidInputException e) {
        diagnostics.addAll(
            open.isEmpty()
                ? List.of()
                : List.of(
                    Diagnostic.of(
                        "untuned",
                        "the sampling, offsets and delay could not be chosen: ",
                        Failures.describe(e))));
      }
    }
    Map<String, Object> settings = new LinkedHashMap<>();
    Conditions chosen = conditions;
    if (open.contains(Aspect.SAMPLING)
        && settled.sampling().isPresent()
        && !(settled.sampling().get() == Sampling.HELD && isWeak(estimator))) {
      chosen = chosen.withSampling(settled.sampling().get());
    }
    if (open.contains(Aspect.OFFSETS) && settled.offsets().orElse(false)) {
      chosen = chosen.withOffsets(true);
    }
    if (open.contains(Aspect.DELAY) && settled.delay().orElse(0) > 0) {
      chosen = chosen.withDelay(settled.delay().getAsDouble());
    }
    settings.putAll(chosen.tree());
    settings.keySet().removeAll(conditions.tree().keySet());
    boolean dropped = drops && inquiry.wild().count() > 0;
    if (dropped && pipeline.droppingOutliers == null) {
      settings.put("outliers", "drop");
    }
    return new Preparation(
        (dropped ? without(given, inquiry.wild()) : given).withConditions(chosen),
        drops,
        settings,
        diagnostics);
  }

  private static boolean isWeak(Estimator estimator) {
    return estimator
        .dataOptions()
        .filter(options -> options.derivative() == DataOptions.Derivative.WEAK)
        .isPresent();
  }

  private static Experiment without(Experiment experiment, WildSamples wild) {
    return wild.count() == 0 ? experiment : experiment.withTrajectories(wild.without());
  }

  /**
   * The coordinates in which the conditions are searched for: those of the order to fit, or of as
   * many POD modes as the search can take.
   */
  private static Optional<Matrix> basis(Experiment experiment, Inquiry inquiry) {
    TrainingData data = experiment.trainingData();
    if (inquiry.reaches(data.order())) {
      return data.basis();
    }
    int order =
        IntStream.iterate(
                Math.min(
                    MaximumLikelihood.LARGEST_ORDER / 2,
                    experiment.withOrder(Order.AUTO).trainingData().order()),
                fewer -> fewer > 0,
                fewer -> fewer / 2)
            .filter(inquiry::reaches)
            .findFirst()
            .orElse(1);
    return experiment.withOrder(Order.of(order)).trainingData().basis();
  }
}
