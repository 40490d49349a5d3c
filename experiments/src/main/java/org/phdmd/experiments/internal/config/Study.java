package org.phdmd.experiments.internal.config;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.phdmd.core.files.Pipes;
import org.phdmd.experiments.internal.registry.Registry;
import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.experiments.internal.yaml.Document;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.experiments.internal.yaml.Trees;

/**
 * A config file as a list of cases.
 *
 * @param files the data files that the cases name
 */
public record Study(
    String name,
    Document document,
    Sweep sweep,
    List<Case> cases,
    Set<Path> files,
    StudySize size) {
  /** Reads a config, and applies each KEY=VALUE to it. */
  public static Study load(Path file, List<String> settings, Registry registry) {
    Document document = Document.read(file);
    settings.forEach(setting -> document.set("--set", setting));
    return document.locating(
        () -> {
          boolean piped = Pipes.isStream(file);
          Binder binder =
              new Binder(
                  piped ? Path.of("") : Objects.requireNonNullElse(file.getParent(), Path.of("")));
          Map<String, Object> tree = document.tree();
          StudySize size =
              new StudySize(
                  1,
                  Trees.list(tree.getOrDefault("solvers", "")).size(),
                  Math.max(
                      1,
                      (double)
                          Binder.whole(
                              tree.getOrDefault("repetitions", 1), "repetitions", Long.MAX_VALUE)),
                  StudySize.values(tree));
          Sweep sweep = new Sweep(tree.getOrDefault("sweep", Map.of()), size, binder);
          List<Case> cases =
              IntStream.range(0, sweep.size())
                  .mapToObj(index -> Case.of(index, sweep.values(index), tree, binder, registry))
                  .toList();
          KeyException.require(
              cases.stream()
                  .allMatch(
                      each ->
                          List.copyOf(each.solvers().keySet())
                              .equals(List.copyOf(cases.get(0).solvers().keySet()))),
              "sweep",
              "a solver whose type is swept needs a label");
          String name =
              Objects.requireNonNullElse(
                  cases.get(0).keys().name(),
                  piped
                      ? "study"
                      : String.valueOf(file.getFileName()).replaceFirst("(?i)\\.ya?ml$", ""));
          return new Study(
              name, document, sweep, cases, binder.files(), size.withCases(cases.size()));
        });
  }

  /** The keys that no sweep changes can be read here. */
  public StudyKeys keys() {
    return cases.get(0).keys();
  }

  public List<String> solverLabels() {
    return List.copyOf(cases.get(0).solvers().keySet());
  }

  /**
   * A config that gives the same results: that of the first case, and the sweep with its values
   * listed.
   */
  public Map<String, Object> resolved() {
    Map<String, Object> tree = new LinkedHashMap<>(Map.of("name", name));
    tree.putAll(cases.get(0).resolved());
    tree.remove("sweep");
    if (!sweep.axes().isEmpty()) {
      tree.put("sweep", sweep.axes());
    }
    return tree;
  }
}
