package org.phdmd.solvers.workflow;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Failures;
import org.phdmd.core.linalg.RandomRange;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.Candidate;
import org.phdmd.core.results.Column;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.NoiseColour;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.evaluate.Evaluator;
import org.phdmd.solvers.evaluate.ModelUnderTest;
import org.phdmd.solvers.evaluate.StandardMetric;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.states.LikelihoodSearch;

/** The stages that select, estimate and refine a model of a prepared experiment. */
final class Fitting {
  /** The optimal reduction starts from a fit of up to so many times the order. */
  private static final int HIGH_ORDER = 3;

  private final Pipeline pipeline;
  private final Stages stages;

  /**
   * A fit with what led to it.
   *
   * @param candidates what tuning tried, the chosen one first
   * @param reduced present if tuning has reduced the fit already
   */
  record Fitted(
      Estimator estimator,
      Experiment experiment,
      Fit fit,
      boolean refined,
      List<Candidate> candidates,
      OrderReduction reduction,
      Optional<Finishing.Finished> reduced) {
    Fitted on(Experiment other) {
      return new Fitted(estimator, other, fit, refined, candidates, reduction, reduced);
    }

    Fitted among(List<Candidate> tried, OrderReduction how, Optional<Finishing.Finished> small) {
      return new Fitted(estimator, experiment, fit, refined, tried, how, small);
    }
  }

  Fitting(Pipeline pipeline, Stages stages) {
    this.pipeline = pipeline;
    this.stages = stages;
  }

  Fitted fit(Estimator estimator, Experiment experiment) {
    return fit(
        estimator,
        experiment,
        Objects.requireNonNullElse(pipeline.refining, asksForNoiseModel(experiment)));
  }

  /** Refinement that tuning chose is skipped, with a remark, where it does not apply. */
  private Fitted fit(Estimator estimator, Experiment experiment, boolean refine) {
    Object data =
        experiment.kind() == DataKind.FREQUENCIES ? experiment.frequencyData() : experiment.data();
    Function<Fit, String> sizes = done -> data + "; order " + done.model().system().order();
    Supplier<Supplier<Fit>> select = () -> estimator.select(experiment, stages);
    Supplier<Fit> selected =
        estimator.choosesForItself()
            ? stages.run("select", "choosing the model", select, done -> data.toString())
            : select.get();
    Fit first = stages.run("estimate", "fitting", selected, sizes);
    Fit fit =
        experiment.kind() == DataKind.STATES
            ? first
            : first.withModel(first.model().withInternalStates());
    Fit result = fit;
    boolean refined = false;
    try {
      if (refine && pipeline.refines(estimator, experiment.kind())) {
        Supplier<Fit> work = () -> pipeline.refiner.refine(experiment, fit, stages.pass());
        result = stages.run("refine", "refining", work, sizes);
        refined = true;
      }
    } catch (DeclinedException | ComputationException e) {
      boolean insists =
          experiment.conditions().noiseModel().equals(Optional.of(NoiseColour.COLOURED));
      if (pipeline.refining != null || (pipeline.open.isEmpty() && insists)) {
        throw e;
      }
      Setting asking = Setting.of(pipeline.open.isEmpty() ? "noise-model" : "tune");
      Diagnostic note = Diagnostic.remark("not-refined", asking, " went on without refinement: ");
      result = fit.withDiagnostic(note.followedBy(Failures.describe(e)));
    }
    return new Fitted(
        estimator, experiment, result, refined, List.of(), pipeline.reduction, Optional.empty());
  }

  /** With states, a noise model comes with the refinement. */
  private static boolean asksForNoiseModel(Experiment experiment) {
    return experiment.kind() == DataKind.STATES
        && experiment.conditions().noiseModel().orElse(NoiseColour.WHITE) != NoiseColour.WHITE;
  }

  /** The candidates of cross-validation, best first. */
  List<Tuner.Scored> tune(Estimator estimator, Experiment experiment) {
    return stages.run(
        "tune",
        "tuning",
        () -> new Tuner(estimator, experiment, pipeline.open).run(stages.pass()),
        all -> Words.count(all.size(), "candidate"));
  }

  private boolean wantsRefinement(Experiment experiment) {
    return Objects.requireNonNullElse(
        pipeline.refining,
        pipeline.open.contains(Choice.REFINEMENT) || asksForNoiseModel(experiment));
  }

  /**
   * Refinement undoes the bias that makes cross-validation prefer fewer states. So the largest
   * order is refined first, and stays unless the winner predicts clearly better and is of use.
   */
  Fitted fitBest(List<Tuner.Scored> ranked, Experiment experiment) {
    ToIntFunction<Tuner.Scored> order =
        each ->
            experiment.kind() == DataKind.STATES
                ? experiment.withOrder(each.order()).trainingData().order()
                : 0;
    Predicate<Tuner.Scored> refinable =
        each ->
            Double.isFinite(each.candidate().outputError())
                && LikelihoodSearch.obstacle(order.applyAsInt(each), experiment.data()).isEmpty();
    Tuner.Scored winner = ranked.get(0);
    if (wantsRefinement(experiment) && refinable.test(winner)) {
      Tuner.Scored largest =
          Collections.max(
              ranked.stream().filter(refinable).toList(), Comparator.comparingInt(order));
      if (!largest.equals(winner)) {
        Fitted full = fitAs(largest, ranked, experiment);
        double predicted = winner.candidate().outputError();
        if (full.refined
            && full.fit.data().filter(data -> data.rank() < data.t().rows()).isEmpty()
            && (predicted > Thresholds.POOR
                || full.fit.model().noise().isPresent()
                || Thresholds.CLEAR_FALL * error(experiment, full.fit) <= predicted)) {
          return full;
        }
      }
    }
    return fitAs(winner, ranked, experiment);
  }

  private Fitted fitAs(Tuner.Scored chosen, List<Tuner.Scored> ranked, Experiment experiment) {
    List<Candidate> tried =
        Stream.concat(Stream.of(chosen), ranked.stream())
            .distinct()
            .map(Tuner.Scored::candidate)
            .toList();
    return fit(
            chosen.estimator(), experiment.withOrder(chosen.order()), wantsRefinement(experiment))
        .among(tried, pipeline.reduction, Optional.empty());
  }

  /** The relative L2 error of a simulation of the training data. */
  private static double error(Experiment experiment, Fit fit) {
    Evaluator simulating = Evaluator.of(List.of());
    ModelUnderTest subject = simulating.subject(experiment, simulating.references(experiment), fit);
    return StandardMetric.TRAJECTORY.measure(subject).number(Column.TRAIN_L2_ERROR).orElse(0);
  }

  /**
   * Tries the other ways to reach a given order. Plain POD modes depend on the units of the states,
   * and keep those that are large, not those that the ports see. All models have the same order, so
   * their errors on the training data can decide.
   */
  Fitted withBestReduction(Fitted plain) {
    Experiment experiment = plain.experiment;
    int order = experiment.order().orElse(Order.FULL).states().orElse(Integer.MAX_VALUE);
    if (!pipeline.open.contains(Choice.REDUCTION)
        || pipeline.reductionGiven
        || order >= experiment.data().stateCount()
        || !experiment.trainingData().hasOwnStates(plain.fit.model())) {
      return plain;
    }
    Fitted best = plain;
    double least = error(experiment, plain.fit);
    boolean weighs = experiment.hamiltonian().filter(energy -> !isScalar(energy)).isPresent();
    Experiment weighted = weighs ? experiment.inEnergyModes() : experiment;
    try {
      if (weighs) {
        Fitted other = fit(plain.estimator, weighted, wantsRefinement(experiment));
        double own = error(experiment, other.fit);
        if (own < least * (1 - Thresholds.GAIN_PER_STATE)) {
          least = own;
          best = other.among(plain.candidates, OrderReduction.ENERGY, Optional.empty());
        }
      }
      return reducedOptimally(best, weighted, Thresholds.CLEAR_FALL * least).orElse(best);
    } catch (DeclinedException | ComputationException noAlternative) {
      return best;
    }
  }

  /** Empty unless its error is below the bound, which is strict since it cannot be refined. */
  private Optional<Fitted> reducedOptimally(Fitted rival, Experiment experiment, double bound) {
    int order = rival.fit.model().system().order();
    int high =
        Math.min(
            HIGH_ORDER * order,
            Math.min(
                rival.estimator.largestOrder(),
                experiment.withOrder(Order.AUTO).trainingData().order()));
    if (high <= order
        || Boolean.TRUE.equals(pipeline.refining)
        || experiment.data().outputCount() == 0
        || !(rival.fit.model().system() instanceof PortHamiltonianSystem)) {
      return Optional.empty();
    }
    Fitted large = fit(rival.estimator, experiment.withOrder(Order.of(high)), false);
    return Optional.of(large.fit)
        .filter(fit -> error(experiment, fit) < bound)
        .flatMap(
            fit ->
                new Finishing(pipeline.reducing(OrderReduction.OPTIMAL), experiment)
                    .apply(fit, stages))
        .filter(small -> error(experiment, small.fit()) < bound)
        .map(small -> large.among(rival.candidates, OrderReduction.OPTIMAL, Optional.of(small)));
  }

  /** Whether H is a multiple of the identity, so that its modes are the plain ones. */
  private static boolean isScalar(Hamiltonian energy) {
    Matrix probe = RandomRange.probes(energy.size(), 1);
    Matrix image = energy.times(probe);
    return image.plus(-image.dot(probe) / probe.dot(probe), probe).norm()
        <= Math.sqrt(Vectors.EPSILON) * image.norm();
  }
}
