package org.phdmd.experiments.internal.registry;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Require;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.options.Description;
import org.phdmd.core.options.OptionTree;
import org.phdmd.experiments.internal.command.CommandOptions;
import org.phdmd.experiments.internal.command.ExternalMethod;
import org.phdmd.experiments.plugin.PluginModule;
import org.phdmd.models.integrators.ExplicitEuler;
import org.phdmd.models.integrators.ExplicitMidpoint;
import org.phdmd.models.integrators.ImplicitMidpoint;
import org.phdmd.models.integrators.Rk45;
import org.phdmd.models.systems.Elasticity;
import org.phdmd.models.systems.FileModel;
import org.phdmd.models.systems.Heat;
import org.phdmd.models.systems.LosslessWave;
import org.phdmd.models.systems.MassSpringDamper;
import org.phdmd.models.systems.Poroelastic;
import org.phdmd.models.systems.RandomSystem;
import org.phdmd.models.systems.RclCircuit;
import org.phdmd.models.systems.RclLadder;
import org.phdmd.models.systems.TripleChain;
import org.phdmd.models.systems.WaveNetwork;
import org.phdmd.solvers.Dmd;
import org.phdmd.solvers.OperatorInference;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.PhdmdFgm;
import org.phdmd.solvers.PhdmdWeighted;
import org.phdmd.solvers.Pod;
import org.phdmd.solvers.evaluate.CoupledErrors;
import org.phdmd.solvers.evaluate.Metric;
import org.phdmd.solvers.evaluate.StandardMetric;
import org.phdmd.solvers.frequency.FrequencyFit;
import org.phdmd.solvers.frequency.Loewner;
import org.phdmd.solvers.frequency.VectorFitting;
import org.phdmd.solvers.ports.FreePortFit;
import org.phdmd.solvers.ports.PortFit;
import org.phdmd.solvers.ports.Subspace;
import org.phdmd.solvers.transform.ReductionMethod;

/** What comes with phdmd. Each model, solver and integrator is its own options record. */
final class BuiltIns extends PluginModule {
  /** Before a name that gives way to a plug-in's, since plug-ins may be older than it. */
  static final String YIELDING = "yielding ";

  private record NoOptions() {}

  private record Load(
      @Description("a model file with the load, relative to the config") @Nullable Path path,
      @Description("in place of path: a damper or resistor of this size at each port")
          @Nullable Double damping) {
    Metric metric() {
      Require.that((path == null) != (damping == null), "give either path or damping for the load");
      return path != null
          ? CoupledErrors.with(ModelFiles.read(path))
          : CoupledErrors.withDamping(requireNonNull(damping));
    }
  }

  @Override
  protected void configure() {
    bindModel(
        "mass-spring-damper",
        "a chain of masses, as in the paper",
        MassSpringDamper.class,
        Function.identity());
    bindModel(
        "poroelastic",
        "Biot's equations by finite elements, with two ports",
        Poroelastic.class,
        Function.identity());
    bindModel(
        "rcl-ladder",
        "a ladder of capacitors, inductors and resistors",
        RclLadder.class,
        Function.identity());
    bindModel(
        YIELDING + "rcl-circuit",
        "a ladder by modified nodal analysis, of index 1 or 2",
        RclCircuit.class,
        Function.identity());
    bindModel(
        YIELDING + "wave-network",
        "gas in a network of pipes, of index 2",
        WaveNetwork.class,
        Function.identity());
    bindModel(
        YIELDING + "heat",
        "heat conduction in a square, of index 1 and with a pole at 0",
        Heat.class,
        Function.identity());
    bindModel(
        YIELDING + "lossless-wave",
        "a membrane without damping",
        LosslessWave.class,
        Function.identity());
    bindModel(
        YIELDING + "elasticity",
        "a clamped elastic square, with or without damping",
        Elasticity.class,
        Function.identity());
    bindModel(
        YIELDING + "triple-chain",
        "three lightly damped chains of masses",
        TripleChain.class,
        Function.identity());
    bindModel(
        YIELDING + "random",
        "a seeded port-Hamiltonian system",
        RandomSystem.class,
        RandomSystem::benchmark);
    bindModel("file", "your own system", FileModel.class, Function.identity());
    bindMethods();
    bindMetric(
        YIELDING + "coupling",
        "stability and the H2 error in a loop with a known load",
        Load.class,
        Load::metric);
    bindMetric(
        "h2", "the H2 error against the true model", NoOptions.class, none -> StandardMetric.H2);
    bindMetric(
        "hinf",
        "the H-infinity error against the true model",
        NoOptions.class,
        none -> StandardMetric.HINF);
    bindMetric(
        "trajectory",
        "the errors of a simulation, on the training and the test data",
        NoOptions.class,
        none -> StandardMetric.TRAJECTORY);
    bindIntegrator(
        "implicit-midpoint",
        "keeps the dissipation inequality; the default",
        ImplicitMidpoint.class,
        Function.identity());
    bindIntegrator("rk45", "adaptive Dormand-Prince", Rk45.class, Function.identity());
    bindIntegrator("explicit-euler", "of order 1", ExplicitEuler.class, Function.identity());
    bindIntegrator("explicit-midpoint", "of order 2", ExplicitMidpoint.class, Function.identity());
  }

  private void bindMethods() {
    bindSolver(
        "phdmd", "the best passive model, with a certificate", Phdmd.class, Function.identity());
    bindSolver("phdmd-fgm", "the paper's Algorithm 1", PhdmdFgm.class, Function.identity());
    bindSolver(
        "phdmd-weighted",
        "the paper's closed form for a weighted norm",
        PhdmdWeighted.class,
        Function.identity());
    bindSolver(
        "oi",
        "operator inference: least squares without structure, with or without a Tikhonov term",
        OperatorInference.class,
        Function.identity());
    bindSolver(
        "dmd", "dynamic mode decomposition, in discrete time", Dmd.class, Function.identity());
    bindSolver("pod", "the true model projected on the POD modes", Pod.class, Function.identity());
    bindEstimator(
        YIELDING + "port-fit",
        "the best passive model from inputs and outputs alone",
        PortFit.class,
        Function.identity());
    bindEstimator(
        YIELDING + "free-port-fit",
        "port-fit without passivity: the model with the least simulation error",
        FreePortFit.class,
        Function.identity());
    bindEstimator(
        YIELDING + "subspace",
        "subspace identification, which need not be passive",
        Subspace.class,
        Function.identity());
    bindEstimator(
        YIELDING + "frequency-fit",
        "the best passive model from a frequency response",
        FrequencyFit.class,
        Function.identity());
    bindEstimator(
        YIELDING + "vector-fitting",
        "common poles with full residues, which need not be passive",
        VectorFitting.class,
        Function.identity());
    bindEstimator(
        YIELDING + "loewner",
        "interpolation of a frequency response, which need not be stable",
        Loewner.class,
        Function.identity());
    bindEstimator(
        YIELDING + CommandOptions.TYPE,
        "your own method, as a program in any language",
        CommandOptions.class,
        ExternalMethod::of);
    for (ReductionMethod method : ReductionMethod.values()) {
      bindSolver(
          YIELDING + OptionTree.nameOf(method),
          "the true model "
              + switch (method) {
                case OPTIMAL -> "reduced to the best passive one in H2";
                case PRBT -> "by positive-real balanced truncation";
                case PH_IRKA -> "by port-Hamiltonian interpolation";
                case SPECTRAL_FACTOR -> "by reducing its spectral factor";
                case BT -> "by balanced truncation, which need not be passive";
                case IRKA -> "by H2-optimal interpolation, which need not be passive";
              },
          NoOptions.class,
          none -> method);
    }
  }
}
