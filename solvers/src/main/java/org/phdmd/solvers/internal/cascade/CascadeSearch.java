package org.phdmd.solvers.internal.cascade;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/**
 * Minimises a cost over cascades by the method of Levenberg and Marquardt. Where passivity binds,
 * the spectral factor has zeros on the axis, and JᵀJ lacks the curvature that holds them there.
 * Each step is therefore also tried with the secant updates of L-BFGS on top of JᵀJ. Not for
 * several threads.
 */
public final class CascadeSearch {
  /**
   * The dampings, relative to the largest diagonal of JᵀJ so far: the first, the least, and that at
   * which no step is left.
   */
  private static final double FIRST_DAMPING = 1e-4;

  private static final double LEAST_DAMPING = 1e-14;
  private static final double MOST_DAMPING = 1e6;

  /** So many earlier steps give secants. */
  private static final int MEMORY = 20;

  /** The search has converged when so many steps together gain less than the tolerance. */
  private static final int WINDOW = 8;

  private final Cost cost;
  private final double[] scales;
  private final Deque<Secant> secants = new ArrayDeque<>();
  private final List<Double> values = new ArrayList<>();
  private Cascade best;
  private final double firstDamping;
  private double damping;
  private boolean stuck;
  private double promised;
  private @Nullable Secant last;

  /** A step, and the fall of Jᵀe along it, or at first Jᵀe at its start. */
  private record Secant(Matrix step, Matrix change) {}

  private record Trial(Matrix step, double gain) {}

  public CascadeSearch(Cost cost, Cascade start) {
    this(cost, start, FIRST_DAMPING);
  }

  /** With a first damping that spares it the trials of longer steps. */
  public CascadeSearch(Cost cost, Cascade start, double firstDamping) {
    this.firstDamping = firstDamping;
    damping = firstDamping;
    this.cost = cost;
    best = start;
    scales = new double[start.unknowns()];
    double value = cost.value(start);
    stuck = !Double.isFinite(value) || start.order() == 0;
    values.add(Double.isFinite(value) ? value : Double.POSITIVE_INFINITY);
  }

  /** A search of another cost from there, with the damping that this one has come to. */
  public CascadeSearch continued(Cost other, Cascade start) {
    CascadeSearch next = new CascadeSearch(other, start, firstDamping);
    next.damping = Math.min(firstDamping, damping);
    return next;
  }

  public Cascade best() {
    return best;
  }

  public double value() {
    return values.get(steps());
  }

  public int steps() {
    return values.size() - 1;
  }

  /**
   * Goes on for at most so many steps in all, and returns whether the cost has settled to that
   * relative tolerance.
   */
  public boolean run(int mostSteps, double tolerance) {
    while (!hasSettled(tolerance) && steps() < mostSteps) {
      step();
    }
    return hasSettled(tolerance);
  }

  private boolean hasSettled(double tolerance) {
    return stuck
        || value() <= cost.floor()
        || (steps() >= WINDOW && values.get(steps() - WINDOW) - value() <= tolerance * value());
  }

  /** Takes one step, and returns what the linearisation had promised it; 0 if none is left. */
  public double advance() {
    promised = 0;
    if (!stuck && value() > cost.floor()) {
      step();
    }
    return promised;
  }

  private void step() {
    Cost.Linearisation here = cost.linearise(best);
    remember(here.slope());
    Arrays.setAll(scales, i -> Math.max(scales[i], Math.sqrt(here.curvature().get(i, i))));
    double[] units = Vectors.reciprocals(scales);
    Matrix scaled = here.curvature().scaleRows(units).scaleColumns(units);
    for (double growth = 4; damping <= MOST_DAMPING; damping *= growth, growth *= 2) {
      Optional<Cholesky> factor = Cholesky.of(scaled.plus(damping, Matrix.identity(units.length)));
      if (factor.isEmpty()) {
        continue;
      }
      UnaryOperator<Matrix> inverse = x -> factor.get().solve(x.scaleRows(units)).scaleRows(units);
      Matrix plain = inverse.apply(here.slope());
      Trial straight = corrected(plain, here, inverse);
      Trial bent =
          secants.isEmpty()
              ? straight
              : corrected(withSecants(here.slope(), inverse), here, inverse);
      Trial taken = bent.gain > straight.gain ? bent : straight;
      if (taken.gain > 0) {
        promised = plain.dot(here.slope().times(2).minus(here.curvature().times(plain)));
        double kept = straight.gain / promised;
        damping = Math.max(LEAST_DAMPING, damping * (kept > 0.75 ? 0.2 : kept > 0.25 ? 0.8 : 2));
        best = best.moved(taken.step.column(0));
        values.add(value() - taken.gain);
        last = new Secant(taken.step, here.slope());
        return;
      }
    }
    stuck = true;
  }

  /**
   * A step along a curved valley climbs its wall. What the linearisation did not foresee is
   * therefore corrected with the same J, unless that is longer than the step.
   */
  private Trial corrected(Matrix step, Cost.Linearisation here, UnaryOperator<Matrix> inverse) {
    Matrix foreseen = here.slope().minus(here.curvature().times(step));
    Matrix correction =
        inverse.apply(here.slopeAt().apply(best.moved(step.column(0))).minus(foreseen));
    Matrix reached =
        correction.scaleRows(scales).norm() < step.scaleRows(scales).norm()
            ? step.plus(correction)
            : step;
    double gain = value() - cost.value(best.moved(reached.column(0)));
    return new Trial(reached, Double.isNaN(gain) ? Double.NEGATIVE_INFINITY : gain);
  }

  private void remember(Matrix slope) {
    Secant before = last;
    if (before != null && before.change.minus(slope).dot(before.step) > 0) {
      secants.addFirst(new Secant(before.step, before.change.minus(slope)));
      if (secants.size() > MEMORY) {
        secants.removeLast();
      }
    }
  }

  /** The two loops of L-BFGS, newest secant first. */
  private Matrix withSecants(Matrix slope, UnaryOperator<Matrix> inverse) {
    List<Secant> all = List.copyOf(secants);
    double[] shares = new double[all.size()];
    Matrix x = slope;
    for (int k = 0; k < shares.length; k++) {
      shares[k] = all.get(k).step.dot(x) / all.get(k).step.dot(all.get(k).change);
      x = x.plus(-shares[k], all.get(k).change);
    }
    x = inverse.apply(x);
    for (int k = shares.length - 1; k >= 0; k--) {
      x =
          x.plus(
              shares[k] - all.get(k).change.dot(x) / all.get(k).step.dot(all.get(k).change),
              all.get(k).step);
    }
    return x;
  }
}
