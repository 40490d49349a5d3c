package org.phdmd.solvers.internal.ports;

import org.phdmd.core.matrix.Matrix;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.Cost;
import org.phdmd.solvers.internal.cascade.PolePrior;

/**
 * The χ² of a cascade on filtered records. It is exact, with its gradient, for the poles that the
 * filters were made for, and holds nearby.
 *
 * <p>It includes a {@link PolePrior}.
 *
 * @param weights one over each output's noise
 * @param reach the {@link FilterBank#mismatch} beyond which it has no value
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record SimulationCost(FilteredRecords data, double[] weights, double reach) implements Cost {

  @Override
  public double value(Cascade at) {
    if (!isInReach(at)) {
      return Double.NaN;
    }
    Matrix errors = errors(at);
    return errors.dot(errors);
  }

  private PolePrior prior() {
    return data.records.prior();
  }

  private boolean isInReach(Cascade at) {
    return data.bank.mismatch(at.poles()) <= reach && Double.isFinite(prior().value(at));
  }

  private Matrix errors(Cascade at) {
    return withPrior(new SimulationError(data, at, weights), at);
  }

  private Matrix withPrior(SimulationError error, Cascade at) {
    return Matrix.above(error.errors, prior().errors(at));
  }

  @Override
  public Linearisation linearise(Cascade at) {
    SimulationError error = new SimulationError(data, at, weights);
    Matrix transposed = Matrix.beside(error.derivatives(), prior().derivatives(at));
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
