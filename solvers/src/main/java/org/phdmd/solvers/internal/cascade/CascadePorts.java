package org.phdmd.solvers.internal.cascade;

import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;

/**
 * How the numbers of a {@link Cascade} make its B, C and D. The inputs and outputs of the ports
 * come first, and then any disturbances and sensors.
 */
public interface CascadePorts {
  Signals signals();

  /** The number of columns of L. */
  int width();

  /** The number of parameters that each state has beside its row of L. */
  int perState();

  /** The constants that give that D of all signals, or the nearest D that is allowed. */
  double[] constants(Matrix d);

  /** The constants that best keep the response of a cascade with the same kind of ports. */
  double[] constantsLike(Cascade other);

  /** Projects the constants after a step back on their constraints. */
  default double[] normalised(double[] constants) {
    return constants;
  }

  boolean isLinear(int ofState);

  boolean isLinearConstant(int index);

  Matrix b(Cascade at);

  Matrix c(Cascade at);

  Matrix d(Cascade at);

  LtiSystem system(Cascade at);

  /**
   * The chain rule through B, C and D. It adds to the derivatives of one entry of the response,
   * which stand in {@code out} from the offset on.
   */
  void chain(Cascade at, Entry entry, double[] out, int offset);

  default int inputs() {
    return signals().inputs() + signals().disturbances();
  }

  default int outputs() {
    return signals().outputs() + signals().sensors();
  }

  /**
   * The real or the imaginary part of the derivatives of one entry of a response.
   *
   * @param input beyond the last for the motion from an initial state
   * @param byB by the entries of the input's column of B
   * @param byC by those of the output's row of C
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Entry(int output, int input, double[] byB, double[] byC, double byD) {}
}
