package org.phdmd.experiments.internal.fit;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.phdmd.core.data.Extent;
import org.phdmd.core.data.Samples;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.experiments.internal.config.Order;
import org.phdmd.experiments.internal.config.StudyKeys;
import org.phdmd.experiments.internal.output.OutputFolder;
import org.phdmd.experiments.internal.output.Progress;
import org.phdmd.experiments.internal.output.ResultFolder;
import org.phdmd.experiments.internal.output.Work;
import org.phdmd.experiments.internal.registry.Catalog.Choice;
import org.phdmd.experiments.internal.score.DataChecks;
import org.phdmd.experiments.internal.score.Outcome;
import org.phdmd.experiments.internal.score.Scorer;
import org.phdmd.experiments.internal.score.Trial;
import org.phdmd.experiments.internal.yaml.Key;
import org.phdmd.experiments.internal.yaml.Trees;
import org.phdmd.reports.internal.figure.Figure;
import org.phdmd.reports.internal.table.Row;
import org.phdmd.reports.internal.table.Sheet;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.Solver;
import org.phdmd.solvers.data.TrainingData;

/** Fits one model to data files, and writes it with its report. */
public final class FitRun {
  private static final int POINTS = 2000;

  private final FitRequest request;
  private final SolverSetup setup;
  private final Progress progress;
  private DoubleConsumer pass = share -> {};

  /** The table and the notes for the terminal. */
  public record Summary(Sheet table, Extent data, List<String> notes) {}

  public FitRun(FitRequest request, Progress progress) {
    this.request = request;
    this.progress = progress;
    setup = new SolverSetup(request);
  }

  public Summary run(Path root, String command) {
    OutputFolder.requireFolder(root);
    // With a window alone, tuning takes the weak form for granted.
    Map<String, Object> implied =
        request.tune() && setup.isOpen("derivative") && setup.given("window").isPresent()
            ? Map.of("derivative", "weak")
            : Map.of();
    FitInputs inputs =
        FitInputs.read(request, setup.make(implied).instance().needsHamiltonian(), progress);
    List<Samples> plain = inputs.training().trajectories();
    TrainingData all = inputs.prepare(tracked(plain));
    if (request.order() != null && request.order().modes() > 0) {
      request.order().apply(all);
    }

    if (Files.exists(root)) {
      try (ResultFolder results = new ResultFolder(root, Work.fit(request.data()))) {
        FitReport.requireFree(results);
      }
    }
    Tuner.Result tuning =
        request.tune()
            ? new Tuner(setup, plain, inputs::prepare).run(request.order(), all, progress)
            : null;
    Choice<Solver> solver = setup.make(tuning == null ? Map.of() : tuning.best().options());
    Order order =
        tuning != null
            ? tuning.best().order()
            : Objects.requireNonNullElse(request.order(), Order.FULL);

    pass = progress.start("fitting");
    List<Trial> trials =
        new ArrayList<>(
            List.of(
                new Trial(Scorer.TRAINING, all.trajectories(), null, inputs.training().labels())));
    if (!request.validation().isEmpty()) {
      trials.add(
          new Trial(
              Scorer.TEST,
              tracked(inputs.validation().trajectories()),
              null,
              inputs.validation().labels()));
    }
    Scorer scorer =
        new Scorer(
            order.apply(all), null, trials, List.of(StudyKeys.Metric.values()), POINTS, Set.of());
    Outcome outcome =
        scorer.runOrThrow(
            solver.type(),
            data -> {
              Fit fit = solver.instance().fit(data);
              pass = progress.start("simulating");
              return fit;
            });
    Row row = outcome.row();
    pass = progress.start("checking the energy");
    Hamiltonian energy = inputs.hamiltonian();
    if (energy != null && solver.instance().needsHamiltonian()) {
      DataChecks.energyWarning(energy, all.trajectories()).ifPresent(row::remark);
    }
    if (tuning != null) {
      row.remark(
          "--tune chose "
              + (tuning.best().options().isEmpty()
                  ? ""
                  : Tuner.describe(tuning.best().options()) + " and ")
              + "--order "
              + order.tree());
    }
    List<String> notes = new ArrayList<>(inputs.notes());
    notes.addAll(row.remarks());
    pass = progress.start("drawing");
    List<Figure> figures = scorer.figures(List.of(outcome));

    Map<String, Object> config = config(solver, order, inputs);
    FitReport report =
        new FitReport(
            request, plain, inputs.training().channels(), outcome, figures, notes, config, tuning);
    Extent extent = Extent.of(plain);
    report.write(root, command).ifPresent(notes::add);
    return new Summary(report.table(), extent, notes);
  }

  private List<Samples> tracked(List<Samples> trajectories) {
    return IntStream.range(0, trajectories.size())
        .<Samples>mapToObj(
            k ->
                new Tracked(
                    trajectories.get(k), share -> pass.accept((k + share) / trajectories.size())))
        .toList();
  }

  private Map<String, Object> config(Choice<Solver> solver, Order order, FitInputs inputs) {
    Map<String, Object> config = new LinkedHashMap<>();
    config.put("data", request.data().stream().map(Path::toString).toList());
    if (!request.validation().isEmpty()) {
      config.put("validate", request.validation().stream().map(Path::toString).toList());
    }
    config.putAll(Trees.map(Key.tree(request.columns()), ""));
    if (request.step() != null) {
      config.put("step", request.step());
    }
    config.put(
        "hamiltonian",
        Objects.requireNonNullElse(
            request.hamiltonian(), inputs.hamiltonian() == null ? "none" : "from the data"));
    config.put("order", order.tree());
    config.put("solver", solver.resolved());
    return config;
  }
}
