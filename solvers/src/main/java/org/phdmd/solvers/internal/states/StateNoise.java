package org.phdmd.solvers.internal.states;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.phdmd.core.data.Samples;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Model;
import org.phdmd.solvers.ModelClass;
import org.phdmd.solvers.data.NoiseColour;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.noise.Autoregression;
import org.phdmd.solvers.internal.noise.InputNoise;
import org.phdmd.solvers.internal.noise.NoiseScreen;
import org.phdmd.solvers.internal.noise.NoiseSelection;
import org.phdmd.solvers.internal.noise.Observed;
import org.phdmd.solvers.internal.noise.Prediction;
import org.phdmd.solvers.internal.noise.Traces;
import org.phdmd.solvers.internal.statistics.Segment;

/**
 * Looks for a noise model of data with states, beside their most likely model under white noise.
 */
public final class StateNoise {
  /** The noise model is chosen on at most so many samples, from a few parts of the records. */
  private static final int MOST_SAMPLES = 20_000;

  private static final int PARTS = 2;
  private static final int MOST_RUNS = 200;
  private static final int MOST_STEPS = 30;

  private final Optimum white;
  private final NoiseScreen screen;

  private StateNoise(Optimum white, NoiseScreen screen) {
    this.white = white;
    this.screen = screen;
  }

  /** Present if the residuals of that unconstrained model are noise that is not white. */
  static Optional<StateNoise> of(Optimum white, NoiseColour wanted) {
    Measurements data = white.data();
    int order = white.estimate().order();
    if (!NoiseScreen.applies(wanted, data.runs(), order, data.sizes().length)
        || Vectors.maxAbs(white.errors()) < Thresholds.NEGLIGIBLE_MISFIT) {
      return Optional.empty();
    }
    NoiseScreen screen = new NoiseScreen(white.prediction(), order, wanted);
    return Optional.of(new StateNoise(white, screen))
        .filter(any -> screen.isColoured(white.residuals()) && screen.looksLikeNoise(false));
  }

  /**
   * The most likely unconstrained model with a noise model, on a part of the records; empty if the
   * noise is white, or is not to be modelled.
   *
   * @param fitted a fit to the equations, from which the searches start
   */
  public static Optional<Optimum> find(
      Model fitted, List<Segment> segments, NoiseColour wanted, DoubleConsumer progress) {
    List<Samples> runs =
        Segment.spread(segments, MOST_SAMPLES, PARTS, MOST_RUNS).stream()
            .map(Segment::samples)
            .toList();
    Measurements data = new Measurements(runs, fitted::reduce, fitted.delay());
    if (!NoiseScreen.applies(wanted, data.runs(), fitted.system().order(), data.sizes().length)) {
      return Optional.empty();
    }
    Estimate start = Estimate.of(fitted, data).freed();
    Optimum white =
        new LikelihoodSearch(data, ModelClass.GIVEN_ENERGY, MOST_STEPS, progress)
            .from(start, LikelihoodSearch.Start.FAR, false);
    return of(white, wanted)
        .flatMap(
            noise ->
                Optional.of(noise.select(noise.isInLoop() ? start.stabilised() : white.estimate()))
                    .filter(noise::accepts));
  }

  /** Whether the residuals are what noise on the logged inputs would cause. */
  static boolean hasNoisyInput(Optimum white) {
    return !white.residuals().areWhite()
        && white.residuals().misfit() > Thresholds.MATTERS
        && Observed.areEven(white.data().runs())
        && new InputNoise(white.prediction(), white.prediction().traces()).explainsResiduals();
  }

  /** Whether an unconstrained model has a negative D, and its inputs react to the noise. */
  static boolean takesControllerForFeedthrough(Optimum free) {
    Estimate model = free.estimate();
    int n = model.order();
    if (IntStream.range(n, n + Math.min(model.inputs(), model.outputs()))
            .allMatch(port -> model.observation().get(port, port) >= 0)
        || !free.residuals().areWhite()
        || free.residuals().error() < Thresholds.NOTICEABLE
        || !Observed.areEven(free.data().runs())) {
      return false;
    }
    Traces traces = free.prediction().traces();
    return Autoregression.reactsTo(traces, traces.errors, 1);
  }

  /** Whether the inputs react to the noise, so that the model under white noise is biased. */
  boolean isInLoop() {
    return screen.regression().showsLaterCorrelation();
  }

  /** The best noise model and the model that goes with it, searched from an estimate. */
  Optimum select(Estimate start) {
    Observed observed = white.data().observed().withFloor(screen.floor());
    Prediction<StatePlant> found =
        NoiseSelection.from(Prediction.white(StatePlant.of(start), observed));
    return Optimum.of(found, white.data().withNoise(found), true);
  }

  boolean accepts(Optimum found) {
    return screen.accepts(found.prediction());
  }
}
