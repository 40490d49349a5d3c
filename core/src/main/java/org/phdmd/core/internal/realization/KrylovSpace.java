package org.phdmd.core.internal.realization;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.runtime.Parallel;
import org.phdmd.core.system.Decoupling;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianForm;

/**
 * Small systems that act like a large sparse one: its projections on a growing rational Krylov
 * space, which is spanned by the initial state, (sE − A)⁻¹B, and what (sE − A)⁻¹E makes of them,
 * for a few real s (Ruhe, Linear Algebra Appl. 58, 1984). The projection keeps a port-Hamiltonian
 * structure. Not for several threads.
 */
public final class KrylovSpace {
  /** The shifts are this factor apart. */
  public static final double SHIFT_FACTOR = 100;

  /** A round adds so many vectors, or the share of those before if that is more. */
  private static final int ROUND = 60;

  private static final double GROWTH = 0.3;

  /** Beyond so many vectors, or this share of the states, the projection no longer pays. */
  private static final int MOST_VECTORS = 800;

  private static final double MOST_SHARE = 0.2;

  /** What is left of a vector that adds nothing. */
  private static final double DEPENDENT = 1e-13;

  private final LtiSystem system;
  private final Decoupling decoupling;
  private final Matrix start;
  private final List<Matrix> pencils;

  /** Whether the vectors are orthonormal in the inner product of E. */
  private final boolean inEnergy;

  private final List<double[]> vectors = new ArrayList<>();

  /** The first vector that has not been continued. */
  private int next;

  /**
   * A system on a basis.
   *
   * @param basis V, n×r
   * @param form with E divided out, and with x = V z
   * @param start z at first, r×1
   */
  public record Projection(Matrix basis, Realization form, Matrix start) {}

  /**
   * For the {@link Decoupling#proper proper} part of a system, an initial state of that, n×1, and
   * the matrices sE − A.
   */
  public KrylovSpace(LtiSystem whole, Matrix start, List<Matrix> pencils) {
    decoupling = whole.decoupling();
    system = decoupling.proper();
    this.start = start;
    this.pencils = pencils;
    inEnergy =
        whole instanceof PortHamiltonianForm
            || (system.e().sym().equals(system.e()) && SparseMatrix.from(system.e()).isDefinite());
  }

  /**
   * The first projection whose signature is within that relative distance from the one before;
   * empty if there is none. A signature may gain rows from one to the next.
   */
  public Optional<Projection> settle(Function<Projection, Matrix> signature, double tolerance) {
    return settle(signature, tolerance, MOST_VECTORS);
  }

  /** The same, giving up at about so many vectors. */
  public Optional<Projection> settle(
      Function<Projection, Matrix> signature, double tolerance, int limit) {
    int most = (int) Math.min(Math.min(limit, MOST_VECTORS), MOST_SHARE * system.order());
    int seeds = system.inputCount() + 1;
    if (8 * seeds * pencils.size() > most || limit <= 2 * ROUND) {
      return Optional.empty();
    }
    // The first solve with each makes its factors.
    Parallel.share(
        (index, count) ->
            IntStream.range(0, pencils.size())
                .filter(k -> k % count == index)
                .mapToObj(k -> pencils.get(k).solve(start))
                .toList());
    add(start.column(0));
    Matrix driven = pencils.get(0).solve(system.b());
    IntStream.range(0, driven.columns()).forEach(j -> add(driven.column(j)));
    if (vectors.isEmpty()) {
      add(Vectors.of(system.order(), i -> 1));
    }
    Matrix before = Matrix.zeros(0, 0);
    while (vectors.size() < most) {
      // Nothing settles in the first round, so it is twice as long.
      int count =
          (int)
              Math.max(
                  (before.rows() == 0 ? 2 : 1) * Math.max(ROUND, 2 * seeds * pencils.size()),
                  GROWTH * vectors.size());
      for (Matrix pencil : pencils) {
        for (int k = 0; k < count / pencils.size() && next < vectors.size(); k++) {
          add(pencil.solve(system.e().times(Matrix.ofColumn(vectors.get(next++)))).column(0));
        }
      }
      Projection projection = project();
      Matrix now = signature.apply(projection);
      if (next == vectors.size()
          || (before.rows() > 0
              && now.minus(
                          Matrix.above(
                              before, Matrix.zeros(now.rows() - before.rows(), now.columns())))
                      .norm()
                  <= tolerance * now.norm())) {
        return Optional.of(projection);
      }
      before = now;
    }
    return Optional.empty();
  }

  /** The entries of the factors for each state. */
  public double fill() {
    return SparseMatrix.from(pencils.get(0)).fill();
  }

  private double[] weighted(double[] vector) {
    return inEnergy ? system.e().times(vector) : vector.clone();
  }

  /** By Gram and Schmidt's method, twice. */
  private void add(double[] vector) {
    double[] dual = weighted(vector);
    double size = Math.sqrt(Vectors.dot(vector, dual));
    for (int pass = 0; pass < 2; pass++) {
      for (double[] other : vectors) {
        Vectors.addMultiple(vector, -Vectors.dot(other, dual), other);
      }
      if (pass == 0) {
        // The norm does not see the algebraic variables, so their round-off would grow from one
        // vector to the next.
        decoupling.coordinates(Matrix.ofColumn(vector)).entries().get(vector);
      }
      dual = weighted(vector);
    }
    double left = Math.sqrt(Vectors.dot(vector, dual));
    if (left > DEPENDENT * size) {
      vectors.add(Vectors.map(vector, value -> value / left));
    }
  }

  private Projection project() {
    int n = system.order();
    int r = vectors.size();
    Matrix basis =
        Matrix.build(
            n,
            r,
            entries ->
                IntStream.range(0, r)
                    .forEach(j -> System.arraycopy(vectors.get(j), 0, entries, j * n, n)));
    Matrix mass = inEnergy ? Matrix.identity(r) : basis.transposeTimes(system.e().times(basis));
    return new Projection(
        basis,
        new Realization(
            mass.solve(basis.transposeTimes(system.a().times(basis))),
            mass.solve(basis.transposeTimes(system.b())),
            system.c().times(basis),
            system.d(),
            basis::times),
        mass.solve(basis.transposeTimes(system.e().times(start))));
  }
}
