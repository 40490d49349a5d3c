package org.phdmd.core.data;

import org.phdmd.core.NotApi;
import org.phdmd.core.matrix.Matrix;

/**
 * Samples whose n states all lie in a subspace, x = F z.
 *
 * @param frame F, n×r with orthonormal columns
 * @param samples with z for their states
 */
@NotApi
public record FramedSamples(Matrix frame, Samples samples) implements SampleView {
  @Override
  public int stateCount() {
    return frame.rows();
  }

  @Override
  public Trajectory read(int from, int to) {
    Trajectory block = samples.read(from, to);
    Trajectory lifted = block.withStates(frame.times(block.states()));
    return block.derivatives().map(frame::times).map(lifted::withDerivatives).orElse(lifted);
  }

  @Override
  public Samples slice(int from, int to) {
    return new FramedSamples(frame, samples.slice(from, to));
  }

  @Override
  public Samples withoutStates() {
    return samples.withoutStates();
  }
}
