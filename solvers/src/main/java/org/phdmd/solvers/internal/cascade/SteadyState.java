package org.phdmd.solvers.internal.cascade;

import java.util.Optional;
import org.phdmd.core.ComputationException;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Setting;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Decline;

/** The response of a system at 0 Hz, and how a passive one is made to have a given one. */
public final class SteadyState {
  /** A gain counts as exact to within this share of the terms whose sum it is. */
  private static final double EXACT = 1e-10;

  private SteadyState() {}

  /** G(0) of a continuous system; empty if A is singular. */
  public static Optional<Matrix> gain(LtiSystem system) {
    try {
      return Optional.of(system.d().minus(system.c().times(system.a().solve(system.b()))))
          .filter(Matrix::isFinite);
    } catch (ComputationException singular) {
      return Optional.empty();
    }
  }

  /** The size of the terms that cancel in G(0). */
  public static double terms(LtiSystem system) {
    return system.d().norm() + system.c().norm() * system.a().solve(system.b()).norm();
  }

  /**
   * A system near one with H = I that has the wanted G(0) and the same D. It keeps the states X
   * that a constant input leads to. The factor of ℛ is changed until they dissipate what they must,
   * and 𝒥 until they are at rest.
   *
   * @return empty if that is not possible, as with fewer states than ports
   */
  public static Optional<PortHamiltonianSystem> matched(
      PortHamiltonianSystem system, Matrix wanted) {
    Optional<Matrix> own = gain(system);
    if (own.isEmpty() || own.get().minus(wanted).norm() <= Vectors.EPSILON * terms(system)) {
      return own.map(any -> system);
    }
    int n = system.order();
    int m = system.inputCount();
    Matrix states = system.a().solve(system.b()).times(-1);
    Matrix rest = Matrix.above(states, Matrix.identity(m));
    Matrix dual = Matrix.above(dual(states), Matrix.zeros(m, m));
    double[] sizes = Vectors.of(n + m, i -> Math.sqrt(Math.abs(system.dissipation().get(i, i))));
    Matrix factor =
        Matrix.beside(
            Structure.semidefiniteFactor(system.dissipation(), sizes), Matrix.zeros(n + m, m));
    Matrix lost = factor.transposeTimes(rest);
    Matrix root = Feedthrough.root(wanted);
    Svd turn = Svd.of(lost.times(root));
    Matrix changed =
        factor.plus(
            dual.timesTranspose(turn.left().timesTranspose(turn.right()).times(root).minus(lost)));
    Matrix dissipation = changed.timesTranspose(changed).sym();
    Matrix missing =
        dissipation
            .minus(system.structure())
            .times(rest)
            .minus(Matrix.above(Matrix.zeros(n, m), wanted));
    Matrix structure =
        system
            .structure()
            .plus(2, missing.timesTranspose(dual))
            .plus(dual.times(missing.transposeTimes(rest)).timesTranspose(dual))
            .skew();
    PortHamiltonianSystem result =
        PortHamiltonianSystem.of(system.hamiltonian(), structure, dissipation);
    return gain(result)
        .filter(gain -> gain.minus(wanted).norm() <= EXACT * terms(result))
        .map(gain -> result);
  }

  public static DeclinedException outOfReach(int order) {
    return Decline.because(
        "dc-gain",
        Setting.of("keep-dc", true),
        ": no passive model of "
            + Words.count(order, "state")
            + " with this response at 0 Hz was found; that takes a state for each port, and a"
            + " response that absorbs power there");
  }

  /** The transposed pseudo-inverse of the states that constant inputs lead to. */
  static Matrix dual(Matrix states) {
    double[] units = Vectors.reciprocals(states.transpose().rowNorms());
    return Svd.of(states.scaleColumns(units))
        .cut(EXACT)
        .rightDivide(Matrix.diagonal(units))
        .transpose();
  }
}
