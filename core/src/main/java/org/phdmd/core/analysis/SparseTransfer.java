package org.phdmd.core.analysis;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.internal.realization.KrylovSpace;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.runtime.Parallel;
import org.phdmd.core.system.LtiSystem;

/** The transfer function of a large sparse system, by sparse solves. */
final class SparseTransfer {
  /**
   * From so many frequencies on, a projection that serves them all is faster than a factorisation
   * for each.
   */
  private static final int MANY = 3;

  /** It grows until the response changes by less than this. */
  private static final double SETTLED = 1e-10;

  /**
   * A projection that is to stand for the system in a reduction grows until it changes by less than
   * this, on a line that is the second share of the highest frequency right of the axis.
   */
  private static final double SETTLED_MODEL = 1e-7;

  private static final double OFF_AXIS = 1e-4;

  private SparseTransfer() {}

  /** The proper part at points with those real and imaginary parts. */
  static TransferValues at(
      LtiSystem whole, double[] sr, double[] si, Function<LtiSystem, TransferValues> ofSmall) {
    LtiSystem system = whole.decoupling().proper();
    DoubleSummaryStatistics band =
        Arrays.stream(si).map(Math::abs).filter(omega -> omega > 0).summaryStatistics();
    Function<KrylovSpace.Projection, TransferValues> values =
        small ->
            ofSmall.apply(
                LtiSystem.of(
                    small.form().a(), small.form().b(), small.form().c(), small.form().d()));
    if (band.getCount() < MANY || Vectors.maxAbs(sr) > 0) {
      return directly(system, sr, si);
    }
    // Orthogonalising k vectors costs about as much as (k / fill)² factorisations, so a network of
    // chains soon gives up the projection.
    KrylovSpace space = space(whole, band);
    return space
        .settle(
            small -> values.apply(small).weighted(Vectors.of(si.length, k -> 1)),
            SETTLED,
            (int) (space.fill() * Math.sqrt(si.length)))
        .map(values)
        .orElseGet(() -> directly(system, sr, si));
  }

  private static KrylovSpace space(LtiSystem whole, DoubleSummaryStatistics band) {
    List<Matrix> pencils =
        DoubleStream.iterate(
                band.getMax() / 3,
                shift -> shift >= Math.min(band.getMax() / 3, band.getMin()),
                shift -> shift / KrylovSpace.SHIFT_FACTOR)
            .mapToObj(shift -> whole.e().times(shift).minus(whole.a()))
            .toList();
    return new KrylovSpace(whole, Matrix.zeros(whole.order(), 1), pencils);
  }

  /**
   * A basis on which the response at positive frequencies has settled. It is compared just right of
   * the axis, where undamped poles do no harm.
   */
  static Optional<Matrix> basisFor(LtiSystem whole, double[] frequencies) {
    DoubleSummaryStatistics band = Arrays.stream(frequencies).summaryStatistics();
    return space(whole, band)
        .settle(
            small ->
                Analysis.of(
                        LtiSystem.of(
                                small.form().a(),
                                small.form().b(),
                                small.form().c(),
                                small.form().d())
                            .damped(OFF_AXIS * band.getMax()))
                    .response(frequencies)
                    .weighted(Vectors.of(frequencies.length, k -> 1)),
            SETTLED_MODEL)
        .map(KrylovSpace.Projection::basis);
  }

  /** The real form of sE − A. */
  private static SparseMatrix pencil(LtiSystem system, double sr, double si) {
    int n = system.order();
    SparseMatrix.Builder form = new SparseMatrix.Builder(2 * n, 2 * n);
    for (int first = 0; first <= n; first += n) {
      form.add(first, first, sr, system.e())
          .add(first, first, -1, system.a())
          .add(first, n - first, first == 0 ? -si : si, system.e());
    }
    return form.build();
  }

  private static TransferValues directly(LtiSystem system, double[] sr, double[] si) {
    int n = system.order();
    TransferValues values = new TransferValues(system.d(), sr.length);
    Matrix drive = Matrix.above(system.b(), Matrix.zeros(n, system.inputCount()));
    int last = sr.length - 1;
    Lazy<SparseMatrix> pattern = new Lazy<>(() -> pencil(system, sr[last], si[last]));
    Parallel.share(
        (index, count) -> {
          for (int k = index; k < sr.length; k += count) {
            Matrix x =
                k == last
                    ? pattern.get().solve(drive)
                    : pencil(system, sr[k], si[k]).solveLike(pattern.get(), drive);
            Matrix re = system.c().times(x.rowRange(0, n));
            Matrix im = system.c().times(x.rowRange(n, 2 * n));
            for (int i = 0; i < re.rows(); i++) {
              for (int j = 0; j < re.columns(); j++) {
                values.add(k, i, j, re.get(i, j), im.get(i, j));
              }
            }
          }
          return index;
        });
    return values;
  }
}
