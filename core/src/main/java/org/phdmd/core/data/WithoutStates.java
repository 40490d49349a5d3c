package org.phdmd.core.data;

/** Samples whose states are hidden. */
record WithoutStates(Samples samples) implements SampleView {
  @Override
  public int stateCount() {
    return 0;
  }

  @Override
  public boolean hasDerivatives() {
    return false;
  }

  @Override
  public Trajectory read(int from, int to) {
    return samples.read(from, to).withoutStates();
  }
}
