package org.phdmd.solvers.internal.frequency;

import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Scattering;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.ScatteringPorts;
import org.phdmd.solvers.internal.cascade.SteadyState;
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

  /**
   * A value at 0 Hz that is to be kept gets this many times its weight, so that little is left to
   * correct.
   */
  private static final double WEIGHT_AT_DC = 10;

  /** Such a value counts as kept within this share, which allows for the digits of a file. */
  private static final double KEPT = 1e-6;

  private final SweepProblem problem;
  private final WeightedResponse target;
  private final PassiveSweepFit direct;

  /** A passive model, scaled as the target is, with its weighted errors there. */
  private record Candidate(PassiveSweepFit found, PortHamiltonianSystem system, Matrix errors) {}

  private PassiveImpedance(SweepProblem problem, PassiveSweepFit direct) {
    this.problem = problem;
    this.direct = direct;
    target = problem.target;
  }

  /**
   * Does the vector fits, which give the order and the first poles. The result fits the passive
   * model.
   */
  static Supplier<Fit> of(SweepProblem given) {
    SweepMemory.requirePassive(given.given, given.order.orElse(1));
    SweepProblem weighted = given.conditions.keepsDc() ? withWeightAtDc(given) : given;
    Screening screened = Screening.of(weighted);
    return () ->
        new PassiveImpedance(screened.problem(), screened.fit()).fit(given, screened.found());
  }

  /** The passive system of samples that have no faults, in their units. */
  static PortHamiltonianSystem ofExact(SweepProblem problem) {
    SweepMemory.requirePassive(problem.given, problem.order.orElse(1));
    PassiveImpedance search = new PassiveImpedance(problem, new PassiveSweepFit(problem));
    return search.unscaled(search.best());
  }

  private static SweepProblem withWeightAtDc(SweepProblem problem) {
    FrequencyData data = problem.target.data;
    Setting flag = Setting.of("keep-dc", true);
    Require.coded(
        problem.isKept(0),
        "dc-gain",
        flag,
        " needs a value at 0 Hz, and the data begin at "
            + data.unit().spell(data.frequencies()[0]));
    FrequencyData rest = data.at(0);
    double size = problem.target.scattering ? 1 : rest.sizes()[0];
    Require.coded(
        rest.imaginary().maxAbs() <= KEPT * size && rest.margins().get(0, 0) >= -KEPT * size,
        "dc-gain",
        flag,
        ": no passive model has the value that the data have at 0 Hz, since it is complex or gives"
            + " out energy");
    return problem.on(
        problem.target.reweighted(
            Vectors.of(data.size(), k -> problem.isKept(k) ? WEIGHT_AT_DC : 1)),
        "");
  }

  private PortHamiltonianSystem unscaled(Candidate candidate) {
    return Structure.scaled(candidate.system, problem.units(candidate.system.order()));
  }

  private Fit fit(SweepProblem given, Inspection found) {
    Candidate best = best();
    Evidence evidence =
        new FrequencyEvidence(
            given, problem, best.errors, best.system.order(), best.found, () -> found);
    if (problem.isKept(0)
        && best.errors.columnRange(0, 2 * target.m).norm()
            > 2
                * KEPT
                * target.m
                * target.weights[0]
                * (target.scattering ? 1 : target.data.sizes()[0] / target.gain)) {
      throw SteadyState.outOfReach(best.system.order());
    }
    return problem
        .fit(unscaled(best), best.found.orders(), evidence)
        .withIterations(List.of(), best.found.hasSettled());
  }

  private Candidate best() {
    Cascade cascade = direct.cascade();
    PortHamiltonianSystem system =
        impedance(
            direct, SweepProblem.openMargin(problem.isKept(0) ? 0 : direct.lastSearch().error()));
    if (direct.hasExtremePoles()) {
      return better(measured(direct, system), throughWaves());
    }
    return problem.isKept(0)
        ? measured(direct, system)
        : new Candidate(direct, system, target.errors(cascade));
  }

  /**
   * The system of a fit, with any value at 0 Hz that is to be kept. Open waves are damped by the
   * margin.
   */
  private PortHamiltonianSystem impedance(PassiveSweepFit found, double margin) {
    Cascade cascade = found.cascade();
    FrequencyData data = found.target.data;
    Matrix rest =
        Matrix.of(target.m, target.m, (i, j) -> data.value(0, i, j).getReal() / found.target.gain);
    if (cascade.ports() instanceof ScatteringPorts waves) {
      return problem.isKept(0)
          ? waves.impedance(cascade, margin, rest)
          : waves.impedance(cascade, margin);
    }
    PortHamiltonianSystem system = (PortHamiltonianSystem) cascade.system();
    return problem.isKept(0) ? SteadyState.matched(system, rest).orElse(system) : system;
  }

  private Candidate throughWaves() {
    PassiveSweepFit found =
        new PassiveSweepFit(problem.on(target.asWaves(), ", as scattering parameters"));

    return OPEN_MARGINS.stream()
        .map(margin -> measured(found, impedance(found, margin)))
        .min(Comparator.comparingDouble(this::error))
        .orElseThrow();
  }

  /** A candidate whose errors come from its matrices, and so include their round-off. */
  private Candidate measured(PassiveSweepFit found, PortHamiltonianSystem system) {
    return new Candidate(
        found,
        system,
        target.errors(
            target.scattering
                ? Scattering.of(system, false, Vectors.of(target.m, k -> 1))
                : system));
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
