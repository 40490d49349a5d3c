package org.phdmd.core.data;

import java.util.Arrays;
import org.phdmd.core.NotApi;
import org.phdmd.core.matrix.Matrix;

/**
 * Samples whose states need not be in memory.
 *
 * @param samples all other signals
 * @param derivatives without rows if there are none
 * @param places where each sample stands among those of the states, ascending
 */
@NotApi
@SuppressWarnings("ArrayRecordComponent") // Never compared by content.
public record StoredSamples(
    Trajectory samples, SignalBlocks states, SignalBlocks derivatives, int[] places)
    implements SampleView {
  @Override
  public int stateCount() {
    return states.rows();
  }

  @Override
  public boolean hasDerivatives() {
    return derivatives.rows() > 0;
  }

  @Override
  public Trajectory read(int from, int to) {
    Trajectory block = samples.read(from, to).withStates(part(states, from, to));
    return hasDerivatives() ? block.withDerivatives(part(derivatives, from, to)) : block;
  }

  private Matrix part(SignalBlocks signals, int from, int to) {
    return from == to
        ? Matrix.zeros(signals.rows(), 0)
        : signals.read(Arrays.copyOfRange(places, from, to));
  }

  @Override
  public Samples withoutStates() {
    return samples;
  }
}
