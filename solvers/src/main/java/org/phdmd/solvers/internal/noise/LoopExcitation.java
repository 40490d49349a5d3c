package org.phdmd.solvers.internal.noise;

import java.util.List;
import java.util.Optional;
import org.phdmd.core.data.Samples;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.trust.Evidence.PoorInput;

/**
 * Finds a closed loop that nothing excites from outside. Its inputs and outputs show only the
 * controller, so no fit is needed for this, and none may be possible.
 */
public final class LoopExcitation {
  /** The test takes at most so many samples, and needs at least so many. */
  private static final int MOST_SAMPLES = 5000;

  private static final int FEWEST_SAMPLES = 100;

  private LoopExcitation() {}

  /** Present if a controller alone has made an input from the outputs. */
  public static Optional<PoorInput> lacking(Dataset data) {
    Samples longest = Best.longest(data.trajectories()).withoutStates();
    if (data.inputCount() == 0
        || data.outputCount() == 0
        || longest.size() < FEWEST_SAMPLES
        || !Observed.areEven(List.of(longest))) {
      return Optional.empty();
    }
    Traces traces = new Traces(longest.read(0, Math.min(longest.size(), MOST_SAMPLES)));
    return new Autoregression(traces)
        .inputWithoutExcitation(0).stream()
            .mapToObj(
                j ->
                    new PoorInput(
                        data.channel(Role.INPUTS, j).name(), PoorInput.Kind.FOLLOWS_OUTPUTS))
            .findFirst();
  }
}
