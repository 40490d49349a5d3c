package org.phdmd.core.system;

import org.phdmd.core.ComputationException;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.text.Words;

/**
 * E ẋ = A x + B u, y = C x + D u, or in discrete time E xₖ₊₁ = A xₖ + B uₖ, with n states, m inputs
 * and p outputs. E may be singular, if the pencil sE − A is regular and its index is at most 2.
 * Immutable.
 */
public sealed class LtiSystem permits PortHamiltonianSystem, PortHamiltonianDescriptor {
  /**
   * Two steps this close, relative to the longer, are one step. It covers single precision, and
   * times that were printed with a few digits.
   */
  private static final double SAME_STEP = 1e-6;

  /** Above this many states, a sparse system is never made dense unasked. */
  private static final int LARGEST_DENSE = 3000;

  private final Matrix e;
  private final Matrix a;
  private final Matrix b;
  private final Matrix c;
  private final Matrix d;
  private final double step;
  private final Lazy<Decoupling> decoupling = new Lazy<>(() -> Decoupling.of(this));

  LtiSystem(Matrix e, Matrix a, Matrix b, Matrix c, Matrix d, double step) {
    int n = a.rows();
    require("A", a, n, n);
    require("E", e, n, n);
    require("B", b, n, b.columns());
    require("C", c, c.rows(), n);
    require("D", d, c.rows(), b.columns());
    this.e = e;
    this.a = a;
    this.b = b;
    this.c = c;
    this.d = d;
    this.step = step;
  }

  /** From [A B; −C −D], in continuous time. */
  LtiSystem(Matrix e, Matrix k) {
    this(
        e,
        k.block(0, e.rows(), 0, e.rows()),
        k.block(0, e.rows(), e.rows(), k.rows()),
        k.block(e.rows(), k.rows(), 0, e.rows()).times(-1),
        k.block(e.rows(), k.rows(), e.rows(), k.rows()).times(-1),
        0);
  }

  /** A continuous-time system. E and A are n×n, B is n×m, C is p×n and D is p×m. */
  public static LtiSystem of(Matrix e, Matrix a, Matrix b, Matrix c, Matrix d) {
    return new LtiSystem(e, a, b, c, d, 0);
  }

  /** A continuous-time system with E = I, and the same shapes. */
  public static LtiSystem of(Matrix a, Matrix b, Matrix c, Matrix d) {
    return of(
        a instanceof SparseMatrix ? SparseMatrix.ofIdentity(a.rows()) : Matrix.identity(a.rows()),
        a,
        b,
        c,
        d);
  }

  /** A discrete-time system of the same shapes, whose samples are {@code step} apart. */
  public static LtiSystem discrete(Matrix e, Matrix a, Matrix b, Matrix c, Matrix d, double step) {
    if (!(step > 0) || Double.isInfinite(step)) {
      throw new InvalidInputException("the step dt must be positive, but is " + Words.number(step));
    }
    return new LtiSystem(e, a, b, c, d, step);
  }

  static void require(String name, Matrix matrix, int rows, int columns) {
    if (matrix.rows() != rows || matrix.columns() != columns) {
      throw new InvalidInputException(
          name + " is " + matrix.size() + ", but must be " + rows + " x " + columns);
    }
    if (!matrix.isFinite()) {
      throw new InvalidInputException(name + " holds NaN or infinity");
    }
  }

  /** E, n×n. */
  public Matrix e() {
    return e;
  }

  /** A, n×n. */
  public Matrix a() {
    return a;
  }

  /** B, n×m. */
  public Matrix b() {
    return b;
  }

  /** C, p×n. */
  public Matrix c() {
    return c;
  }

  /** D, p×m. */
  public Matrix d() {
    return d;
  }

  /** The number of states n. */
  public int order() {
    return a.rows();
  }

  public int inputCount() {
    return b.columns();
  }

  public int outputCount() {
    return c.rows();
  }

  /**
   * Whether E and A are sparse and have over 3,000 states. Simulations and frequency responses then
   * use sparse solves alone.
   */
  public boolean isLargeAndSparse() {
    return isLarge(order()) && e instanceof SparseMatrix && a instanceof SparseMatrix;
  }

  /** Whether a sparse system of that order is {@link #isLargeAndSparse large}. */
  @NotApi
  public static boolean isLarge(double order) {
    return order > LARGEST_DENSE;
  }

  /**
   * The system without its algebraic equations, which is found once.
   *
   * @throws InvalidInputException if the pencil is singular, or its index is above 2
   */
  @NotApi
  public Decoupling decoupling() {
    return decoupling.get();
  }

  public boolean isDiscrete() {
    return step > 0;
  }

  /** The time between samples; 0 in continuous time. */
  public double step() {
    return step;
  }

  /** Whether this is the system's step, up to a relative 1e-6. In continuous time, that is 0. */
  public boolean hasStep(double other) {
    return Math.abs(step - other) <= SAME_STEP * Math.max(step, other);
  }

  /**
   * The system itself, or the image of a discrete one under z = (1 + sh/2)/(1 − sh/2), which keeps
   * stability and passivity.
   *
   * @throws ComputationException if it has a pole at −1
   */
  public LtiSystem continuous() {
    if (!isDiscrete()) {
      return this;
    }
    Matrix mass = e.plus(a).times(0.5);
    Matrix seen;
    try {
      seen = mass.transpose().solve(c.transpose()).transpose();
    } catch (ComputationException singular) {
      throw new ComputationException(
          "a discrete system with a pole at -1 has no continuous-time image");
    }
    return of(
        mass,
        a.minus(e).times(1 / step),
        b.times(1 / step),
        seen.times(e),
        d.plus(-0.5, seen.times(b)));
  }

  /** G(s + rate) of a continuous system, whose poles lie that much further left. */
  @NotApi
  public LtiSystem damped(double rate) {
    return rate == 0 ? this : of(e, a.plus(-rate, e), b, c, d);
  }

  /** The Galerkin projection (ΦᵀEΦ, ΦᵀAΦ, ΦᵀB, CΦ, D) on the columns of Φ (n×r). */
  public LtiSystem project(Matrix basis) {
    return new LtiSystem(
        basis.transposeTimes(e.times(basis)),
        basis.transposeTimes(a.times(basis)),
        basis.transposeTimes(b),
        c.times(basis),
        d,
        step);
  }
}
