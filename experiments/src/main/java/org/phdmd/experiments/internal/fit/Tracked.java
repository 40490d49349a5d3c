package org.phdmd.experiments.internal.fit;

import java.util.function.DoubleConsumer;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Steps;
import org.phdmd.core.data.Trajectory;

/** Samples that report how far a pass over them has come. */
record Tracked(Samples samples, DoubleConsumer progress) implements Samples {
  @Override
  public int size() {
    return samples.size();
  }

  @Override
  public int stateCount() {
    return samples.stateCount();
  }

  @Override
  public int inputCount() {
    return samples.inputCount();
  }

  @Override
  public int outputCount() {
    return samples.outputCount();
  }

  @Override
  public boolean hasDerivatives() {
    return samples.hasDerivatives();
  }

  @Override
  public Steps steps() {
    return samples.steps();
  }

  @Override
  public Trajectory read(int from, int to) {
    progress.accept((double) from / size());
    return samples.read(from, to);
  }
}
