package org.phdmd.core.simulation;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Decoupling;

/**
 * How a model is stepped along one trajectory, in coordinates z of its own.
 *
 * @param c gives the outputs and sensors from those, apart from the feedthrough
 * @param lift gives the states of the model's system
 * @param rates null unless the system has algebraic equations; then the derivative of the drive v
 *     at each sample, and {@code c} and {@code lift} take [z; v; v̇]
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Run(
    Stepper stepper, double[] start, Matrix c, UnaryOperator<Matrix> lift, @Nullable Matrix rates) {
  Run(Stepper stepper, double[] start, Matrix c, UnaryOperator<Matrix> lift) {
    this(stepper, start, c, lift, null);
  }

  Run lifting(UnaryOperator<Matrix> other) {
    return new Run(stepper, start, c, other, rates);
  }

  /** The run of a whole system, if this is that of its proper part. */
  Run completed(Decoupling decoupling, Matrix ofDrive) {
    int r = start.length;
    Matrix improper = decoupling.improper();
    Matrix forced = decoupling.forced();
    return new Run(
        stepper,
        start,
        Matrix.beside(c, Matrix.zeros(improper.rows(), improper.columns()), improper),
        all ->
            decoupling
                .lift(lift.apply(all.rowRange(0, r)))
                .plus(forced.times(all.rowRange(r, all.rows()))),
        ofDrive);
  }
}
