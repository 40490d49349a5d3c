package org.phdmd.solvers.internal.frequency;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.optimize.DampedFactor;

/**
 * Moves the poles and directions of modes until an unconstrained model with those modes fits best.
 * Vector fitting gives all entries the same poles, so the terms that pruning leaves of it are not
 * the best for their number of states.
 *
 * <p>Each step is one of damped Gauss-Newton on the poles, with C and D eliminated (variable
 * projection; Kaufman, BIT 15, 1975). The next one is taken on the transposed response, and so
 * frees B. Not for several threads.
 */
final class Polishing {
  /** The damping falls by this factor after a step that succeeds, and rises by it otherwise. */
  private static final double DAMPING_FACTOR = 4;

  private static final int MOST_TRIALS = 3;

  /** In one step, a decay rate or a frequency changes by at most this factor. */
  private static final double LARGEST_CHANGE = 3;

  /** No pole is made narrower than this share of the spacing of the frequencies. */
  private static final double NARROWEST = 0.25;

  /** The polishing ends when two steps lower the error by less than this share. */
  private static final double SETTLED = 2e-3;

  /** At 1, moving each pole by its decay rate costs as much as the whole error. */
  private double damping = 0.3;

  /** The best C and D for some modes. */
  private record Solved(
      List<Mode> modes,
      ModalResponses responses,
      DampedFactor factor,
      Matrix solution,
      Matrix residual) {
    static Solved of(List<Mode> modes, WeightedResponse target) {
      return of(modes, target.modalResponses(modes), target);
    }

    static Solved of(List<Mode> modes, ModalResponses responses, WeightedResponse target) {
      DampedFactor factor = DampedFactor.least(responses.gram(target.ones()));
      Matrix wanted = target.strictlyProper();
      Matrix solution = factor.solve(responses.transposeTimes(wanted));
      return new Solved(
          modes, responses, factor, solution, wanted.minus(responses.times(solution)));
    }

    /** The fit to the transposed response, whose modes are driven along the columns of this C. */
    Solved transposed(WeightedResponse target) {
      int[] places = Mode.places(modes);
      List<Mode> others = new ArrayList<>();
      for (int k = 0; k < modes.size(); k++) {
        double sign = 1 - modes.get(k).states();
        double[] imaginary = Vectors.map(solution.row(places[k + 1] - 1), entry -> sign * entry);
        others.add(Mode.along(modes.get(k).pole(), solution.row(places[k]), imaginary));
      }
      return of(others, responses.turned(others, target.feedthrough.isEmpty()), target);
    }
  }

  /** The modes after at most so many pairs of steps. */
  List<Mode> of(List<Mode> start, WeightedResponse target, int pairs) {
    WeightedResponse transposed = target.transposed();
    Solved now = Solved.of(start, target);
    double error = Double.POSITIVE_INFINITY;
    for (int pair = 0; pair < pairs && now.residual.norm() < (1 - SETTLED) * error; pair++) {
      error = now.residual.norm();
      now = step(step(now, target).transposed(transposed), transposed).transposed(target);
    }
    return now.modes;
  }

  private Solved step(Solved at, WeightedResponse target) {
    List<Mode> modes = at.modes;
    int[] places = Mode.places(modes);
    int n = places[modes.size()];
    ModalResponses slopes = ModalResponses.slopes(modes, target);
    Matrix explained = at.factor.solveLower(at.responses.products(slopes)).transpose();
    // A change of a pole mixes its two slopes by the mode's columns of C, as a direction mixes
    // responses.
    List<Mode> seen = new ArrayList<>();
    for (int k = 0; k < modes.size(); k++) {
      double[] second = Vectors.map(at.solution.row(places[k + 1] - 1), entry -> -entry);
      seen.add(new Mode(modes.get(k).pole(), at.solution.row(places[k]), second));
    }
    Mixing byPoles = new Mixing(seen, places, target.m, 0);
    Matrix hessian =
        byPoles.products(
            slopes.gram(target.ones()).minus(explained.timesTranspose(explained)), byPoles);
    Matrix gradient = byPoles.gather(slopes.transposeTimes(at.residual));
    double[] stiffness = new double[n];
    for (int k = 0; k < modes.size(); k++) {
      double own = Math.pow(at.residual.norm() / modes.get(k).pole().getReal(), 2) / n;
      Arrays.fill(stiffness, places[k], places[k + 1], own);
    }
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
      Optional<Solved> next =
          DampedFactor.of(hessian.plus(damping, Matrix.diagonal(stiffness)), Vectors.EPSILON)
              .map(factor -> Solved.of(moved(modes, factor.solve(gradient), target), target))
              .filter(other -> other.residual.norm() < at.residual.norm());
      damping *= next.isPresent() ? 1 / DAMPING_FACTOR : DAMPING_FACTOR;
      if (next.isPresent()) {
        return next.get();
      }
    }
    return at;
  }

  /**
   * The step has the change of each pole's real part, and for a pair minus that of the imaginary
   * one.
   */
  private static List<Mode> moved(List<Mode> modes, Matrix step, WeightedResponse target) {
    DoubleBinaryOperator limited =
        (value, change) ->
            Math.max(value / LARGEST_CHANGE, Math.min(value * LARGEST_CHANGE, value + change));
    int[] places = Mode.places(modes);
    List<Mode> others = new ArrayList<>();
    for (int k = 0; k < modes.size(); k++) {
      Mode mode = modes.get(k);
      double turn =
          limited.applyAsDouble(mode.pole().getImaginary(), -step.get(places[k + 1] - 1, 0));
      double rate = -mode.pole().getReal();
      double least = Math.min(rate, NARROWEST * target.gap(turn));
      Complex pole =
          new Complex(-Math.max(least, limited.applyAsDouble(rate, -step.get(places[k], 0))), turn);
      others.add(Mode.along(pole, mode.real(), mode.imaginary()));
    }
    return others;
  }
}
