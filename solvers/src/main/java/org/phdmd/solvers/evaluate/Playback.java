package org.phdmd.solvers.evaluate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.curves.ModelCurves;
import org.phdmd.core.curves.Thinner;
import org.phdmd.core.data.Samples;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.EnergyBalance;
import org.phdmd.core.simulation.Response;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.simulation.TrajectoryError;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.Model;

/** One model's run on one set of data, reduced as it streams to errors and thinned curves. */
final class Playback {
  /** How many signals of a kind get a curve. */
  static final int FOLLOWED_SIGNALS = 4;

  private final ScoringData reference;
  private final @Nullable Hamiltonian energy;
  private final TrajectoryError error = new TrajectoryError();
  private final List<Matrix> predictions = new ArrayList<>();
  private final List<Thinner> signals;
  private final Thinner distance;
  private final Thinner stored;
  private final Thinner supplied;
  private final EnergyBalance balance = new EnergyBalance();
  private final Lazy<ModelCurves.Run> curves = new Lazy<>(this::finish);
  private double initialEnergy = Double.NaN;

  /** Without points to keep there are no curves, and without an energy there is no balance. */
  Playback(
      ScoringData reference,
      Model model,
      Simulator simulator,
      @Nullable Hamiltonian energy,
      int points) {
    this.reference = reference;
    this.energy = energy;
    List<Samples> runs = reference.data().trajectories();
    Samples longest = reference.longest();
    Supplier<Thinner> thinner = () -> new Thinner(longest.size(), Math.max(2, points));
    signals =
        Stream.generate(thinner)
            .limit(Math.min(FOLLOWED_SIGNALS, reference.scoredCount()))
            .toList();
    distance = thinner.get();
    stored = thinner.get();
    supplied = thinner.get();
    int followed = points > 0 ? runs.indexOf(longest) : -1;
    ScoringData.Replay replay = reference.replay();
    for (int k = 0; k < runs.size(); k++) {
      boolean follow = k == followed;
      Consumer<Response> consumer =
          response -> {
            Matrix predicted = reference.predicted(model, response);
            error.add(reference.scored(response.samples()), predicted);
            if (reference.keepsPredictions()) {
              predictions.add(predicted);
            }
            if (follow) {
              follow(response, predicted);
            }
          };
      if (replay == null) {
        simulator.run(runs.get(k), consumer);
      } else {
        replay.run(model, simulator, runs.get(k), consumer);
      }
    }
  }

  private void follow(Response response, Matrix predicted) {
    double[] times = response.samples().times();
    for (int i = 0; i < signals.size(); i++) {
      signals.get(i).add(times, predicted.row(i));
    }
    distance.add(
        times, predicted.minus(reference.scored(response.samples())).transpose().rowNorms());
    if (energy != null) {
      double[] energies = energy.energies(response.states());
      initialEnergy = Double.isNaN(initialEnergy) ? energies[0] : initialEnergy;
      stored.add(times, Vectors.map(energies, value -> value - initialEnergy));
      supplied.add(
          times, balance.add(times, energies, response.samples().inputs(), response.outputs()));
    }
  }

  TrajectoryError error() {
    return error;
  }

  Matrix predictions() {
    return Matrix.beside(predictions.toArray(Matrix[]::new));
  }

  ModelCurves.Run curves() {
    return curves.get();
  }

  private ModelCurves.Run finish() {
    return new ModelCurves.Run(
        signals.stream().map(Thinner::finish).toList(),
        distance.finish(),
        energy == null ? null : new ModelCurves.Energy(stored.finish(), supplied.finish()));
  }
}
