package org.phdmd.core.frequency;

import java.util.Arrays;
import org.phdmd.core.ComputationException;
import org.phdmd.core.NotApi;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.text.Words;

/**
 * Between the ports of a model and their waves a = (v + r·i)/2√r and b = (v − r·i)/2√r, for a
 * reference resistance r at each.
 */
public final class Scattering {
  /** The resistance that RF files assume, in ohms. */
  public static final double USUAL_REFERENCE = 50;

  private Scattering() {}

  /**
   * The system from a to b, for an impedance or an admittance with m ports and m references.
   *
   * @throws ComputationException if the feedthrough cancels a reference, which no passive one does
   */
  public static LtiSystem of(LtiSystem ports, boolean admittance, double[] reference) {
    LtiSystem system = ports.continuous();
    double[] units = units(admittance, reference);
    Matrix identity = Matrix.identity(units.length);
    Matrix b = system.b().scaleColumns(units);
    Matrix c = system.c().scaleRows(units);
    Matrix loop = identity.plus(system.d().scaleRows(units).scaleColumns(units));
    // Where a port is nearly open, B, C and D are huge, and a product with the inverse of I + D
    // would lose all digits. Solving for each factor does not.
    Matrix fedBack = loop.solve(c);
    double sign = admittance ? -1 : 1;
    return LtiSystem.of(
        system.e(),
        system.a().minus(b.times(fedBack)),
        loop.transpose().solve(b.transpose()).transpose().times(2),
        fedBack.times(sign),
        identity.plus(-2, loop.solve(identity)).times(sign));
  }

  /**
   * The scattering parameters of an impedance or an admittance at angular frequencies. A large
   * sparse system stays sparse: its own response is sampled and converted.
   */
  @NotApi
  public static FrequencyData sampled(
      LtiSystem ports, boolean admittance, double[] reference, double... frequencies) {
    if (!ports.isLargeAndSparse()) {
      return FrequencyData.sampling(of(ports, admittance, reference), frequencies)
          .as(Parameter.SCATTERING, reference);
    }
    int m = ports.inputCount();
    double[] moving = Arrays.stream(frequencies).filter(omega -> omega > 0).toArray();
    int resting = frequencies.length - moving.length;
    Matrix rest = resting == 0 ? Matrix.zeros(m, m) : atRest(ports, admittance, reference);
    Matrix real = Matrix.of(m * m, resting, (entry, k) -> rest.get(entry % m, entry / m));
    Matrix imaginary = Matrix.zeros(m * m, resting);
    if (moving.length > 0) {
      FrequencyData waves =
          FrequencyData.sampling(ports, moving)
              .as(admittance ? Parameter.ADMITTANCE : Parameter.IMPEDANCE, reference)
              .scored();
      real = Matrix.beside(real, waves.real());
      imaginary = Matrix.beside(imaginary, waves.imaginary());
    }
    return FrequencyData.of(Arrays.stream(frequencies).sorted().toArray(), real, imaginary)
        .as(Parameter.SCATTERING, reference);
  }

  /**
   * At 0 Hz, with the references connected, since the ports' own response may have a pole there.
   */
  private static Matrix atRest(LtiSystem ports, boolean admittance, double[] reference) {
    double[] units = units(admittance, reference);
    int n = ports.order();
    Matrix identity = Matrix.identity(units.length);
    Matrix inputs =
        Matrix.blocks(
                ports.isDiscrete() ? ports.a().minus(ports.e()) : ports.a(),
                ports.b().scaleColumns(units),
                ports.c().scaleRows(units),
                identity.plus(ports.d().scaleRows(units).scaleColumns(units)))
            .solve(Matrix.above(Matrix.zeros(n, units.length), identity))
            .rowRange(n, n + units.length);
    return identity.plus(-2, inputs).times(admittance ? -1 : 1);
  }

  /**
   * The reverse: the impedance (I + S)(I − S)⁻¹ of scattering parameters, relative to their
   * references.
   *
   * @throws ComputationException if a port is open at infinite frequency
   */
  public static LtiSystem impedance(LtiSystem waves) {
    Matrix identity = Matrix.identity(waves.inputCount());
    Matrix loop = identity.minus(waves.d()).solve(identity);
    return LtiSystem.of(
        waves.e(),
        waves.a().plus(waves.b().times(loop).times(waves.c())),
        waves.b().times(loop),
        loop.times(waves.c()).times(2),
        loop.times(2).minus(identity));
  }

  /** The factors by which both sides of a response are scaled to the references. */
  static double[] units(boolean admittance, double[] reference) {
    return Vectors.map(reference, ohms -> admittance ? Math.sqrt(ohms) : 1 / Math.sqrt(ohms));
  }

  /** One positive resistance for each of so many ports, from as many or from one. */
  @NotApi
  public static double[] references(double[] given, int ports) {
    Require.option(
        given.length == 1 || given.length == ports,
        "reference",
        "needs one resistance, or one for each of "
            + Words.count(ports, "port")
            + ", but has "
            + given.length);
    Arrays.stream(given).forEach(ohms -> Require.positive("reference", ohms));
    return Vectors.of(ports, port -> given[given.length == 1 ? 0 : port]);
  }
}
