package org.phdmd.solvers.data;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.linalg.Submatrices;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.Sampling;

/**
 * The constraints Nᵀx = M u that snapshots of a descriptor system obey at index 2, where a
 * capacitor lies across a source or the flows of a network balance. They are the combinations of
 * states that, apart from a multiple of the inputs, hold only round-off or white noise.
 *
 * <p>Weakly excited states hold as little. So a combination of several states counts only if it
 * stands out clearly, or if the outputs show the derivative of the input that it follows.
 *
 * @param normals N, n×k
 * @param gains M, k×m
 */
record InputConstraints(Matrix normals, Matrix gains) {
  /** Above this many states, only single states are tested for constraints, not combinations. */
  static final int MOST_COMBINED = 350;

  /** A residual below this share of its state is round-off, or the last digits of a file. */
  private static final double EXACT = 1e-9;

  /** A combination follows the input if that part of it is this many times its noise. */
  private static final double DRIVEN = 3;

  /** Exact constraints are accepted if the next combination is larger by this factor. */
  private static final double GAP = 1e4;

  /** Noisy constraints are accepted if all else has a lag-one autocorrelation above this. */
  private static final double SMOOTH = 0.9;

  /** The outputs contain u̇ if adding it as a regressor lowers their residual by this factor. */
  private static final double EXPLAINS = 3;

  /** Finds at most so many constraints, since each needs an algebraic variable as multiplier. */
  static InputConstraints of(Excerpts data, Hamiltonian energy, int most) {
    Matrix gains = data.gainsOnInputs();
    Matrix rest = data.restOfStates();
    int n = rest.rows();
    double[] sizes = data.sizesOfStates();
    double[] left = rest.rowNorms();
    double[] driven = gains.times(data.inputSpread()).rowNorms();
    IntPredicate exact = i -> driven[i] > DRIVEN * left[i] && left[i] <= EXACT * sizes[i];
    boolean clean = IntStream.range(0, n).anyMatch(exact);
    IntPredicate noisy = i -> !clean && driven[i] > DRIVEN * left[i] && data.isWhite(rest.row(i));
    int[] single =
        IntStream.range(0, n)
            .filter(exact.or(noisy))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> left[i] / driven[i]))
            .limit(Math.min(most, n - 1))
            .mapToInt(i -> i)
            .toArray();
    InputConstraints found = of(Submatrices.unitVectors(n, single).toDense(), gains);
    return n > MOST_COMBINED || data.size() < 2 * n || single.length >= Math.min(most, n - 1)
        ? found
        : found.withCombinations(data, energy, Submatrices.others(n, single), most);
  }

  private static InputConstraints of(Matrix normals, Matrix gainsOfStates) {
    return new InputConstraints(normals, normals.transposeTimes(gainsOfStates));
  }

  private InputConstraints withCombinations(
      Excerpts data, Hamiltonian energy, int[] others, int most) {
    double[] sizes = data.sizesOfStates();
    double[] units = Vectors.reciprocals(Vectors.of(others.length, k -> sizes[others[k]]));
    Svd svd = Svd.of(Submatrices.rows(data.restOfStates(), others).scaleRows(units));
    double[] values = svd.values();
    int above = (int) Arrays.stream(values).filter(value -> value > EXACT).count();
    Matrix whitening =
        svd.left().scaleColumns(Vectors.map(values, value -> 1 / Math.max(value, EXACT)));
    Matrix quiet;
    boolean clear;
    if (above < values.length) {
      quiet = whitening.columnRange(above, values.length);
      clear = above > 0 && values[above - 1] > GAP * Math.max(values[above], EXACT / GAP);
    } else {
      SymmetricEigen lags = SymmetricEigen.of(data.lagOneCovariance(svd.right().transpose()));
      double[] correlations = lags.values();
      double chance = (3 + 2 * Math.sqrt(others.length)) / Math.sqrt(data.size());
      int[] white =
          IntStream.range(0, above)
              .filter(k -> Math.abs(correlations[k]) < chance && chance < SMOOTH / 2)
              .toArray();
      quiet = whitening.times(Submatrices.rows(lags.vectors().transpose(), white).transpose());
      clear =
          Arrays.stream(Submatrices.others(above, white)).allMatch(k -> correlations[k] > SMOOTH);
    }
    Matrix candidates =
        Submatrices.unitVectors(normals.rows(), others).times(quiet.scaleRows(units));
    Matrix ofStates = data.gainsOnInputs();
    int driven =
        (int)
            Arrays.stream(
                    Svd.of(candidates.transposeTimes(ofStates).times(data.inputSpread())).values())
                .filter(value -> value > DRIVEN)
                .count();
    int room = Math.min(most, normals.rows() - 1) - normals.columns();
    if (candidates.columns() == 0 || (driven > 0 && !outputsNeedRates(data, improper(energy)))) {
      return this;
    }
    if (clear && candidates.columns() <= room) {
      InputConstraints all = of(Matrix.beside(normals, candidates), ofStates);
      // A combination that the input does not drive has a gain that is only noise, so it is set to
      // zero.
      Matrix drivenPart =
          Svd.of(candidates.transposeTimes(ofStates).times(data.inputSpread()))
              .left()
              .columnRange(0, driven);
      return new InputConstraints(
          all.normals,
          Matrix.above(
              gains,
              drivenPart.times(drivenPart.transposeTimes(candidates.transposeTimes(ofStates)))));
    }
    // The states move along the combination that the input drives most, so that one is taken.
    Matrix all = Matrix.beside(normals, Qr.of(candidates).q());
    Matrix orthonormal =
        Cholesky.of(all.transposeTimes(energy.solve(all)).sym())
            .orElseThrow(
                () -> new ComputationException("the constraints of the data are dependent"))
            .solveLower(all.transpose())
            .transpose()
            .columnRange(normals.columns(), all.columns());
    Matrix directions =
        Svd.of(orthonormal.transposeTimes(ofStates).times(data.inputSpread())).left();
    return of(
        Matrix.beside(
            normals, orthonormal.times(directions.columnRange(0, Math.min(driven, room)))),
        ofStates);
  }

  /** Whether the outputs contain more of the inputs' derivative than that L accounts for. */
  private static boolean outputsNeedRates(Excerpts data, Matrix known) {
    Matrix rates = data.rates(Sampling.MIDPOINT);
    Matrix outputs = data.outputs().minus(known.times(rates));
    double[] without = data.unexplained(outputs, rates.rowRange(0, 0));
    double[] with = data.unexplained(outputs, Matrix.above(rates, data.rates(Sampling.CONTINUOUS)));
    return IntStream.range(0, with.length)
        .anyMatch(i -> without[i] > EXPLAINS * Math.max(with[i], EXACT / GAP));
  }

  /** The states of the least energy with Nᵀx = I, n×k. */
  Matrix directions(Hamiltonian energy) {
    Matrix solved = energy.solve(normals);
    return normals.transposeTimes(solved).solve(solved.transpose()).transpose();
  }

  /** The L for which the states that follow the input store the energy ½uᵀL u. */
  Matrix improper(Hamiltonian energy) {
    Matrix following = directions(energy).times(gains);
    return following.transposeTimes(energy.times(following)).sym();
  }
}
