package org.phdmd.core.system;

/** What a measured column is of a port's output y. */
public enum OutputForm {
  /** y itself, such as a velocity or a current. */
  DIRECT,
  /** Its integral over time, such as a position or a charge. */
  INTEGRAL,
  /** Its derivative, such as an acceleration. The ports then have no feedthrough. */
  DERIVATIVE
}
