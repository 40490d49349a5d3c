package org.phdmd.experiments.internal.score;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.data.Samples;
import org.phdmd.core.internal.Vectors;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.simulation.EnergyBalance;
import org.phdmd.core.simulation.Response;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.simulation.TrajectoryError;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.Model;
import org.phdmd.reports.internal.figure.Thinner;

/** One model's run on one trial, reduced as it streams to errors and thinned curves. */
final class Playback {
  /** How many channels get a figure. */
  static final int DRAWN_CHANNELS = 4;

  final TrajectoryError error = new TrajectoryError();
  final List<Thinner> channels;
  final Thinner distance;
  final Thinner stored;
  final Thinner supplied;

  /** All predictions, if they are wanted. */
  final List<Matrix> whole = new ArrayList<>();

  private final Trial trial;

  private final @Nullable Hamiltonian energy;
  private final EnergyBalance balance = new EnergyBalance();
  private double initialEnergy = Double.NaN;

  /** Without points to keep nothing is drawn, and without an energy no balance. */
  Playback(
      Trial trial,
      Model model,
      Simulator simulator,
      @Nullable Hamiltonian energy,
      int points,
      boolean keepWhole) {
    this.trial = trial;

    this.energy = energy;
    Samples drawn = trial.drawn();
    Supplier<Thinner> thinner = () -> new Thinner(drawn.size(), Math.max(2, points));
    channels =
        Stream.generate(thinner).limit(Math.min(DRAWN_CHANNELS, trial.channelCount())).toList();
    distance = thinner.get();
    stored = thinner.get();
    supplied = thinner.get();
    int drawnIndex = trial.reference().indexOf(drawn);
    for (int k = 0; k < trial.reference().size(); k++) {
      boolean draw = points > 0 && k == drawnIndex;
      trial.play(
          model,
          simulator,
          trial.reference().get(k),
          response -> {
            Matrix predicted = trial.predicted(model, response);
            error.add(trial.channels(response.samples()), predicted);
            if (keepWhole) {
              whole.add(predicted);
            }
            if (draw) {
              draw(response, predicted);
            }
          });
    }
  }

  boolean hasEnergy() {
    return energy != null;
  }

  private void draw(Response response, Matrix predicted) {
    double[] times = response.samples().times();
    for (int i = 0; i < channels.size(); i++) {
      channels.get(i).add(times, predicted.row(i));
    }
    distance.add(times, predicted.minus(trial.channels(response.samples())).transpose().rowNorms());
    if (energy != null) {
      double[] energies = energy.energies(response.states());
      initialEnergy = Double.isNaN(initialEnergy) ? energies[0] : initialEnergy;
      stored.add(times, Vectors.map(energies, value -> value - initialEnergy));
      supplied.add(
          times, balance.add(times, energies, response.samples().inputs(), response.outputs()));
    }
  }
}
