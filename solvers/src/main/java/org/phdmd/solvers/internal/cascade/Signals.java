package org.phdmd.solvers.internal.cascade;

import org.phdmd.core.matrix.Matrix;

/**
 * How many signals of each kind a model has.
 *
 * @param feedthrough whether the ports' D is unknown. That from disturbances and to sensors always
 *     is
 */
public record Signals(int inputs, int disturbances, int outputs, int sensors, boolean feedthrough) {
  public static Signals ofPorts(int ports, boolean feedthrough) {
    return new Signals(ports, 0, ports, 0, feedthrough);
  }

  public Signals withFeedthrough(boolean unknown) {
    return new Signals(inputs, disturbances, outputs, sensors, unknown);
  }

  boolean isPort(int output, int input) {
    return output < outputs && input < inputs;
  }

  /** The index of an entry of D among the unknown ones, with the ports' last; −1 if known. */
  int place(int output, int input) {
    int around = outputs * disturbances + sensors * (inputs + disturbances);
    if (isPort(output, input)) {
      return feedthrough ? around + output * inputs + input : -1;
    }
    return output < outputs
        ? output * disturbances + input - inputs
        : outputs * disturbances + (output - outputs) * (inputs + disturbances) + input;
  }

  /** The unknown entries of a D, by their indices. A smaller D is padded with zeros. */
  double[] unknown(Matrix d) {
    double[] entries =
        new double
            [(outputs + sensors) * (inputs + disturbances) - (feedthrough ? 0 : outputs * inputs)];
    for (int i = 0; i < d.rows(); i++) {
      for (int j = 0; j < d.columns(); j++) {
        if (place(i, j) >= 0) {
          entries[place(i, j)] = d.get(i, j);
        }
      }
    }
    return entries;
  }

  /** The D that a cascade's constants stand for, which reverses {@link #unknown}. */
  Matrix matrix(Cascade at) {
    return Matrix.of(
        outputs + sensors,
        inputs + disturbances,
        (i, j) -> place(i, j) < 0 ? 0 : at.constant(place(i, j)));
  }
}
