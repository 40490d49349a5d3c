package org.phdmd.solvers.internal.diagnosis;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.data.Samples;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Model;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.internal.likelihood.Measurements;
import org.phdmd.solvers.internal.likelihood.Optimum;
import org.phdmd.solvers.refine.MaximumLikelihood;

/**
 * What the data themselves tell of an experiment. Tuning and the diagnosis of a fit share it, and
 * each part is found when it is first asked for. Not for several threads.
 */
public final class Inquiry {
  /**
   * The samples times the squared number of unknowns that a diagnosis looks at, and that tuning
   * does.
   */
  private static final double DIAGNOSIS_EFFORT = 6e8;

  private static final double TUNING_EFFORT = 3e9;

  private final Experiment experiment;
  private final Lazy<WildSamples> wild;
  private final DoubleConsumer progress;
  private @Nullable Findings last;

  /** The conditions that best explain an excerpt at some order, with those aspects open. */
  record Findings(
      Excerpt excerpt, ConditionSearch.Explanation explanation, int order, Set<Aspect> open) {}

  /** The experiment is as the user gave it, with any wild samples. */
  public Inquiry(Experiment experiment, DoubleConsumer progress) {
    this.experiment = experiment;
    this.progress = progress;
    wild = new Lazy<>(() -> new WildSamples(experiment.data()));
  }

  /** It grows once a model has been fitted here, whose residuals show more. */
  public WildSamples wild() {
    return wild.get();
  }

  /** Whether causes can be tested for a model of that order. */
  public boolean reaches(int order) {
    return MaximumLikelihood.obstacle(order, experiment.data()).isEmpty();
  }

  /**
   * The experiment's conditions, with the open aspects as the data show them in the coordinates of
   * the basis.
   *
   * @throws ComputationException if no model can be simulated
   */
  public Conditions settle(Optional<Matrix> basis, Set<Aspect> open) {
    return find(basis, open, TUNING_EFFORT, Optional.empty()).explanation.conditions();
  }

  /** With all aspects open, since the user may have been wrong about those that were given. */
  Findings findings(Model fitted) {
    Optional<Matrix> basis = fitted.leftBasis();
    Set<Aspect> all = EnumSet.allOf(Aspect.class);
    Findings known = last;
    return known != null && known.open.equals(all) && known.order == order(basis) && basis.isEmpty()
        ? known
        : find(basis, all, DIAGNOSIS_EFFORT, Optional.of(fitted));
  }

  DoubleConsumer progress() {
    return progress;
  }

  private int order(Optional<Matrix> basis) {
    return basis.map(Matrix::columns).orElse(experiment.data().stateCount());
  }

  private Findings find(
      Optional<Matrix> basis, Set<Aspect> open, double effort, Optional<Model> fitted) {
    Supplier<Findings> search =
        () -> {
          Excerpt excerpt = new Excerpt(experiment, wild().stretches(), basis, effort);
          return new Findings(
              excerpt,
              new ConditionSearch(excerpt, experiment.conditions(), open, progress).run(fitted),
              order(basis),
              open);
        };
    Findings first = search.get();
    Findings found =
        last == null && showsMoreWildSamples(first, basis.isEmpty()) ? search.get() : first;
    last = found;
    return found;
  }

  private boolean showsMoreWildSamples(Findings findings, boolean ownStates) {
    Optimum free = findings.explanation.free();
    Measurements data = free.data();
    List<Matrix> residuals = data.residuals(free.estimate());
    boolean more = false;
    for (int k = 0; k < residuals.size(); k++) {
      Samples run = data.runs().get(k);
      more |=
          wild()
              .addFromResiduals(
                  findings.excerpt.origin(run),
                  data.first(k),
                  run.read(data.first(k), run.size()),
                  residuals.get(k),
                  data.spreads(),
                  ownStates);
    }
    return more;
  }
}
