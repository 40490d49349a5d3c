package org.phdmd.solvers.internal.cascade;

import java.util.Collections;
import java.util.List;
import org.hipparchus.complex.Complex;
import org.phdmd.core.linalg.AllPass;
import org.phdmd.core.numeric.Vectors;

/**
 * Frequencies and weights for which Σ w·|f(iω)|² is exactly the squared H2 norm of each real,
 * strictly proper f with given poles. The nodes are where the all-pass with those poles takes one
 * value, and the weights are one over its group delay (Clark, J. Anal. Math. 25, 1972). N poles
 * need N/2 nodes, however sharp their resonances are.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Quadrature(double[] frequencies, double[] weights) {

  /** The error of a node's phase, in radians, which is about the relative error of the rule. */
  private static final double PHASE_TOLERANCE = 1e-10;

  /** The rule for stable poles, given with both of each pair and with their multiplicities. */
  public static Quadrature of(List<Complex> poles) {
    AllPass pass = new AllPass(poles);
    int count = (poles.size() + 1) / 2;
    double[] frequencies =
        pass.reach(
            Vectors.of(count, j -> Math.PI * (poles.size() % 2 == 0 ? j + 0.5 : j)),
            PHASE_TOLERANCE);
    return new Quadrature(
        frequencies, Vectors.map(frequencies, omega -> (omega == 0 ? 0.5 : 1) / pass.delay(omega)));
  }

  /** The rule for each pole repeated, which has that many times the nodes. */
  public static Quadrature of(List<Complex> poles, int multiplicity) {
    return of(Collections.nCopies(multiplicity, poles).stream().flatMap(List::stream).toList());
  }

  public int size() {
    return frequencies.length;
  }
}
