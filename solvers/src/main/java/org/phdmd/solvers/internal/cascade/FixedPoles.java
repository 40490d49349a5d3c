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

  /** The solver holds about so many matrices with a row and a column for each observation. */
  private static final double MATRICES = 8;

  /**
   * For a minimal system with E = I whose D suits a passive one. There is one result for a single
   * port, where both problems are the same, and otherwise two; round-off may leave fewer.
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

  private static LtiSystem transposed(LtiSystem system) {
    return LtiSystem.of(
        system.a().transpose(),
        system.c().transpose(),
        system.b().transpose(),
        system.d().transpose());
  }

  private static Optional<FixedPoles> solve(LtiSystem given, boolean transposed) {
    LtiSystem system = transposed ? transposed(given) : given;
    int n = system.order();
    int m = system.inputCount();
    Analysis analysis = Analysis.of(system);
    double norm = analysis.h2().value();
    Quadrature rule =
        Quadrature.of(Stream.concat(analysis.poles().stream(), analysis.poles().stream()).toList());
    double[] roots = Vectors.map(rule.weights(), Math::sqrt);
    // In the states R⁻ᵀx the samples of V are orthonormal, so that W = I is a central start.
    Qr states =
        Qr.of(
            Analysis.of(
                    LtiSystem.of(system.a(), system.b(), Matrix.identity(n), Matrix.zeros(n, m)))
                .response(rule.frequencies())
                .weighted(roots)
                .transpose());
    Matrix root = SymmetricEigen.of(system.d().times(1 / norm)).positiveFactor();
    int rank = root.columns();
    Matrix samples =
        Matrix.beside(
            states.q(),
            Matrix.of(
                states.q().rows(),
                rank,
                (row, j) ->
                    row % 2 == 0 ? Math.sqrt(roots[row / 2 / m]) * root.get(row / 2 % m, j) : 0));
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
    return Cholesky.of(energy)
        .map(
            factor ->
                Structure.inEnergyStates(
                    LtiSystem.of(energy, energy.times(a), energy.times(b), c, system.d()), factor))
        .map(
            found ->
                new FixedPoles(
                    Structure.near(transposed ? transposed(found) : found, given.d()),
                    solution.converged()));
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
