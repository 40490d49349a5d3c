package org.phdmd.solvers.internal.cascade;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Lyapunov;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Systems;
import org.phdmd.solvers.internal.cascade.SemidefiniteFit.Observation;
import org.phdmd.solvers.internal.cascade.SemidefiniteFit.Term;

/**
 * The passive system that is nearest to a stable one in the H2 norm if only C, or only B, may
 * change. Either problem is convex, and its minimum is found.
 *
 * <p>With sym(D) = M Mᵀ and V = [(iωI − A)⁻¹B; Mᵀ], the passive systems are those whose Hermitian
 * part is VᴴWV for a semidefinite W that ends in the block I. The squared distance is twice that of
 * the Hermitian parts, which a {@link Quadrature} with each pole twice gives exactly.
 *
 * @param system with H = I
 * @param converged false if the solver ran out of steps
 */
public record FixedPoles(PortHamiltonianSystem system, boolean converged) {
  public static final int MOST_STEPS = SemidefiniteFit.MOST_STEPS;

  /** The solver holds about this many matrices with a row and a column for each observation. */
  private static final double MATRICES = 8;

  /**
   * Solves for a minimal system with E = I and a semidefinite D + Dᵀ. A single port gives one
   * result, since both problems are then the same, and more ports give two. Round-off may leave
   * fewer.
   */
  public static List<FixedPoles> of(LtiSystem system) {
    int m = system.inputCount();
    Memory.require(
        MATRICES * Math.pow((double) system.order() * m * Math.max(2, m), 2) * Double.BYTES,
        "the convex problem for " + Words.signals(system.order(), m, m));
    return Stream.of(false, true)
        .limit(Math.min(2, m))
        .flatMap(transposed -> solve(system, transposed).stream())
        .toList();
  }

  private static Optional<FixedPoles> solve(LtiSystem given, boolean transposed) {
    LtiSystem system = transposed ? Systems.dual(given) : given;
    int n = system.order();
    int m = system.inputCount();
    Analysis analysis = Analysis.of(system);
    double norm = analysis.h2().value();
    Quadrature rule = Quadrature.of(analysis.poles(), 2);
    double[] roots = Vectors.map(rule.weights(), Math::sqrt);
    // In the states R⁻ᵀx the samples of V are orthonormal, so that W = I is a central start.
    Qr states =
        Qr.of(Systems.statesOf(system).response(rule.frequencies()).weighted(roots).transpose());
    Matrix root = SymmetricEigen.of(system.d().times(1 / norm)).positiveFactor();
    int rank = root.columns();
    Matrix.Entries constant =
        (row, j) -> row % 2 == 0 ? Math.sqrt(roots[row / 2 / m]) * root.get(row / 2 % m, j) : 0;
    Matrix samples = Matrix.beside(states.q(), Matrix.of(states.q().rows(), rank, constant));
    SemidefiniteFit.Solution solution =
        new SemidefiniteFit(
                Matrix.beside(
                    samples.transpose(), Matrix.identity(n + rank).columnRange(n, n + rank)),
                observations(
                    analysis.response(rule.frequencies()).weighted(rule.weights()).times(1 / norm),
                    rank))
            .solve();
    Matrix w = solution.w().times(norm);
    Matrix back = states.r().transpose();
    Matrix a = back.solve(system.a().times(back));
    Matrix b = back.solve(system.b());
    Matrix energy = Lyapunov.solve(a.transpose(), w.block(0, n, 0, n).times(2));
    Matrix c = b.transposeTimes(energy).plus(2, root.times(w.block(n, n + rank, 0, n)));
    LtiSystem found = LtiSystem.of(energy, energy.times(a), energy.times(b), c, system.d());
    return Cholesky.of(energy)
        .map(factor -> Structure.inEnergyStates(found, factor))
        .map(own -> Structure.near(transposed ? Systems.dual(own) : own, given.d()))
        .map(own -> new FixedPoles(own, solution.converged()));
  }

  /**
   * The Hermitian part of a response at each node, and the last block of W. The vectors are the
   * real and the imaginary part of V for each node and input, and then the last unit vectors.
   */
  private static List<Observation> observations(Matrix response, int rank) {
    int m = response.rows();
    List<Observation> all = new ArrayList<>();
    for (int node = 0; node < response.columns(); node += 2 * m) {
      for (int j = 0; j < m; j++) {
        for (int i = 0; i <= j; i++) {
          int left = node + 2 * i;
          int right = node + 2 * j;
          // An entry off the diagonal stands for its mirror image too.
          double factor = i == j ? 1 : Math.sqrt(2);
          all.add(
              new Observation(
                  new Term(factor, left, right),
                  new Term(factor, left + 1, right + 1),
                  factor * (response.get(i, right) + response.get(j, left)) / 2,
                  false));
          if (i < j) {
            all.add(
                new Observation(
                    new Term(factor, left, right + 1),
                    new Term(-factor, left + 1, right),
                    factor * (response.get(i, right + 1) - response.get(j, left + 1)) / 2,
                    false));
          }
        }
      }
    }
    for (int j = 0; j < rank; j++) {
      for (int i = 0; i <= j; i++) {
        Term half = new Term(0.5, response.columns() + i, response.columns() + j);
        all.add(new Observation(half, half, i == j ? 1 : 0, true));
      }
    }
    return all;
  }
}
