package org.phdmd.solvers.internal.noise;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.solvers.internal.optimize.DampedFactor;
import org.phdmd.solvers.internal.optimize.LevenbergMarquardt;
import org.phdmd.solvers.internal.optimize.LocalProblem;

/**
 * Maximises the likelihood of a plant and its noise together, by damped Gauss-Newton steps on the
 * prediction errors. In a closed loop neither could be found without the other. Not for several
 * threads.
 *
 * @param <P> the kind of plant
 */
public final class PredictionSearch<P extends Plant<P>> {
  /** A search ends after so many steps, unless the caller has another limit. */
  private static final int MOST_STEPS = 100;

  /** A search that only has to compare models ends once a step gains less χ² than this. */
  public static final double ROUGH = 0.5;

  /** The search has converged once a step gains less χ² than this. */
  public static final double SETTLED = 0.05;

  /** Either gain is raised by this for each measured value, which matters for long records. */
  private static final double GAIN_PER_VALUE = 1e-6;

  private static final double FIRST_DAMPING = 1e-5;

  /** A step may leave this share of the distance between the predictor's poles and instability. */
  private static final double LEAST_MARGIN_SHARE = 0.2;

  /** A step is halved at most so often to keep that distance. */
  private static final int MOST_HALVINGS = 3;

  /** A search gives up if its rival leads by so many times its recent gain. */
  private static final double MOST_LEAD = 20;

  private final LevenbergMarquardt driver = new LevenbergMarquardt(FIRST_DAMPING);
  private Prediction<P> best;
  private double gain = Double.POSITIVE_INFINITY;
  private int steps;

  private final int mostSteps;

  public PredictionSearch(Prediction<P> start) {
    this(start, MOST_STEPS);
  }

  public PredictionSearch(Prediction<P> start, int mostSteps) {
    this.mostSteps = mostSteps;
    best = start;
  }

  /** The optimum near a start, converged enough to compare models. */
  public static <P extends Plant<P>> Prediction<P> from(Prediction<P> start) {
    return against(Double.POSITIVE_INFINITY, start);
  }

  /** The same, but the search gives up once it plainly cannot reach that score. */
  public static <P extends Plant<P>> Prediction<P> against(double score, Prediction<P> start) {
    return new PredictionSearch<>(start).run(ROUGH, score);
  }

  /** With some linear unknowns of the plant at their optimum, and all else unchanged. */
  public static <P extends Plant<P>> Prediction<P> linear(
      Prediction<P> start, IntPredicate listed) {
    PredictionEquations here = new PredictionEquations(start, FilteredSums.Purpose.STEP);
    int first = start.noise.unknowns();
    int all = here.gradient.rows();
    int[] linear = IntStream.range(first, all).filter(k -> listed.test(k - first)).toArray();
    double[] step = DampedFactor.solveFor(linear, here.hessian, here.gradient);
    P plant = start.plant.moved(Arrays.copyOfRange(step, first, all));
    return Prediction.predictor(plant, start.noise, start.data)
        .flatMap(predictor -> start.near(plant, predictor))
        .filter(next -> next.score() < start.score())
        .orElse(start);
  }

  /** Runs until a step gains less than is enough, or the rival's score is out of reach. */
  public Prediction<P> run(double enough, double rival) {
    while (continues(enough) && (steps < 3 || best.score() - MOST_LEAD * gain <= rival)) {
      step(enough);
    }
    return best;
  }

  public Prediction<P> best() {
    return best;
  }

  /** What its last steps gained, in χ². */
  public double gain() {
    return gain;
  }

  /** Whether its last steps gained less than that χ². */
  public boolean hasSettled(double enough) {
    return gain < enough + GAIN_PER_VALUE * best.data.count() * best.data.sizes().length;
  }

  public boolean continues(double enough) {
    return steps < mostSteps && !hasSettled(enough);
  }

  public void step(double enough) {
    steps++;
    Optional<LevenbergMarquardt.Step<Prediction<P>>> taken;
    Local here;
    try {
      here = new Local(new PredictionEquations(best, FilteredSums.Purpose.STEP));
      taken = driver.step(here, enough / 100, Integer.MAX_VALUE);
    } catch (ComputationException overflow) {
      steps = mostSteps;
      return;
    }
    // A step that had to be shortened gains little, though more is to be had.
    gain = taken.map(own -> Math.max(own.gain(), own.promised() / 2)).orElse(0.0);
    best = taken.map(LevenbergMarquardt.Step::point).orElse(best);
  }

  /** The likelihood near the best point. */
  private final class Local implements LocalProblem<Prediction<P>> {
    private final PredictionEquations equations;

    Local(PredictionEquations equations) {
      this.equations = equations;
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
      return best.plant.cone();
    }

    @Override
    public Trial<Prediction<P>> take(Matrix step, DampedFactor factor, int failures) {
      int ofNoise = best.noise.unknowns();
      double least = LEAST_MARGIN_SHARE * Math.min(0.1, best.predictor.margin());
      for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
        double share = Math.scalb(1.0, -halvings);
        double[] all = step.times(share).column(0);
        P plant = best.plant.moved(Arrays.copyOfRange(all, ofNoise, all.length));
        Optional<Prediction<P>> next =
            Prediction.predictor(plant, best.noise.moved(all), best.data)
                .filter(predictor -> predictor.margin() >= least)
                .flatMap(predictor -> best.near(plant, predictor));
        if (next.isPresent()) {
          double fall = best.score() - next.get().score();
          return new Trial<>(next.get(), fall, fall / (share * (2 - share)));
        }
      }
      return new Trial<>(best, Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY);
    }
  }
}
