package org.phdmd.core.internal.units;

import org.hipparchus.complex.Complex;

/** Complex values from a magnitude and a phase. */
public final class Polar {
  private Polar() {}

  /** With the phase in radians. */
  public static Complex value(double magnitude, double phase) {
    return new Complex(magnitude * Math.cos(phase), magnitude * Math.sin(phase));
  }

  /** The magnitude of an amplitude's level. */
  public static double ofDecibels(double level) {
    return Math.pow(10, level / 20);
  }
}
