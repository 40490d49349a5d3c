package org.phdmd.solvers.workflow;

import java.util.function.DoubleConsumer;
import org.phdmd.core.data.SampleView;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;

/** Samples that report how far a pass over them has come. */
record WatchedSamples(Samples samples, DoubleConsumer progress) implements SampleView {
  @Override
  public Trajectory read(int from, int to) {
    progress.accept((double) from / size());
    return samples.read(from, to);
  }

  @Override
  public Samples withoutStates() {
    return samples.withoutStates();
  }
}
