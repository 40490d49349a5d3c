package org.phdmd.experiments.internal.config;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.registry.Catalog;
import org.phdmd.experiments.internal.registry.Catalog.Chosen;
import org.phdmd.experiments.internal.registry.Registry;
import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.experiments.internal.yaml.Trees;
import org.phdmd.experiments.internal.yaml.YamlReader;
import org.phdmd.models.systems.Benchmark;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.evaluate.Metric;

/**
 * One combination of the swept values, with its keys checked and its plug-ins made.
 *
 * @param index its place among the cases of all problems
 * @param solvers by their labels, in the config's order
 * @param order null if it was left open
 */
public record Case(
    int index,
    Problem problem,
    Map<String, Object> swept,
    StudyKeys keys,
    String modelLabel,
    @Nullable Chosen<Benchmark> model,
    @Nullable EnergySource energy,
    DataSource training,
    @Nullable DataSource testing,
    Map<String, SolverEntry> solvers,
    List<Chosen<Metric>> metrics,
    @Nullable Order order) {
  static Case of(
      int index, Problem problem, Map<String, Object> swept, Binder binder, Registry registry) {
    Map<String, Object> tree = problem.tree();
    for (Map.Entry<String, Object> value : swept.entrySet()) {
      tree = Trees.with(tree, value.getKey(), value.getValue());
      if (List.of("training", "testing").contains(value.getKey())) {
        // The label of a swept experiment is for the tables alone.
        tree = Trees.with(tree, value.getKey() + ".label", YamlReader.Nothing.NOTHING);
      }
    }
    StudyKeys keys = binder.bind(StudyKeys.class, tree, "");
    Object modelTree = keys.model();
    Chosen<Benchmark> model =
        modelTree == null
            ? null
            : registry
                .models()
                .choose(modelTree, "model", binder, List.of("initial-state", "label"));
    if (model != null) {
      keys = binder.bind(StudyKeys.class, UsualExperiment.completed(tree, model.instance()), "");
    }
    List<Double> start =
        modelTree == null
            ? List.of()
            : Trees.list(
                    Catalog.expand(modelTree, "model").getOrDefault("initial-state", List.of()))
                .stream()
                .map(value -> Binder.number(value, "model.initial-state"))
                .toList();
    SignalKeys training = keys.training();
    if (training == null) {
      throw new KeyException(
          "",
          "the key 'training' is missing; it says how the data to fit are simulated, or which files"
              + " hold them");
    }
    SignalKeys testing = keys.testing();
    if (testing != null) {
      ConditionKeys own = testing.conditions();
      ConditionKeys trained = training.conditions();
      KeyException.require(
          new ConditionKeys(
                  testing.files() == null ? trained.sampling() : own.sampling(),
                  own.offsets(),
                  own.delay(),
                  own.outliers(),
                  own.outputForm(),
                  own.start(),
                  own.band(),
                  own.keepDc(),
                  own.noiseModel())
              .or(trained)
              .equals(trained),
          "testing",
          "offsets, delay, outliers, output-form, start, band, keep-dc and noise-model, and for"
              + " files the sampling too, are those of the training data; give them there");
    }
    Object energy = keys.hamiltonian();
    return new Case(
        index,
        problem,
        swept,
        keys,
        model == null
            ? ""
            : Binder.text(
                Catalog.expand(requireNonNull(modelTree), "model")
                    .getOrDefault("label", model.type()),
                "model.label"),
        model,
        energy == null ? null : EnergySource.of(energy, "hamiltonian", binder),
        DataSource.of("training", training, start, model != null, binder, registry.integrators()),
        testing == null
            ? null
            : DataSource.of(
                "testing", testing, start, model != null, binder, registry.integrators()),
        solvers(keys, training.conditions(), binder, registry.solvers()),
        registry.metrics().chooseAll(keys.metrics(), "metrics", binder),
        keys.order() == null ? null : OrderKey.parse(keys.order(), "order"));
  }

  private static Map<String, SolverEntry> solvers(
      StudyKeys keys, ConditionKeys ofTraining, Binder binder, Catalog<Estimator> catalog) {
    PipelineKeys top = keys.pipeline();
    PipelineKeys shared =
        new PipelineKeys(
            top.tune(),
            top.refine(),
            top.diagnose(),
            top.reduction(),
            top.passivate(),
            top.hideStates(),
            top.conditions().or(ofTraining));
    Map<String, SolverEntry> solvers = new LinkedHashMap<>();
    for (Object item : keys.solvers()) {
      String path = "solvers." + solvers.size();
      Object entry = Commands.completed(item, path, catalog);
      SolverEntry choice = new SolverEntry(catalog, entry, path, binder, shared, "label");
      String label =
          Binder.text(
              Catalog.expand(entry, path).getOrDefault("label", choice.type()), path + ".label");
      KeyException.require(!label.isBlank(), path + ".label", "must not be empty");
      KeyException.require(
          solvers.put(label, choice) == null,
          path,
          "two solvers are called " + Words.quote(label) + "; give each its own label");
    }
    String baseline = keys.baseline();
    if (baseline != null && !solvers.containsKey(baseline)) {
      throw new KeyException(
          "baseline",
          "no solver is called "
              + Words.quote(baseline)
              + Words.suggest(baseline, solvers.keySet()));
    }
    return solvers;
  }

  public List<String> solverLabels() {
    return List.copyOf(solvers.keySet());
  }

  /** Whether its study has neither a sweep nor the key problems. */
  public boolean isPlain() {
    return swept.isEmpty() && problem.label().isEmpty();
  }

  public List<DataSource> sources() {
    return testing == null ? List.of(training) : List.of(training, testing);
  }

  /** The keys with all defaults spelt out, and paths made absolute. */
  Map<String, Object> resolved() {
    Map<String, Object> tree = OptionTree.keys(keys);
    if (model != null) {
      tree.put(
          "model",
          modelLabel.equals(model.type())
              ? model.resolved()
              : Trees.with(model.resolved(), "label", modelLabel));
    }
    if (energy != null) {
      tree.put("hamiltonian", energy.tree());
    }
    sources().forEach(source -> tree.put(source.path(), source.resolved()));
    List<Object> entries = new ArrayList<>();
    solvers.forEach((label, choice) -> entries.add(Trees.with(choice.resolved(), "label", label)));
    tree.put("solvers", entries);
    tree.put("metrics", metrics.stream().map(Chosen::shortest).toList());
    if (solvers.values().stream().noneMatch(SolverEntry::tunes)) {
      tree.putIfAbsent("order", Order.FULL.tree());
    }
    return tree;
  }
}
