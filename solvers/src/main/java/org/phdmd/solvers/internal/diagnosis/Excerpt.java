package org.phdmd.solvers.internal.diagnosis;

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
import org.phdmd.solvers.internal.likelihood.Stretch;

/**
 * As much of an experiment as causes can be tested on quickly: in memory, in the coordinates of a
 * model, and without gaps or wild samples.
 */
final class Excerpt {
  private static final int MOST_SAMPLES = 50_000;
  private static final int FEWEST_SAMPLES = 2000;

  /**
   * A long record gives so many evenly spaced stretches, so that all of a sweep or a drift is seen.
   */
  private static final int PARTS = 4;

  private static final int MOST_STRETCHES = 200;

  final Experiment experiment;

  /** The share of the samples that it has. */
  final double share;

  private final IdentityHashMap<Samples, Stretch> origins = new IdentityHashMap<>();

  /** The effort bounds the samples times the squared number of unknowns. */
  Excerpt(Experiment whole, List<Stretch> clean, Optional<Matrix> basis, double effort) {
    Dataset data = whole.data();
    int n = basis.map(Matrix::columns).orElse(data.stateCount());
    double unknowns = n * (n + data.inputCount() + data.disturbanceCount() + 1.0);
    int budget =
        (int) Math.max(FEWEST_SAMPLES, Math.min(MOST_SAMPLES, effort / (unknowns * unknowns)));
    List<Stretch> all =
        clean.stream()
            .flatMap(
                stretch ->
                    Stretch.between(List.of(stretch.samples())).stream()
                        .map(
                            part ->
                                new Stretch(
                                    stretch.whole(),
                                    stretch.from() + part.from(),
                                    stretch.from() + part.to())))
            .filter(stretch -> stretch.size() > 1)
            .toList();
    List<Samples> runs = new ArrayList<>();
    for (Stretch stretch : Stretch.spread(all, budget, PARTS, MOST_STRETCHES)) {
      Trajectory run = load(stretch.samples(), basis);
      origins.put(run, stretch);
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
            / (double) all.stream().mapToLong(Stretch::size).sum();
  }

  private static Trajectory load(Samples samples, Optional<Matrix> basis) {
    List<Trajectory> blocks = new ArrayList<>();
    for (Trajectory block : samples.blocks()) {
      blocks.add(
          Trajectory.of(
                  block.times(),
                  basis.map(modes -> modes.transposeTimes(block.states())).orElse(block.states()),
                  block.inputs(),
                  block.outputs())
              .withDisturbances(block.disturbances())
              .withSensors(block.sensors()));
    }
    Function<Role, Matrix> joined =
        role -> Matrix.beside(blocks.stream().map(role::in).toArray(Matrix[]::new));
    return Role.trajectory(
        blocks.stream().flatMapToDouble(block -> Arrays.stream(block.times())).toArray(), joined);
  }

  /** Where one of the excerpt's trajectories comes from. */
  Stretch origin(Samples run) {
    return requireNonNull(origins.get(run));
  }

  List<Trajectory> runs() {
    return experiment.data().trajectories().stream().map(Trajectory.class::cast).toList();
  }
}
