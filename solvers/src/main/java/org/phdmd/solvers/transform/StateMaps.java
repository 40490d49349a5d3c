package org.phdmd.solvers.transform;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.hipparchus.complex.Complex;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Surroundings;
import org.phdmd.solvers.internal.Systems;
import org.phdmd.solvers.internal.cascade.Quadrature;
import org.phdmd.solvers.internal.statistics.LeastSquares;

/**
 * Relates the states of another system to those of a model, however it was found. Its states are
 * mapped out so that they follow the model's best under white noise. The model's are mapped in so
 * that the free response of the outputs is kept best. For a projection that is optimal in H2, these
 * are its own bases.
 */
final class StateMaps {
  /** A direction of the states below this share of the largest is left out of a map. */
  private static final double NEGLIGIBLE = 1e-10;

  /** The quadrature gives undamped poles this damping ratio. */
  private static final double LEAST_DAMPING = 1e-6;

  private final Model model;
  private final LtiSystem system;
  private final List<Complex> poles;
  private final Analysis states;
  private final Analysis costates;

  /** Takes the model's system in continuous time, and its poles. */
  StateMaps(Model model, LtiSystem system, List<Complex> poles) {
    this.model = model;
    this.poles = poles;
    this.system = system;
    states = Systems.statesOf(system);
    costates = Systems.statesOf(Systems.dual(system));
  }

  /** The model of a system that is in this model's own states, or else has E = I. */
  Model carry(LtiSystem other) {
    Model carried = Model.of(other).measuredLike(model).withProvenance(model.provenance());
    if (other.e().equals(system.e())
        && other.order() == system.order()
        && other.a().minus(system.a()).norm() <= NEGLIGIBLE * system.a().norm()
        && other.b().minus(system.b()).norm() <= NEGLIGIBLE * system.b().norm()) {
      return carried
          .withBasesOf(model)
          .withChannels(model.channels())
          .withSurroundings(
              surroundings(other, Matrix.identity(other.order()), Matrix.identity(other.order())));
    }
    List<Complex> all = new ArrayList<>(poles);
    all.addAll(Analysis.of(other).poles());
    double largest =
        all.stream().mapToDouble(Complex::norm).filter(size -> size > 0).max().orElse(1);
    double slowest = LEAST_DAMPING * largest;
    // An odd number of poles would put a node at 0, where an integrator has no value.
    all.addAll(Collections.nCopies(all.size() % 2, new Complex(-largest)));
    for (int k = 0; k < all.size(); k++) {
      Complex pole = all.get(k);
      double least = pole.norm() == 0 ? slowest : LEAST_DAMPING * pole.norm();
      all.set(k, new Complex(-Math.max(Math.abs(pole.getReal()), least), pole.getImaginary()));
    }
    Quadrature rule = Quadrature.of(all);
    Matrix right =
        LeastSquares.coefficients(
            samples(states, rule), samples(Systems.statesOf(other), rule), NEGLIGIBLE);
    Matrix dualMap =
        LeastSquares.coefficients(
            samples(costates, rule),
            samples(Systems.statesOf(Systems.dual(other)), rule),
            NEGLIGIBLE);
    Matrix left = system.e().transposeTimes(dualMap);
    return carried
        .withBases(right, left)
        .within(model)
        .withSurroundings(surroundings(other, right, left));
  }

  /** The responses of the states side by side, so that their Gram matrix is the Gramian. */
  private static Matrix samples(Analysis of, Quadrature rule) {
    return of.response(rule.frequencies()).weighted(rule.weights());
  }

  /**
   * The surroundings in other states. Offsets keep the values at rest exactly, as they are large.
   */
  private Surroundings surroundings(LtiSystem other, Matrix right, Matrix left) {
    Surroundings around = model.surroundings();
    int n = system.order();
    int m = system.inputCount();
    int w = around.onStates().columns();
    LtiSystem whole = model.surrounded().continuous();
    Matrix forcing = whole.b().columnRange(m, m + w);
    Matrix onStates = other.e().times(left.transposeTimes(system.e().solve(forcing)));
    Matrix seen =
        Matrix.above(
            other.c(), whole.c().rowRange(system.outputCount(), whole.outputCount()).times(right));
    Matrix direct = whole.d();
    if (around.hasOffsets()
        && poles.size() == n
        && poles.stream().allMatch(pole -> pole.norm() > 0)) {
      Matrix rest = system.a().solve(forcing.columnRange(w - 1, w)).times(-1);
      Matrix own = left.transposeTimes(rest);
      onStates = Matrix.beside(onStates.columnRange(0, w - 1), other.a().times(own).times(-1));
      Matrix offset =
          direct.columnRange(m + w - 1, m + w).plus(whole.c().times(rest)).minus(seen.times(own));
      direct = Matrix.beside(direct.columnRange(0, m + w - 1), offset);
    }
    int p = system.outputCount();
    return Surroundings.of(
        onStates,
        direct.block(0, p, m, m + w),
        Matrix.beside(seen, direct).rowRange(p, seen.rows()),
        around.hasOffsets());
  }
}
