package org.phdmd.solvers.internal.states;

import static java.util.Objects.requireNonNull;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Model;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.StageProgress;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.internal.selection.Condition;
import org.phdmd.solvers.internal.selection.Hypothesis;
import org.phdmd.solvers.internal.statistics.Outliers;
import org.phdmd.solvers.internal.statistics.Segment;
import org.phdmd.solvers.internal.trust.Evidence;

/**
 * What the samples of an experiment show by themselves: their outliers, and the conditions that
 * explain them best. The stage that prepares the data hands it on to the one that judges the fit,
 * so that nothing is searched for twice. Immutable.
 */
public final class Examination {
  /** A diagnosis takes an excerpt whose samples times the squared unknowns are at most this. */
  private static final double DIAGNOSIS_EFFORT = 4e8;

  /** The choice of the conditions for a fit takes a larger excerpt, by the same measure. */
  private static final double TUNING_EFFORT = 3e9;

  private final Experiment experiment;
  private final Supplier<Outliers> outliers;
  private final @Nullable ConditionSearch search;

  /** The experiment is as the user gave it, with any outliers. */
  public Examination(Experiment experiment) {
    this(experiment, new Lazy<>(() -> new Outliers(experiment.data())), null);
  }

  private Examination(
      Experiment experiment, Supplier<Outliers> outliers, @Nullable ConditionSearch search) {
    this.experiment = experiment;
    this.outliers = outliers;
    this.search = search;
  }

  public Outliers outliers() {
    return outliers.get();
  }

  /** With the outliers that the residuals of some model have shown. */
  public Examination with(Outliers more) {
    return new Examination(experiment, () -> more, search);
  }

  /** The conditions that the data show; empty until they have been searched for. */
  public Optional<Hypothesis> conditions() {
    return Optional.ofNullable(search).map(ConditionSearch::shown);
  }

  /** Whether that search has found the noise to be coloured. */
  public boolean showsColouredNoise() {
    return search != null && search.free.hasNoiseModel();
  }

  /**
   * After a search for the open conditions, in the coordinates of the basis.
   *
   * @throws ComputationException if no model can be simulated
   */
  public Examination settling(Optional<Matrix> basis, Set<Condition> open, StageProgress progress) {
    return searching(basis, open, TUNING_EFFORT, Optional.empty(), progress);
  }

  /** After a search for all conditions, since the user may have been wrong about the given ones. */
  public Examination explaining(Model fitted, StageProgress progress) {
    Set<Condition> all = EnumSet.allOf(Condition.class);
    return search != null
            && search.open.equals(all)
            && search.excerpt.hasOwnStates
            && fitted.basis().isEmpty()
        ? this
        : searching(fitted.leftBasis(), all, DIAGNOSIS_EFFORT, Optional.of(fitted), progress);
  }

  /** The evidence about the fit whose model this examination is {@link #explaining}. */
  public Evidence evidence(Experiment fitted, Fit fit, StageProgress progress) {
    return new StateEvidence(fitted, fit, requireNonNull(search), progress);
  }

  /** The first search is repeated if its residuals show further outliers. */
  private Examination searching(
      Optional<Matrix> basis,
      Set<Condition> open,
      double effort,
      Optional<Model> fitted,
      StageProgress progress) {
    Excerpt excerpt = new Excerpt(experiment, outliers().segments(), basis, effort);
    ConditionSearch found =
        new ConditionSearch(excerpt, experiment.conditions(), open, fitted, progress);
    Outliers more = search == null ? withResiduals(found) : outliers();
    Examination next = new Examination(experiment, () -> more, found);
    return more.count() > outliers().count()
        ? next.searching(basis, open, effort, fitted, progress.with(", without the outliers"))
        : next;
  }

  private Outliers withResiduals(ConditionSearch found) {
    Measurements data = found.free.data();
    List<Matrix> residuals = data.residuals(found.free.estimate());
    Outliers all = outliers();
    for (int k = 0; k < residuals.size(); k++) {
      Samples run = data.runs().get(k);
      Trajectory counted = run.read(data.first(k), run.size());
      Segment origin = found.excerpt.origin(run);
      boolean own = found.excerpt.hasOwnStates;
      all =
          all.withResiduals(
              origin, data.first(k), counted, residuals.get(k), data.standardDeviations(), own);
    }
    return all;
  }
}
