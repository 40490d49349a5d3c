package org.phdmd.experiments.internal.registry;

import java.util.function.Function;
import org.phdmd.experiments.plugin.PluginModule;
import org.phdmd.models.integrators.ExplicitEuler;
import org.phdmd.models.integrators.ExplicitMidpoint;
import org.phdmd.models.integrators.ImplicitMidpoint;
import org.phdmd.models.integrators.Rk45;
import org.phdmd.models.systems.FileModel;
import org.phdmd.models.systems.MassSpringDamper;
import org.phdmd.models.systems.Poroelastic;
import org.phdmd.models.systems.RclLadder;
import org.phdmd.solvers.Dmd;
import org.phdmd.solvers.OperatorInference;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.PhdmdFgm;
import org.phdmd.solvers.PhdmdWeighted;
import org.phdmd.solvers.Pod;
import org.phdmd.solvers.evaluate.StandardMetric;

/** What comes with phdmd. Each model, solver and integrator is its own options record. */
final class BuiltIns extends PluginModule {
  private record NoOptions() {}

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
    bindModel("file", "your own system", FileModel.class, Function.identity());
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
        "operator inference: least squares without structure",
        OperatorInference.class,
        Function.identity());
    bindSolver(
        "dmd", "dynamic mode decomposition, in discrete time", Dmd.class, Function.identity());
    bindSolver("pod", "the true model projected on the POD modes", Pod.class, Function.identity());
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
}
