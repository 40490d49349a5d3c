package org.phdmd.solvers.workflow;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Failures;
import org.phdmd.core.frequency.Origin;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.simulation.Start;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.StageProgress;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.NoiseColour;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.internal.frequency.SweepProblem;
import org.phdmd.solvers.internal.selection.Condition;
import org.phdmd.solvers.internal.selection.Hypothesis;
import org.phdmd.solvers.internal.states.Examination;
import org.phdmd.solvers.internal.states.LikelihoodSearch;
import org.phdmd.solvers.internal.statistics.Outliers;

/**
 * The first stage: an experiment without its outliers and with its open conditions settled, as far
 * as the pipeline asks for that.
 *
 * @param dropping whether outliers are left out
 * @param settings what was chosen, by its key in a study
 */
record Preparation(
    Experiment experiment,
    Examination examination,
    boolean dropping,
    Map<String, Object> settings,
    List<Diagnostic> diagnostics) {
  static Preparation of(
      Pipeline pipeline,
      Estimator estimator,
      Experiment given,
      Examination known,
      StageProgress progress) {
    Conditions conditions = given.conditions();
    Set<Condition> open = EnumSet.allOf(Condition.class);
    open.removeIf(
        each ->
            !pipeline.open.contains(Choice.valueOf(each.name()))
                || conditions.tree().containsKey(OptionTree.nameOf(each)));
    if (estimator.needsStates() && conditions.noiseModel().equals(Optional.of(NoiseColour.AUTO))) {
      open.add(Condition.NOISE_MODEL);
    }
    // A record that is cut at an outlier does not begin at rest again.
    boolean byDefault =
        estimator.choosesForItself()
            ? !conditions.start().equals(Optional.of(Start.REST))
            : pipeline.open.contains(Choice.OUTLIERS);
    boolean drops = Objects.requireNonNullElse(pipeline.droppingOutliers, byDefault);
    if (given.kind() == DataKind.FREQUENCIES) {
      return ofResponse(pipeline.droppingOutliers, given, known, progress);
    }
    if (!drops && open.isEmpty()) {
      return new Preparation(given, known, false, Map.of(), List.of());
    }
    List<Diagnostic> diagnostics = new ArrayList<>();
    Examination examination = known;
    try {
      if (estimator.needsStates()) {
        examination = known.settling(basis(without(given, known.outliers())), open, progress);
      }
    } catch (ComputationException | InvalidInputException e) {
      if (!open.isEmpty()) {
        diagnostics.add(
            Diagnostic.of(
                "untuned",
                "the sampling, offsets and delay could not be chosen: ",
                Failures.describe(e)));
      }
    }
    Conditions chosen =
        examination
            .conditions()
            .map(shown -> adopted(conditions, shown, open, estimator))
            .orElse(conditions);
    if (open.contains(Condition.NOISE_MODEL)
        && examination.showsColouredNoise()
        && !Boolean.FALSE.equals(pipeline.refining)) {
      chosen = chosen.withNoiseModel(NoiseColour.COLOURED);
    }
    Map<String, Object> settings = new LinkedHashMap<>(chosen.tree());
    settings.entrySet().removeAll(conditions.tree().entrySet());
    if (drops && pipeline.droppingOutliers == null && examination.outliers().count() > 0) {
      settings.put("outliers", "drop");
    }
    Experiment cleaned = drops ? without(given, examination.outliers()) : given;
    return new Preparation(
        cleaned.withConditions(chosen), examination, drops, settings, diagnostics);
  }

  /** Unless the user has said what to do with outliers, that is left to the method. */
  private static Preparation ofResponse(
      @Nullable Boolean drops, Experiment given, Examination known, StageProgress progress) {
    if (!Boolean.TRUE.equals(drops)) {
      return new Preparation(
          drops == null ? given : given.withConditions(given.conditions().keepingOutliers()),
          known,
          false,
          Map.of(),
          List.of());
    }
    Map.Entry<Set<Origin>, Optional<Diagnostic>> found = SweepProblem.outliers(given, progress);
    return new Preparation(
        given.without(found.getKey()), known, false, Map.of(), found.getValue().stream().toList());
  }

  private static Conditions adopted(
      Conditions given, Hypothesis shown, Set<Condition> open, Estimator estimator) {
    boolean weak =
        estimator
            .dataOptions()
            .filter(own -> own.derivative() == DataOptions.Derivative.WEAK)
            .isPresent();
    Conditions chosen = given;
    if (open.contains(Condition.SAMPLING) && !(weak && shown.sampling() == Sampling.HELD)) {
      chosen = chosen.withSampling(shown.sampling());
    }
    if (open.contains(Condition.OFFSETS) && shown.offsets()) {
      chosen = chosen.withOffsets(true);
    }
    return open.contains(Condition.DELAY) && shown.delay() > 0
        ? chosen.withDelay(shown.delay())
        : chosen;
  }

  private static Experiment without(Experiment experiment, Outliers outliers) {
    return outliers.count() == 0 ? experiment : experiment.withTrajectories(outliers.without());
  }

  /**
   * The coordinates for the search: those of the fit, or as many POD modes as the search can take.
   */
  private static Optional<Matrix> basis(Experiment experiment) {
    IntPredicate fits = order -> LikelihoodSearch.obstacle(order, experiment.data()).isEmpty();
    if (fits.test(experiment.trainingData().order())) {
      return experiment.trainingData().basis();
    }
    int order =
        Math.min(
            LikelihoodSearch.LARGEST_ORDER / 2,
            experiment.withOrder(Order.AUTO).trainingData().order());
    while (order > 1 && !fits.test(order)) {
      order /= 2;
    }
    return experiment.withOrder(Order.of(order)).trainingData().basis();
  }
}
