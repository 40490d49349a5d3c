package org.phdmd.core.results;

import java.util.List;
import java.util.OptionalDouble;
import org.hipparchus.complex.Complex;
import org.phdmd.core.NotApi;

/** How far from the true system a model may be, for the noise in its data. Immutable. */
public final class Uncertainty {
  private final OptionalDouble h2Error;
  private final double horizonError;
  private final List<Pole> poles;
  private final List<Band> bands;

  /**
   * A real pole, or the upper one of a pair, in continuous time.
   *
   * @param frequency its modulus, in rad/s
   * @param damping minus its real part over its modulus
   * @param frequencyError the standard error
   * @param dampingError likewise
   */
  public record Pole(double frequency, double damping, double frequencyError, double dampingError) {
    /** In the complex plane, in 1/s. */
    public Complex location() {
      return new Complex(-damping, Math.sqrt(Math.max(0, 1 - damping * damping)))
          .multiply(frequency);
    }
  }

  /**
   * Where the true response lies at one frequency, with 95% confidence for each of the intervals.
   *
   * @param frequency in rad/s
   * @param gain of the largest singular value
   * @param phases in radians, at each of the first few ports, from its input to its output
   */
  public record Band(double frequency, Interval gain, List<Interval> phases) {}

  /** The values from low to high. */
  public record Interval(double low, double high) {}

  @NotApi
  public Uncertainty(
      OptionalDouble h2Error, double horizonError, List<Pole> poles, List<Band> bands) {
    this.h2Error = h2Error;
    this.horizonError = horizonError;
    this.poles = List.copyOf(poles);
    this.bands = List.copyOf(bands);
  }

  /**
   * The root mean square of the relative H2 error to expect; empty without ports or a finite norm,
   * and infinite if the data do not fix the model.
   */
  public OptionalDouble h2Error() {
    return h2Error;
  }

  /**
   * The same for the impulse response weighted by exp(−t/T), with T the length of the record, which
   * every model has. Without ports, the largest error of a pole relative to its decay rate plus
   * 1/T.
   */
  public double horizonError() {
    return horizonError;
  }

  /** By ascending frequency. */
  public List<Pole> poles() {
    return poles;
  }

  /** By ascending frequency; empty without ports. */
  public List<Band> bands() {
    return bands;
  }
}
