package org.phdmd.solvers.transform;

import java.util.Optional;
import org.phdmd.core.ComputationException;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.NotApi;
import org.phdmd.core.Setting;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Decline;
import org.phdmd.solvers.internal.cascade.Feedthrough;
import org.phdmd.solvers.internal.cascade.Structure;

/** The response of a model at 0 Hz, and how a port-Hamiltonian system is made to keep it. */
@NotApi
public final class DcGain {
  /** A gain counts as exact to within this share of the terms whose sum it is. */
  private static final double EXACT = 1e-10;

  /** A change of the gain gets a note above this share of it. */
  private static final double LARGE_CHANGE = 0.05;

  /** The change must also be this many times the error that the reduction reports. */
  private static final double BEYOND_ERROR = 3;

  private DcGain() {}

  /** G(0) of a continuous system; empty if A is singular. */
  static Optional<Matrix> of(LtiSystem system) {
    try {
      return Optional.of(system.d().minus(system.c().times(system.a().solve(system.b()))))
          .filter(Matrix::isFinite);
    } catch (ComputationException singular) {
      return Optional.empty();
    }
  }

  /** The size of the terms that cancel in G(0). */
  private static double terms(LtiSystem system) {
    return system.d().norm() + system.c().norm() * system.a().solve(system.b()).norm();
  }

  /** Says so if a reduction has changed a finite gain by far more than its error suggests. */
  public static Optional<Diagnostic> note(Model original, Approximation result) {
    LtiSystem system = original.system().continuous();
    Matrix before = of(system).orElse(null);
    Matrix after = of(result.model().system()).orElse(null);
    if (before == null
        || after == null
        || before.norm() <= Math.sqrt(Vectors.EPSILON) * terms(system)
        || result.diagnostics().stream().anyMatch(note -> note.code().equals("lossless"))) {
      return Optional.empty();
    }
    double change = after.minus(before).norm() / before.norm();
    String moved =
        before.rows() * before.columns() == 1
            ? "is "
                + Words.number(after.get(0, 0), 3)
                + " in place of "
                + Words.number(before.get(0, 0), 3)
            : "has changed by " + Words.percent(change);
    String advice = ", since low frequencies count little in the H2 norm; to keep it, give ";
    Diagnostic note =
        Diagnostic.of(
            "dc-gain", "the response at 0 Hz ", moved, advice, Setting.of("keep-dc", true));
    boolean large = change > Math.max(LARGE_CHANGE, BEYOND_ERROR * result.relativeDistance());
    return large ? Optional.of(note.withFigure("change", change)) : Optional.empty();
  }

  /**
   * A system near one with H = I that has the wanted G(0) and the same D. It keeps the states X
   * that a constant input leads to. The factor of ℛ is changed until they dissipate what they must,
   * and 𝒥 until they are at rest.
   *
   * @return empty if that is not possible, as with fewer states than ports
   */
  static Optional<PortHamiltonianSystem> matched(PortHamiltonianSystem system, Matrix wanted) {
    Optional<Matrix> own = of(system);
    if (own.isEmpty() || own.get().minus(wanted).norm() <= Vectors.EPSILON * terms(system)) {
      return own.map(any -> system);
    }
    int n = system.order();
    int m = system.inputCount();
    Matrix states = system.a().solve(system.b()).times(-1);
    Matrix rest = Matrix.above(states, Matrix.identity(m));
    double[] units = Vectors.reciprocals(states.transpose().rowNorms());
    Matrix inverse =
        Svd.of(states.scaleColumns(units)).cut(EXACT).rightDivide(Matrix.diagonal(units));
    Matrix dual = Matrix.above(inverse.transpose(), Matrix.zeros(m, m));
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
    return of(result)
        .filter(gain -> gain.minus(wanted).norm() <= EXACT * terms(result))
        .map(gain -> result);
  }

  static DeclinedException outOfReach(int order) {
    return Decline.because(
        "dc-gain",
        Setting.of("keep-dc", true),
        ": no passive model of "
            + Words.count(order, "state")
            + " with this response at 0 Hz was found; that takes a state for each port, and a"
            + " response that absorbs power there");
  }
}
