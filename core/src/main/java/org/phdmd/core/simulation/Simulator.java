package org.phdmd.core.simulation;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.Setting;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.cache.Memo;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.FramedSamples;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.SignalBlocks;
import org.phdmd.core.data.Spool;
import org.phdmd.core.data.Steps;
import org.phdmd.core.data.StoredSamples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.internal.realization.KrylovSpace;
import org.phdmd.core.internal.realization.Realization;
import org.phdmd.core.linalg.RandomRange;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.system.Decoupling;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.text.Words;

/**
 * Simulates a model on sampled inputs, with its delay and surroundings: a discrete one by its
 * recurrence, and a continuous one by the implicit midpoint rule or by its exact solution, as its
 * {@link Sampling} says. Steps within 2.5% of their mean are then taken as even. A system with
 * algebraic equations starts consistently: the initial state gives the states of its finite poles,
 * and the input gives the others.
 */
public final class Simulator {
  /** From this order on it pays to look for a smaller equivalent system. */
  private static final int SMALLEST_DEFLATED = 200;

  /**
   * A large sparse system is projected for a run of more steps than this, until its states change
   * by less than the second number.
   */
  private static final int FEW_STEPS = 1000;

  private static final double SETTLED = 1e-11;

  /**
   * With algebraic equations, a vector of the projection costs about so many steps, so a run that
   * can be stepped affords fewer.
   */
  private static final int STEPS_PER_VECTOR = 50;

  private final Model model;
  private final int order;
  private final Decoupling decoupling;

  /** What is stepped: the proper part of the model as it is measured. */
  private final LtiSystem system;

  private final Lazy<Optional<Realization>> deflated;

  private final Memo<Double, Stepper> midpoints = new Memo<>();
  private final SparseSteps sparse;

  public Simulator(Model model) {
    this.model = model;
    LtiSystem whole = model.measured();
    order = whole.order();
    decoupling = whole.decoupling();
    system = decoupling.proper();
    sparse = new SparseSteps(whole);
    deflated =
        new Lazy<>(
            () ->
                system.order() < SMALLEST_DEFLATED || system.isLargeAndSparse()
                    ? Optional.empty()
                    : Realization.deflated(system, system.order() / 4));
  }

  /**
   * The whole response to the inputs (m×k) at the given times, with the states in the coordinates
   * of the data.
   *
   * @throws ComputationException if it overflows
   */
  public Trajectory simulate(double[] times, Matrix inputs, double[] initialState) {
    Matrix none = Matrix.zeros(0, times.length);
    List<Response> whole = new ArrayList<>();
    run(
        Trajectory.of(times, none, inputs, none),
        0,
        reduce(initialState),
        times.length,
        false,
        whole::add);
    Matrix states = model.lift(whole.get(0).states());
    requireFinite(states.isFinite() && whole.get(0).outputs().isFinite());
    return Trajectory.of(times, states, inputs, whole.get(0).outputs());
  }

  /**
   * The same as {@link #simulate}, but the states of a large sparse system go to a temporary file
   * as it runs, and not to memory.
   */
  public Samples sample(double[] times, Matrix inputs, double[] initialState) {
    if (!system.isLargeAndSparse() || model.basis().isPresent()) {
      return simulate(times, inputs, initialState);
    }
    Matrix none = Matrix.zeros(0, times.length);
    Trajectory given = Trajectory.of(times, none, inputs, none);
    Run run = prepare(given, 0, reduce(initialState), false);
    int n = model.system().order();
    int size = run.c().columns();
    Qr frame = size < n ? Qr.of(run.lift().apply(Matrix.identity(size)).rowRange(0, n)) : null;
    Spool.requireRoom((double) Math.min(size, n) * times.length, "the simulation");
    Spool states = new Spool(Math.min(size, n), times.length, true);
    List<Matrix> outputs = new ArrayList<>();
    Responses responses =
        new Responses(
            model,
            system.d(),
            given,
            0,
            SignalBlocks.blockSize(size),
            frame == null ? run : run.lifting(frame.r()::times));
    for (long done = 0; responses.hasNext(); ) {
      Response response = responses.next();
      double[] block = response.states().toArray();
      states.write(done, block, block.length);
      done += block.length;
      outputs.add(response.outputs());
    }
    Matrix seen = Matrix.beside(outputs.toArray(Matrix[]::new));
    requireFinite(states.finish().isFinite() && seen.isFinite());
    Samples stored =
        new StoredSamples(
            Trajectory.of(times, none, inputs, seen),
            states,
            new SignalBlocks.InMemory(none),
            IntStream.range(0, times.length).toArray());
    return frame == null ? stored : new FramedSamples(frame.q(), stored);
  }

  private static void requireFinite(boolean finite) {
    if (!finite) {
      throw new ComputationException("the simulation overflowed: the system is unstable");
    }
  }

  /**
   * Streams the response to the samples' inputs, from their first state, if they have the model's
   * states. Otherwise a model with {@link Model#hasInternalStates internal states} starts where it
   * fits their outputs best, and any other from rest.
   */
  public void run(Samples samples, Consumer<Response> consumer) {
    run(samples, Optional.empty(), consumer);
  }

  /** The same, with a start that is wanted where the samples do not have the model's states. */
  public void run(Samples samples, Optional<Start> wanted, Consumer<Response> consumer) {
    Matrix state =
        startOn(samples, wanted)
            .map(start -> initialState(samples, start))
            .orElseGet(() -> reduce(samples.read(0, 1).states().column(0)));
    run(samples, 0, state, blockSize(samples), true, consumer);
  }

  /**
   * How a run on the samples begins; empty if it is from their first state. Unless another start is
   * wanted, that of a model with internal states is fitted, and any other is at rest. Without
   * outputs there is nothing to fit to.
   */
  private Optional<Start> startOn(Samples samples, Optional<Start> wanted) {
    if (samples.stateCount() > 0 && !model.hasInternalStates()) {
      return Optional.empty();
    }
    boolean comparable = InitialState.canBeFitted(model, samples);
    Require.coded(
        comparable || wanted.orElse(Start.REST) == Start.REST,
        "no-outputs",
        "a start can be fitted only to data that have the model's outputs; name them with ",
        Setting.of("outputs"));
    return wanted.or(
        () -> Optional.of(comparable && model.hasInternalStates() ? Start.FIT : Start.REST));
  }

  /** Says how a run on the samples begins, unless it is from their first state. */
  public Optional<Diagnostic> startNote(Samples samples, Optional<Start> wanted) {
    return startOn(samples, wanted)
        .map(
            start ->
                switch (start) {
                  case REST ->
                      Diagnostic.remark(
                          "from-rest",
                          (model.hasInternalStates() ? "" : "there are no states, so ")
                              + "the simulation starts from rest");
                  case FIT ->
                      Diagnostic.remark(
                          "fitted-start",
                          "the initial state was fitted to the same outputs on which the error is"
                              + " measured; for a pure prediction from rest, give ",
                          Setting.of("start", "rest"));
                });
  }

  /** The state of the model's system, followed by the first values of any integrated outputs. */
  @NotApi
  public Matrix initialState(Samples samples, Start start) {
    int known = start == Start.REST ? model.system().order() : 0;
    return known == order || !InitialState.canBeFitted(model, samples)
        ? Matrix.zeros(order, 1)
        : InitialState.fit(model, this, samples, known);
  }

  /** Streams the response to the samples' inputs, from a state of the data's n entries. */
  public void run(Samples samples, double[] initialState, Consumer<Response> consumer) {
    run(samples, 0, reduce(initialState), blockSize(samples), true, consumer);
  }

  /**
   * Streams the response from a later sample on, and from a state of the model's system, r×1. The
   * samples before it only tell a delayed input.
   */
  @NotApi
  public void runFrom(Samples samples, int first, Matrix state, Consumer<Response> consumer) {
    run(samples, first, withIntegrals(state), blockSize(samples), false, consumer);
  }

  private Matrix reduce(double[] initialState) {
    Require.that(
        initialState.length == model.fullOrder(),
        "the model has "
            + Words.count(model.fullOrder(), "state")
            + ", but the initial state has "
            + initialState.length);
    return withIntegrals(model.reduce(Matrix.ofColumn(initialState)));
  }

  /** Those that are not given start at zero. */
  private Matrix withIntegrals(Matrix state) {
    return state.rows() == order
        ? state
        : Matrix.above(state, Matrix.zeros(order - state.rows(), 1));
  }

  /** The same as {@link #runFrom}, block by block as they are asked for. */
  Iterator<Response> responses(Samples samples, int first, Matrix state) {
    return new Responses(
        model,
        system.d(),
        samples,
        first,
        blockSize(samples),
        prepare(samples, first, state, false));
  }

  private int blockSize(Samples samples) {
    return system.isLargeAndSparse()
        ? Math.min(samples.blockSize(), SignalBlocks.blockSize(system.order()))
        : samples.blockSize();
  }

  private void run(
      Samples samples,
      int first,
      Matrix start,
      int blockSize,
      boolean mayDeflate,
      Consumer<Response> consumer) {
    new Responses(
            model,
            system.d(),
            samples,
            first,
            blockSize,
            prepare(samples, first, start, mayDeflate))
        .forEachRemaining(consumer);
  }

  /**
   * A warning if the model is discrete and the samples' steps are near enough to its own to be
   * simulated, and yet are not the same.
   */
  public Optional<String> stepWarning(Samples samples) {
    Steps steps = samples.steps();
    return !system.isDiscrete() || samples.size() < 2 || system.hasStep(steps.mean())
        ? Optional.empty()
        : Optional.of(
            "the model is discrete with a step of "
                + Words.number(system.step(), 8)
                + ", but the data's mean step is "
                + Words.number(steps.mean(), 8)
                + "; it takes one step per sample all the same");
  }

  /**
   * A warning if the outputs follow the derivative of an input that is too rough for the midpoint
   * rule.
   */
  public Optional<Diagnostic> roughInputNote(Samples samples) {
    return model.sampling() == Sampling.MIDPOINT
            && decoupling.improper().maxAbs() > 0
            && InputRates.alternate(decoupling.improper().times(new Drive(model, samples).rates()))
        ? Optional.of(
            Diagnostic.of(
                "rough-input",
                "the outputs follow the derivative of the input, which has jumps or kinks or"
                    + " changes much within a step. Under the midpoint rule they then alternate"
                    + " from sample to sample; use a smooth input, or the sampling linear"))
        : Optional.empty();
  }

  private Run prepare(Samples samples, int first, Matrix start, boolean mayDeflate) {
    Run run = prepareProper(samples, first, decoupling.coordinates(start), mayDeflate);
    return decoupling.index() == 0
        ? run
        : run.completed(
            decoupling,
            decoupling.index() == 2
                ? new Drive(model, samples).rates()
                : Matrix.zeros(system.inputCount(), samples.size()));
  }

  private Run prepareProper(Samples samples, int first, Matrix start, boolean mayDeflate) {
    Steps steps = samples.steps();
    boolean even = steps.isEven() && !new Drive(model, samples).switchesBetweenSamples();
    if (system.isDiscrete() && !steps.matches(system.step())) {
      throw new InvalidInputException(
          "the model is discrete with a step of "
              + Words.number(system.step())
              + ", but the data have "
              + steps);
    }

    boolean recurs = sparse.suit(model.sampling(), steps);
    int count = samples.size() - first;
    if (system.isLargeAndSparse() && !system.isDiscrete() && (!recurs || count > FEW_STEPS)) {
      Optional<Run> projected =
          projected(
              samples.withoutStates(),
              first,
              start,
              even,
              recurs && decoupling.index() > 0 ? count / STEPS_PER_VECTOR : Integer.MAX_VALUE);
      if (projected.isPresent()) {
        return projected.get();
      }
      if (!recurs && (decoupling.index() > 0 || Memory.forOrder(system.order()) > Memory.limit())) {
        throw new ComputationException(
            "the motion of this large system lies in no small subspace, so it can only be simulated"
                + " by the midpoint rule with a constant step");
      }
    }
    if (recurs) {
      return new Run(sparse.stepper(steps.mean()), start.column(0), system.c(), x -> x);
    }
    Optional<Realization> small =
        mayDeflate && start.maxAbs() == 0 ? deflated.get() : Optional.empty();
    if (small.isEmpty()
        && !system.isDiscrete()
        && model.sampling() == Sampling.MIDPOINT
        && steps.isConstant()) {
      return new Run(
          midpoints.get(
              steps.mean(),
              () -> Recurrence.midpoint(system.e(), system.a(), system.b(), steps.mean())),
          start.column(0),
          system.c(),
          x -> x);
    }
    Realization form = small.orElseGet(() -> Realization.of(system));
    return new Run(
        system.isDiscrete()
            ? Recurrence.shift(form.a(), form.b())
            : stepper(form.a(), form.b(), steps, even),
        small.isPresent()
            ? new double[form.order()]
            : Realization.coordinates(system, start).column(0),
        form.c(),
        form.lift());
  }

  /** Projections are compared by random sums of their states over the whole run. */
  private Optional<Run> projected(
      Samples samples, int first, Matrix start, boolean even, int mostVectors) {
    Function<KrylovSpace.Projection, Run> running =
        small ->
            new Run(
                stepper(small.form().a(), small.form().b(), samples.steps(), even),
                small.start().column(0),
                small.form().c(),
                small.form().lift());
    return sparse
        .space(start, samples.steps().mean(), samples.size())
        .settle(
            small -> {
              Run run = running.apply(small);
              SplittableRandom random = new SplittableRandom(0);
              Matrix sums = Matrix.zeros(run.start().length, RandomRange.PROBES);
              for (Responses all =
                      new Responses(
                          model,
                          system.d(),
                          samples,
                          first,
                          samples.blockSize(),
                          run.lifting(z -> z));
                  all.hasNext(); ) {
                Matrix states = all.next().states();
                sums =
                    sums.plus(
                        states.times(RandomRange.probes(states.columns(), sums.columns(), random)));
              }
              return sums;
            },
            SETTLED,
            mostVectors)
        .map(running);
  }

  private Stepper stepper(Matrix a, Matrix b, Steps steps, boolean even) {
    int points = Interpolation.points(model.sampling(), false);
    return switch (model.sampling()) {
      case MIDPOINT ->
          steps.isConstant()
              ? Recurrence.midpoint(Matrix.identity(a.rows()), a, b, steps.mean())
              : new UnevenMidpoint(a, b);
      case CONTINUOUS ->
          even ? SmoothInput.stepper(a, b, steps.mean()) : new PolynomialSteps(a, b, points);
      case HELD, LINEAR ->
          even
              ? PolynomialSteps.even(a, b, points, steps.mean())
              : new PolynomialSteps(a, b, points);
    };
  }
}
