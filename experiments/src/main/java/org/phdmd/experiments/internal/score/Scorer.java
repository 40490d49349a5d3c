package org.phdmd.experiments.internal.score;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.Norm;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Steps;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.internal.Memo;
import org.phdmd.core.internal.Words;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.simulation.TrajectoryError;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.Sampling;
import org.phdmd.experiments.internal.config.StudyKeys.Metric;
import org.phdmd.reports.internal.figure.Figure;
import org.phdmd.reports.internal.table.Column;
import org.phdmd.reports.internal.table.Row;
import org.phdmd.reports.internal.text.Csv;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.Solver;
import org.phdmd.solvers.data.TrainingData;

/**
 * Fits and scores solvers on one set of data.
 *
 * @param trials the training data, then any test data
 * @param points how many points a drawn curve keeps; 0 if nothing is drawn
 * @param kept the names of the trials whose predictions are kept in full
 */
public record Scorer(
    TrainingData data,
    @Nullable Truth truth,
    List<Trial> trials,
    List<Metric> metrics,
    int points,
    Set<String> kept) {
  public static final String TRAINING = "training";
  public static final String TEST = "test";

  /** Never throws: a failure ends in the row, beside whatever was found before it. */
  public Outcome run(String label, int colour, Solver solver) {
    Outcome outcome = new Outcome(label, colour);
    try {
      score(outcome, solver);
    } catch (RuntimeException
        | OutOfMemoryError
        | StackOverflowError
        | LinkageError
        | AssertionError e) {
      outcome.fail(e);
    }
    return outcome;
  }

  /** Lets a failure through. */
  public Outcome runOrThrow(String label, Solver solver) {
    Outcome outcome = new Outcome(label, 0);
    score(outcome, solver);
    return outcome;
  }

  private void score(Outcome outcome, Solver solver) {
    Row row = outcome.row;
    long start = System.nanoTime();
    Fit fit = solver.fit(data);
    row.set(Column.FIT_SECONDS, (System.nanoTime() - start) / 1e9);
    outcome.fit = fit;
    row.set(Column.ORDER, fit.model().system().order());
    fit.data().ifPresent(problem -> row.set(Column.RANK, problem.rank()));
    row.set(Column.RESIDUAL, fit.residual());
    row.set(Column.WEIGHTED_RESIDUAL, fit.weightedResidual());
    row.set(Column.GAP, fit.gap());
    fit.iterations().ifPresent(count -> row.set(Column.ITERATIONS, count));
    fit.converged().ifPresent(flag -> row.set(Column.CONVERGED, flag));
    if (!data.orderReason().isEmpty()) {
      row.remark(data.orderReason());
    }
    fit.warnings().forEach(row::remark);

    Analysis analysis = Analysis.of(fit.model().system());
    row.set(Column.STABLE, analysis.isStable());
    row.set(Column.UNSTABLE_POLES, analysis.unstablePoles());
    analysis
        .passivity()
        .verdict()
        .ifPresentOrElse(
            passive -> row.set(Column.PASSIVE, passive),
            () -> row.remark(analysis.passivity().reason()));
    analysis.stabilityWarning().ifPresent(row::remark);
    outcome.analysis = analysis;
    if (truth != null && hasNorms() && data.inputCount() > 0 && data.outputCount() > 0) {
      compare(row, analysis, truth.analysis);
    }
    if (metrics.contains(Metric.TRAJECTORY)) {
      play(outcome, fit.model());
    }
  }

  boolean hasNorms() {
    return metrics.contains(Metric.H2) || metrics.contains(Metric.HINF);
  }

  private void compare(Row row, Analysis analysis, Analysis reference) {
    BiConsumer<Column, Optional<Norm>> note =
        (column, error) -> {
          error.ifPresent(norm -> row.set(column, norm.value()));
          if (analysis.unstablePoles() > 0 && error.isPresent() && error.get().reason().isEmpty()) {
            row.remark("the norms are finite because the unstable poles do not reach the output");
          } else if (error.isEmpty()) {
            row.remark(
                "there is no relative norm, since the true one is "
                    + (reference.h2().reason().isEmpty()
                        ? "zero"
                        : "infinite: " + reference.h2().reason()));
          } else if (!error.get().reason().isEmpty()) {
            row.remark("the norms are infinite: " + error.get().reason());
          }
        };
    if (metrics.contains(Metric.H2)) {
      note.accept(Column.H2_ERROR, analysis.h2Error(reference));
    }
    if (metrics.contains(Metric.HINF)) {
      note.accept(Column.HINF_ERROR, analysis.hinfError(reference));
    }
    analysis.comparisonWarning(reference).ifPresent(row::remark);
    row.set(Column.FEEDTHROUGH_ERROR, analysis.feedthroughError(reference));
  }

  private void play(Outcome outcome, Model fitted) {
    Row row = outcome.row;
    Memo<Sampling, Simulator> simulators = new Memo<>();
    LtiSystem system = fitted.system();
    for (Trial trial : trials) {
      Optional<Steps> other =
          trial.reference().stream()
              .map(Samples::steps)
              .filter(steps -> system.isDiscrete() && !steps.matches(system.step()))
              .findFirst();
      if (other.isPresent()) {
        row.remark(
            "no "
                + trial.name()
                + " error: the model is discrete with a step of "
                + Words.number(system.step())
                + ", and those data have "
                + other.get());
        continue;
      }
      Model model = trial.origin() == null ? fitted : fitted.withSampling(Sampling.MIDPOINT);
      boolean balance =
          points > 0
              && trial.name().equals(trials.get(trials.size() - 1).name())
              && system.inputCount() == system.outputCount();
      Hamiltonian energy =
          !balance
              ? null
              : system instanceof PortHamiltonianSystem port
                  ? port.hamiltonian()
                  : data.hamiltonian().filter(h -> h.size() == system.order()).orElse(null);
      Simulator simulator = simulators.get(model.sampling(), () -> new Simulator(model));
      TrajectoryError error;
      try {
        Playback playback =
            new Playback(trial, model, simulator, energy, points, kept.contains(trial.name()));
        outcome.playbacks.put(trial.name(), playback);
        trial.reference().stream()
            .flatMap(samples -> simulator.stepWarning(samples).stream())
            .findFirst()
            .ifPresent(warning -> row.remark("on the " + trial.name() + " data, " + warning));
        error = playback.error;
      } catch (ComputationException e) {
        if (row.flag(Column.STABLE).orElse(true)) {
          throw e;
        }
        error =
            new TrajectoryError()
                .add(Matrix.ofColumn(1), Matrix.ofColumn(Double.POSITIVE_INFINITY));
      }
      boolean training = trial.name().equals(TRAINING);
      row.set(training ? Column.TRAIN_L2_ERROR : Column.TEST_L2_ERROR, error.l2());
      row.set(training ? Column.TRAIN_LINF_ERROR : Column.TEST_LINF_ERROR, error.linf());
      if (error.l2().isEmpty() || Double.isInfinite(error.l2().getAsDouble())) {
        row.remark(
            error.l2().isEmpty()
                ? "no relative " + trial.name() + " error: the reference is zero"
                : "the simulation on the " + trial.name() + " data overflowed");
      }
    }
  }

  /** All figures of the case. */
  public List<Figure> figures(List<Outcome> outcomes) {
    List<Outcome> drawn = outcomes.stream().filter(outcome -> outcome.analysis != null).toList();
    List<Figure> figures = new ArrayList<>();
    if (metrics.contains(Metric.TRAJECTORY)) {
      figures.addAll(TimeFigures.responses(trials, drawn, points));
    }
    if (hasNorms()) {
      figures.addAll(FrequencyFigures.of(truth, drawn, trials.get(0).drawn(), points));
    }
    figures.addAll(SolverFigures.of(data, drawn, points));
    if (metrics.contains(Metric.TRAJECTORY)) {
      figures.addAll(TimeFigures.inputs(trials, points));
    }
    return figures.stream().filter(figure -> !figure.series().isEmpty()).toList();
  }

  /** Writes a trial that was kept: time, inputs, the reference, and each solver's prediction. */
  public static void writeSeries(OutputStream out, Trial trial, List<Outcome> outcomes)
      throws IOException {
    List<Trajectory> runs =
        trial.reference().stream().map(samples -> samples.read(0, samples.size())).toList();
    List<String> header = new ArrayList<>(List.of("t"));
    IntStream.range(0, runs.get(0).inputCount()).forEach(i -> header.add(trial.inputName(i)));
    IntStream.range(0, trial.channelCount()).forEach(i -> header.add(trial.channelName(i)));
    List<Matrix> rows =
        new ArrayList<>(
            List.of(
                Matrix.beside(
                    runs.stream()
                        .map(
                            run ->
                                Matrix.above(
                                    Matrix.ofRows(run.times()), run.inputs(), trial.channels(run)))
                        .toArray(Matrix[]::new))));
    for (Outcome outcome : outcomes) {
      Playback playback = outcome.playbacks.get(trial.name());
      if (playback != null) {
        IntStream.range(0, trial.channelCount())
            .forEach(i -> header.add(outcome.row.solver() + ":" + trial.channelName(i)));
        rows.add(Matrix.beside(playback.whole.toArray(Matrix[]::new)));
      }
    }
    out.write(Csv.line(header).getBytes(UTF_8));
    Csv.samples(out, Matrix.above(rows.toArray(Matrix[]::new)));
  }
}
