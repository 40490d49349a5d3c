package org.phdmd.solvers.internal.spectrum;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.OrderError;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.CascadeSensitivity;
import org.phdmd.solvers.internal.cascade.PassivePorts;
import org.phdmd.solvers.internal.cascade.ScatteringPorts;
import org.phdmd.solvers.internal.cascade.Structure;

/** From a frequency response to a judged model. Scattering parameters give an impedance. */
public final class SweepIdentification {
  /** The uncertainty is found for up to so many unknowns. */
  private static final int MOST_UNCERTAIN = 400;

  /**
   * An open port's waves are damped by this share of the error, and by at least the second, since
   * it has no impedance. A smaller share costs more in round-off than it gains.
   */
  private static final double OPEN_SHARE = 1e-3;

  private static final double LEAST_OPEN = 3e-8;

  /** For a table, the best of these is taken: a smaller one costs more digits to round-off. */
  private static final List<Double> OPEN_MARGINS =
      List.of(1e-11, 1e-10, 1e-9, 3e-9, 1e-8, 3e-8, 1e-7);

  private final FrequencyData given;
  private final Target target;
  private final OptionalInt order;
  private final SweepOptions options;

  /**
   * Checks the experiment.
   *
   * @throws DeclinedException if it has no frequency response
   */
  public SweepIdentification(Experiment experiment, SweepOptions options) {
    this.options = options;
    given = experiment.frequencyData();
    order = experiment.order().map(Order::states).orElse(OptionalInt.empty());
    Require.coded(
        order.isEmpty() || options.tolerance().isEmpty(),
        "tolerance",
        "give one of ",
        List.of(Setting.of("order"), Setting.of("tolerance")));
    given.diagnostics().stream()
        .filter(note -> note.code().equals("unmeasured"))
        .findFirst()
        .ifPresent(
            note -> {
              throw new InvalidInputException(note);
            });
    SweepMemory.requireFree(given, 1);
    boolean relative = options.relative().orElse(given.reference().length == 0);
    FrequencyData data = relative ? given : given.scored();
    double[] sizes = data.sizes();
    int distinct = (int) Arrays.stream(data.frequencies()).distinct().count();
    Require.coded(
        distinct > 2,
        "few-samples",
        "too few frequencies: a model needs 3 that differ, and there are " + distinct);
    Require.coded(
        data.real().maxAbs() + data.imaginary().maxAbs() > 0
            || data.parameter() == Parameter.SCATTERING,
        "no-motion",
        "the response is zero at all frequencies, so there is nothing to fit");
    Require.option(
        order.orElse(1) <= VectorFits.LARGEST_ORDER,
        "order",
        "must be at most "
            + VectorFits.LARGEST_ORDER
            + " for a frequency response, but is "
            + order.orElse(1));
    Require.coded(
        order.orElse(1) <= (distinct - 1) * data.ports(),
        "order",
        "the data cannot carry "
            + order.orElse(1)
            + " states: "
            + distinct
            + " frequencies of "
            + Words.count(data.ports(), "port")
            + " fix at most "
            + (distinct - 1) * data.ports()
            + ". Lower or leave out ",
        Setting.of("order"));
    double even =
        data.parameter() == Parameter.SCATTERING
            ? 1
            : Math.sqrt(sizes.length) / Vectors.norm(sizes);
    target =
        new Target(
            data, Vectors.map(sizes, size -> relative ? 1 / size : even), options.feedthrough());
  }

  /** For exact samples of a model, with a factor for the errors at each frequency. */
  public SweepIdentification(
      FrequencyData samples, double[] weights, OptionalInt order, SweepOptions options) {
    this.options = options;
    this.order = order;
    given = samples;
    target = new Target(samples, weights, options.feedthrough());
  }

  /**
   * A passive model, scaled as the target is.
   *
   * @param system the impedance, also where scattering parameters were fitted
   * @param errors its weighted errors on the target
   */
  private record Candidate(PassiveSweepFit found, PortHamiltonianSystem system, Matrix errors) {}

  private Candidate direct() {
    PassiveSweepFit found = new PassiveSweepFit(target, order, options);
    Cascade cascade = found.cascade;
    return new Candidate(
        found,
        cascade.ports() instanceof ScatteringPorts waves
            ? waves.impedance(cascade, openMargin(target.error(cascade)))
            : (PortHamiltonianSystem) cascade.system(),
        target.samples(1).errors(cascade));
  }

  /**
   * A series inductor, a series capacitor and an undamped resonance put a pole of the impedance at
   * infinity, at zero or on the axis. The poles of the scattering parameters are ordinary ones.
   */
  private Candidate throughWaves() {
    PassiveSweepFit found = new PassiveSweepFit(target.asWaves(), order, options);
    ScatteringPorts waves = (ScatteringPorts) found.cascade.ports();
    return OPEN_MARGINS.stream()
        .map(margin -> measured(found, waves.impedance(found.cascade, margin)))
        .min(Comparator.comparingDouble(this::error))
        .orElseThrow();
  }

  /**
   * With the errors of the matrices themselves, which include what an extreme pole costs in
   * round-off.
   */
  private Candidate measured(PassiveSweepFit found, PortHamiltonianSystem system) {
    return new Candidate(found, system, target.errors(system));
  }

  /** With the round-off of a huge D, which the fast pole cancels, and which may vanish by luck. */
  private double error(Candidate candidate) {
    return target.error(
        Math.hypot(
            candidate.errors.norm(),
            Vectors.EPSILON * candidate.system.d().norm() * Vectors.norm(target.weights)));
  }

  /** If both are accurate enough, it is the one with fewer states. */
  private Candidate better(Candidate one, Candidate other) {
    OrderRule rule = new OrderRule(target, 0);
    ToDoubleFunction<Candidate> error = this::error;
    boolean enough =
        Stream.of(one, other)
            .mapToDouble(error)
            .allMatch(
                each ->
                    options.tolerance().isPresent()
                        ? each <= options.tolerance().getAsDouble()
                        : rule.isAccurate(each));
    ToDoubleFunction<Candidate> score =
        order.isPresent() || (options.tolerance().isPresent() && !enough)
            ? error
            : enough && one.system.order() != other.system.order()
                ? candidate -> candidate.system.order()
                : candidate -> rule.score(candidate.system.order(), error.applyAsDouble(candidate));
    return score.applyAsDouble(other) < score.applyAsDouble(one) ? other : one;
  }

  private Candidate best() {
    SweepMemory.requirePassive(given, order.orElse(1));
    Candidate direct = direct();
    return direct.found.isAtTheEdge()
        ? better(measured(direct.found, direct.system), throughWaves())
        : direct;
  }

  /** The system of {@link #passive}, without a verdict. */
  public PortHamiltonianSystem passiveSystem() {
    PortHamiltonianSystem best = best().system;
    return Structure.scaled(best, units(best.order()));
  }

  /** In port-Hamiltonian form, with H = I. */
  public Fit passive() {
    Candidate best = best();
    PassiveSweepFit found = best.found;
    Cascade cascade = found.cascade;
    Fit fit =
        Fit.of(model(Structure.scaled(best.system, units(cascade.order()))))
            .withIterations(List.of(), found.hasSettled());
    SweepVerdict verdict = new SweepVerdict(target, best.errors);
    verdict.blameActivity();
    verdict.blameSign(
        conjugate -> conjugate.error(new PassiveSweepFit(conjugate, order, options).cascade),
        cascade.order());
    verdict.judgeReciprocity(options.reciprocal());
    if (!found.hasSettled()) {
      verdict.add(
          Diagnostic.of(
              "not-converged",
              "the search stopped after "
                  + Words.count(found.search.steps(), "step")
                  + ", when a step still lowered the error by "
                  + Words.percent(found.search.lastGain())
                  + "; the model is passive, and may gain from more ",
              Setting.of("max-iterations")));
    }
    if (cascade.ports() instanceof PassivePorts
        && cascade.unknowns() <= Math.min(MOST_UNCERTAIN, target.count() / 2)) {
      fit = fit.withUncertainty(uncertainty(cascade, target.error(cascade)));
    }
    return verdict.judged(fit, order, options, found.orders());
  }

  private static double openMargin(double error) {
    return Math.max(LEAST_OPEN, OPEN_SHARE * error);
  }

  /**
   * Errors that are alike at neighbouring frequencies widen it, as those of a first-order process
   * would.
   */
  private Uncertainty uncertainty(Cascade cascade, double error) {
    SweepCost cost = SweepCost.of(target, 1, error);
    Matrix errors = cost.samples().errors(cascade);
    double square = errors.dot(errors);
    double alike = target.likeness(errors);
    double variance = square / (target.count() - cascade.unknowns()) * (1 + alike) / (1 - alike);
    return new CascadeSensitivity(
            cascade,
            cost.linearise(cascade).curvature(),
            variance,
            Matrix.of(target.m, target.m, (i, j) -> target.gain),
            target.rate)
        .uncertainty(target.lowest() * target.rate);
  }

  /** With as many states for each pole as there are ports. */
  public Fit vectorFit() {
    Require.coded(
        order.orElse(target.m) >= target.m,
        "order",
        "vector fitting has " + target.m + " states for each pole; give a higher ",
        Setting.of("order"));
    SweepMemory.requireFree(given, order.orElse(target.m));
    OrderRule rule = new OrderRule(target, 0);
    VectorFits fits = new VectorFits(rule, order, options.tolerance(), true);
    ModalFit chosen =
        fits.whole(
            order.isPresent()
                ? fits.errors.lastKey()
                : rule.choose(fits.errors, options.tolerance()));
    return free(chosen.system(), chosen.error(), fits.errors);
  }

  /** From the singular value decomposition of the Loewner matrix. */
  public Fit loewner() {
    LoewnerPencil pencil = new LoewnerPencil(target);
    int largest = Math.min(pencil.largestOrder(), order.orElse(VectorFits.LARGEST_OPEN_ORDER));
    if (largest < 1) {
      throw new DeclinedException(
          Diagnostic.of(
              "few-samples",
              "the Loewner matrix has no room for a state: the response is constant, or has too few"
                  + " frequencies"));
    }
    OrderRule rule = new OrderRule(target, 0);
    Target seen = target.thinned(VectorFits.LARGEST_OPEN_ORDER);
    NavigableMap<Integer, Double> errors = new TreeMap<>();
    for (int states = order.isPresent() ? largest : 1;
        errors.isEmpty() || errors.lastKey() < largest;
        states = Math.min(largest, OrderRule.after(states))) {
      errors.put(states, seen.error(pencil.truncated(states)));
    }
    LtiSystem chosen =
        pencil.truncated(order.isPresent() ? largest : rule.choose(errors, options.tolerance()));
    return free(chosen, target.error(chosen), errors);
  }

  private Fit free(LtiSystem fitted, double error, NavigableMap<Integer, Double> errors) {
    double least = openMargin(error);
    LtiSystem scaled =
        target.scattering
            ? PassiveForms.eased(
                fitted, ScatteringPorts.isOpen(fitted.d(), least) ? least : 0, true)
            : fitted;
    int n = scaled.order();
    double[] units = units(n);
    Matrix all =
        Matrix.blocks(scaled.a(), scaled.b(), scaled.c(), scaled.d())
            .scaleRows(units)
            .scaleColumns(units);
    Model model =
        model(
            LtiSystem.of(
                all.block(0, n, 0, n),
                all.block(0, n, n, units.length),
                all.block(n, units.length, 0, n),
                all.block(n, units.length, n, units.length)));
    return new SweepVerdict(target, target.errors(fitted))
        .judged(
            Fit.of(model),
            order,
            options,
            errors.entrySet().stream()
                .map(
                    each ->
                        new OrderError(
                            each.getKey(),
                            OptionalDouble.of(each.getValue()),
                            OptionalDouble.empty(),
                            OptionalDouble.empty()))
                .toList());
  }

  /**
   * The congruence of [A B; C D] that brings so many states and the ports back to the data's units.
   */
  private double[] units(int states) {
    double[] reference = given.reference();
    return Vectors.of(
        states + target.m,
        i ->
            Math.sqrt(
                i < states
                    ? target.rate
                    : target.scattering ? reference[i - states] : target.gain));
  }

  private Model model(LtiSystem system) {
    return given.modelOf(system, target.data.parameter() == Parameter.ADMITTANCE);
  }
}
