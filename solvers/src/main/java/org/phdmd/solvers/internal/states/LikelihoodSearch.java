package org.phdmd.solvers.internal.states;

import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.ModelClass;
import org.phdmd.solvers.internal.noise.NoiseStarts;
import org.phdmd.solvers.internal.noise.Prediction;
import org.phdmd.solvers.internal.noise.PredictionSearch;
import org.phdmd.solvers.internal.optimize.DampedFactor;
import org.phdmd.solvers.internal.optimize.LevenbergMarquardt;
import org.phdmd.solvers.internal.optimize.LocalProblem;

/**
 * Maximises the likelihood of measured states and outputs by damped Gauss-Newton steps. Each step
 * keeps ℛ semidefinite, and the noise is estimated anew after it.
 *
 * <p>Far from the optimum, the steps take their derivatives from the measured states. Without noise
 * such a step is exact from any start, where a plain one crawls or ends in a local optimum.
 *
 * <p>If the measurements have coloured noise, a {@link PredictionSearch} does the work.
 */
public final class LikelihoodSearch {
  /** The largest order that is searched, since a step costs O(n⁶), and O(n⁴) for each sample. */
  public static final int LARGEST_ORDER = 40;

  /** About how many matrices with a row and a column for each unknown the search holds at once. */
  private static final double MATRICES = 12;

  private static final double FIRST_DAMPING = 1e-8;

  /** The search ends when a step gains less χ² than the sum of these three terms. */
  private static final double LEAST_GAIN = 0.2;

  private static final double LEAST_GAIN_PER_UNKNOWN = 5e-3;
  private static final double LEAST_GAIN_PER_RESIDUAL = 1e-6;

  /** If a whole step fails, this share of it is tried. */
  private static final double SHORTER = 0.3;

  /** A failed step is not corrected by a second one if the residuals grew by this factor. */
  private static final double DIVERGED = 3;

  /** The search gives up if its rival leads by so many times the gain of its last step. */
  private static final double MOST_LEAD = 20;

  private final Measurements data;
  private final ModelClass allowed;
  private final int mostSteps;
  private final DoubleConsumer progress;
  private final LevenbergMarquardt driver = new LevenbergMarquardt(FIRST_DAMPING);
  private @Nullable Optimum rival;

  private record Point(Estimate estimate, ChannelNoise noise) {}

  /** For one search. The listener is told what share of each pass over the data is done. */
  public LikelihoodSearch(
      Measurements data, ModelClass allowed, int mostSteps, DoubleConsumer progress) {
    this.data = data;
    this.allowed = allowed;
    this.mostSteps = mostSteps;
    this.progress = progress;
  }

  /** Why a model of that order cannot be searched for on these data; empty if it can. */
  public static Optional<Diagnostic> obstacle(int order, Dataset data) {
    double unknowns =
        (order + data.inputCount() + data.disturbanceCount() + 1.0)
            * (1.5 * order + data.outputCount() + data.sensorCount());
    double bytes =
        (MATRICES * unknowns + 2.0 * order * data.trajectories().size()) * unknowns * Double.BYTES;
    if (data.stateCount() == 0) {
      return Optional.of(Diagnostic.of("not-refined", "refinement needs measured states"));
    }
    if (order > LARGEST_ORDER) {
      String text = "models are refined up to order %s, and this one has order %s; reduce it with ";
      return Optional.of(
          Diagnostic.of("not-refined", text.formatted(LARGEST_ORDER, order), Setting.of("order")));
    }
    String text = "refining order %s needs a heap of about %s; raise it with ";
    return bytes <= Memory.limit() / 2.0
        ? Optional.empty()
        : Optional.of(
            Diagnostic.of(
                "not-refined", text.formatted(order, Words.bytes(2 * bytes)), Setting.HEAP));
  }

  /** Makes the search give up once it plainly cannot become more likely than the other optimum. */
  LikelihoodSearch against(Optimum other) {
    rival = other;
    return this;
  }

  /** How near to the optimum a start is. */
  public enum Start {
    FAR,
    NEAR
  }

  /**
   * Searches from a start. A free delay stays at 0 once it gets there.
   *
   * @throws ComputationException if the start's simulation overflows
   */
  public Optimum from(Estimate start, Start quality, boolean freeDelay) {
    if (data.noise().isPresent()) {
      return predicting(new StatePlant(start, allowed, freeDelay), data.noise().get());
    }
    Point point =
        pointAt(start).orElseThrow(() -> new ComputationException("the simulation overflowed"));
    boolean delayMoves = freeDelay;
    boolean far = quality == Start.FAR;
    for (int steps = 0; ; ) {
      Local here = new Local(point, point.estimate, delayMoves, far);
      Optional<LevenbergMarquardt.Step<Point>> next =
          point.noise.isRoundOff()
              ? Optional.empty()
              : driver.step(here, here.enough, far ? 2 : Integer.MAX_VALUE);
      double gain = next.map(LevenbergMarquardt.Step::gain).orElse(0.0);
      if (next.isPresent()) {
        point = next.get().point();
        steps++;
        delayMoves &= point.estimate.delay() > 0;
      }
      if (steps > 1
          && rival != null
          && gain > 0
          && rival.noise().gainOver(point.noise, 0) > MOST_LEAD * gain) {
        return new Optimum(point.estimate, point.noise, here.equations, data, false);
      }
      if (far) {
        far = gain > Math.max(here.gradient().rows(), 100 * here.enough) && steps < mostSteps / 2;
        driver.restart(1000 * FIRST_DAMPING);
      } else if (gain <= here.enough || steps >= mostSteps) {
        return new Optimum(point.estimate, point.noise, here.equations, data, gain <= here.enough);
      }
    }
  }

  private Optimum predicting(StatePlant start, Prediction<?> example) {
    PredictionSearch<StatePlant> search =
        new PredictionSearch<>(NoiseStarts.like(example, start, data.observed()), mostSteps);
    search.run(
        PredictionSearch.SETTLED,
        rival == null ? Double.POSITIVE_INFINITY : rival.prediction().score());
    progress.accept(1);
    return Optimum.of(search.best(), data, search.hasSettled(PredictionSearch.ROUGH));
  }

  private Optional<Point> pointAt(Estimate estimate) {
    return estimate.dynamics().isFinite() && Double.isFinite(estimate.delay())
        ? ChannelNoise.of(estimate, data).map(noise -> new Point(estimate, noise))
        : Optional.empty();
  }

  /** The likelihood near an estimate, with the weights of the point that the step began at. */
  private final class Local implements LocalProblem<Point> {
    private final Point from;
    private final boolean far;
    private final NormalEquations equations;
    private final double enough;

    Local(Point from, Estimate at, boolean freeDelay, boolean far) {
      this.from = from;
      this.far = far;
      Unknowns unknowns = new Unknowns(at, allowed, freeDelay);
      equations = new NormalEquations(at, unknowns, data, from.noise, far, progress);
      enough =
          LEAST_GAIN
              + LEAST_GAIN_PER_UNKNOWN * unknowns.count()
              + LEAST_GAIN_PER_RESIDUAL * data.count() * at.observation().rows();
    }

    @Override
    public Matrix hessian() {
      return equations.hessian;
    }

    @Override
    public Matrix gradient() {
      return equations.gradient;
    }

    @Override
    public Matrix cone() {
      return equations.unknowns.cone();
    }

    @Override
    public double eliminatedGain() {
      return equations.startGain();
    }

    @Override
    public Trial<Point> take(Matrix step, DampedFactor factor, int failures) {
      Optional<Point> end = pointAt(equations.moved(step.column(0), 1));
      if (gain(end) <= 0 && failures == 0) {
        end =
            end.filter(point -> point.noise.typical() < DIVERGED * from.noise.typical())
                .flatMap(this::secondStep);
      }
      if (gain(end) > 0) {
        return new Trial<>(end.orElseThrow(), gain(end), gain(end));
      }
      Optional<Point> shorter = pointAt(equations.moved(step.column(0), SHORTER));
      return new Trial<>(shorter.orElse(from), gain(shorter) > enough ? gain(shorter) : 0, 0);
    }

    /** A long step along a curved valley climbs its wall, and a second one comes down again. */
    private Optional<Point> secondStep(Point climbed) {
      Local there = new Local(from, climbed.estimate, equations.unknowns.hasDelay(), far);
      return driver
          .propose(there, 30)
          .flatMap(step -> pointAt(there.equations.moved(step.column(0), 1)));
    }

    private double gain(Optional<Point> to) {
      return to.map(point -> point.noise.gainOver(from.noise, from.noise.floor()))
          .orElse(Double.NEGATIVE_INFINITY);
    }
  }
}
