package org.phdmd.experiments.internal.config;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.internal.Words;
import org.phdmd.experiments.internal.registry.Catalog;
import org.phdmd.experiments.internal.registry.Catalog.Choice;
import org.phdmd.experiments.internal.registry.Registry;
import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.experiments.internal.yaml.Key;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.experiments.internal.yaml.Trees;
import org.phdmd.models.systems.Benchmark;
import org.phdmd.reports.internal.text.Digits;
import org.phdmd.solvers.Solver;

/**
 * One combination of the swept values, with its keys checked and its plug-ins made.
 *
 * @param solvers by their labels, in the config's order
 */
public record Case(
    int index,
    Map<String, Object> swept,
    StudyKeys keys,
    @Nullable Choice<Benchmark> model,
    @Nullable EnergySource energy,
    Source training,
    @Nullable Source testing,
    Map<String, Choice<Solver>> solvers,
    Order order) {
  static Case of(int index, Map<String, Object> swept, Map<String, Object> base, Binder binder) {
    Map<String, Object> tree = base;
    for (Map.Entry<String, Object> value : swept.entrySet()) {
      tree = Trees.with(tree, value.getKey(), value.getValue());
    }
    StudyKeys keys = binder.bind(StudyKeys.class, tree, "");
    Object modelTree = keys.model();
    Choice<Benchmark> model =
        modelTree == null
            ? null
            : Registry.get().models().choose(modelTree, "model", binder, "initial-state");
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
    Object energy = keys.hamiltonian();
    return new Case(
        index,
        swept,
        keys,
        model,
        energy == null ? null : EnergySource.of(energy, "hamiltonian", binder),
        Source.of("training", training, start, model != null, binder),
        testing == null ? null : Source.of("testing", testing, start, model != null, binder),
        solvers(keys.solvers(), binder),
        Order.of(keys.order(), "order"));
  }

  private static Map<String, Choice<Solver>> solvers(List<Object> entries, Binder binder) {
    Map<String, Choice<Solver>> solvers = new LinkedHashMap<>();
    for (Object entry : entries) {
      String path = "solvers." + solvers.size();
      Choice<Solver> choice = Registry.get().solvers().choose(entry, path, binder, "label");
      String label =
          Binder.text(
              Catalog.expand(entry, path).getOrDefault("label", choice.type()), path + ".label");
      KeyException.require(!label.isBlank(), path + ".label", "must not be empty");
      KeyException.require(
          solvers.put(label, choice) == null,
          path,
          "two solvers are called " + Words.quote(label) + "; give each its own label");
    }
    return solvers;
  }

  public List<Source> sources() {
    return testing == null ? List.of(training) : List.of(training, testing);
  }

  /** The swept values for people, such as "order 10, training.noise 0". */
  public String describe() {
    return swept.entrySet().stream()
        .map(value -> value.getKey() + " " + Digits.plain(value.getValue()))
        .collect(Collectors.joining(", "));
  }

  /** The keys with all defaults spelt out, and paths made absolute. */
  Map<String, Object> resolved() {
    Map<String, Object> tree = Trees.map(Key.tree(keys), "");
    if (model != null) {
      tree.put("model", model.resolved());
    }
    if (energy != null) {
      tree.put("hamiltonian", energy.tree());
    }
    sources().forEach(source -> tree.put(source.path(), source.resolved()));
    List<Object> entries = new ArrayList<>();
    solvers.forEach((label, choice) -> entries.add(Trees.with(choice.resolved(), "label", label)));
    tree.put("solvers", entries);
    return tree;
  }
}
