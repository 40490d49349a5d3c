package org.phdmd.solvers.internal.frequency;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.linalg.BlockQr;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.matrix.Schur;
import org.phdmd.core.matrix.Svd;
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

  /** A pole stays within this factor of the band of the data. */
  private static final double REACH = 1e6;

  /** A pole keeps at least this damping ratio. */
  private static final double LEAST_DAMPING = 1e-11;

  /** A new pole gets at most this damping ratio. */
  private static final double FIRST_DAMPING = 0.3;

  private final WeightedResponse target;

  /** The weighted values with a column for each entry, and their principal components. */
  private final Matrix entries;

  private final Matrix components;
  final List<Complex> poles;

  /** The residues: a row for each state and then one for D, with a column for each entry. */
  final Matrix residues;

  private final Matrix residual;

  /** The fit without poles, from which larger ones are grown. */
  PoleRelocation(WeightedResponse target) {
    this(target, entries(target), null, List.of());
  }

  private PoleRelocation(
      WeightedResponse target, Matrix entries, @Nullable Matrix known, List<Complex> poles) {
    this.target = target;
    this.entries = entries;
    this.poles = poles;
    components = known != null ? known : components(entries);
    LinearFit fit = LinearFit.of(basis(target.weights, target.feedthrough.isEmpty()), entries);
    residues = fit.solution();
    residual = fit.residual();
  }

  private static Matrix entries(WeightedResponse target) {
    Matrix values = target.strictlyProper();
    int m = target.m;
    return Matrix.of(
        2 * target.size,
        m * m,
        (row, entry) -> values.get(2 * (row / 2 * m + entry / m) + row % 2, entry % m));
  }

  private static Matrix components(Matrix entries) {
    Matrix right = Svd.of(entries).cut(NEGLIGIBLE).right();
    return entries.times(right.columnRange(0, Math.min(MOST_COMPONENTS, right.columns())));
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
    PoleRelocation now = new PoleRelocation(target, entries, components, all);
    PoleRelocation best = now;
    for (int step = 0, idle = 0;
        step < MOST_STEPS && idle < PATIENCE && components.columns() > 0;
        step++) {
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
    Matrix span = Qr.of(basis(target.weights, target.feedthrough.isEmpty())).q();
    BlockQr compressed = new BlockQr(n + 1);

    for (int c = 0; c < components.columns(); c++) {
      double[] value = components.column(c);
      Matrix product =
          Matrix.build(
              plain.rows(),
              n + 1,
              out -> {
                plain.entries().get(out);
                for (int j = 0; j <= n; j++) {
                  for (int row = 0, at = j * value.length; row < value.length; row += 2, at += 2) {
                    double re = out[at];
                    out[at] = value[row] * re - value[row + 1] * out[at + 1];
                    out[at + 1] = value[row] * out[at + 1] + value[row + 1] * re;
                  }
                }
              });
      compressed.addTransposed(product.minus(span.times(span.transposeTimes(product))));
    }
    // The mean of σ's real part is 1, which rules out σ = 0 without fixing its constant.
    double weight = components.norm() / target.size;
    Matrix mean = Matrix.of(1, plain.rows(), (i, row) -> row % 2 == 0 ? weight : 0).times(plain);
    Matrix sigma =
        LinearFit.of(
                Matrix.above(compressed.factor().transpose(), mean),
                Matrix.of(n + 2, 1, (i, j) -> i > n ? weight * target.size : 0))
            .solution();
    double constant =
        Math.copySign(Math.max(1 / REACH, Math.abs(sigma.get(n, 0))), sigma.get(n, 0));
    List<Complex> zeros =
        Schur.eigenvalues(
            Mode.a(modes())
                .plus(-1 / constant, Mode.b(modes(), 1).timesTranspose(sigma.rowRange(0, n))));
    Stream<Complex> upper =
        zeros.stream().filter(zero -> zero.getImaginary() >= 0).map(this::stable);
    List<Complex> next = upper.sorted(Comparator.comparingDouble(Complex::norm)).toList();
    return new PoleRelocation(target, entries, components, next);
  }

  private Complex stable(Complex zero) {
    double size = Math.max(target.lowest() / REACH, Math.min(REACH, zero.norm()));
    Complex pole = zero.norm() == 0 ? new Complex(-size) : zero.multiply(size / zero.norm());
    return new Complex(
        -Math.max(LEAST_DAMPING * size, Math.abs(pole.getReal())), Math.abs(pole.getImaginary()));
  }

  /** The terms of rank one in all residues, each with the norm of its own weighted response. */
  List<Map.Entry<Mode, Double>> terms() {
    int m = target.m;
    double[] norms = basis(target.weights, false).transpose().rowNorms();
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
