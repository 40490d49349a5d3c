package org.phdmd.core.data;

import java.util.Objects;
import org.phdmd.core.cache.Lazy;

/** A run of consecutive samples of another trajectory. */
final class Slice implements Samples {
  private final Samples whole;
  private final int start;
  private final int size;
  private final Lazy<Steps> steps = new Lazy<>(() -> Steps.of(this));

  Slice(Samples whole, int from, int to) {
    this.whole = whole;
    start = from;
    size = to - from;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int stateCount() {
    return whole.stateCount();
  }

  @Override
  public int inputCount() {
    return whole.inputCount();
  }

  @Override
  public int outputCount() {
    return whole.outputCount();
  }

  @Override
  public boolean hasDerivatives() {
    return whole.hasDerivatives();
  }

  @Override
  public Steps steps() {
    return steps.get();
  }

  @Override
  public Trajectory read(int from, int to) {
    Objects.checkFromToIndex(from, to, size);
    return whole.read(start + from, start + to);
  }
}
