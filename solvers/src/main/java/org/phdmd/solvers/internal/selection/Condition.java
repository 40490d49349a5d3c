package org.phdmd.solvers.internal.selection;

/** A condition of an experiment that the data can show. */
public enum Condition {
  SAMPLING,
  OFFSETS,
  DELAY,
  NOISE_MODEL
}
