package org.phdmd.solvers.internal.frequency;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.linalg.BlockQr;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.matrix.Schur;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;

/**
 * Poles that all entries of a response share, by relaxed vector fitting (Gustavsen and Semlyen,
 * 1999; Gustavsen, 2006). Immutable.
 */
final class PoleRelocation {
  /** The poles are fitted to at most this many principal components of the entries. */
  private static final int MOST_COMPONENTS = 12;

  /** A component below this, relative to the first, is round-off. */
  private static final double NEGLIGIBLE = 1e-12;

  /** The relocation ends after this many steps in a row without progress. */
  private static final int PATIENCE = 2;

  /** A step is progress if it brings the error down to this share. */
  private static final double PROGRESS = 0.98;

  private static final int MOST_STEPS = 30;

  /**
   * The steps of one fit end at this sum of components × frequencies × poles², or about a second.
   */
  private static final double BUDGET = 3e9;

  /** A pole stays within this factor of the band of the data. */
  private static final double REACH = 1e6;

  /** A pole keeps at least this damping ratio. */
  private static final double LEAST_DAMPING = 1e-11;

  /** A new pole gets at most this damping ratio. */
  private static final double FIRST_DAMPING = 0.3;

  private final WeightedResponse target;

  private final List<Group> groups;
  final List<Complex> poles;

  /** The residues: a row for each state and then one for D, with a column for each entry. */
  final Matrix residues;

  private final Matrix residual;

  /**
   * Entries with the same weights: their weighted values as columns, and the principal components
   * of those.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Group(double[] weights, Matrix entries, Lazy<Matrix> principal) {
    static Group of(double[] weights, Matrix entries) {
      return new Group(
          weights,
          entries,
          new Lazy<>(
              () -> {
                Matrix right = Svd.of(entries).cut(NEGLIGIBLE).right();
                return entries.times(
                    right.columnRange(0, Math.min(MOST_COMPONENTS, right.columns())));
              }));
    }

    Matrix components() {
      return principal.get();
    }
  }

  /** The fit without poles, from which larger ones are grown. */
  PoleRelocation(WeightedResponse target) {
    this(target, groups(target), List.of());
  }

  private PoleRelocation(WeightedResponse target, List<Group> groups, List<Complex> poles) {
    this.target = target;
    this.groups = groups;
    this.poles = poles;
    LinearFit fit =
        LinearFit.beside(
            groups.stream()
                .map(
                    own ->
                        LinearFit.of(basis(own.weights, target.feedthrough.isEmpty()), own.entries))
                .toList());
    residues = fit.solution();
    residual = fit.residual();
  }

  private static List<Group> groups(WeightedResponse target) {
    Matrix entries = WeightedResponse.byEntries(target.strictlyProper());
    if (target.entryFactors.isEmpty()) {
      return List.of(Group.of(target.weights, entries));
    }
    Matrix factors = WeightedResponse.byEntries(target.entryFactors.get());
    return IntStream.range(0, entries.columns())
        .mapToObj(
            entry ->
                Group.of(
                    Vectors.of(target.size, k -> target.weights[k] * factors.get(2 * k, entry)),
                    entries.columnRange(entry, entry + 1)))
        .toList();
  }

  /** What the best residues for those poles leave, as {@link WeightedResponse#byEntries} has it. */
  static Matrix residual(WeightedResponse target, List<Complex> poles) {
    return new PoleRelocation(target, groups(target), poles).residual;
  }

  /** How far what the fit leaves turns, which tells of a delay that its poles do not reach. */
  Winding winding() {
    return Winding.of(target.frequencies, residual);
  }

  private List<Mode> modes() {
    return poles.stream().map(Mode::of).toList();
  }

  private Matrix basis(double[] weights, boolean constant) {
    return Mode.responses(modes(), 1, target.frequencies, weights, constant);
  }

  /** The number of poles, with both of each pair. */
  int count() {
    return Mode.states(modes());
  }

  double error() {
    return target.error(residual.norm());
  }

  /** A fit with that many poles. The new ones start where the error is largest, and all move. */
  PoleRelocation grownTo(int count) {
    double[] norms = residual.rowNorms();
    double[] left =
        Vectors.of(
            target.size,
            k -> target.frequencies[k] > 0 ? Math.hypot(norms[2 * k], norms[2 * k + 1]) : -1);
    List<Complex> all = new ArrayList<>(poles);
    int missing = count - count();
    int apart = Math.max(1, target.size / (2 * missing + count));
    for (; missing > 0; missing -= 2) {
      int worst =
          IntStream.range(0, target.size)
              .boxed()
              .max(Comparator.comparingDouble(k -> left[k]))
              .orElseThrow();
      double omega =
          Math.max(target.lowest(), target.frequencies[worst]) * (1 + 1e-3 * missing / count);
      all.add(
          missing == 1
              ? new Complex(-omega)
              : new Complex(
                  -Math.min(FIRST_DAMPING * omega, apart * target.gap(omega) + NEGLIGIBLE * omega),
                  omega));
      IntStream.range(Math.max(0, worst - apart), Math.min(target.size, worst + apart + 1))
          .forEach(k -> left[k] = left[k] > 0 ? -1 / (1 + left[k]) : left[k] - 1);
    }
    return from(all);
  }

  /** The fit whose poles move from those. */
  PoleRelocation from(List<Complex> start) {
    PoleRelocation now = new PoleRelocation(target, groups, start);
    PoleRelocation best = now;
    int components = groups.stream().mapToInt(own -> own.components().columns()).sum();
    double affordable = BUDGET / ((components + 4.0) * target.size * now.count() * now.count());
    int steps = components == 0 ? 0 : (int) Math.max(1, Math.min(MOST_STEPS, affordable));
    for (int step = 0, idle = 0; step < steps && idle < PATIENCE; step++) {
      now = now.relocated();
      idle = now.error() < PROGRESS * best.error() ? 0 : idle + 1;
      best = now.error() < best.error() ? now : best;
    }
    return best;
  }

  /** One step of vector fitting. The new poles are the zeros of the weighting function σ. */
  private PoleRelocation relocated() {
    int n = count();
    Matrix plain = basis(Vectors.of(target.size, k -> 1), true);
    Matrix unexplained =
        target.prefersNormalEquations(n, error()) ? byNormalEquations(plain) : byQr(plain);
    // The mean of σ's real part is 1, which rules out σ = 0 without fixing its constant.
    double weight =
        Vectors.norm(groups.stream().mapToDouble(own -> own.components().norm()).toArray())
            / target.size;
    Matrix mean = Matrix.of(1, plain.rows(), (i, row) -> row % 2 == 0 ? weight : 0).times(plain);
    Matrix sigma =
        LinearFit.of(
                Matrix.above(unexplained, mean),
                Matrix.of(n + 2, 1, (i, j) -> i > n ? weight * target.size : 0))
            .solution();
    double constant =
        Math.copySign(Math.max(1 / REACH, Math.abs(sigma.get(n, 0))), sigma.get(n, 0));
    List<Complex> zeros =
        Schur.eigenvalues(
            Mode.a(modes())
                .plus(-1 / constant, Mode.b(modes(), 1).timesTranspose(sigma.rowRange(0, n))));
    Stream<Complex> upper =
        zeros.stream().filter(zero -> zero.getImaginary() >= 0).map(zero -> stable(zero, target));
    List<Complex> next = upper.sorted(Comparator.comparingDouble(Complex::norm)).toList();
    return new PoleRelocation(target, groups, next);
  }

  /**
   * The triangular factor of what the poles cannot fit of σ times each component, by σ's
   * coefficients.
   */
  private Matrix byQr(Matrix plain) {
    BlockQr compressed = new BlockQr(plain.columns());
    for (Group own : groups) {
      Matrix span = Qr.of(basis(own.weights, target.feedthrough.isEmpty())).q();
      for (int c = 0; c < own.components().columns(); c++) {
        Matrix product = times(plain, own.components().column(c));
        compressed.addTransposed(product.minus(span.times(span.transposeTimes(product))));
      }
    }
    return compressed.factor().transpose();
  }

  /** The same from inner products, in a basis that is orthonormal at the frequencies. */
  private Matrix byNormalEquations(Matrix plain) {
    Matrix components = groups.get(0).components();
    Matrix span = Qr.of(basis(target.weights, target.feedthrough.isEmpty())).q();
    double[] sizes = components.rowNorms();
    double[] each =
        Vectors.of(
            sizes.length,
            row -> Math.max(Double.MIN_NORMAL, Math.hypot(sizes[row], sizes[row ^ 1])));
    Qr qr = Qr.of(plain.scaleRows(each));
    Matrix gram = Matrix.identity(plain.columns());
    Matrix units = components.scaleRows(Vectors.reciprocals(each));
    for (int c = 0; c < units.columns(); c++) {
      Matrix fitted = span.transposeTimes(times(qr.q(), units.column(c)));
      gram = gram.minus(fitted.transposeTimes(fitted));
    }
    SymmetricEigen eigen = SymmetricEigen.of(gram);
    return eigen
        .vectors()
        .scaleColumns(Vectors.map(eigen.values(), value -> Math.sqrt(Math.abs(value))))
        .transposeTimes(qr.r());
  }

  /** Each column times the values, where real and imaginary parts alternate. */
  static Matrix times(Matrix columns, double[] value) {
    return Matrix.build(
        columns.rows(),
        columns.columns(),
        out -> {
          columns.entries().get(out);
          for (int j = 0; j < columns.columns(); j++) {
            for (int row = 0, at = j * value.length; row < value.length; row += 2, at += 2) {
              double re = out[at];
              out[at] = value[row] * re - value[row + 1] * out[at + 1];
              out[at + 1] = value[row] * out[at + 1] + value[row + 1] * re;
            }
          }
        });
  }

  /** The nearest pole that is stable, and within reach of the band. */
  static Complex stable(Complex zero, WeightedResponse target) {
    double size = Math.max(target.lowest() / REACH, Math.min(REACH, zero.norm()));
    Complex pole = zero.norm() == 0 ? new Complex(-size) : zero.multiply(size / zero.norm());
    return new Complex(
        -Math.max(LEAST_DAMPING * size, Math.abs(pole.getReal())), Math.abs(pole.getImaginary()));
  }

  /** The terms of rank one in all residues, each with the norm of its own weighted response. */
  List<Map.Entry<Mode, Double>> terms() {
    int m = target.m;
    // A term is as strong as it would be in the entry with the largest weight.
    double[] weights =
        Vectors.of(
            target.size,
            k -> groups.stream().mapToDouble(own -> own.weights[k]).max().orElseThrow());
    double[] norms = basis(weights, false).transpose().rowNorms();
    List<Map.Entry<Mode, Double>> terms = new ArrayList<>();
    int row = 0;
    for (Mode mode : modes()) {
      int first = row;
      int size = mode.states();
      Matrix re = Matrix.of(m, m, (i, j) -> residues.get(first, i + j * m));
      Matrix im = Matrix.of(m, m, (i, j) -> size == 1 ? 0 : -residues.get(first + 1, i + j * m));
      Svd svd = Svd.of(size == 1 ? re : Matrix.blocks(re, im.times(-1), im, re));
      double norm = Vectors.norm(Arrays.copyOfRange(norms, first, first + size));
      Matrix taken = Matrix.zeros(size * m, 0);
      // The real form has each direction twice, as v and as i·v.
      for (int k = 0; k < size * m; k++) {
        Matrix own = svd.right().columnRange(k, k + 1);
        Matrix rest = own.minus(taken.times(taken.transposeTimes(own)));
        if (rest.norm() > 0.5 && taken.columns() < size * m) {
          double[] v = rest.times(1 / rest.norm()).toArray();
          taken =
              Matrix.beside(
                  taken,
                  Matrix.of(
                      size * m, size, (i, j) -> j == 0 ? v[i] : i < m ? -v[m + i] : v[i - m]));
          double rate = mode.real()[0];
          double[] imaginary = Vectors.of(m, j -> size == 1 ? 0 : -rate * v[m + j]);
          Mode term = new Mode(mode.pole(), Vectors.of(m, j -> rate * v[j]), imaginary);
          terms.add(Map.entry(term, svd.values()[k] * norm));
        }
      }
      row += size;
    }
    return terms;
  }
}
