package org.phdmd.core.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.phdmd.core.ComputationException;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.cache.Memo;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Steps;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.internal.realization.Realization;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.text.Words;

/**
 * Simulates a model on sampled inputs: a discrete one by its recurrence, and a continuous one by
 * the implicit midpoint rule or, if its {@link Sampling} says so and the steps are even, by its
 * exact solution.
 */
public final class Simulator {
  /** From this order on it pays to look for a smaller equivalent system. */
  private static final int SMALLEST_DEFLATED = 200;

  private final Model model;
  private final LtiSystem system;
  private final Lazy<Optional<Realization>> deflated;

  private final Memo<Double, Stepper> midpoints = new Memo<>();

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Run(Stepper stepper, double[] start, Matrix c, UnaryOperator<Matrix> lift) {}

  public Simulator(Model model) {
    this.model = model;
    system = model.system();
    deflated =
        new Lazy<>(
            () ->
                system.order() < SMALLEST_DEFLATED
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
    run(Trajectory.of(times, none, inputs, none), initialState, times.length, false, whole::add);
    Matrix states = model.lift(whole.get(0).states());
    if (!states.isFinite() || !whole.get(0).outputs().isFinite()) {
      throw new ComputationException("the simulation overflowed: the system is unstable");
    }
    return Trajectory.of(times, states, inputs, whole.get(0).outputs());
  }

  /**
   * Streams the response to the samples' inputs, from their first state, or from rest if they have
   * no states.
   */
  public void run(Samples samples, Consumer<Response> consumer) {
    run(
        samples,
        samples.stateCount() == 0
            ? new double[model.fullOrder()]
            : samples.read(0, 1).states().column(0),
        consumer);
  }

  /** Streams the response to the samples' inputs, from a state of the data's n entries. */
  public void run(Samples samples, double[] initialState, Consumer<Response> consumer) {
    run(samples, initialState, samples.blockSize(), true, consumer);
  }

  private void run(
      Samples samples,
      double[] initialState,
      int blockSize,
      boolean mayDeflate,
      Consumer<Response> consumer) {
    if (samples.inputCount() != system.inputCount()) {
      throw new InvalidInputException(
          "the model has "
              + Words.count(system.inputCount(), "input")
              + ", but the data have "
              + samples.inputCount());
    }
    if (initialState.length != model.fullOrder()) {
      throw new InvalidInputException(
          "the model has "
              + Words.count(model.fullOrder(), "state")
              + ", but the initial state has "
              + initialState.length);
    }
    Run run = prepare(samples.steps(), model.reduce(Matrix.ofColumn(initialState)), mayDeflate);
    int margin = run.stepper.margin();
    double[] state = run.start;
    for (int from = 0; from < samples.size(); from += blockSize) {
      int to = Math.min(samples.size(), from + blockSize);
      int previous = Math.max(0, from - 1);
      // Twice the margin, so that a short last block still has enough samples to extrapolate from.
      int low = Math.max(0, previous - 2 * margin);
      int high = Math.min(samples.size(), to + 2 * margin);
      Trajectory around = samples.read(low, high);
      int left = low == 0 ? margin : 0;
      Matrix inputs =
          SmoothInput.extend(around.inputs(), left, high == samples.size() ? margin : 0)
              .columnRange(previous - margin - low + left, to + margin - low + left);
      Matrix stepped =
          run.stepper.advance(
              state, Arrays.copyOfRange(around.times(), previous - low, to - low), inputs);
      Matrix states = stepped.columnRange(from - previous, to - previous);
      state = states.column(states.columns() - 1);
      Trajectory block = around.read(from - low, to - low);
      consumer.accept(
          new Response(
              block,
              run.c.times(states).plus(system.d().times(block.inputs())),
              () -> run.lift.apply(states)));
    }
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

  private Run prepare(Steps steps, Matrix start, boolean mayDeflate) {
    if (system.isDiscrete() && !steps.matches(system.step())) {
      throw new InvalidInputException(
          "the model is discrete with a step of "
              + Words.number(system.step())
              + ", but the data have "
              + steps);
    }
    boolean exact = model.sampling() == Sampling.CONTINUOUS && steps.isEven();
    Optional<Realization> small =
        mayDeflate && start.maxAbs() == 0 ? deflated.get() : Optional.empty();
    if (small.isEmpty() && !system.isDiscrete() && !exact && steps.isConstant()) {
      return new Run(
          midpoints.get(
              steps.mean(),
              () -> Recurrence.midpoint(system.e(), system.a(), system.b(), steps.mean())),
          start.column(0),
          system.c(),
          x -> x);
    }
    Realization form = small.orElseGet(() -> Realization.of(system));
    Stepper stepper;
    if (system.isDiscrete()) {
      stepper = Recurrence.shift(form.a(), form.b());
    } else if (exact) {
      stepper = SmoothInput.stepper(form.a(), form.b(), steps.mean());
    } else if (steps.isConstant()) {
      stepper =
          Recurrence.midpoint(Matrix.identity(form.order()), form.a(), form.b(), steps.mean());
    } else {
      stepper = new UnevenMidpoint(form.a(), form.b());
    }
    return new Run(
        stepper,
        small.isPresent()
            ? new double[form.order()]
            : Realization.coordinates(system, start).column(0),
        form.c(),
        form.lift());
  }
}
