package org.phdmd.experiments.internal.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.internal.formats.FileAccess;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.experiments.internal.config.Case;
import org.phdmd.experiments.internal.config.Study;
import org.phdmd.experiments.internal.config.StudyKeys.Metric;
import org.phdmd.experiments.internal.config.StudyKeys.Output;
import org.phdmd.experiments.internal.config.StudySize;
import org.phdmd.experiments.internal.output.FigureFiles;
import org.phdmd.experiments.internal.output.OutputFolder;
import org.phdmd.experiments.internal.output.Provenance;
import org.phdmd.experiments.internal.score.IterationTable;
import org.phdmd.experiments.internal.score.Outcome;
import org.phdmd.experiments.internal.score.Scorer;
import org.phdmd.experiments.internal.score.Trial;
import org.phdmd.reports.internal.figure.Figure;
import org.phdmd.reports.internal.page.Report;
import org.phdmd.reports.internal.text.Csv;
import org.phdmd.reports.internal.text.Json;
import org.phdmd.solvers.data.TrainingData;

/** Runs one unit, and writes its models, series and figures. */
final class UnitRunner {
  /** The bytes of the page that the cases' figures may take. */
  static final int CHART_BUDGET = 3_200_000;

  /** The numbers that the files of one kind in the folder series may hold, over all cases. */
  static final int SERIES_BUDGET = 2_000_000;

  /** The bytes that a point of a curve takes in the page, roughly. */
  private static final double BYTES_PER_POINT = 5;

  private static final int FEWEST_POINTS = 256;
  private static final int MOST_POINTS = 2000;

  private final Study study;
  private final Shared shared;
  private final OutputFolder folder;

  UnitRunner(Study study, Shared shared, OutputFolder folder) {
    this.study = study;
    this.shared = shared;
    this.folder = folder;
  }

  UnitResult run(Unit unit) {
    try {
      return attempt(unit);
    } catch (OutputFolder.Unusable e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError | LinkageError e) {
      return new UnitResult(
          study.solverLabels().stream().map(label -> Outcome.failed(label, e).row()).toList(),
          "",
          List.of(),
          List.of(),
          false);
    }
  }

  private UnitResult attempt(Unit unit) {
    Case each = unit.owner();
    int cases = study.cases().size();
    boolean first = unit.repetition() == 1;
    boolean drawn =
        first
            && each.index()
                    % ((cases + StudySize.MOST_DRAWN_CASES - 1) / StudySize.MOST_DRAWN_CASES)
                == 0;
    int points =
        (int)
            Math.max(
                FEWEST_POINTS,
                Math.min(
                    MOST_POINTS,
                    CHART_BUDGET / BYTES_PER_POINT / cases / (12.0 * (each.solvers().size() + 1))));
    TrainingData data = each.order().apply(shared.data(each, unit.repetition()));
    List<Trial> trials = shared.trials(each, unit.repetition());
    boolean series = first && each.keys().save().contains(Output.SERIES);
    List<Trial> played =
        series && each.keys().metrics().contains(Metric.TRAJECTORY) ? trials : List.of();
    List<Trial> kept =
        played.stream()
            .filter(trial -> fitsBudget(trial.reference(), each.solvers().size() + 1))
            .toList();
    Scorer scorer =
        new Scorer(
            data,
            shared.truth(each),
            trials,
            each.keys().metrics(),
            drawn ? points : 0,
            kept.stream().map(Trial::name).collect(Collectors.toSet()));

    List<String> files = new ArrayList<>();
    BiConsumer<String, FileAccess.Content> write =
        (name, content) -> {
          folder.write(name, content);
          files.add(name);
        };
    List<Outcome> outcomes = new ArrayList<>();
    each.solvers()
        .forEach(
            (label, solver) -> {
              Outcome outcome = scorer.run(label, outcomes.size(), solver.instance());
              outcomes.add(outcome);
              outcome
                  .fit()
                  .filter(fit -> each.keys().save().contains(Output.MODELS))
                  .ifPresent(
                      fit ->
                          write.accept(
                              unit.modelFile(label),
                              out ->
                                  ModelFiles.writeMat(
                                      out,
                                      fit.model()
                                          .withChannels(shared.channels(each))
                                          .withProvenance(provenance(unit, solver.resolved())))));
            });
    kept.forEach(
        trial ->
            write.accept(
                "series/" + unit.folder() + trial.name() + ".csv",
                out -> Scorer.writeSeries(out, trial, outcomes)));
    boolean simulated = series && each.training().isSimulated();
    boolean withStates = simulated && fitsBudget(data.trajectories(), 1);
    if (withStates) {
      write.accept(
          "series/" + unit.folder() + "training-data.csv",
          out -> writeData(out, data.trajectories().get(0)));
    }
    List<Figure> figures = drawn ? scorer.figures(outcomes) : List.of();
    if (each.keys().save().contains(Output.FIGURES)) {
      FigureFiles.write("figures/" + unit.folder(), figures, write);
    }
    return new UnitResult(
        outcomes.stream().map(Outcome::row).toList(),
        figures.isEmpty() ? "" : Report.CaseCharts.pack(figures),
        first && cases == 1 ? IterationTable.of(shared.truth(each), outcomes) : List.of(),
        files,
        kept.size() < played.size() || withStates != simulated);
  }

  private boolean fitsBudget(List<Samples> trajectories, int copies) {
    Samples one = trajectories.get(0);
    double width =
        1.0
            + one.inputCount()
            + (copies == 1
                ? one.stateCount() + one.outputCount()
                : (double) copies * (one.outputCount() > 0 ? one.outputCount() : one.stateCount()));
    return width
            * (double) trajectories.stream().mapToLong(Samples::size).sum()
            * study.cases().size()
        <= SERIES_BUDGET;
  }

  /** In the form that fit reads. */
  private static void writeData(OutputStream out, Samples samples) throws IOException {
    Trajectory run = samples.read(0, samples.size());
    List<String> header = new ArrayList<>(List.of("t"));
    IntStream.rangeClosed(1, run.inputCount()).forEach(i -> header.add("u" + i));
    IntStream.rangeClosed(1, run.stateCount()).forEach(i -> header.add("x" + i));
    IntStream.rangeClosed(1, run.outputCount()).forEach(i -> header.add("y" + i));
    out.write(Csv.line(header).getBytes(UTF_8));
    Csv.samples(
        out, Matrix.above(Matrix.ofRows(run.times()), run.inputs(), run.states(), run.outputs()));
  }

  private String provenance(Unit unit, Map<String, Object> solver) {
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("phdmd", Provenance.version());
    tree.put("study", study.name());
    tree.put("model", Shared.modelKey(unit.owner()));
    tree.put("training", unit.owner().training().resolved());
    tree.put("order", unit.owner().order().tree());
    tree.put("seed", unit.owner().keys().seed());
    tree.put("repetition", unit.repetition());
    tree.put("solver", solver);
    return Json.compact(tree);
  }
}
