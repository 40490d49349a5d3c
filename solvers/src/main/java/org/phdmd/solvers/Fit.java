package org.phdmd.solvers;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.NotApi;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.results.OrderError;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.system.Model;
import org.phdmd.solvers.data.CompressedData;
import org.phdmd.solvers.internal.selection.Choices;
import org.phdmd.solvers.internal.trust.Evidence;
import org.phdmd.solvers.internal.trust.Judge;
import org.phdmd.solvers.internal.trust.Observations;

/**
 * A fitted model with the solver's diagnostics. What does not apply to a solver is empty.
 * Immutable.
 */
public final class Fit {
  private Model model;
  private ModelClass modelClass = ModelClass.GIVEN_ENERGY;
  private @Nullable Uncertainty uncertainty;
  private @Nullable Choices choices;
  private @Nullable Evidence evidence;
  private @Nullable CompressedData data;
  private OptionalDouble residual = OptionalDouble.empty();
  private OptionalDouble weightedResidual = OptionalDouble.empty();
  private OptionalDouble gap = OptionalDouble.empty();
  private List<Iterate> history = List.of();
  private @Nullable Boolean converged;
  private List<Diagnostic> diagnostics = List.of();

  private Fit(Model model) {
    this.model = model;
  }

  public static Fit of(Model model) {
    return new Fit(model);
  }

  private Fit changed(Consumer<Fit> change) {
    Fit copy = new Fit(model);
    copy.modelClass = modelClass;
    copy.uncertainty = uncertainty;
    copy.choices = choices;
    copy.evidence = evidence;
    copy.data = data;
    copy.residual = residual;
    copy.weightedResidual = weightedResidual;
    copy.gap = gap;
    copy.history = history;
    copy.converged = converged;
    copy.diagnostics = diagnostics;
    change.accept(copy);
    return copy;
  }

  /**
   * With the rank, residuals and warnings of a solution K, (r+p)×(r+m), of the given problem, in
   * the problem's own scaling.
   */
  public Fit withSolution(CompressedData problem, Matrix k) {
    Matrix error = problem.error(k);
    return changed(
        copy -> {
          copy.data = problem;
          copy.residual = OptionalDouble.of(problem.residual(error));
          copy.weightedResidual = problem.weightedResidual(error);
          copy.diagnostics =
              Stream.concat(problem.diagnostics().stream(), diagnostics.stream()).toList();
        });
  }

  /** With the steps of an iteration, from step 0. */
  public Fit withIterations(List<Iterate> steps, boolean reachedTolerance) {
    return changed(
        copy -> {
          copy.history = List.copyOf(steps);
          copy.converged = reachedTolerance;
        });
  }

  /** With a fuller form of the same model, for which all scores and diagnostics still hold. */
  public Fit withModel(Model fuller) {
    return changed(copy -> copy.model = fuller);
  }

  public Fit withModelClass(ModelClass searched) {
    return changed(copy -> copy.modelClass = searched);
  }

  public Fit withUncertainty(Uncertainty found) {
    return changed(copy -> copy.uncertainty = found);
  }

  /**
   * Another model that was found from this one. It keeps the data and a warning on their rank, but
   * not the residuals, steps or certificate.
   */
  public Fit refinedTo(Model better, boolean reachedTolerance) {
    Fit fit = new Fit(better);
    fit.choices = choices;
    fit.modelClass = modelClass;
    fit.data = data;
    fit.diagnostics =
        data == null
            ? List.of()
            : data.diagnostics().stream().filter(each -> each.code().equals("rank")).toList();
    fit.converged = reachedTolerance;
    return fit;
  }

  /**
   * Another model that stands for this one. It keeps the data and the diagnostics, but not the
   * residuals, steps, certificate or uncertainty.
   */
  public Fit followedBy(Model other, List<Diagnostic> further) {
    Fit fit = new Fit(other);
    fit.choices = choices;
    fit.evidence = evidence;
    fit.modelClass = modelClass;
    fit.data = data;
    fit.diagnostics = Stream.concat(diagnostics.stream(), further.stream()).toList();
    fit.converged =
        further.stream().anyMatch(each -> each.code().equals("not-converged"))
            ? Boolean.FALSE
            : converged;
    return fit;
  }

  /** The class of models that the solver searched. It matters only for port-Hamiltonian ones. */
  public ModelClass modelClass() {
    return modelClass;
  }

  /** How far noise may have moved the model, if its method can tell. */
  public Optional<Uncertainty> uncertainty() {
    return Optional.ofNullable(uncertainty);
  }

  /** With what the method chose, and with what it measured for the judge. */
  @NotApi
  public Fit withFindings(Choices chosen, Evidence measured) {
    return changed(
        copy -> {
          copy.choices = chosen;
          copy.evidence = measured;
          copy.uncertainty = measured.uncertainty().orElse(null);
        });
  }

  @NotApi
  public Optional<Choices> choices() {
    return Optional.ofNullable(choices);
  }

  @NotApi
  public Optional<Evidence> evidence() {
    return Optional.ofNullable(evidence);
  }

  /** The errors at each order that the method tried; empty unless it chooses its order. */
  public List<OrderError> orderErrors() {
    return choices == null ? List.of() : choices.orders();
  }

  public Fit withGap(double relativeGap) {
    return changed(copy -> copy.gap = OptionalDouble.of(relativeGap));
  }

  /** With a diagnostic that has no code of its own. */
  public Fit withWarning(String warning) {
    return withDiagnostic(Diagnostic.of(Diagnostic.GENERAL, warning));
  }

  public Fit withDiagnostic(Diagnostic diagnostic) {
    return changed(
        copy ->
            copy.diagnostics = Stream.concat(diagnostics.stream(), Stream.of(diagnostic)).toList());
  }

  public Model model() {
    return model;
  }

  /** The problem that was solved, with the rank and the singular values of T. */
  public Optional<CompressedData> data() {
    return Optional.ofNullable(data);
  }

  /** The paper's relative residual f = ‖Z − K T‖/‖Z‖, after smoothing and scaling. */
  public OptionalDouble residual() {
    return residual;
  }

  /** The paper's weighted residual f_T = ‖Tᵀ(Z − K T)‖/‖TᵀZ‖. */
  public OptionalDouble weightedResidual() {
    return weightedResidual;
  }

  /**
   * The certificate: no model of the same class has a squared residual below (1 − gap)·f², up to
   * round-off.
   */
  public OptionalDouble gap() {
    return gap;
  }

  public List<Iterate> history() {
    return history;
  }

  public OptionalInt iterations() {
    return history.isEmpty()
        ? OptionalInt.empty()
        : OptionalInt.of(history.get(history.size() - 1).step());
  }

  /** False if the iteration stopped at its limit of steps. */
  public Optional<Boolean> converged() {
    return Optional.ofNullable(converged);
  }

  /** What there is to say about the data and the solver's work, without any scores. */
  public List<Diagnostic> diagnostics() {
    return evidence == null
        ? diagnostics
        : Stream.concat(
                Judge.of(evidence, Observations.NONE).diagnostics().stream(), diagnostics.stream())
            .toList();
  }

  /** The diagnostics without those of the judge, which a pipeline adds in its last stage. */
  @NotApi
  public List<Diagnostic> ownDiagnostics() {
    return diagnostics;
  }

  /** The texts of the {@link #diagnostics}. */
  public List<String> warnings() {
    return diagnostics().stream().map(Diagnostic::text).toList();
  }
}
