package org.phdmd.core.data;

import java.util.Objects;
import org.phdmd.core.cache.Lazy;

/** A run of consecutive samples of another trajectory. */
final class Slice implements SampleView {
  private final Samples whole;
  private final int start;
  private final int size;
  private final Lazy<Steps> steps = new Lazy<>(() -> Steps.of(withoutStates()));

  Slice(Samples whole, int from, int to) {
    this.whole = whole;
    start = from;
    size = to - from;
  }

  @Override
  public Samples samples() {
    return whole;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Steps steps() {
    return steps.get();
  }

  @Override
  public String place(int sample) {
    return whole.place(start + sample);
  }

  @Override
  public Samples withoutStates() {
    return stateCount() == 0 ? this : new Slice(whole.withoutStates(), start, start + size);
  }

  @Override
  public Trajectory read(int from, int to) {
    Objects.checkFromToIndex(from, to, size);
    return whole.read(start + from, start + to);
  }
}
