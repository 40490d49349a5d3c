package org.phdmd.experiments.internal.config;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.phdmd.core.files.Pipes;
import org.phdmd.core.options.OptionTree;
import org.phdmd.experiments.internal.registry.Registry;
import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.experiments.internal.yaml.Document;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.experiments.internal.yaml.Trees;

/**
 * A config file as a list of cases.
 *
 * @param sweeps of each problem, by its label
 * @param files the data files and scripts that the cases name
 */
public record Study(
    String name,
    Document document,
    Map<String, Sweep> sweeps,
    List<Case> cases,
    Set<Path> files,
    StudySize size) {
  /** Reads a config, and applies each KEY=VALUE to it. */
  public static Study load(Path file, List<String> settings, Commands commands, Registry registry) {
    Document document = Document.read(file);
    settings.forEach(setting -> document.set("--set", setting));
    return document.locating(() -> of(file, document, commands, registry));
  }

  private static Study of(Path file, Document document, Commands commands, Registry registry) {
    boolean piped = Pipes.isStream(file);
    Binder binder =
        new Binder(piped ? Path.of("") : Objects.requireNonNullElse(file.getParent(), Path.of("")));
    Map<String, Sweep> sweeps = new LinkedHashMap<>();
    List<Case> cases = new ArrayList<>();
    StudySize size = new StudySize(0, 0, 0, 0);
    for (Problem problem : Problem.all(document.tree(), commands)) {
      StudySize ofCase = problem.locating(() -> sizeOfCase(problem.tree()));
      Sweep sweep =
          problem.locating(
              () -> new Sweep(problem.tree().getOrDefault("sweep", Map.of()), ofCase, binder));
      size = size.plus(ofCase.withCases(sweep.size()));
      size.requireWithinLimits(Problem.KEY);
      sweeps.put(problem.label(), sweep);
      cases.addAll(
          problem.locating(
              () -> casesOf(problem, sweep, cases.size(), binder, commands, registry)));
    }
    String name =
        Objects.requireNonNullElse(
            cases.get(0).keys().name(),
            piped ? "study" : String.valueOf(file.getFileName()).replaceFirst("(?i)\\.ya?ml$", ""));
    return new Study(name, document, sweeps, List.copyOf(cases), binder.files(), size);
  }

  private static StudySize sizeOfCase(Map<String, Object> tree) {
    return new StudySize(
        1,
        Math.max(1, Trees.list(tree.getOrDefault("solvers", "")).size()),
        Math.max(
            1,
            (double)
                Binder.whole(tree.getOrDefault("repetitions", 1), "repetitions", Long.MAX_VALUE)),
        StudySize.values(tree));
  }

  private static List<Case> casesOf(
      Problem problem,
      Sweep sweep,
      int first,
      Binder binder,
      Commands commands,
      Registry registry) {
    List<Case> cases =
        IntStream.range(0, sweep.size())
            .mapToObj(k -> Case.of(first + k, problem, sweep.values(k), binder, registry))
            .toList();
    for (Case each : cases) {
      KeyException.require(
          each.solverLabels().equals(cases.get(0).solverLabels()),
          "sweep",
          "a solver whose type is swept needs a label");
      for (SolverEntry solver : each.solvers().values()) {
        solver
            .command()
            .ifPresent(
                method -> {
                  commands.requireAllowed(method, solver.path());
                  binder.files().addAll(method.program().sources());
                });
      }
    }
    return cases;
  }

  /** Whether the results get that folder. */
  public boolean saves(StudyKeys.Output output) {
    return cases.get(0).keys().save().contains(output);
  }

  /** Those of all problems, in the order in which they first come. */
  public List<String> solverLabels() {
    return cases.stream().flatMap(each -> each.solvers().keySet().stream()).distinct().toList();
  }

  /**
   * A config that gives the same results: for each problem that of its first case, and the sweep
   * with its values listed.
   */
  public Map<String, Object> resolved() {
    Map<String, Map<String, Object>> problems = new LinkedHashMap<>();
    cases.forEach(
        each -> problems.computeIfAbsent(each.problem().label(), label -> resolved(each)));
    Map<String, Object> tree = new LinkedHashMap<>(Map.of("name", name));
    Optional.ofNullable(cases.get(0).keys().version())
        .ifPresent(version -> tree.put("version", version));
    if (problems.containsKey("")) {
      tree.putAll(problems.get(""));
    } else {
      problems.values().forEach(problem -> problem.keySet().removeAll(Problem.OF_STUDY));
      tree.put("save", OptionTree.of(cases.get(0).keys().save()));
      tree.put(Problem.KEY, List.copyOf(problems.values()));
    }
    return tree;
  }

  private Map<String, Object> resolved(Case first) {
    String label = first.problem().label();
    Map<String, Object> tree =
        new LinkedHashMap<>(label.isEmpty() ? Map.of() : Map.of("label", label));
    tree.putAll(first.resolved());
    tree.remove("sweep");
    Map<String, List<Object>> axes = requireNonNull(sweeps.get(label)).axes();
    if (!axes.isEmpty()) {
      tree.put("sweep", axes);
    }
    return tree;
  }
}
