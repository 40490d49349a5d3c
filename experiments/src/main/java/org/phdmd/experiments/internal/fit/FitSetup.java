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
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.io.DataLayout;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.io.FrequencyFiles;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.QuadraticEnergy;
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
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.DataKind;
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
  private final Evaluator evaluator;

  FitSetup(FitRequest request, Registry registry, Progress progress) {
    this.request = request;
    this.registry = registry;
    this.progress = progress;
    // As far as the flags do not depend on the kind of data, they are checked before any file is
    // read.
    if (request.solver() != null
        || (!hidesStates()
            && (request.columns().states() != null || request.hamiltonian() != null)
            && !List.of("none").equals(request.columns().states()))) {
      solver(DataKind.STATES);
    }
    evaluator = evaluator();
  }

  /** With the validation data. */
  Pipeline pipeline(Experiment experiment) {
    Pipeline pipeline =
        solver(experiment.kind())
            .pipeline()
            .withEvaluator(evaluator)
            .withContext(context())
            .withProgress(progress::start);
    if (request.validation().isEmpty()) {
      return pipeline;
    }
    if (experiment.kind() != DataKind.FREQUENCIES) {
      return pipeline.withValidation(read(request.validation(), experiment.data().stateCount()));
    }
    FrequencyData other =
        FrequencyFiles.read(
            request.response().toLayout(request.columns(), request.step()), request.validation());
    FrequencyFiles.requireAlike(
        experiment.withConditions(Conditions.open()).frequencyData(), other);
    return pipeline.withValidation(other);
  }

  private SolverEntry solver(DataKind kind) {
    String name =
        request.solver() != null
            ? request.solver()
            : LEARN.equals(request.hamiltonian())
                ? "phdmd"
                : switch (kind) {
                  case STATES -> "phdmd";
                  case PORTS -> "port-fit";
                  case FREQUENCIES -> "frequency-fit";
                };
    List<String> keys =
        Document.of("--solver " + name, Map.of())
            .locating(() -> OptionKey.names(registry.solvers().pluginOf(name, "").options()));
    Map<String, Object> tree = new LinkedHashMap<>(Map.of("type", name));
    if (LEARN.equals(request.hamiltonian())) {
      Require.that(
          keys.contains("hamiltonian"),
          "--hamiltonian learn needs the solver phdmd, not " + Words.quote(name));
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
    context.putAll(OptionTree.keys(request.response()));
    Optional.ofNullable(request.step()).ifPresent(step -> context.put("step", step));
    Optional.ofNullable(request.hamiltonian())
        .ifPresent(named -> context.put("hamiltonian", named));
    return context;
  }

  private boolean hidesStates() {
    return Boolean.TRUE.equals(request.pipeline().hideStates());
  }

  Experiment experiment() {
    Optional<FrequencyData> response =
        request.response().read(request.data(), request.columns(), request.step());
    if (response.isPresent() && request.hamiltonian() != null) {
      FrequencyData.refuse(List.of("hamiltonian"));
    }
    Experiment given = response.map(Experiment::of).orElseGet(this::samples);
    return solver(hidesStates() && response.isEmpty() ? DataKind.PORTS : given.kind())
        .prepare(request.order() == null ? given : given.withOrder(request.order()));
  }

  private Experiment samples() {
    String named = request.hamiltonian();
    Optional<EnergySource> source =
        named == null || named.equals(LEARN)
            ? Optional.empty()
            : Optional.of(
                Document.of("--hamiltonian", Map.of())
                    .locating(() -> EnergySource.of(named, "", binder)));
    Optional<QuadraticEnergy> sized = source.flatMap(each -> each.read(layout()));
    Dataset data = read(request.data(), sized.map(QuadraticEnergy::size).orElse(0));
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
                : experiment.withEnergy(source.get().forStates(data.stateCount(), sized));
      } catch (InvalidInputException e) {
        throw e.at(named);
      }
    }
    return experiment;
  }

  private DataLayout layout() {
    DataLayout layout = request.columns().toLayout(request.step());
    OutputForm form = request.pipeline().conditions().outputForm();
    // A position is often called x, and is then no state.
    return request.columns().states() == null
            && (hidesStates() || (form != null && form != OutputForm.DIRECT))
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
