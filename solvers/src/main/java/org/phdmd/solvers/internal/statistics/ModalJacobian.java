package org.phdmd.solvers.internal.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;

/**
 * A Jacobian whose columns are each one or two products of a vector over the measured channels and
 * a scalar signal over time. So are the derivatives of a linear system in modal coordinates. JᵀJ
 * then follows from the Gram matrices of the vectors and of the signals, and J is never formed.
 */
public final class ModalJacobian {
  private final Matrix vectors;
  private final Matrix vectorProducts;
  private final List<Complex> poles;
  private final List<Product[]> columns = new ArrayList<>();

  private record Product(int vector, int signal, double sign) {}

  /**
   * Without columns so far.
   *
   * @param seenModes the weighted channels of each real mode, with a column for each pole
   * @param weights the matrix that the channels are multiplied by
   */
  public ModalJacobian(List<Complex> poles, Matrix seenModes, Matrix weights) {
    this.poles = poles;
    vectors = Matrix.beside(seenModes, weights);
    vectorProducts = vectors.transposeTimes(vectors);
  }

  /**
   * Adds the column of a signal that one mode has filtered. Such signals come in groups with one
   * for each pole, and a pair's filter f₁ + i·f₂ acts on its two modes as [f₁ f₂; −f₂ f₁].
   */
  public void addFiltered(int signal) {
    int mode = signal % poles.size();
    double side = Math.signum(poles.get(mode).getImaginary());
    int real = side < 0 ? signal - 1 : signal;
    Product own = new Product(mode, real, 1);
    columns.add(
        side == 0
            ? new Product[] {own}
            : new Product[] {own, new Product(mode + (int) side, real + 1, -side)});
  }

  /** Adds the column of a signal that one channel sees directly. */
  public void addDirect(int channel, int signal) {
    columns.add(new Product[] {new Product(poles.size() + channel, signal, 1)});
  }

  public int columns() {
    return columns.size();
  }

  /** A block of JᵀJ, given the Gram matrix of the signals. */
  public Matrix products(Matrix signals, int top, int bottom, int left, int right) {
    return Matrix.build(
        bottom - top,
        right - left,
        block -> {
          for (int j = left; j < right; j++) {
            for (Product second : columns.get(j)) {
              double[] byVector = vectorProducts.column(second.vector);
              double[] bySignal = signals.column(second.signal);
              for (int i = top; i < bottom; i++) {
                for (Product first : columns.get(i)) {
                  block[i - top + (j - left) * (bottom - top)] +=
                      first.sign * second.sign * byVector[first.vector] * bySignal[first.signal];
                }
              }
            }
          }
        });
  }

  /** Some rows of Jᵀe, given the products of each signal with the weighted residuals. */
  public Matrix gradients(Matrix withResiduals, int top, int bottom) {
    Matrix seen = withResiduals.times(vectors);
    ToDoubleFunction<Product> value = each -> each.sign * seen.get(each.signal, each.vector);
    return Matrix.of(
        bottom - top, 1, (i, j) -> Arrays.stream(columns.get(top + i)).mapToDouble(value).sum());
  }

  /** The first columns times these factors, as a map from so many signals to weighted channels. */
  public Matrix combination(double[] factors, int signals) {
    return vectors.times(
        Matrix.build(
            vectors.columns(),
            signals,
            entries -> {
              for (int j = 0; j < factors.length; j++) {
                for (Product each : columns.get(j)) {
                  entries[each.vector + each.signal * vectors.columns()] += each.sign * factors[j];
                }
              }
            }));
  }
}
