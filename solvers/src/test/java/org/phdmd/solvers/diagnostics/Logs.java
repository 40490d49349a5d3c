package org.phdmd.solvers.diagnostics;

import java.util.Random;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.Rig;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.workflow.Identification;
import org.phdmd.solvers.workflow.Pipeline;

/** Small systems and their records, each with one thing that a test can vary. */
final class Logs {
  /** A unit mass on a unit spring, with a damper of 0.4, from force to velocity. */
  static final PortHamiltonianSystem OSCILLATOR =
      PortHamiltonianSystem.of(
          Hamiltonian.scalar(2, 1),
          Matrix.of(2, 2, (i, j) -> j - i),
          Matrix.diagonal(0, 0.4),
          Matrix.ofColumn(0, 1));

  static final Conditions HELD = Conditions.open().withSampling(Sampling.HELD);

  private Logs() {}

  static Rig rig(PortHamiltonianSystem truth, double step) {
    return new Rig(new Random(1), truth, step);
  }

  /** 400 samples of the oscillator under a held input, with that relative noise. */
  static Trajectory held(double noise) {
    return held(OSCILLATOR, 400, noise);
  }

  static Trajectory held(PortHamiltonianSystem truth, int samples, double noise) {
    Rig rig = rig(truth, 0.2);
    return rig.noisy(rig.steps(samples, Sampling.HELD, 0), noise);
  }

  /** The response from rest, at steps of 0.2, to an input that is given by the sample's number. */
  static Trajectory driven(LtiSystem system, int samples, Matrix.Entries input, double noise) {
    return rig(OSCILLATOR, 0.2)
        .noisy(
            new Simulator(Model.of(system).withSampling(Sampling.HELD))
                .simulate(
                    Vectors.of(samples, k -> 0.2 * k),
                    Matrix.of(system.inputCount(), samples, input),
                    new double[system.order()]),
            noise);
  }

  static Trajectory plusOutputs(Trajectory run, Matrix.Entries change) {
    return run.withOutputs(run.outputs().plus(Matrix.of(run.outputCount(), run.size(), change)));
  }

  /** Noise of that deviation whose neighbouring samples have that correlation. */
  static Matrix.Entries noise(double deviation, double correlation) {
    Random random = new Random(2);
    double[] values = new double[4000];
    for (int k = 1; k < values.length; k++) {
      values[k] =
          correlation * values[k - 1]
              + deviation * Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
    }
    return (i, k) -> values[1000 * (i + 1) + k];
  }

  /** With H = I, and the input taken as held. */
  static Experiment withStates(Trajectory... runs) {
    return Experiment.of(Dataset.of(runs))
        .withHamiltonian(Hamiltonian.scalar(runs[0].stateCount(), 1))
        .withConditions(HELD);
  }

  static Experiment ports(Trajectory run) {
    return Experiment.of(Dataset.of(run.withoutStates()));
  }

  static LtiSystem lag(double pole, double residue, double feedthrough) {
    return LtiSystem.of(
        Matrix.ofColumn(pole),
        Matrix.ofColumn(1),
        Matrix.ofColumn(residue),
        Matrix.ofColumn(feedthrough));
  }

  static LtiSystem discreteLag(double step) {
    Matrix one = Matrix.ofColumn(1);
    return LtiSystem.discrete(one, one.times(0.8), one.times(0.2), one, one.times(0.2), step);
  }

  /** So many lags in parallel, with rates from 0.01 to 100 and the gain 0.1 each. */
  static LtiSystem lags(int count) {
    double[] rates = Vectors.logarithmic(1e-2, 1e2, count);
    Matrix b = Matrix.ofColumn(Vectors.map(rates, rate -> Math.sqrt(0.1 * rate)));
    return LtiSystem.of(Matrix.diagonal(rates).times(-1), b, b.transpose(), Matrix.zeros(1, 1));
  }

  static Identification fit(Experiment experiment) {
    return Pipeline.standard().run(experiment);
  }

  static Diagnostic note(Identification result, String code) {
    return result.diagnostics().stream()
        .filter(own -> own.code().equals(code))
        .findFirst()
        .orElseThrow();
  }
}
