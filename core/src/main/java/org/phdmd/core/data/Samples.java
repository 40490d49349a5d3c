package org.phdmd.core.data;

import java.util.Objects;
import java.util.stream.IntStream;

/**
 * One trajectory that is read in blocks, so that it need not fit in memory. Reading is safe from
 * several threads.
 */
public interface Samples {
  /** The number of samples. */
  int size();

  int stateCount();

  int inputCount();

  int outputCount();

  /** The known inputs that are not ports, d. */
  default int disturbanceCount() {
    return 0;
  }

  /** The outputs that are not ports, q. */
  default int sensorCount() {
    return 0;
  }

  /** Where a sample, counted from 0, stands in its file, such as "line 72". */
  default String place(int sample) {
    return "sample " + (sample + 1);
  }

  /** Whether the samples carry measured time derivatives of the states. */
  boolean hasDerivatives();

  /** The steps between all samples. */
  Steps steps();

  /** The samples from {@code from} up to but without {@code to}. */
  Trajectory read(int from, int to);

  /** A view of the samples from {@code from} up to but without {@code to}. */
  default Samples slice(int from, int to) {
    Objects.checkFromToIndex(from, to, size());
    return new Slice(this, from, to);
  }

  /** A view of all but the states and their derivatives. */
  default Samples withoutStates() {
    return new WithoutStates(this);
  }

  /** All samples in order, a block of a few megabytes at a time. */
  default Iterable<Trajectory> blocks() {
    return () ->
        IntStream.iterate(
                0, from -> from < size(), from -> (int) Math.min(size(), (long) from + blockSize()))
            .mapToObj(from -> read(from, (int) Math.min(size(), (long) from + blockSize())))
            .iterator();
  }

  /** How many samples make a block of a few megabytes. */
  default int blockSize() {
    return SignalBlocks.blockSize(stateCount() + inputCount() + outputCount());
  }
}
