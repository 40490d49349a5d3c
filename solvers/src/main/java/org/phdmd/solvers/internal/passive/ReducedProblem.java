package org.phdmd.solvers.internal.passive;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.data.CompressedData;

/**
 * min ‖Z − (𝒥 − ℛ)T‖ in the coordinates of T = V Σ Wᵀ, where it is min ‖Z₁ − (𝒥₁ − ℛ₁)Σ‖ on r×r
 * matrices with Z₁ = VᵀZW. The rows of Z W outside V are fitted exactly by a skew completion, and
 * what lies outside W by nothing.
 *
 * <p>Σ and Z are scaled to norm 1, so that squares stay in range and the objective is the paper's
 * f.
 */
public final class ReducedProblem {
  /**
   * The stand-in for a zero singular value, relative to the smallest real one. It biases the fit by
   * its square, and magnifies round-off by its reciprocal.
   */
  private static final double PLACEHOLDER = 3e-6;

  public final CompressedData data;
  final Matrix v;
  final double[] sigma;
  final Matrix z1;

  /** The f of an exact fit of Z₁. */
  public final double leastResidual;

  private final double unit;
  private final @Nullable Matrix completion;
  private final double leastWeighted;
  private final double weightedUnit;
  private final Matrix skewWeights;

  /** The singular values Σ, with zero in the place of each placeholder. */
  private final double[] measured;

  /**
   * A solution, as 𝒥₁ and a factor of ℛ₁ = F Fᵀ, which keeps ℛ semidefinite through any
   * congruence.
   */
  public record Solution(Matrix j, Matrix factor) {
    Matrix r() {
      return factor.timesTranspose(factor);
    }
  }

  /** 𝒥 and ℛ = F Fᵀ of the whole problem. */
  public record Assembled(Matrix structure, Matrix factor, Matrix dissipation) {}

  private ReducedProblem(CompressedData data, Matrix v, double[] values, Matrix w) {
    this.data = data;
    this.v = v;
    Require.that(data.t().rows() == data.z().rows(), "T and Z must have the same number of rows");
    double normOfZ = data.normOfZ() == 0 ? 1 : data.normOfZ();
    sigma = Vectors.map(values, value -> value / values[0]);
    unit = normOfZ / values[0];
    measured =
        Vectors.of(
            values.length, k -> Vectors.maxAbs(w.column(k)) == 0 ? 0 : values[k] / values[0]);
    Matrix seen = data.z().times(w);
    Matrix inside = v.transposeTimes(seen);
    z1 = inside.times(1 / normOfZ);
    Matrix error = data.z().minus(seen.timesTranspose(w));
    double unseen = data.weightedResidual(error).orElseThrow();
    if (v.columns() < v.rows()) {
      // Dividing by small singular values magnifies what round-off left inside V, so it is removed
      // once more.
      Matrix outside = seen.minus(v.times(inside)).scaleColumns(Vectors.reciprocals(values));
      completion = outside.minus(v.times(v.transposeTimes(outside)));
      error = error.plus(v.times(completion.transposeTimes(data.t())));
    } else {
      completion = null;
    }
    leastResidual = data.residual(error);
    leastWeighted = completion == null ? unseen : data.weightedResidual(error).orElseThrow();
    // The f_T of an error that is Z W Wᵀ gives the ratio between f_T and the reduced norm.
    double fitted = z1.scaleRows(sigma).norm();
    weightedUnit = fitted == 0 ? 0 : Math.sqrt(Math.max(0, 1 - unseen * unseen)) / fitted;
    skewWeights =
        Matrix.of(
            sigma.length, sigma.length, (i, j) -> 2 / (sigma[i] * sigma[i] + sigma[j] * sigma[j]));
  }

  public static ReducedProblem of(CompressedData data) {
    return new ReducedProblem(data, data.svd().left(), data.svd().values(), data.svd().right());
  }

  /**
   * With a V that spans all ports, so that constraints on them can be stated on the reduced
   * matrices. Only the states are cut. A direction that the data lack even so gets a tiny singular
   * value and no data, which picks a small K there.
   */
  public static ReducedProblem keepingPorts(CompressedData data, int ports) {
    Matrix t = data.t();
    if (data.rank() == t.rows()) {
      return of(data);
    }
    double floor = Math.max(data.rankTolerance(), Vectors.EPSILON) * data.svd().norm();
    Svd states = Svd.of(t.rowRange(0, t.rows() - ports));
    Matrix frame =
        Matrix.blockDiagonal(
            states.cut(floor / Math.max(floor, states.norm())).left(), Matrix.identity(ports));
    Svd svd =
        Svd.of(
            Matrix.beside(
                frame.transposeTimes(t),
                Matrix.zeros(frame.columns(), Math.max(0, frame.columns() - t.columns()))));
    Matrix w =
        svd.right()
            .rowRange(0, t.columns())
            .scaleColumns(Vectors.map(svd.values(), value -> value >= floor ? 1 : 0));
    double placeholder =
        Math.max(
            floor,
            PLACEHOLDER
                * Arrays.stream(svd.values()).filter(value -> value >= floor).min().orElseThrow());
    return new ReducedProblem(
        data,
        frame.times(svd.left()),
        Vectors.map(svd.values(), value -> value >= floor ? value : placeholder),
        w);
  }

  public int rank() {
    return sigma.length;
  }

  /** The skew Procrustes solution for a given ℛ₁: 2·skew((Z₁ + ℛ₁Σ)Σ) ⊘ (σᵢ² + σⱼ²). */
  public Matrix bestSkew(Matrix r) {
    return z1.plus(r.scaleColumns(sigma)).scaleColumns(sigma).skew().hadamard(skewWeights);
  }

  /** The minimiser of the weighted problem: Σ⁻¹ skew(ΣZ₁) Σ⁻¹ and Σ⁻¹ 𝒫(−ΣZ₁) Σ⁻¹. */
  public Solution weighted() {
    double[] inverse = Vectors.reciprocals(sigma);
    Matrix power = z1.scaleRows(sigma);
    return new Solution(
        power.skew().scaleRows(inverse).scaleColumns(inverse),
        SymmetricEigen.of(power.times(-1)).positiveFactor().scaleRows(inverse));
  }

  /** Z₁ − (𝒥₁ − ℛ₁)Σ. */
  Matrix error(Matrix j, Matrix r) {
    return z1.minus(j.minus(r).scaleColumns(measured));
  }

  Step iterate(int step, Matrix error, @Nullable Solution solution) {
    return new Step(
        step,
        Math.hypot(leastResidual, error.norm()),
        Math.hypot(leastWeighted, weightedUnit * error.scaleRows(sigma).norm()),
        solution);
  }

  /**
   * With S = N = P = 0 held exactly for the given number of ports, where the solution holds them to
   * round-off.
   */
  public Assembled assemble(Solution solution, int closedPorts) {
    int size = v.rows();
    int open = size - closedPorts;
    Matrix left = v.times(solution.j).times(unit);
    Matrix structure =
        (completion == null ? left : left.plus(2, completion)).timesTranspose(v).skew();
    Matrix factor =
        v.times(solution.factor).scaleRows(Vectors.of(size, i -> i < open ? Math.sqrt(unit) : 0));
    return new Assembled(
        closedPorts == 0
            ? structure
            : Matrix.of(size, size, (i, j) -> i < open || j < open ? structure.get(i, j) : 0),
        factor,
        factor.timesTranspose(factor));
  }
}
