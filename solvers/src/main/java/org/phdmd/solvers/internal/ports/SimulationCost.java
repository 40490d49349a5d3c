package org.phdmd.solvers.internal.ports;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.Cost;

/**
 * The χ² of a cascade on filtered records. It is exact, with its slope, for the poles that the
 * filters were made for, and holds nearby.
 *
 * <p>It includes a weak prior against poles that the records cannot show: slower than they are
 * long, or faster than their step. A mode that only fits noise would otherwise end undamped or
 * infinitely fast, with an H2 norm to match.
 *
 * @param weights one over each output's noise
 * @param reach the {@link FilterBank#miss} beyond which it has no value
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record SimulationCost(FilteredRecords data, double[] weights, double reach) implements Cost {
  /** The χ² that a pole pays for each factor e by which it is too slow or too fast. */
  private static final double PRIOR = 2;

  @Override
  public double value(Cascade at) {
    if (!isInReach(at)) {
      return Double.NaN;
    }
    Matrix errors = errors(at);
    return errors.dot(errors);
  }

  private boolean isInReach(Cascade at) {
    return data.bank.miss(at.poles()) <= reach && Double.isFinite(prior(at));
  }

  private Matrix errors(Cascade at) {
    return withPrior(new SimulationError(data, at, weights), at);
  }

  private Matrix withPrior(SimulationError error, Cascade at) {
    return Matrix.above(
        error.errors, Matrix.of(at.blocks(), 1, (block, j) -> -priorRoot(at.poles(block))));
  }

  double prior(Cascade at) {
    return Math.pow(priorRoot(at.poles()), 2);
  }

  private double priorRoot(List<Complex> poles) {
    double sum = 0;
    for (Complex pole : poles) {
      sum +=
          Math.log1p(-1 / (pole.getReal() * data.records.duration))
              + Math.log1p(Math.pow(pole.norm() / data.records.nyquist(), 2)) / 2;
    }
    return Math.sqrt(PRIOR * sum);
  }

  @Override
  public Linearisation linearise(Cascade at) {
    SimulationError error = new SimulationError(data, at, weights);
    Matrix transposed =
        Matrix.beside(
            Stream.concat(
                    Stream.of(error.derivatives()),
                    IntStream.range(0, at.blocks())
                        .mapToObj(block -> Matrix.ofColumn(at.gradient(block, this::priorRoot))))
                .toArray(Matrix[]::new));
    return new Linearisation(
        transposed.timesTranspose(transposed),
        transposed.times(withPrior(error, at)),
        other ->
            isInReach(other)
                ? transposed.times(errors(other))
                : Matrix.of(at.unknowns(), 1, (i, j) -> Double.NaN));
  }

  @Override
  public double floor() {
    return 0;
  }
}
