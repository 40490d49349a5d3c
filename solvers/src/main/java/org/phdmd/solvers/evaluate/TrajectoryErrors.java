package org.phdmd.solvers.evaluate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.phdmd.core.ComputationException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Steps;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.simulation.TrajectoryError;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.text.Words;

/** The errors of a model's simulations. */
final class TrajectoryErrors {
  private TrajectoryErrors() {}

  static Scores of(ModelUnderTest subject) {
    return subject.references().stream()
        .map(reference -> on(subject, reference))
        .reduce(Scores.none(), Scores::with);
  }

  private static Scores on(ModelUnderTest subject, ScoringData reference) {
    LtiSystem system = subject.model().system();
    String name = reference.name();
    List<Samples> runs = reference.data().trajectories();
    Optional<Steps> other =
        runs.stream()
            .filter(run -> system.isDiscrete())
            .map(Samples::steps)
            .filter(steps -> !steps.matches(system.step()))
            .findFirst();
    if (other.isPresent()) {
      String text =
          String.format(
              "no %s error: the model is discrete with a step of %s, and those data have %s",
              name, Words.number(system.step()), other.get());
      return Scores.none().with(Diagnostic.of(name + "-step", text));
    }
    Scores scores = Scores.none();
    TrajectoryError error;
    try {
      error = subject.play(reference).error();
      Simulator simulator = subject.simulator(reference);
      List<Diagnostic> notes = new ArrayList<>();
      if (reference.replay() == null
          && (!reference.isTraining() || subject.fit().choices().isEmpty())) {
        simulator.startNote(runs.get(0), subject.start(reference)).ifPresent(notes::add);
      }
      simulator.roughInputNote(runs.get(0)).ifPresent(notes::add);
      scores = scores.with(notes.stream().map(note -> note.at("the " + name + " data")).toList());
      Optional<String> step =
          runs.stream().flatMap(run -> simulator.stepWarning(run).stream()).findFirst();
      if (step.isPresent()) {
        scores =
            scores.with(
                Diagnostic.of(name + "-near-step", "on the " + name + " data, " + step.get()));
      }
    } catch (ComputationException e) {
      if (subject.analysis().isStable()) {
        throw e;
      }
      error =
          new TrajectoryError().add(Matrix.ofColumn(1), Matrix.ofColumn(Double.POSITIVE_INFINITY));
    }
    if (error.l2().isEmpty()) {
      scores =
          scores.with(
              Diagnostic.of(
                  name + "-zero", "no relative " + name + " error: the reference is zero"));
    } else if (Double.isInfinite(error.l2().getAsDouble())) {
      scores =
          scores.with(
              Diagnostic.of(
                  name + "-overflow", "the simulation on the " + name + " data overflowed"));
    }
    boolean training = reference.isTraining();
    return scores
        .with(training ? Column.TRAIN_L2_ERROR : Column.TEST_L2_ERROR, error.l2())
        .with(training ? Column.TRAIN_LINF_ERROR : Column.TEST_LINF_ERROR, error.linf());
  }
}
