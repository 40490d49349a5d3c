package org.phdmd.core.analysis;

import java.util.OptionalDouble;
import org.phdmd.core.ComputationException;

/** The value of a norm or of an error, never NaN, with the reason if it is infinite. */
public final class Norm {
  private final double value;
  private final OptionalDouble frequency;
  private final String reason;

  private Norm(double value, OptionalDouble frequency, String reason) {
    this.value = value;
    this.frequency = frequency;
    this.reason = reason;
    if (reason.isEmpty() && !Double.isFinite(value)) {
      throw new ComputationException("a system norm overflowed");
    }
  }

  static Norm of(double value) {
    return new Norm(value, OptionalDouble.empty(), "");
  }

  static Norm peak(double value, double frequency) {
    return new Norm(value, OptionalDouble.of(frequency), "");
  }

  static Norm infinite(String reason) {
    return new Norm(Double.POSITIVE_INFINITY, OptionalDouble.empty(), reason);
  }

  Norm dividedBy(double scale) {
    return new Norm(value / scale, frequency, reason);
  }

  public double value() {
    return value;
  }

  /** For a finite H∞ norm, the angular frequency of the supremum, which may be infinite. */
  public OptionalDouble frequency() {
    return frequency;
  }

  /** Why the value is infinite; empty if it is not. */
  public String reason() {
    return reason;
  }
}
