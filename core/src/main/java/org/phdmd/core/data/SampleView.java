package org.phdmd.core.data;

/** Samples that have the sizes and times of others, and differ only in what reading them does. */
public interface SampleView extends Samples {
  /** The samples behind this view. */
  Samples samples();

  @Override
  default int size() {
    return samples().size();
  }

  @Override
  default int stateCount() {
    return samples().stateCount();
  }

  @Override
  default int inputCount() {
    return samples().inputCount();
  }

  @Override
  default int outputCount() {
    return samples().outputCount();
  }

  @Override
  default boolean hasDerivatives() {
    return samples().hasDerivatives();
  }

  @Override
  default Steps steps() {
    return samples().steps();
  }

  @Override
  default int disturbanceCount() {
    return samples().disturbanceCount();
  }

  @Override
  default int sensorCount() {
    return samples().sensorCount();
  }

  @Override
  default String place(int sample) {
    return samples().place(sample);
  }
}
