package org.phdmd.solvers.internal.cascade;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.solvers.internal.optimize.DampedFactor;
import org.phdmd.solvers.internal.statistics.ErrorBounds;
import org.phdmd.solvers.internal.statistics.Sensitivity;

/**
 * The covariance of a cascade's unknowns, which is the inverse of JᵀJ. Directions that do not
 * change the response, such as a rotation of L, play no part.
 */
public final class CascadeSensitivity implements Sensitivity {
  private final Cascade cascade;
  private final CascadeResponse response;
  private final DampedFactor factor;
  private final double inflation;
  private final double rate;

  private final Matrix units;

  /**
   * Takes JᵀJ at an optimum.
   *
   * @param inflation the variance of each weighted error, widened where those are not independent
   * @param units the factors from the cascade's response to that of the ports, p×m
   * @param rate the angular frequency that is 1 for the cascade
   */
  public CascadeSensitivity(
      Cascade cascade, Matrix hessian, double inflation, Matrix units, double rate) {
    this.cascade = cascade;
    this.inflation = inflation;
    this.units = units;
    this.rate = rate;
    response = new CascadeResponse(cascade);
    factor = DampedFactor.least(hessian);
  }

  /** The uncertainty for data that resolve decay rates down to the slowest one given. */
  public Uncertainty uncertainty(double slowest) {
    List<Uncertainty.Pole> listed = new ArrayList<>();
    for (int block = 0; block < cascade.blocks(); block++) {
      List<Complex> poles = cascade.poles(block);
      for (int k = 0; k < poles.size() && poles.get(k).getImaginary() >= 0; k++) {
        int index = k;
        ToDoubleFunction<List<Complex>> frequency = own -> rate * own.get(index).norm();
        ToDoubleFunction<List<Complex>> damping =
            own -> -own.get(index).getReal() / own.get(index).norm();
        double[] variances =
            variances(
                List.of(
                    Matrix.ofColumn(cascade.gradient(block, frequency)),
                    Matrix.ofColumn(cascade.gradient(block, damping))));
        listed.add(
            new Uncertainty.Pole(
                frequency.applyAsDouble(poles),
                damping.applyAsDouble(poles),
                Math.sqrt(variances[0]),
                Math.sqrt(variances[1])));
      }
    }
    ErrorBounds bounds =
        new ErrorBounds(this, cascade.poles().stream().map(pole -> pole.multiply(rate)).toList());
    return bounds.uncertainty(bounds.relativeError(slowest), listed);
  }

  @Override
  public Matrix feedthrough() {
    return Matrix.of(units.rows(), units.columns(), response::feedthrough).hadamard(units);
  }

  @Override
  public Point at(double real, double omega) {
    response.moveTo(real / rate, omega / rate, true);
    int p = units.rows();
    int m = units.columns();
    int unknowns = cascade.unknowns();
    Function<Boolean, Matrix> derivatives =
        withFeedthrough ->
            Matrix.build(
                unknowns,
                2 * p * m,
                entries -> {
                  for (int entry = 0; entry < p * m; entry++) {
                    Complex unit = new Complex(units.get(entry % p, entry / p));
                    Complex direct = withFeedthrough ? unit : Complex.ZERO;
                    response.derivatives(
                        entry % p, entry / p, unit, direct, entries, 2 * entry * unknowns);
                  }
                });
    Matrix proper = derivatives.apply(false);
    Matrix whole = derivatives.apply(true);
    return new Point(
        Matrix.of(p, m, (i, j) -> response.value(i, j).getReal()).hadamard(units),
        Matrix.of(p, m, (i, j) -> response.value(i, j).getImaginary()).hadamard(units),
        (w, v, withFeedthrough) ->
            (withFeedthrough ? whole : proper)
                .times(
                    Matrix.of(
                        2 * p * m,
                        1,
                        (row, column) -> {
                          int i = row / 2 % p;
                          int j = row / 2 / p;
                          return row % 2 == 0
                              ? w[i] * v[j] + w[p + i] * v[m + j]
                              : w[p + i] * v[j] - w[i] * v[m + j];
                        })));
  }

  @Override
  public double[] variances(List<Matrix> derivatives) {
    return factor.variances(Matrix.beside(derivatives.toArray(Matrix[]::new)), inflation);
  }
}
