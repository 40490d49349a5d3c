package org.phdmd.solvers.internal.likelihood;

import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.solvers.ModelClass;

/**
 * Maximises the likelihood by Gauss-Newton steps with Levenberg's damping. Each step keeps ℛ
 * semidefinite, and the noise is estimated anew after it.
 *
 * <p>Far from the optimum, the steps take their derivatives from the measured states. Without noise
 * such a step is exact from any start, where a plain one crawls or ends in a local optimum.
 */
public final class GaussNewton {
  /**
   * The dampings, relative to the diagonal of JᵀJ: the first, the least, and that at which no step
   * is left.
   */
  private static final double FIRST_DAMPING = 1e-8;

  private static final double LEAST_DAMPING = 1e-12;
  private static final double MOST_DAMPING = 1e2;
  private static final double DAMPING_FACTOR = 30;

  /**
   * The search ends where a step gains less χ² than this, plus that for each unknown, which noise
   * alone gains 1 for.
   */
  private static final double LEAST_GAIN = 0.2;

  private static final double LEAST_GAIN_PER_UNKNOWN = 5e-3;

  /** And that for each residual, which only matters where the model is wrong. */
  private static final double LEAST_GAIN_PER_RESIDUAL = 1e-6;

  /** The share of a step that is tried when the whole fails. */
  private static final double SHORTER = 0.3;

  /** A failed step is not worth a second one if the residuals grew by this factor. */
  private static final double ASTRAY = 3;

  /**
   * A search cannot catch up with a rival that leads by so many times the gain of its last step.
   */
  private static final double HOPELESS = 20;

  private final Measurements data;
  private final ModelClass allowed;
  private final int mostSteps;
  private final DoubleConsumer progress;
  private double damping = FIRST_DAMPING;
  private @Nullable NoiseModel rival;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Proposal(double[] step, double gain) {}

  private record Point(Estimate estimate, NoiseModel noise) {}

  /** For one search. The listener is told how far each pass over the data has come. */
  public GaussNewton(
      Measurements data, ModelClass allowed, int mostSteps, DoubleConsumer progress) {
    this.data = data;
    this.allowed = allowed;
    this.mostSteps = mostSteps;
    this.progress = progress;
  }

  /**
   * Makes the search give up once it is plain that it cannot become more likely than the other
   * optimum.
   */
  public GaussNewton against(Optimum other) {
    rival = other.noise();
    return this;
  }

  /** How good a start is. */
  public enum Start {
    FAR,
    NEAR
  }

  /**
   * A free delay stays at 0 once it gets there.
   *
   * @throws ComputationException if the start's simulation overflows
   */
  public Optimum from(Estimate start, Start quality, boolean freeDelay) {
    Point point =
        pointAt(start).orElseThrow(() -> new ComputationException("the simulation overflowed"));
    boolean delayMoves = freeDelay;
    boolean far = quality == Start.FAR;
    for (int steps = 0; ; ) {
      NormalEquations equations =
          new NormalEquations(
              point.estimate,
              new Unknowns(point.estimate, allowed, delayMoves),
              data,
              point.noise,
              far,
              progress);
      int unknowns = equations.unknowns.count();
      double enough =
          LEAST_GAIN
              + LEAST_GAIN_PER_UNKNOWN * unknowns
              + LEAST_GAIN_PER_RESIDUAL * data.count() * start.observation().rows();
      Optional<Point> next =
          point.noise.isRoundOff() ? Optional.empty() : step(point, equations, enough, far);
      double gain = gain(next, point);
      if (next.isPresent()) {
        point = next.get();
        steps++;
        delayMoves &= point.estimate.delay() > 0;
      }
      if (steps > 1
          && rival != null
          && gain > 0
          && rival.gainOver(point.noise, 0) > HOPELESS * gain) {
        return new Optimum(point.estimate, point.noise, equations, data, false);
      }
      if (far) {
        far = gain > Math.max(unknowns, 100 * enough) && steps < mostSteps / 2;
        damping = Math.min(damping, FIRST_DAMPING * DAMPING_FACTOR * DAMPING_FACTOR);
      } else if (gain <= enough || steps >= mostSteps) {
        return new Optimum(point.estimate, point.noise, equations, data, gain <= enough);
      }
    }
  }

  /**
   * A more likely point, unless no step promises enough. The damping follows how much of its
   * promise a step keeps.
   */
  private Optional<Point> step(Point from, NormalEquations equations, double enough, boolean far) {
    for (int tries = 0;
        damping <= MOST_DAMPING && !(far && tries == 2);
        tries++, damping *= DAMPING_FACTOR) {
      Optional<Proposal> proposal = propose(equations, damping);
      if (proposal.isEmpty()) {
        continue;
      }
      double promised = proposal.get().gain;
      if (promised <= enough) {
        return Optional.empty();
      }
      Optional<Point> trial = pointAt(equations.moved(proposal.get().step, 1));
      if (gain(trial, from) <= 0 && tries == 0) {
        trial =
            trial
                .filter(point -> point.noise.typical() < ASTRAY * from.noise.typical())
                .flatMap(point -> onward(point, from, equations, far));
      }
      double kept = gain(trial, from) / promised;
      if (kept > 0) {
        damping = Math.max(LEAST_DAMPING, damping * (kept > 0.7 ? 0.1 : kept > 0.3 ? 1 : 4));
        return trial;
      }
      Optional<Point> shorter = pointAt(equations.moved(proposal.get().step, SHORTER));
      if (gain(shorter, from) > enough) {
        damping *= DAMPING_FACTOR;
        return shorter;
      }
    }
    return Optional.empty();
  }

  /**
   * A long step along a curved valley climbs its wall, and a second step from there comes down
   * again.
   */
  private Optional<Point> onward(Point climbed, Point from, NormalEquations before, boolean far) {
    NormalEquations there =
        new NormalEquations(
            climbed.estimate,
            new Unknowns(climbed.estimate, allowed, before.unknowns.hasDelay()),
            data,
            from.noise,
            far,
            progress);
    return propose(there, damping * DAMPING_FACTOR)
        .flatMap(second -> pointAt(there.moved(second.step, 1)));
  }

  private Optional<Point> pointAt(Estimate estimate) {
    return estimate.dynamics().isFinite() && Double.isFinite(estimate.delay())
        ? NoiseModel.of(estimate, data).map(noise -> new Point(estimate, noise))
        : Optional.empty();
  }

  private static double gain(Optional<Point> to, Point from) {
    return to.map(point -> point.noise.gainOver(from.noise, from.noise.floor()))
        .orElse(Double.NEGATIVE_INFINITY);
  }

  /** Empty if round-off makes the damped equations indefinite. */
  private static Optional<Proposal> propose(NormalEquations equations, double damping) {
    return DampedFactor.of(equations.curvature, damping)
        .map(
            factor -> {
              Matrix target = factor.whiten(equations.slope);
              Matrix cone = equations.unknowns.cone();
              Matrix reached = target;
              if (cone.rows() > 0) {
                ConeProgram program = ConeProgram.of(cone, factor, target);
                Matrix own = program.whitened(program.solve());
                reached = Matrix.above(target.rowRange(0, target.rows() - own.rows()), own);
              }
              return new Proposal(
                  factor.colour(reached).column(0),
                  2 * target.dot(reached) - reached.dot(reached) + equations.startGain());
            });
  }
}
