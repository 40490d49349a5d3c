package org.phdmd.solvers.workflow;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.data.SampleView;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.runtime.StageLog;
import org.phdmd.solvers.StageProgress;

/** Tells the user and the log what one run of a pipeline is doing. */
final class Stages implements StageProgress {
  private final @Nullable ProgressListener listener;
  private final Map<String, Integer> begun = new HashMap<>();
  private final String label;

  /** Is told what share of the present pass over the samples is done. */
  private volatile DoubleConsumer pass = share -> {};

  Stages(@Nullable ProgressListener listener, String label) {
    this.listener = listener;
    this.label = label;
  }

  /** Work that is done again is numbered, so that no description comes twice. */
  @Override
  public synchronized DoubleConsumer begin(String what) {
    if (listener != null) {
      int round = begun.merge(what, 1, Integer::sum);
      pass = listener.start(round == 1 ? what : what + ", round " + round);
    }
    return pass;
  }

  /** Runs a stage, and logs its name with its time and the sizes of its result. */
  <T> T run(String name, String what, Supplier<T> work, Function<T, String> sizes) {
    begin(what);
    try {
      return StageLog.timed(name + " " + label, work, sizes);
    } finally {
      pass = share -> {};
    }
  }

  /** Is told the share of the present stage that is done. */
  DoubleConsumer pass() {
    return pass;
  }

  /** The same samples, which report each pass over them. */
  List<Samples> watched(Dataset data) {
    List<Samples> runs = data.trajectories();
    return IntStream.range(0, runs.size())
        .<Samples>mapToObj(
            k -> new Watched(runs.get(k), share -> pass.accept((k + share) / runs.size())))
        .toList();
  }

  private record Watched(Samples samples, DoubleConsumer progress) implements SampleView {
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
}
