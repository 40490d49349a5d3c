package org.phdmd.core.frequency;

/** What the values of a frequency response are. */
public enum Parameter {
  /**
   * The ports' outputs over their inputs: an impedance, or any other response whose real part is
   * power, such as a mobility.
   */
  IMPEDANCE,
  /** The same, where the inputs are known to be voltages. */
  ADMITTANCE,
  /** Outgoing over incoming waves, for real reference resistances. */
  SCATTERING
}
