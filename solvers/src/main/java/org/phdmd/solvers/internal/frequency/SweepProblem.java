package org.phdmd.solvers.internal.frequency;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.checks.Require;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.FrequencyUnit;
import org.phdmd.core.frequency.Origin;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Schur;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.OrderError;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.StageProgress;
import org.phdmd.solvers.data.Conditions;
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

  /**
   * The most states that the Loewner method tries, and the most frequencies on which it compares
   * them.
   */
  private static final int LARGEST_LOEWNER_ORDER = 400;

  /** A value of this many times the median is no measurement. */
  private static final double OVERLOAD = 1e12;

  final FrequencyData given;
  final WeightedResponse target;
  final OptionalInt order;
  final SweepOptions options;
  final StageProgress progress;
  final Conditions conditions;

  /** A further limit on an open order. */
  private int mostStates = VectorFits.LARGEST_ORDER;

  private SweepProblem(
      FrequencyData given,
      WeightedResponse target,
      OptionalInt order,
      SweepOptions options,
      Conditions conditions,
      StageProgress progress) {
    this.conditions = conditions;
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
    SweepOptions.Weighting weighting = options.weighting();
    boolean relative =
        weighting == SweepOptions.Weighting.USUAL
            ? given.reference().length == 0
            : weighting == SweepOptions.Weighting.RELATIVE;
    FrequencyData data = relative ? given : given.scored();
    check(data, order.orElse(1));
    double[] sizes = data.sizes();
    // An overload code counts relative to itself, or it would dwarf all else before it is found.
    double gross =
        OVERLOAD
            * Math.max(data.parameter() == Parameter.SCATTERING ? 1 : 0, PointErrors.median(sizes));
    double[] usual = Arrays.stream(sizes).filter(size -> size <= gross).toArray();
    double even =
        data.parameter() == Parameter.SCATTERING
            ? 1
            : Math.sqrt(usual.length) / Vectors.norm(usual);
    double[] weights = Vectors.map(sizes, size -> relative || size > gross ? 1 / size : even);
    WeightedResponse target = new WeightedResponse(data, weights, options.feedthrough());
    if (weighting == SweepOptions.Weighting.OHMS) {
      Matrix each = EntryWeights.of(data).times(1 / even);
      target =
          data.ports() == 1 ? target.reweighted(each.toArray()) : target.withEntryFactors(each);
    }
    return new SweepProblem(given, target, order, options, experiment.conditions(), progress);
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
    SweepOptions options = SweepOptions.of(SweepOptions.Weighting.USUAL, tolerance, true);
    WeightedResponse target = new WeightedResponse(samples, weights, true);
    return PassiveImpedance.ofExact(
        new SweepProblem(samples, target, order, options, Conditions.open(), StageProgress.NONE));
  }

  /** The most states that an open order may have. A long delay raises that limit. */
  int largestOpenOrder() {
    int needed = (int) (VectorFits.SPARE * Winding.ofStates(target).halfTurns());
    return Math.min(
        mostStates, Math.max(VectorFits.LARGEST_OPEN_ORDER, target.scattering ? needed : 0));
  }

  /** Refuses at once a delay that no model within the limit can follow. */
  private void requireShortDelay() {
    Winding winding = Winding.ofStates(target);
    if (order.isEmpty() && target.scattering && winding.halfTurns() > VectorFits.LARGEST_ORDER) {
      double hertz =
          target.rate
              / (2 * Math.PI)
              * winding.reach(VectorFits.LARGEST_OPEN_ORDER / VectorFits.SPARE / VectorFits.SPARE);
      String text =
          "the delay of these data needs about %s states, and a fit has at most %s. The frequencies"
              + " up to %s need fewer than %s; give ";
      throw Decline.because(
          "order",
          text.formatted(
              (int) (VectorFits.SPARE * winding.halfTurns()),
              VectorFits.LARGEST_ORDER,
              FrequencyUnit.HERTZ.spell(2 * Math.PI * hertz),
              VectorFits.LARGEST_OPEN_ORDER),
          Setting.of("band", "0," + Words.number(hertz, 3)));
    }
  }

  /** What a fit with those poles shows of the data. */
  Inspection inspect(List<Complex> poles) {
    boolean relative =
        switch (options.weighting()) {
          case USUAL -> given.reference().length == 0;
          case OHMS -> target.m == 1;
          case EVEN, RELATIVE -> false;
        };
    return new Inspection(target, poles, relative);
  }

  /** Whether the value at the frequency with that index is to be kept exactly. */
  boolean isKept(int k) {
    return conditions.keepsDc() && target.frequencies[k] == 0;
  }

  /**
   * The places of the outliers, and a note that they are left out, for a method that does not look
   * for them itself.
   */
  public static Map.Entry<Set<Origin>, Optional<Diagnostic>> outliers(
      Experiment experiment, StageProgress progress) {
    SweepProblem problem =
        of(
            experiment.withOrder(Order.AUTO),
            SweepOptions.of(SweepOptions.Weighting.USUAL, null, true),
            progress.with(", to find outliers"));
    Inspection found = Screening.of(problem).found();
    return Map.entry(
        found.outliers().stream()
            .mapToObj(problem.given.origins()::get)
            .collect(Collectors.toSet()),
        found.outlierNote(true));
  }

  /** The same problem for other values, whose progress is told with those words after it. */
  SweepProblem on(WeightedResponse other, String words) {
    return on(other, words, mostStates);
  }

  /** The same, where an open order has at most so many states. */
  SweepProblem on(WeightedResponse other, String words, int most) {
    SweepProblem problem =
        new SweepProblem(given, other, order, options, conditions, progress.with(words));
    problem.mostStates = most;
    return problem;
  }

  /** Finds the order and the poles. The result fits the passive model, with H = I. */
  public Supplier<Fit> passive() {
    requireShortDelay();
    return PassiveImpedance.of(this);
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
    int largest = Math.min(pencil.largestOrder(), order.orElse(LARGEST_LOEWNER_ORDER));
    if (largest < 1) {
      throw Decline.because(
          "few-samples",
          "the Loewner matrix has rank 0: the response is constant, or has too few"
              + " frequencies");
    }
    WeightedResponse seen = target.thinned(LARGEST_LOEWNER_ORDER);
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
    return fit(
        system,
        orders,
        new FrequencyEvidence(
            this, this, residuals, n, null, new Lazy<>(() -> inspect(poles(fitted)))));
  }

  /** One of each pair, made stable, and once where the ports repeat it. */
  private List<Complex> poles(LtiSystem system) {
    List<Complex> poles = new ArrayList<>();
    for (Complex pole : Schur.eigenvalues(system.a())) {
      Complex stable = PoleRelocation.stable(pole, target);
      if (poles.stream()
          .allMatch(
              other ->
                  other.subtract(stable).norm() > Math.sqrt(Vectors.EPSILON) * stable.norm())) {
        poles.add(stable);
      }
    }
    return poles;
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
