package org.phdmd.solvers.internal.cascade;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.optimize.DampedFactor;
import org.phdmd.solvers.internal.optimize.LevenbergMarquardt;
import org.phdmd.solvers.internal.optimize.LocalProblem;

/**
 * Minimises a cost over cascades by {@link LevenbergMarquardt}. Where passivity binds, the spectral
 * factor has zeros on the axis, and JᵀJ lacks the curvature that holds them there. Each step is
 * therefore also tried with the secant updates of L-BFGS on top of JᵀJ. Not for several threads.
 */
public final class CascadeSearch {
  /** The damping of the first step, unless the caller knows better. */
  private static final double FIRST_DAMPING = 1e-4;

  /** L-BFGS remembers this many earlier steps. */
  private static final int MEMORY = 20;

  /** The search has converged when so many steps together gain less than the tolerance. */
  private static final int WINDOW = 8;

  private final Cost cost;
  private final LevenbergMarquardt driver;
  private final Deque<Secant> secants = new ArrayDeque<>();
  private final List<Double> values = new ArrayList<>();
  private Cascade best;
  private final double firstDamping;
  private boolean stuck;
  private double promised;
  private @Nullable Secant last;

  /** A step and the change of Jᵀe along it. For the latest step, it has Jᵀe at its start. */
  private record Secant(Matrix step, Matrix change) {}

  public CascadeSearch(Cost cost, Cascade start) {
    this(cost, start, FIRST_DAMPING);
  }

  /** A larger first damping saves the trials of long steps that would fail. */
  public CascadeSearch(Cost cost, Cascade start, double firstDamping) {
    this(cost, start, firstDamping, new LevenbergMarquardt(firstDamping));
  }

  private CascadeSearch(Cost cost, Cascade start, double firstDamping, LevenbergMarquardt driver) {
    this.firstDamping = firstDamping;
    this.driver = driver;
    this.cost = cost;
    best = start;
    double value = cost.value(start);
    stuck = !Double.isFinite(value) || start.order() == 0;
    values.add(Double.isFinite(value) ? value : Double.POSITIVE_INFINITY);
  }

  /** A search of another cost from that start, with the damping that this one has reached. */
  public CascadeSearch continued(Cost other, Cascade start) {
    driver.restart(firstDamping);
    return new CascadeSearch(other, start, firstDamping, driver);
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

  /** Runs up to so many steps in all, and returns whether it has converged to the tolerance. */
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
    remember(here.gradient());
    Optional<LevenbergMarquardt.Step<Matrix>> taken =
        driver.step(new Local(here), Double.NEGATIVE_INFINITY, Integer.MAX_VALUE);
    stuck = taken.isEmpty();
    if (taken.isPresent()) {
      promised = taken.get().promised();
      best = best.moved(taken.get().point().column(0));
      values.add(value() - taken.get().gain());
      last = new Secant(taken.get().point(), here.gradient());
    }
  }

  /** The cost near the best cascade. Its points are steps from there. */
  private final class Local implements LocalProblem<Matrix> {
    private final Cost.Linearisation here;

    Local(Cost.Linearisation here) {
      this.here = here;
    }

    @Override
    public Matrix hessian() {
      return here.hessian();
    }

    @Override
    public Matrix gradient() {
      return here.gradient();
    }

    @Override
    public Trial<Matrix> take(Matrix step, DampedFactor factor, int failures) {
      Trial<Matrix> plain = corrected(step, factor);
      Trial<Matrix> other =
          secants.isEmpty() ? plain : corrected(withSecants(gradient(), factor), factor);
      return other.gain() > plain.gain()
          ? new Trial<>(other.point(), other.gain(), plain.gain())
          : plain;
    }

    /** Adds the second-order correction for a curved valley, unless it is longer than the step. */
    private Trial<Matrix> corrected(Matrix step, DampedFactor factor) {
      Matrix predicted = gradient().minus(hessian().times(step));
      Matrix correction =
          factor.solve(here.gradientAt().apply(best.moved(step.column(0))).minus(predicted));
      double[] scales = Vectors.reciprocals(factor.units());
      boolean shorter = correction.scaleRows(scales).norm() < step.scaleRows(scales).norm();
      Matrix reached = shorter ? step.plus(correction) : step;
      double fall = value() - cost.value(best.moved(reached.column(0)));
      double gain = Double.isNaN(fall) ? Double.NEGATIVE_INFINITY : fall;
      return new Trial<>(reached, gain, gain);
    }
  }

  private void remember(Matrix gradient) {
    Secant before = last;
    if (before != null && before.change.minus(gradient).dot(before.step) > 0) {
      secants.addFirst(new Secant(before.step, before.change.minus(gradient)));
      if (secants.size() > MEMORY) {
        secants.removeLast();
      }
    }
  }

  /** The two loops of L-BFGS, newest secant first. */
  private Matrix withSecants(Matrix gradient, DampedFactor factor) {
    List<Secant> all = List.copyOf(secants);
    double[] shares = new double[all.size()];
    Matrix x = gradient;
    for (int k = 0; k < shares.length; k++) {
      shares[k] = all.get(k).step.dot(x) / all.get(k).step.dot(all.get(k).change);
      x = x.plus(-shares[k], all.get(k).change);
    }
    x = factor.solve(x);
    for (int k = shares.length - 1; k >= 0; k--) {
      x =
          x.plus(
              shares[k] - all.get(k).change.dot(x) / all.get(k).step.dot(all.get(k).change),
              all.get(k).step);
    }
    return x;
  }
}
