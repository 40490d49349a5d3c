package org.phdmd.solvers.workflow;

import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.results.Scores;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.Solver;
import org.phdmd.solvers.Tunable;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.evaluate.Evaluator;
import org.phdmd.solvers.evaluate.Metric;
import org.phdmd.solvers.frequency.FrequencyFit;
import org.phdmd.solvers.ports.PortFit;
import org.phdmd.solvers.refine.MaximumLikelihood;
import org.phdmd.solvers.refine.Refiner;
import org.phdmd.solvers.transform.Passivation;

/**
 * The way from an experiment to a judged model: prepare, select, estimate, refine, reduce, evaluate
 * and judge. The command {@code fit} and each case of a study run one. An option that has no effect
 * on the given data is refused, or gets a remark. Immutable.
 *
 * <pre>{@code
 * Identification result = Pipeline.standard().tuned().withValidation(other).run(experiment);
 * }</pre>
 */
public final class Pipeline {
  final Estimator estimator;
  @Nullable String label;
  Evaluator evaluator = Evaluator.standard();
  Set<Choice> open = Set.of();
  boolean balancing = true;
  Refiner refiner = new MaximumLikelihood();
  @Nullable Boolean refining;
  @Nullable Boolean droppingOutliers;
  boolean diagnosing = true;
  OrderReduction reduction = OrderReduction.POD;
  boolean reductionGiven;
  boolean passivating;
  @Nullable ProgressListener progress;
  Map<String, Object> context = Map.of();

  private Pipeline(Estimator estimator) {
    this.estimator = estimator;
  }

  /**
   * The pipeline of {@code fit} without flags, with {@link Phdmd}. On data without states, {@link
   * PortFit} or {@link FrequencyFit} takes its place.
   */
  public static Pipeline standard() {
    return of(new Phdmd());
  }

  /**
   * With another solver. If it is {@link Tunable} and leaves its scaling unset, the data are
   * balanced, so that their units do not matter.
   */
  public static Pipeline of(Solver solver) {
    return estimating(Estimator.of(solver));
  }

  /** A pipeline with a method that need not have states. */
  public static Pipeline estimating(Estimator estimator) {
    return new Pipeline(estimator);
  }

  private Pipeline changed(Consumer<Pipeline> change) {
    Pipeline copy = new Pipeline(estimator);
    copy.label = label;
    copy.evaluator = evaluator;
    copy.open = open;
    copy.balancing = balancing;
    copy.refiner = refiner;
    copy.refining = refining;
    copy.droppingOutliers = droppingOutliers;
    copy.diagnosing = diagnosing;
    copy.reduction = reduction;
    copy.reductionGiven = reductionGiven;
    copy.passivating = passivating;
    copy.progress = progress;
    copy.context = context;
    change.accept(copy);
    return copy;
  }

  /**
   * Leaves an unset scaling to the estimator, which then solves the paper's problem. Studies do so
   * for solvers that they do not tune.
   */
  public Pipeline withoutBalancing() {
    return changed(copy -> copy.balancing = false);
  }

  /**
   * Chooses all that was left open or at its default: the conditions by their likelihood, and the
   * rest by cross-validation.
   */
  public Pipeline tuned() {
    Set<Choice> choices = EnumSet.allOf(Choice.class);
    if (estimator.dataOptions().isPresent()) {
      DataOptions given = estimator.dataOptions().get();
      DataOptions defaults = new DataOptions();
      choices.removeIf(
          choice ->
              switch (choice) {
                case DERIVATIVE -> given.derivative() != defaults.derivative();
                case WINDOW -> given.window() != null;
                case SMOOTHING -> given.smoothing() != defaults.smoothing();
                case ORDER,
                    SAMPLING,
                    OFFSETS,
                    DELAY,
                    OUTLIERS,
                    REFINEMENT,
                    REDUCTION,
                    NOISE_MODEL ->
                    false;
              });
    }
    return tuned(choices);
  }

  /** Lets tuning make only those choices. */
  public Pipeline tuned(Set<Choice> choices) {
    return changed(copy -> copy.open = Set.copyOf(choices));
  }

  /**
   * Whether the fit is followed by {@link MaximumLikelihood}. By default it is only if tuning
   * chooses so.
   */
  public Pipeline refining(boolean refine) {
    return changed(copy -> copy.refining = refine);
  }

  /** How the experiment's order is reached; by POD unless this or tuning says otherwise. */
  public Pipeline reducing(OrderReduction how) {
    return changed(
        copy -> {
          copy.reduction = how;
          copy.reductionGiven = true;
        });
  }

  /** Whether a fit that is not port-Hamiltonian is followed by its {@link Passivation}. */
  public Pipeline passivating(boolean passivate) {
    return changed(copy -> copy.passivating = passivate);
  }

  /** Refines each fit with that refiner, whatever the kind of data. */
  public Pipeline withRefiner(Refiner other) {
    return refining(true).changed(copy -> copy.refiner = other);
  }

  /**
   * Whether outliers are left out of the training and validation data, with a new trajectory after
   * each. By default that is done only with tuning, or by a method for ports alone.
   */
  public Pipeline droppingOutliers(boolean drop) {
    return changed(copy -> copy.droppingOutliers = drop);
  }

  /**
   * Whether the causes of errors are tested by further fits, as by default. Without them, the trust
   * in a fit to states rests on the training error and the rank alone.
   */
  public Pipeline diagnosing(boolean diagnose) {
    return changed(copy -> copy.diagnosing = diagnose);
  }

  /** With other metrics. This also replaces any validation data. */
  public Pipeline withEvaluator(Evaluator other) {
    return changed(copy -> copy.evaluator = other);
  }

  /** With one more metric. */
  public Pipeline withMetric(Metric metric) {
    return withEvaluator(evaluator.with(metric));
  }

  /** With further data, which are only scored, and take no part in fitting or tuning. */
  public Pipeline withValidation(Dataset data) {
    return withEvaluator(evaluator.withValidation(data));
  }

  /** With a further frequency response, which is only scored. */
  public Pipeline withValidation(FrequencyData response) {
    return withEvaluator(evaluator.withValidation(response));
  }

  /** With the name that tables and figures give the model, in place of the method's. */
  public Pipeline withLabel(String name) {
    return changed(copy -> copy.label = name);
  }

  public Pipeline withProgress(ProgressListener listener) {
    return changed(copy -> copy.progress = listener);
  }

  /** With keys for the provenance that only the front end knows. */
  @NotApi
  public Pipeline withContext(Map<String, Object> keys) {
    return changed(copy -> copy.context = keys);
  }

  /** Whether refinement applies. The built-in one has nothing to add to a method's own optimum. */
  boolean refines(Estimator method, DataKind kind) {
    return !(refiner instanceof MaximumLikelihood)
        || (!method.choosesForItself() && kind != DataKind.FREQUENCIES);
  }

  /**
   * Fits and evaluates one model.
   *
   * @throws InvalidInputException if the data cannot be used, or the method does not apply to them
   * @throws ComputationException if a computation fails
   */
  public Identification run(Experiment experiment) {
    Run run = new Run(this, experiment);
    run.execute();
    return run.identification().orElseThrow();
  }

  /** Runs the pipeline for a study, where a failure is returned beside what was found before it. */
  @NotApi
  public Attempt attempt(Experiment experiment) {
    Run run = new Run(this, experiment);
    try {
      run.execute();
      return new Attempt(run.scores, run.identification(), Optional.empty());
    } catch (RuntimeException
        | OutOfMemoryError
        | StackOverflowError
        | LinkageError
        | AssertionError e) {
      return new Attempt(run.scores, run.identification(), Optional.of(e));
    }
  }

  /** How far a run came. It has a result if the estimator gave a model. */
  @NotApi
  public record Attempt(
      Scores scores, Optional<Identification> result, Optional<Throwable> failure) {}
}
