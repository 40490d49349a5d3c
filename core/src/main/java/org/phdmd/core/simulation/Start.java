package org.phdmd.core.simulation;

/** Where a simulation begins if the data do not hold the model's states. */
public enum Start {
  /** With all states zero. The zero of an integrated output is still taken from the data. */
  REST,
  /** In the state that fits the record's outputs and sensors best. */
  FIT
}
