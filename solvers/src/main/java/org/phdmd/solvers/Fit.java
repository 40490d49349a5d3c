package org.phdmd.solvers;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Model;
import org.phdmd.solvers.data.CompressedData;

/**
 * A fitted model with the solver's diagnostics. What does not apply to a solver is empty.
 * Immutable.
 */
public final class Fit {
  private final Model model;
  private @Nullable CompressedData data;
  private OptionalDouble residual = OptionalDouble.empty();
  private OptionalDouble weightedResidual = OptionalDouble.empty();
  private OptionalDouble gap = OptionalDouble.empty();
  private List<Iterate> history = List.of();
  private @Nullable Boolean converged;
  private List<String> warnings = List.of();

  private Fit(Model model) {
    this.model = model;
  }

  public static Fit of(Model model) {
    return new Fit(model);
  }

  private Fit changed(Consumer<Fit> change) {
    Fit copy = new Fit(model);
    copy.data = data;
    copy.residual = residual;
    copy.weightedResidual = weightedResidual;
    copy.gap = gap;
    copy.history = history;
    copy.converged = converged;
    copy.warnings = warnings;
    change.accept(copy);
    return copy;
  }

  /**
   * With the rank, residuals and warnings of a solution K of the given problem, in the problem's
   * own scaling.
   */
  public Fit withSolution(CompressedData problem, Matrix k) {
    Matrix error = problem.error(k);
    return changed(
        copy -> {
          copy.data = problem;
          copy.residual = OptionalDouble.of(problem.residual(error));
          copy.weightedResidual = problem.weightedResidual(error);
          copy.warnings = Stream.concat(problem.warnings().stream(), warnings.stream()).toList();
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

  public Fit withGap(double relativeGap) {
    return changed(copy -> copy.gap = OptionalDouble.of(relativeGap));
  }

  public Fit withWarning(String warning) {
    return changed(
        copy -> copy.warnings = Stream.concat(warnings.stream(), Stream.of(warning)).toList());
  }

  public Model model() {
    return model;
  }

  /** The problem that was solved, with the rank and the singular values of T. */
  public Optional<CompressedData> data() {
    return Optional.ofNullable(data);
  }

  /** The paper's f, on the data after smoothing and scaling. */
  public OptionalDouble residual() {
    return residual;
  }

  /** The paper's f_T. */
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

  /** False if the iteration stopped at its cap. */
  public Optional<Boolean> converged() {
    return Optional.ofNullable(converged);
  }

  public List<String> warnings() {
    return warnings;
  }
}
