package org.phdmd.experiments.internal.fit;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.phdmd.core.internal.Require;
import org.phdmd.core.internal.Words;
import org.phdmd.experiments.internal.registry.Catalog.Choice;
import org.phdmd.experiments.internal.registry.Registry;
import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.experiments.internal.yaml.Document;
import org.phdmd.experiments.internal.yaml.Key;
import org.phdmd.solvers.Solver;

/** The solver of a fit, with the options that the user set and those that are still open. */
final class SolverSetup {
  private final Document document;
  private final List<String> keys;

  SolverSetup(FitRequest request) {
    Document named = Document.of("--solver " + request.solver(), Map.of());
    keys =
        Key.of(named.locating(() -> Registry.get().solvers().find(request.solver(), "")).options())
            .stream()
            .map(Key::name)
            .toList();
    Map<String, Object> tree = new LinkedHashMap<>(Map.of("type", request.solver()));
    if (keys.contains("scaling")) {
      tree.put("scaling", "balanced");
    }
    if ("learn".equals(request.hamiltonian())) {
      Require.that(
          keys.contains("hamiltonian"),
          "--hamiltonian learn needs the solver phdmd, not " + Words.quote(request.solver()));
      tree.put("hamiltonian", "learn");
    }
    document = Document.of("--option", tree);
    request.options().forEach(option -> document.set("--option", option));
  }

  /** Whether the solver has this option, and the user left it alone. */
  boolean isOpen(String key) {
    return keys.contains(key) && !document.tree().containsKey(key);
  }

  Optional<Object> given(String key) {
    return Optional.ofNullable(document.tree().get(key));
  }

  /** With further options. */
  Choice<Solver> make(Map<String, Object> more) {
    Map<String, Object> tree = new LinkedHashMap<>(document.tree());
    tree.putAll(more);
    return document.locating(
        () -> Registry.get().solvers().choose(tree, "", new Binder(Path.of(""))));
  }
}
