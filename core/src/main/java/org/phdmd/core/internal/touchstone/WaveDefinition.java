package org.phdmd.core.internal.touchstone;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.matrix.Matrix;

/**
 * How the waves a and b at a port of impedance z follow from its voltage v and current i. For a
 * real z the three agree.
 */
enum WaveDefinition {
  /** a, b = (v ± z·i)/2√z. */
  TRAVELING,
  /** a, b = (v ± z·i)·√Re z/2|z| (Marks and Williams, 1992). */
  PSEUDO,
  /** a = (v + z·i)/2√Re z and b = (v − z̄·i)/2√Re z (Kurokawa, 1965). */
  POWER;

  /**
   * A waveguide below its cutoff has an imaginary impedance, for which only travelling waves exist.
   */
  boolean admits(Complex ohms) {
    return this == TRAVELING
        ? ohms.norm() > 0 && ohms.getReal() >= -1e-3 * ohms.norm()
        : ohms.getReal() > 0;
  }

  /** v + resistance·i at a port with those waves. */
  private Complex combine(Complex ohms, Complex a, Complex b, double resistance) {
    double root = Math.sqrt(ohms.getReal());
    Complex scale =
        this == TRAVELING ? ohms.sqrt() : new Complex(this == PSEUDO ? ohms.norm() / root : root);
    Complex voltage =
        this == POWER
            ? ohms.conjugate().multiply(a).add(ohms.multiply(b)).divide(root)
            : a.add(b).multiply(scale);
    Complex current =
        this == POWER ? a.subtract(b).divide(root) : a.subtract(b).multiply(scale).divide(ohms);
    return voltage.add(current.multiply(resistance));
  }

  /**
   * Scattering parameters for real references, from those for a port's own impedance at each
   * frequency. No impedance matrix is formed, since a network need not have one.
   */
  FrequencyData renormalise(
      FrequencyData data, IntFunction<List<Complex>> impedances, double[] reference) {
    int m = data.ports();
    IntFunction<Matrix> at =
        k -> {
          // Column j has the new waves for an old incoming wave of 1 at port j, and they are
          // transposed.
          DoubleFunction<Matrix> waves =
              sign ->
                  Matrix.of(
                      2 * m,
                      2 * m,
                      (column, row) -> {
                        int port = row % m;
                        Complex wave =
                            combine(
                                    impedances.apply(k).get(port),
                                    new Complex(port == column % m ? 1 : 0),
                                    data.value(k, port, column % m),
                                    sign * reference[port])
                                .divide(Math.sqrt(reference[port]));
                        return row / m == column / m
                            ? wave.getReal()
                            : Integer.signum(row - column) * wave.getImaginary();
                      });
          try {
            return waves.apply(1).solve(waves.apply(-1)).transpose().columnRange(0, m);
          } catch (ComputationException singular) {
            throw new InvalidInputException(
                "at "
                    + data.unit().spell(data.frequencies()[k])
                    + " the network cancels the reference, and so cannot be renormalised",
                singular);
          }
        };
    return data.withValues(at).as(Parameter.SCATTERING, reference);
  }
}
