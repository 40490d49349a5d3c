package org.phdmd.solvers.internal.statistics;

import java.util.List;
import org.phdmd.core.matrix.Matrix;

/** How the response of a model's ports depends on unknowns whose covariance is known. */
public interface Sensitivity {
  /** D, p×m. */
  Matrix feedthrough();

  /** The response and its derivative at s = real + i·omega. */
  Point at(double real, double omega);

  /** The variances of linear functions of the unknowns, each given as a column of derivatives. */
  double[] variances(List<Matrix> derivatives);

  /** The strictly proper response at one point, p×m, by its real and imaginary part. */
  record Point(Matrix re, Matrix im, Derivative derivative) {}

  /** The derivative of Re(wᴴ G v), for complex w and v that are given as [Re; Im]. */
  @FunctionalInterface
  interface Derivative {
    Matrix of(double[] w, double[] v, boolean withFeedthrough);
  }
}
