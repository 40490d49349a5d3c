package org.phdmd.solvers.internal.states;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.internal.statistics.Segment;

/**
 * A part of an experiment on which causes can be tested quickly. It is in memory, in the
 * coordinates of a model, and has no gaps or outliers.
 */
final class Excerpt {
  private static final int MOST_SAMPLES = 50_000;
  private static final int FEWEST_SAMPLES = 2000;

  /** A long record gives this many evenly spaced segments, so that all of a sweep is seen. */
  private static final int PARTS = 4;

  private static final int MOST_STRETCHES = 200;

  final Experiment experiment;

  /** The share of all samples that the excerpt has. */
  final double share;

  /** False if its states are coordinates in a basis. */
  final boolean hasOwnStates;

  private final IdentityHashMap<Samples, Segment> origins = new IdentityHashMap<>();

  /** The effort bounds the samples times the squared number of unknowns. */
  Excerpt(Experiment whole, List<Segment> clean, Optional<Matrix> basis, double effort) {
    Dataset data = whole.data();
    hasOwnStates = basis.isEmpty();
    int n = basis.map(Matrix::columns).orElse(data.stateCount());
    double unknowns = n * (n + data.inputCount() + data.disturbanceCount() + 1.0);
    int budget =
        (int) Math.max(FEWEST_SAMPLES, Math.min(MOST_SAMPLES, effort / (unknowns * unknowns)));
    List<Segment> all = new ArrayList<>();
    for (Segment segment : clean) {
      for (Segment part : Segment.between(List.of(segment.samples()))) {
        all.add(
            new Segment(segment.whole(), segment.from() + part.from(), segment.from() + part.to()));
      }
    }
    all.removeIf(segment -> segment.size() < 2);
    List<Samples> runs = new ArrayList<>();
    for (Segment segment : Segment.spread(all, budget, PARTS, MOST_STRETCHES)) {
      Trajectory run = load(segment.samples(), basis);
      origins.put(run, segment);
      runs.add(run);
    }
    Experiment plain = Experiment.of(Dataset.of(runs));
    experiment =
        whole
            .hamiltonian()
            .map(h -> plain.withHamiltonian(basis.map(h::project).orElse(h)))
            .orElse(plain);
    share =
        (double) experiment.data().sampleCount()
            / (double) all.stream().mapToLong(Segment::size).sum();
  }

  private static Trajectory load(Samples samples, Optional<Matrix> basis) {
    List<Trajectory> blocks = new ArrayList<>();
    for (Trajectory block : samples.blocks()) {
      // This also drops any given derivatives, which the simulations do not use.
      Matrix states = block.states();
      blocks.add(block.withStates(basis.map(modes -> modes.transposeTimes(states)).orElse(states)));
    }
    Function<Role, Matrix> joined =
        role -> Matrix.beside(blocks.stream().map(role::in).toArray(Matrix[]::new));
    return Role.trajectory(
        blocks.stream().flatMapToDouble(block -> Arrays.stream(block.times())).toArray(), joined);
  }

  /** Where one of the excerpt's trajectories comes from. */
  Segment origin(Samples run) {
    return requireNonNull(origins.get(run));
  }

  List<Trajectory> runs() {
    return experiment.data().trajectories().stream().map(Trajectory.class::cast).toList();
  }
}
