package org.phdmd.solvers.data;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;

/**
 * The least-squares problem Z ≈ K T, with T = [X̂; Û] and Z = [H·Ẋ; −Ŷ], reduced to a few columns.
 * Every K has the same residual here as on the whole data. Immutable.
 *
 * <p>If the data were balanced, {@link #t} and {@link #z} are the scaled ones, and {@link #unscale}
 * maps a solution back.
 */
public final class CompressedData {
  private final Matrix t;
  private final Matrix z;
  private final double rest;
  private final double weightedRest;
  private final @Nullable UnaryOperator<Matrix> back;
  private final double rankTolerance;
  private final List<Diagnostic> warnings;
  private final double normOfT;
  private final double normOfZ;
  private final Lazy<Svd> svd;
  private final Lazy<Svd> cut;

  /**
   * The part Z₂ of Z that is orthogonal to the rows of T is given by its norms alone.
   *
   * @param rest ‖Z₂‖
   * @param weightedRest ‖TᵀZ₂‖/‖T‖
   * @param back multiplies by Dᵀ, where the scaling was T → D T and Z → D⁻ᵀZ; null if there was
   *     none
   */
  CompressedData(
      Matrix t,
      Matrix z,
      double rest,
      double weightedRest,
      @Nullable UnaryOperator<Matrix> back,
      double rankTolerance,
      List<Diagnostic> warnings) {
    this.t = t;
    this.z = z;
    this.rest = rest;
    this.weightedRest = weightedRest;
    this.back = back;
    this.rankTolerance = rankTolerance;
    this.warnings = warnings;
    normOfT = t.norm();
    normOfZ = Math.hypot(z.norm(), rest);
    Require.that(normOfT > 0, "the states and inputs are all zero, so there is nothing to fit");
    if (!Double.isFinite(normOfT + normOfZ)) {
      throw new ComputationException("the data overflowed while they were compressed");
    }
    svd = new Lazy<>(() -> Svd.of(t));
    cut = new Lazy<>(() -> svd.get().cut(rankTolerance));
  }

  /** From the paper's matrices as they are, T (r+m)×k and Z (r+p)×k. */
  public static CompressedData of(Matrix t, Matrix z) {
    Require.that(
        t.columns() == z.columns() && t.isFinite() && z.isFinite(),
        "T and Z must be finite and have the same number of columns");
    return new CompressedData(t, z, 0, 0, null, new DataOptions().rankTolerance(), List.of());
  }

  /** T, (r+m)×c, for r states and m inputs. The c columns stand for all samples. */
  public Matrix t() {
    return t;
  }

  /** Z, (r+p)×c. */
  public Matrix z() {
    return z;
  }

  /** ‖Z‖ of the whole data. */
  public double normOfZ() {
    return normOfZ;
  }

  public double rankTolerance() {
    return rankTolerance;
  }

  /** T = V Σ Wᵀ, cut at the rank. */
  public Svd svd() {
    return cut.get();
  }

  public int rank() {
    return svd().left().columns();
  }

  /** All singular values of T, or for a large T those above round-off. */
  public double[] singularValues() {
    return svd.get().values();
  }

  /** What a user should know about these data. */
  public List<String> warnings() {
    return diagnostics().stream().map(Diagnostic::text).toList();
  }

  /** The {@link #warnings} as values. */
  public List<Diagnostic> diagnostics() {
    if (rank() == t.rows()) {
      return warnings;
    }
    String text =
        String.format(
            "the data have rank %s of n + m = %s, so they do not determine the whole model: excite"
                + " the system more, or reduce the order",
            rank(), t.rows());
    Diagnostic deficient = Diagnostic.of("rank", text).withFigure("rank", rank());
    return Stream.concat(warnings.stream(), Stream.of(deficient)).toList();
  }

  /** The paper's f = ‖Z − K T‖/‖Z‖, given the compressed error Z − K T. */
  public double residual(Matrix error) {
    return normOfZ == 0 ? error.norm() : Math.hypot(error.norm(), rest) / normOfZ;
  }

  /**
   * The paper's f_T = ‖Tᵀ(Z − K T)‖/‖TᵀZ‖, given the compressed error Z − K T; empty unless K is
   * square.
   */
  public OptionalDouble weightedResidual(Matrix error) {
    if (t.rows() != z.rows()) {
      return OptionalDouble.empty();
    }
    Matrix unit = t.times(1 / normOfT);
    double whole = Math.hypot(unit.transposeTimes(z).norm(), weightedRest);
    double part = Math.hypot(unit.transposeTimes(error).norm(), weightedRest);
    return OptionalDouble.of(whole == 0 ? part : part / whole);
  }

  /** Z − K T, (r+p)×c, for K (r+p)×(r+m). */
  public Matrix error(Matrix k) {
    return z.minus(k.times(t));
  }

  /** Maps a K, (r+p)×(r+m), or its skew part, from the scaled problem to the units of the data. */
  public Matrix unscale(Matrix k) {
    return back == null ? k : back.apply(back.apply(k).transpose()).transpose();
  }

  /** Maps a factor F, (r+m)×q, to the units of the data, so that F Fᵀ stays semidefinite. */
  public Matrix unscaleFactor(Matrix factor) {
    return back == null ? factor : back.apply(factor);
  }
}
