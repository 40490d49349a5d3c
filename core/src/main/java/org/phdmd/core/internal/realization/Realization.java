package org.phdmd.core.internal.realization;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.internal.backend.Balancing;
import org.phdmd.core.linalg.RandomRange;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianSystem;

/**
 * A system in the form ż = A z + B u, y = C z + D u (or its discrete twin), whose original state is
 * x = lift(z).
 *
 * <p>Where E is symmetric and positive definite, z = Lᵀx with E = L Lᵀ. In these energy coordinates
 * a port-Hamiltonian system stays dissipative, so that its poles are well conditioned.
 */
public record Realization(Matrix a, Matrix b, Matrix c, Matrix d, UnaryOperator<Matrix> lift) {
  /**
   * What a direction of [A B], with rows scaled to norm 1, may weigh relative to the whole and
   * still be round-off.
   */
  private static final double NULL_TOLERANCE = 1e-13;

  /**
   * The condition number of E, after scaling its rows and columns, above which it counts as
   * singular.
   */
  private static final double SINGULAR_CONDITION = 1e14;

  private static final int NARROW_SKETCH = 256;

  /** The whole system. */
  public static Realization of(LtiSystem system) {
    requireRoom(system);
    return isIdentity(system.e())
        ? new Realization(system.a(), system.b(), system.c(), system.d(), z -> z)
        : new Mass(system).whole();
  }

  private static boolean isIdentity(Matrix e) {
    return IntStream.range(0, e.columns())
        .allMatch(j -> Arrays.equals(e.column(j), Vectors.of(e.rows(), i -> i == j ? 1 : 0)));
  }

  private static void requireRoom(LtiSystem system) {
    if (system.isLargeAndSparse()) {
      Memory.require(
          Memory.forOrder(system.order()),
          "this needs dense matrices, which for a sparse system of order " + system.order());
    }
  }

  /**
   * The part that is reached from rest through the range of [A B], if that is at most {@code
   * largest} states. A model fitted to data of rank r moves in at most 2r directions; its other
   * poles are 0 and no input reaches them.
   */
  public static Optional<Realization> deflated(LtiSystem system, int largest) {
    if (system.inputCount() == 0 || system.order() == 0) {
      return Optional.empty();
    }
    requireRoom(system);
    Matrix a = system.a();
    int n = a.rows();
    double size = a.maxAbs();
    Matrix b =
        system
            .b()
            .scaleColumns(
                Vectors.map(
                    system.b().transpose().rowNorms(),
                    norm -> norm == 0 || size == 0 ? 1 : size / norm));
    // Scaling rows, then columns, keeps a state in small units from being taken for round-off.
    double[] units = a.rowNorms();
    double[] drives = b.rowNorms();
    double[] scale = Vectors.of(n, i -> units[i] > 0 ? units[i] : drives[i] > 0 ? drives[i] : 1);
    double[] inverse = Vectors.reciprocals(scale);
    Matrix moves =
        Matrix.build(
            n,
            n + b.columns(),
            entries -> {
              for (int j = 0; j < n + b.columns(); j++) {
                double[] column = j < n ? a.column(j) : b.column(j - n);
                Vectors.scale(column, inverse);
                double norm = Vectors.norm(column);
                for (int i = 0; i < n && norm > 0; i++) {
                  entries[i + j * n] = column[i] / norm;
                }
              }
            });
    return range(moves, largest).map(range -> new Mass(system).restricted(range.scaleRows(scale)));
  }

  private static Optional<Matrix> range(Matrix moves, int largest) {
    int n = moves.rows();
    Optional<Matrix> span = Optional.empty();
    if (n > NARROW_SKETCH) {
      span = sketched(moves, NARROW_SKETCH);
    }
    if (span.isEmpty()) {
      int width = Math.min(n, largest + RandomRange.PROBES);
      if (n > NARROW_SKETCH && width <= NARROW_SKETCH) {
        return Optional.empty();
      }
      Qr qr = Qr.of(moves.times(RandomRange.probes(moves.columns(), width)));
      if (Math.abs(qr.r().get(width - 1, width - 1)) > NULL_TOLERANCE * qr.r().norm() * width) {
        return Optional.empty();
      }
      span = Optional.of(qr.q());
    }
    Matrix range =
        span.get().times(Svd.of(span.get().transposeTimes(moves)).cut(NULL_TOLERANCE).left());
    return range.columns() < n && range.columns() <= largest
        ? Optional.of(range)
        : Optional.empty();
  }

  private static Optional<Matrix> sketched(Matrix moves, int width) {
    return RandomRange.basis(
        moves.times(RandomRange.probes(moves.columns(), width)), NULL_TOLERANCE);
  }

  public int order() {
    return a.rows();
  }

  /** The same system with rows and columns of [A B; C 0] evened out. */
  public Realization balanced() {
    int n = order();
    double[] in = b.rowNorms();
    double[] out = c.transpose().rowNorms();
    // The ports count at the size of A, so that their units do not steer the scaling.
    double weight =
        a.maxAbs() > 0 && b.norm() > 0 && c.norm() > 0
            ? a.maxAbs() / Math.sqrt(b.norm()) / Math.sqrt(c.norm())
            : 1;
    Matrix bordered =
        Matrix.blocks(
            a,
            Matrix.ofColumn(in).times(weight),
            Matrix.ofRows(out).times(weight),
            Matrix.zeros(1, 1));
    double[] scales = Balancing.apply(n + 1, bordered.toArray(), n);
    double[] inverse = Vectors.reciprocals(scales);
    return new Realization(
        a.scaleRows(inverse).scaleColumns(scales),
        b.scaleRows(inverse),
        c.scaleColumns(scales),
        d,
        z -> lift.apply(z.scaleRows(scales)));
  }

  /** Maps an original state to that of {@link #of}. */
  public static Matrix coordinates(LtiSystem system, Matrix x) {
    Cholesky cholesky = new Mass(system).cholesky;
    return cholesky == null ? x : cholesky.lower().transposeTimes(x);
  }

  /** Divides by E: by its Cholesky factor on both sides if it has one, or else from the left. */
  private static final class Mass {
    private final LtiSystem system;
    private final @Nullable Cholesky cholesky;

    Mass(LtiSystem system) {
      this.system = system;
      boolean symmetric =
          system instanceof PortHamiltonianSystem || system.e().sym().equals(system.e());

      cholesky = symmetric ? Cholesky.of(system.e()).orElse(null) : null;
    }

    Realization whole() {

      Cholesky l = cholesky;
      if (l == null) {
        Matrix inverse = inverse();
        return new Realization(
            inverse.times(system.a()), inverse.times(system.b()), system.c(), system.d(), z -> z);
      }
      Matrix a = l.solveLower(l.solveLower(system.a()).transpose()).transpose();
      return new Realization(
          a,
          l.solveLower(system.b()),
          l.solveLower(system.c().transpose()).transpose(),
          system.d(),
          l::solveUpper);
    }

    /** On the invariant subspace E⁻¹·range. */
    Realization restricted(Matrix range) {
      Matrix right;
      Matrix left;
      if (cholesky == null) {
        Matrix inverse = inverse();
        right = Qr.of(inverse.times(range)).q();
        left = inverse.transposeTimes(right);
      } else {
        right = cholesky.solveUpper(Qr.of(cholesky.solveLower(range)).q());
        left = right;
      }
      return new Realization(
          left.transposeTimes(system.a().times(right)),
          left.transposeTimes(system.b()),
          system.c().times(right),
          system.d(),
          right::times);
    }

    private Matrix inverse() {
      double[] rows = Vectors.reciprocals(system.e().rowNorms());
      Matrix scaled = system.e().scaleRows(rows);
      double[] columns = Vectors.reciprocals(scaled.transpose().rowNorms());
      scaled = scaled.scaleColumns(columns);
      String singular =
          "E is too ill-conditioned to be inverted, and yet not singular to round-off";
      try {
        Matrix inverse = scaled.solve(Matrix.identity(system.order()));
        if (!(inverse.norm() < SINGULAR_CONDITION)) {
          throw new InvalidInputException(singular);
        }
        return inverse.scaleRows(columns).scaleColumns(rows);
      } catch (ComputationException e) {
        throw new InvalidInputException(singular, e);
      }
    }
  }
}
