package org.phdmd.solvers.evaluate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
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
import org.phdmd.core.simulation.Start;
import org.phdmd.core.simulation.TrajectoryError;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.QuadraticEnergy;

/** Simulates one model on one data set, and keeps only its errors and thinned curves. */
final class Playback {

  private final ScoringData reference;
  private final @Nullable QuadraticEnergy energy;
  private final TrajectoryError error = new TrajectoryError();
  private final List<Matrix> predictions = new ArrayList<>();
  private final SignalCurves signals;
  private final SignalCurves states;
  private final SignalCurves sensors;
  private final ResidualCurves residuals;
  private final Thinner distance;
  private final Thinner stored;
  private final Thinner supplied;
  private final EnergyBalance balance = new EnergyBalance();
  private final Lazy<ModelCurves.Run> curves = new Lazy<>(this::finish);
  private double initialEnergy = Double.NaN;

  /** With 0 points no curves are kept, and without an energy no balance is. */
  Playback(
      ScoringData reference,
      Model model,
      Simulator simulator,
      Optional<Start> start,
      @Nullable QuadraticEnergy energy,
      int points) {
    this.reference = reference;
    this.energy = energy;
    List<Samples> runs = reference.data().trajectories();
    Samples longest = reference.longest();
    Supplier<Thinner> thinner = () -> new Thinner(longest.size(), Math.max(2, points));
    IntFunction<SignalCurves> following = count -> new SignalCurves(count, longest.size(), points);
    signals = following.apply(reference.scoredCount());
    states = following.apply(reference.shownStates(model));
    sensors = following.apply(reference.shownSensors(model));
    residuals = new ResidualCurves(reference, model, points);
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
              follow(model, response, predicted);
            }
          };
      if (replay == null) {
        simulator.run(runs.get(k), start, consumer);
      } else {
        replay.run(model, simulator, runs.get(k), consumer);
      }
    }
  }

  private void follow(Model model, Response response, Matrix predicted) {
    double[] times = response.samples().times();
    Matrix left = reference.scored(response.samples()).minus(predicted);
    signals.add(times, () -> predicted);
    Optional<Matrix> shown =
        model
            .basis()
            .map(modes -> modes.rowRange(0, Math.min(SignalCurves.FOLLOWED, modes.rows())));
    states.add(
        times,
        () -> shown.map(modes -> modes.times(response.states())).orElseGet(response::states));
    sensors.add(times, response::sensors);
    residuals.add(response, left);
    distance.add(times, left.transpose().rowNorms());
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
        signals.finish(),
        states.finish(),
        sensors.finish(),
        distance.finish(),
        residuals.finish(),
        energy == null ? null : new ModelCurves.Energy(stored.finish(), supplied.finish()));
  }
}
