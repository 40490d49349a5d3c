package org.phdmd.experiments.internal.fit;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.io.DataLayout;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.config.EnergySource;
import org.phdmd.experiments.internal.config.SolverEntry;
import org.phdmd.experiments.internal.output.Progress;
import org.phdmd.experiments.internal.registry.Catalog.Chosen;
import org.phdmd.experiments.internal.registry.Registry;
import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.experiments.internal.yaml.Document;
import org.phdmd.experiments.internal.yaml.OptionKey;
import org.phdmd.experiments.internal.yaml.Trees;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.evaluate.Evaluator;
import org.phdmd.solvers.workflow.Pipeline;

/** Turns the flags of fit into a pipeline and an experiment. */
final class FitSetup {
  private static final String LEARN = "learn";

  private final FitRequest request;
  private final Registry registry;
  private final Binder binder = new Binder(Path.of(""));
  private final Progress progress;
  private final SolverEntry solver;

  FitSetup(FitRequest request, Registry registry, Progress progress) {
    this.request = request;
    this.registry = registry;
    this.progress = progress;
    solver = solver();
  }

  /** Without the validation data, so that the flags are checked before any file is read. */
  Pipeline pipeline() {
    return solver
        .pipeline()
        .withEvaluator(evaluator())
        .withContext(context())
        .withProgress(progress::start);
  }

  private SolverEntry solver() {
    List<String> keys =
        Document.of("--solver " + request.solver(), Map.of())
            .locating(
                () -> OptionKey.names(registry.solvers().pluginOf(request.solver(), "").options()));
    Map<String, Object> tree = new LinkedHashMap<>(Map.of("type", request.solver()));
    if (LEARN.equals(request.hamiltonian())) {
      Require.that(
          keys.contains("hamiltonian"),
          "--hamiltonian learn needs the solver phdmd, not " + Words.quote(request.solver()));
      tree.put("hamiltonian", LEARN);
    }
    Document options = Document.of("--option", tree);
    request.options().forEach(option -> options.set("--option", option));
    return options.locating(
        () -> new SolverEntry(registry.solvers(), options.tree(), "", binder, request.pipeline()));
  }

  private Evaluator evaluator() {
    String listed = request.metrics();
    if (listed == null) {
      return Evaluator.standard();
    }
    Document metrics = Document.of("--metrics", Map.of());
    metrics.set(
        "--metrics", "metrics=" + (listed.strip().startsWith("[") ? listed : "[" + listed + "]"));
    return Evaluator.of(
        metrics
            .locating(
                () ->
                    registry
                        .metrics()
                        .chooseAll(
                            Trees.list(requireNonNull(metrics.tree().get("metrics"))),
                            "metrics",
                            binder))
            .stream()
            .map(Chosen::instance)
            .toList());
  }

  /** The flags that the pipeline never sees, as they were given. */
  private Map<String, Object> context() {
    Map<String, Object> context = OptionTree.keys(request.columns());
    Optional.ofNullable(request.step()).ifPresent(step -> context.put("step", step));
    Optional.ofNullable(request.hamiltonian())
        .ifPresent(named -> context.put("hamiltonian", named));
    return context;
  }

  Experiment experiment() {
    String named = request.hamiltonian();
    Optional<EnergySource> source =
        named == null || named.equals(LEARN)
            ? Optional.empty()
            : Optional.of(
                Document.of("--hamiltonian", Map.of())
                    .locating(() -> EnergySource.of(named, "", binder)));
    Optional<Hamiltonian> sized = source.flatMap(each -> each.read(layout()));
    Dataset data = read(request.data(), sized.map(Hamiltonian::size).orElse(0));
    Require.coded(
        source.isEmpty() || data.stateCount() > 0,
        "no-states",
        "an energy belongs to states, and the data have none; name them with ",
        Setting.of("states"),
        ", or leave out ",
        Setting.of("hamiltonian"),
        " to fit the ports alone");
    Experiment experiment = Experiment.of(data);
    if (named != null && data.stateCount() > 0) {
      try {
        experiment =
            source.isEmpty()
                ? experiment.withoutHamiltonian()
                : experiment.withHamiltonian(source.get().forStates(data.stateCount(), sized));
      } catch (InvalidInputException e) {
        throw e.at(named);
      }
    }
    return solver.prepare(
        request.order() == null ? experiment : experiment.withOrder(request.order()));
  }

  Optional<Dataset> validation(Experiment training) {
    return request.validation().isEmpty()
        ? Optional.empty()
        : Optional.of(read(request.validation(), training.data().stateCount()));
  }

  private DataLayout layout() {
    DataLayout layout = request.columns().toLayout(request.step());
    OutputForm form = request.pipeline().conditions().outputForm();
    // A position is often called x, and is then no state.
    return request.columns().states() == null
            && (solver.hidesStates() || (form != null && form != OutputForm.DIRECT))
        ? layout.with(Role.STATES, "none")
        : layout;
  }

  /** The number of states is 0 if it is not known. */
  private Dataset read(List<Path> files, int states) {
    return Dataset.read(
        layout().expectingStates(states),
        files,
        path -> progress.start("reading " + path.getFileName()));
  }
}
