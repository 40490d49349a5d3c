package org.phdmd.core.simulation;

import java.util.function.UnaryOperator;
import org.phdmd.core.matrix.Matrix;

/**
 * How a model is stepped along one trajectory, in coordinates of its own.
 *
 * @param c gives the outputs and sensors from those
 * @param lift gives the states of the model's system
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Run(Stepper stepper, double[] start, Matrix c, UnaryOperator<Matrix> lift) {
  Run lifting(UnaryOperator<Matrix> other) {
    return new Run(stepper, start, c, other);
  }
}
