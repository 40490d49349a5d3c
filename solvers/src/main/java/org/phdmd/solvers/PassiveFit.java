package org.phdmd.solvers;

import java.util.List;
import org.phdmd.core.ComputationException;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.data.CompressedData;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.TrainingData;
import org.phdmd.solvers.internal.passive.ReducedProblem;
import org.phdmd.solvers.internal.passive.Step;

/** What the port-Hamiltonian solvers share: checks of the data, and assembling the fit. */
final class PassiveFit {
  /** A warning is given if the passive residual is so many times the unconstrained one. */
  private static final double FAR_WORSE = 5;

  /** A passive residual below this gets no warning, however small the unconstrained one is. */
  private static final double NEGLIGIBLE_RESIDUAL = 1e-6;

  final ReducedProblem problem;
  final int closedPorts;
  private final TrainingData training;
  private final Hamiltonian hamiltonian;
  private final Sampling sampling;

  PassiveFit(
      TrainingData training,
      DataOptions options,
      Hamiltonian hamiltonian,
      CompressedData data,
      int closedPorts) {
    this.training = training;
    this.hamiltonian = hamiltonian;
    this.closedPorts = closedPorts;
    sampling = options.sampling();
    problem =
        closedPorts == 0 ? ReducedProblem.of(data) : ReducedProblem.keepingPorts(data, closedPorts);
  }

  /** Sets the problem up with the energy H that the data bring. */
  static PassiveFit of(TrainingData training, DataOptions options, int closedPorts) {
    requirePorts(training);
    CompressedData data = training.compress(options);
    String text =
        "pHDMD needs the energy H; give it, or use hamiltonian: learn with the solver phdmd";
    Hamiltonian hamiltonian = training.hamiltonian().orElseThrow(() -> new DeclinedException(text));
    return new PassiveFit(training, options, hamiltonian, data, closedPorts);
  }

  static void requirePorts(TrainingData training) {
    if (training.inputCount() != training.outputCount()) {
      throw new DeclinedException(
          "a port pairs an input with an output whose product is power, but the data have "
              + Words.count(training.inputCount(), "input")
              + " and "
              + Words.count(training.outputCount(), "output"));
    }
  }

  List<Iterate> iterates(List<Step> history) {
    return history.stream().map(this::iterate).toList();
  }

  private Iterate iterate(Step step) {
    ReducedProblem.Solution kept = step.solution();
    return new Iterate(
        step.number(),
        step.residual(),
        step.weightedResidual(),
        kept == null ? null : () -> model(problem.assemble(kept, closedPorts)));
  }

  private Model model(ReducedProblem.Assembled whole) {
    if (!whole.structure().isFinite() || !whole.dissipation().isFinite()) {
      throw new ComputationException(
          "the model overflowed; rescale the data or raise rank-tolerance");
    }
    Matrix factor = problem.data.unscaleFactor(whole.factor());
    Matrix structure = problem.data.unscale(whole.structure()).skew();
    Matrix dissipation =
        factor.equals(whole.factor()) ? whole.dissipation() : factor.timesTranspose(factor);
    return training
        .model(PortHamiltonianSystem.of(hamiltonian, structure, dissipation))
        .withSampling(sampling);
  }

  Fit finish(ReducedProblem.Solution solution) {
    ReducedProblem.Assembled whole = problem.assemble(solution, closedPorts);
    Fit fit =
        Fit.of(model(whole))
            .withSolution(problem.data, whole.structure().minus(whole.dissipation()));
    double residual = fit.residual().orElseThrow();
    return residual <= NEGLIGIBLE_RESIDUAL || residual <= FAR_WORSE * problem.leastResidual
        ? fit
        : fit.withDiagnostic(
            Diagnostic.of(
                "constrained",
                String.format(
                    "the unconstrained fit is far better than the passive one (f = %s against %s)",
                    Words.number(problem.leastResidual, 2), Words.number(residual, 2))));
  }
}
