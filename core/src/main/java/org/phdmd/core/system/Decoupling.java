package org.phdmd.core.system;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.checks.Require;
import org.phdmd.core.internal.pencil.Separation;
import org.phdmd.core.linalg.RandomRange;
import org.phdmd.core.linalg.Submatrices;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;

/**
 * A system as an ordinary one with the states z, and terms that follow the input at once:
 *
 * <pre>x = V z + W₀ u + W₁ u̇,    G(s) = G_proper(s) + sL.</pre>
 *
 * <p>If E is invertible, z is x. Immutable.
 */
@NotApi
public final class Decoupling {
  /**
   * A singular value of L below this share of the largest, with each port scaled to 1, is
   * round-off.
   */
  private static final double NEGLIGIBLE = 1e-9;

  /**
   * A large sparse system has a constraint for each singular value above this that random vectors
   * leave outside its finite subspace. At most so many vectors are tried.
   */
  private static final double CONSTRAINED = 1e-6;

  private static final int MOST_MULTIPLIERS = 1280;

  private final LtiSystem whole;
  private final LtiSystem proper;
  private final @Nullable Separation parts;

  private Decoupling(LtiSystem whole, LtiSystem proper, @Nullable Separation parts) {
    this.whole = whole;
    this.proper = proper;
    this.parts = parts;
  }

  static Decoupling of(LtiSystem system) {
    return of(system, system.isLargeAndSparse());
  }

  private static Decoupling of(LtiSystem system, boolean sparse) {
    Separation parts =
        system instanceof PortHamiltonianSystem
            ? null
            : Separation.of(system.e(), system.a(), system.b(), system.c(), sparse).orElse(null);
    if (parts == null) {
      return new Decoupling(system, system, null);
    }
    Require.coded(
        !system.isDiscrete() || parts.index() < 2,
        "index",
        "the discrete system has index 2, so its states may depend on the next input; in discrete"
            + " time, only index 0 and 1 are supported");
    LtiSystem proper =
        new LtiSystem(
            parts.e(),
            parts.a(),
            parts.b(),
            parts.c(),
            system.d().plus(system.c().times(parts.direct())),
            system.step());
    return new Decoupling(
        system,
        !sparse && system instanceof PortHamiltonianForm form
            ? structured(
                form, proper, parts.lift().apply(Matrix.identity(proper.order())), parts.direct())
            : proper,
        parts);
  }

  /**
   * A system with the energy ½zᵀz, whose dissipation is that of the states x = V z + W₀ u. W₁ u̇
   * dissipates nothing.
   */
  private static PortHamiltonianSystem structured(
      PortHamiltonianForm form, LtiSystem proper, Matrix basis, Matrix direct) {
    int m = proper.inputCount();
    Matrix map = Matrix.blocks(basis, direct, Matrix.zeros(m, proper.order()), Matrix.identity(m));
    Matrix dissipation = map.transposeTimes(form.dissipation().times(map)).sym();
    Matrix structure =
        Matrix.blocks(proper.a(), proper.b(), proper.c().times(-1), proper.d().times(-1)).skew();
    Hamiltonian energy = Hamiltonian.scalar(proper.order(), 1);
    try {
      return PortHamiltonianSystem.of(energy, structure, dissipation);
    } catch (InvalidInputException cancelled) {
      // Where large terms cancel in that product, their round-off is too negative for the check.
      Matrix factor = SymmetricEigen.of(dissipation).positiveFactor();
      return PortHamiltonianSystem.of(energy, structure, factor.timesTranspose(factor).sym());
    }
  }

  /**
   * The same with a {@link #proper} system whose E is invertible, also if the system is large and
   * sparse. That takes dense n×n matrices.
   */
  public Decoupling dense() {
    if (parts == null || !whole.isLargeAndSparse()) {
      return this;
    }
    Memory.require(
        Memory.forOrder(whole.order()),
        "this needs dense matrices, which for a sparse system of order " + whole.order());
    return of(whole, false);
  }

  /**
   * 0 if E is invertible, 1 if the states follow the input at once, and 2 if they may follow its
   * derivative.
   */
  public int index() {
    return parts == null ? 0 : parts.index();
  }

  /**
   * The system of the finite poles, with the limit of G(s) − sL as its D. It is port-Hamiltonian if
   * the whole system is. For a large sparse system it keeps the singular E, and its states must be
   * {@link #coordinates} of some x.
   */
  public LtiSystem proper() {
    return proper;
  }

  /**
   * The number of finite poles. For a large sparse system that is not port-Hamiltonian, or has over
   * a thousand multipliers, it is empty.
   */
  public OptionalInt finiteOrder() {
    if (parts == null || !whole.isLargeAndSparse() || proper.order() < whole.order()) {
      return OptionalInt.of(proper.order());
    }
    if (!(whole instanceof PortHamiltonianDescriptor form)) {
      return OptionalInt.empty();
    }
    // Each constraint takes one of the states that store energy, and E sees just those directions
    // among the infinite ones.
    double[] units =
        Vectors.of(
            whole.order(), i -> whole.e().get(i, i) > 0 ? 1 / Math.sqrt(whole.e().get(i, i)) : 0);
    for (int width = 2 * RandomRange.PROBES; width <= MOST_MULTIPLIERS; width *= 4) {
      Matrix probes = RandomRange.probes(whole.order(), width).scaleRows(units);
      long constraints =
          Arrays.stream(
                  Svd.of(whole.e().times(probes.minus(coordinates(probes))).scaleRows(units))
                      .values())
              .filter(value -> value > CONSTRAINED)
              .count();
      if (constraints < width) {
        return OptionalInt.of(form.hamiltonian().storingStates().length - (int) constraints);
      }
    }
    return OptionalInt.empty();
  }

  /** L, p×m. */
  public Matrix improper() {
    return parts == null ? Matrix.zeros(whole.outputCount(), whole.inputCount()) : parts.improper();
  }

  /** [W₀ W₁], n×2m; n×0 at index 0. */
  public Matrix forced() {
    return parts == null
        ? Matrix.zeros(whole.order(), 0)
        : Matrix.beside(parts.direct(), parts.rate());
  }

  /** V z, for each column. */
  public Matrix lift(Matrix z) {
    return parts == null ? z : parts.lift().apply(z);
  }

  /**
   * The z of each column x. Whatever x is, z and the input give a state that satisfies the
   * algebraic equations.
   */
  public Matrix coordinates(Matrix x) {
    return parts == null ? x : parts.coordinates().apply(x);
  }

  /** For columns ψ, the columns whose product with x is that of ψ with z. */
  public Matrix dual(Matrix left) {
    return parts == null ? left : parts.dual().apply(left);
  }

  /**
   * The Galerkin projection of the {@link #proper} system on the span of some of its states, as a
   * model in the states x. It is port-Hamiltonian if the whole system is, and lacks the term in s.
   */
  public Model projected(Matrix span) {
    LtiSystem small = proper.project(span);
    Matrix left = small.e().solve(proper.e().transposeTimes(span).transpose()).transpose();
    if (whole instanceof PortHamiltonianDescriptor form
        && whole.isLargeAndSparse()
        && proper.order() == whole.order()) {
      Matrix unit =
          Cholesky.of(small.e().sym())
              .orElseThrow(() -> new ComputationException("a vector of the basis stores no energy"))
              .solveUpper(Matrix.identity(span.columns()));
      Matrix basis = span.times(unit);
      return Model.of(structured(form, small.project(unit), basis, requireNonNull(parts).direct()))
          .withBases(basis, whole.e().times(basis));
    }
    return Model.of(small).withBases(lift(span), dual(left));
  }

  /**
   * The system G(s) + sL, with two more states for each rank of L: v = M u and its derivative. It
   * is port-Hamiltonian if G is and L is symmetric and semidefinite; the term then stores the
   * energy ½uᵀL u.
   */
  public static LtiSystem withImproper(LtiSystem proper, Matrix improper) {
    if (improper.maxAbs() == 0) {
      return proper;
    }
    int n = proper.order();
    if (proper instanceof PortHamiltonianSystem port && isPassive(improper)) {
      double[] sizes = portSizes(improper);
      Svd svd =
          Svd.of(
                  improper
                      .sym()
                      .scaleRows(Vectors.reciprocals(sizes))
                      .scaleColumns(Vectors.reciprocals(sizes)))
              .cut(NEGLIGIBLE);
      Matrix factor =
          svd.right().scaleColumns(Vectors.map(svd.values(), Math::sqrt)).scaleRows(sizes);
      int k = factor.columns();
      int size = n + 2 * k + improper.rows();
      Matrix place =
          Submatrices.unitVectors(
              size, IntStream.range(0, size).filter(i -> i < n || i >= n + 2 * k).toArray());
      Matrix upper =
          new SparseMatrix.Builder(size, size)
              .add(n, n + k, 1, Matrix.identity(k))
              .add(n + k, n + 2 * k, 1, factor.transpose())
              .build();
      return PortHamiltonianForm.of(
          QuadraticEnergy.of(Matrix.blockDiagonal(proper.e(), firstHalf(k))),
          place.times(port.structure()).timesTranspose(place).plus(upper).minus(upper.transpose()),
          place.times(port.dissipation()).timesTranspose(place));
    }
    double[] rows = Vectors.map(improper.rowNorms(), norm -> norm > 0 ? norm : 1);
    Matrix scaled = improper.scaleRows(Vectors.reciprocals(rows));
    double[] columns = Vectors.map(scaled.transpose().rowNorms(), norm -> norm > 0 ? norm : 1);
    Svd svd = Svd.of(scaled.scaleColumns(Vectors.reciprocals(columns))).cut(NEGLIGIBLE);
    int k = svd.values().length;
    return LtiSystem.of(
        Matrix.blockDiagonal(proper.e(), firstHalf(k)),
        Matrix.blockDiagonal(
            proper.a(),
            Matrix.of(2 * k, 2 * k, (i, j) -> Math.abs(i - j) == k ? Integer.signum(j - i) : 0)),
        Matrix.above(
            proper.b(),
            Matrix.zeros(k, proper.inputCount()),
            svd.right().scaleRows(columns).transpose()),
        Matrix.beside(
            proper.c(),
            Matrix.zeros(proper.outputCount(), k),
            svd.left().scaleColumns(svd.values()).scaleRows(rows)),
        proper.d());
  }

  /** diag(I, 0), with blocks of k×k. */
  private static Matrix firstHalf(int k) {
    return Matrix.diagonal(Vectors.of(2 * k, i -> i < k ? 1 : 0));
  }

  private static double[] portSizes(Matrix improper) {
    return Vectors.of(
        improper.rows(),
        i -> Math.sqrt(improper.get(i, i) != 0 ? Math.abs(improper.get(i, i)) : improper.maxAbs()));
  }

  /**
   * Whether a term sL stores energy and creates none, which it does if L is symmetric and
   * semidefinite.
   */
  public static boolean isPassive(Matrix improper) {
    if (improper.rows() != improper.columns() || improper.maxAbs() == 0) {
      return improper.rows() == improper.columns();
    }
    double[] units = Vectors.reciprocals(portSizes(improper));
    Matrix scaled = improper.scaleRows(units).scaleColumns(units);
    return scaled.skew().maxAbs() <= Math.sqrt(Vectors.EPSILON)
        && SymmetricEigen.of(scaled).values()[0] >= -NEGLIGIBLE;
  }
}
