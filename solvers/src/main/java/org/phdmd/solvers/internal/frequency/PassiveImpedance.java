package org.phdmd.solvers.internal.frequency;

import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.ScatteringPorts;
import org.phdmd.solvers.internal.cascade.Structure;
import org.phdmd.solvers.internal.trust.Evidence;

/**
 * The passive model of a frequency response, as an impedance or admittance. A series inductor, a
 * series capacitor and an undamped resonance put one of its poles at infinity, at zero or on the
 * axis. Such data are also fitted as scattering parameters, whose poles are ordinary ones.
 */
final class PassiveImpedance {
  /** The dampings of the waves that are tried. A smaller one costs more digits to round-off. */
  private static final List<Double> OPEN_MARGINS =
      List.of(1e-11, 1e-10, 1e-9, 3e-9, 1e-8, 3e-8, 1e-7);

  private final SweepProblem problem;
  private final WeightedResponse target;
  private final PassiveSweepFit direct;

  /** A passive model, scaled as the target is, with its weighted errors there. */
  private record Candidate(PassiveSweepFit found, PortHamiltonianSystem system, Matrix errors) {}

  /** Does the vector fits, which give the order and the first poles. */
  PassiveImpedance(SweepProblem problem) {
    SweepMemory.requirePassive(problem.given, problem.order.orElse(1));
    this.problem = problem;
    target = problem.target;
    direct = new PassiveSweepFit(problem);
  }

  /** The passive system, in the units of the data. */
  PortHamiltonianSystem system() {
    return unscaled(best());
  }

  private PortHamiltonianSystem unscaled(Candidate candidate) {
    return Structure.scaled(candidate.system, problem.units(candidate.system.order()));
  }

  Fit fit() {
    Candidate best = best();
    Evidence evidence =
        new FrequencyEvidence(problem, best.errors, best.system.order(), best.found);
    return problem
        .fit(unscaled(best), best.found.orders(), evidence)
        .withIterations(List.of(), best.found.hasSettled());
  }

  private Candidate best() {
    Cascade cascade = direct.cascade();
    PortHamiltonianSystem system =
        cascade.ports() instanceof ScatteringPorts waves
            ? waves.impedance(cascade, SweepProblem.openMargin(target.error(cascade)))
            : (PortHamiltonianSystem) cascade.system();
    return direct.hasExtremePoles()
        ? better(measured(direct, system), throughWaves())
        : new Candidate(direct, system, target.samples(1).errors(cascade));
  }

  private Candidate throughWaves() {
    PassiveSweepFit found =
        new PassiveSweepFit(problem.on(target.asWaves(), ", as scattering parameters"));
    ScatteringPorts waves = (ScatteringPorts) found.cascade().ports();
    return OPEN_MARGINS.stream()
        .map(margin -> measured(found, waves.impedance(found.cascade(), margin)))
        .min(Comparator.comparingDouble(this::error))
        .orElseThrow();
  }

  /** A candidate whose errors come from its matrices, and so include their round-off. */
  private Candidate measured(PassiveSweepFit found, PortHamiltonianSystem system) {
    return new Candidate(found, system, target.errors(system));
  }

  /** Adds the round-off of a huge D, which a fast pole cancels and which may vanish by luck. */
  private double error(Candidate candidate) {
    double roundOff = Vectors.EPSILON * candidate.system.d().norm() * Vectors.norm(target.weights);
    return target.error(Math.hypot(candidate.errors.norm(), roundOff));
  }

  /** The better candidate. If both are accurate enough, it is the one with fewer states. */
  private Candidate better(Candidate one, Candidate other) {
    OrderScores scores = new OrderScores(target, 0);
    OptionalDouble tolerance = problem.options.tolerance();
    double worse = Math.max(error(one), error(other));
    boolean enough =
        tolerance.isPresent() ? worse <= tolerance.getAsDouble() : scores.isAccurate(worse);
    ToDoubleFunction<Candidate> score = each -> scores.score(each.system.order(), error(each));
    if (problem.order.isPresent() || (tolerance.isPresent() && !enough)) {
      score = this::error;
    } else if (enough && one.system.order() != other.system.order()) {
      score = each -> each.system.order();
    }
    return score.applyAsDouble(other) < score.applyAsDouble(one) ? other : one;
  }
}
