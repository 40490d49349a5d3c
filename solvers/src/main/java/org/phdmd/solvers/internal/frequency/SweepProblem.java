package org.phdmd.solvers.internal.frequency;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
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
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.StageProgress;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.internal.Decline;
import org.phdmd.solvers.internal.Systems;
import org.phdmd.solvers.internal.cascade.ScatteringPorts;
import org.phdmd.solvers.internal.selection.Choices;
import org.phdmd.solvers.internal.selection.OrderPolicy;
import org.phdmd.solvers.internal.trust.Evidence;

/** What is to be found from a frequency response. Scattering parameters give an impedance. */
public final class SweepProblem {
  /** An open port has no impedance, so its waves are damped by this share of the error. */
  private static final double OPEN_SHARE = 1e-3;

  /**
   * The waves of an open port are damped by at least this, since less costs more in round-off than
   * it gains.
   */
  private static final double LEAST_OPEN = 3e-8;

  final FrequencyData given;
  final WeightedResponse target;
  final OptionalInt order;
  final SweepOptions options;
  final StageProgress progress;

  private SweepProblem(
      FrequencyData given,
      WeightedResponse target,
      OptionalInt order,
      SweepOptions options,
      StageProgress progress) {
    this.given = given;
    this.target = target;
    this.order = order;
    this.options = options;
    this.progress = progress;
  }

  /**
   * Checks the experiment.
   *
   * @throws DeclinedException if it has no frequency response
   */
  public static SweepProblem of(
      Experiment experiment, SweepOptions options, StageProgress progress) {
    FrequencyData given = experiment.frequencyData();
    OptionalInt order = experiment.order().map(Order::states).orElse(OptionalInt.empty());
    Require.coded(
        order.isEmpty() || options.tolerance().isEmpty(),
        "tolerance",
        "give only one of ",
        List.of(Setting.of("order"), Setting.of("tolerance")));
    for (Diagnostic note : given.diagnostics()) {
      if (note.code().equals("unmeasured")) {
        throw new InvalidInputException(note);
      }
    }
    SweepMemory.requireFree(given, 1);
    boolean relative = options.relative().orElse(given.reference().length == 0);
    FrequencyData data = relative ? given : given.scored();
    check(data, order.orElse(1));
    double[] sizes = data.sizes();
    double even =
        data.parameter() == Parameter.SCATTERING
            ? 1
            : Math.sqrt(sizes.length) / Vectors.norm(sizes);
    double[] weights = Vectors.map(sizes, size -> relative ? 1 / size : even);
    WeightedResponse target = new WeightedResponse(data, weights, options.feedthrough());
    return new SweepProblem(given, target, order, options, progress);
  }

  private static void check(FrequencyData data, int order) {
    int distinct = (int) Arrays.stream(data.frequencies()).distinct().count();
    int most = (distinct - 1) * data.ports();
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
        order <= VectorFits.LARGEST_ORDER,
        "order",
        String.format(
            "must be at most %s for a frequency response, but is %s",
            VectorFits.LARGEST_ORDER, order));
    Require.coded(
        order <= most,
        "order",
        String.format(
            "the data cannot determine %s states: %s frequencies of %s are enough for at most %s."
                + " Lower or leave out ",
            order, distinct, Words.count(data.ports(), "port"), most),
        Setting.of("order"));
  }

  /** The passive model of exact samples, with a factor for the errors at each frequency. */
  public static PortHamiltonianSystem passiveSystem(
      FrequencyData samples, double[] weights, OptionalInt order, @Nullable Double tolerance) {
    SweepOptions options = SweepOptions.of(null, tolerance, true);
    WeightedResponse target = new WeightedResponse(samples, weights, true);
    return new PassiveImpedance(
            new SweepProblem(samples, target, order, options, StageProgress.NONE))
        .system();
  }

  /** The same problem for other values, whose progress is told with those words after it. */
  SweepProblem on(WeightedResponse other, String words) {
    return new SweepProblem(given, other, order, options, progress.with(words));
  }

  /** Finds the order and the poles. The result fits the passive model, with H = I. */
  public Supplier<Fit> passive() {
    return new PassiveImpedance(this)::fit;
  }

  /** Finds the order. The result has as many states for each pole as there are ports. */
  public Supplier<Fit> vectorFit() {
    Require.coded(
        order.orElse(target.m) >= target.m,
        "order",
        "vector fitting has " + target.m + " states for each pole; give a higher ",
        Setting.of("order"));
    SweepMemory.requireFree(given, order.orElse(target.m));
    OrderScores scores = new OrderScores(target, 0);
    VectorFits fits = new VectorFits(this, scores, true);
    int chosen =
        order.isPresent() ? fits.errors.lastKey() : scores.choose(fits.errors, options.tolerance());
    return () -> free(fits.whole(chosen).system(), fits.errors);
  }

  /** Finds the order. The result truncates the Loewner pencil there. */
  public Supplier<Fit> loewner() {
    LoewnerPencil pencil = new LoewnerPencil(target);
    int largest = Math.min(pencil.largestOrder(), order.orElse(VectorFits.LARGEST_OPEN_ORDER));
    if (largest < 1) {
      throw Decline.because(
          "few-samples",
          "the Loewner matrix has rank 0: the response is constant, or has too few"
              + " frequencies");
    }
    WeightedResponse seen = target.thinned(VectorFits.LARGEST_OPEN_ORDER);
    NavigableMap<Integer, Double> errors = new TreeMap<>();
    for (int states = order.isPresent() ? largest : 1;
        !errors.containsKey(largest);
        states = Math.min(largest, OrderPolicy.after(states))) {
      progress.begin("choosing the order: trying " + Words.count(states, "state"));
      errors.put(states, seen.error(pencil.truncated(states)));
    }
    int chosen =
        order.isPresent()
            ? largest
            : new OrderScores(target, 0).choose(errors, options.tolerance());
    return () -> free(pencil.truncated(chosen), errors);
  }

  static double openMargin(double error) {
    return Math.max(LEAST_OPEN, OPEN_SHARE * error);
  }

  /** The fit of an unconstrained model, which is scaled as the target is. */
  private Fit free(LtiSystem fitted, NavigableMap<Integer, Double> errors) {
    Matrix residuals = target.errors(fitted);
    double least = openMargin(target.error(residuals.norm()));
    LtiSystem scaled =
        target.scattering
            ? PassiveForms.withMargin(
                fitted, ScatteringPorts.isOpen(fitted.d(), least) ? least : 0, true)
            : fitted;
    int n = scaled.order();
    double[] units = units(n);

    Matrix all =
        Matrix.blocks(scaled.a(), scaled.b(), scaled.c(), scaled.d())
            .scaleRows(units)
            .scaleColumns(units);
    LtiSystem system = Systems.ofBlocks(Matrix.identity(n), all);
    List<OrderError> orders = new ArrayList<>();
    OptionalDouble none = OptionalDouble.empty();
    errors.forEach(
        (states, error) ->
            orders.add(new OrderError(states, OptionalDouble.of(error), none, none)));
    return fit(system, orders, new FrequencyEvidence(this, residuals, n, null));
  }

  /**
   * The congruence of [A B; C D] that brings so many states and the ports back to the data's units.
   */
  double[] units(int states) {
    double[] reference = given.reference();
    IntToDoubleFunction ofPort = port -> target.scattering ? reference[port] : target.gain;
    return Vectors.of(
        states + target.m,
        i -> Math.sqrt(i < states ? target.rate : ofPort.applyAsDouble(i - states)));
  }

  Fit fit(LtiSystem system, List<OrderError> orders, Evidence evidence) {
    Map<String, Object> chosen = order.isPresent() ? Map.of() : Map.of("order", system.order());
    return Fit.of(given.modelOf(system, target.data.parameter() == Parameter.ADMITTANCE))
        .withFindings(new Choices(chosen, Optional.empty(), orders), evidence);
  }
}
