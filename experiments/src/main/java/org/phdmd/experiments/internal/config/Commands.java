package org.phdmd.experiments.internal.config;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.command.CommandOptions;
import org.phdmd.experiments.internal.command.ExternalMethod;
import org.phdmd.experiments.internal.command.Program;
import org.phdmd.experiments.internal.registry.Catalog;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.experiments.internal.yaml.Trees;
import org.phdmd.reports.text.Escape;
import org.phdmd.solvers.Estimator;

/**
 * The programs that the command line lets a study start. A config is data, and alone starts none.
 *
 * @param added scripts that join the solvers of every problem
 * @param allowed whether the config's own commands may run
 */
public record Commands(List<Path> added, boolean allowed) {
  /** A problem's keys with the added scripts as further solvers. */
  Map<String, Object> addTo(Map<String, Object> tree) {
    return added.isEmpty()
        ? tree
        : Trees.with(
            tree,
            "solvers",
            Stream.<Object>concat(
                    Trees.list(tree.getOrDefault("solvers", new StudyKeys().solvers())).stream(),
                    added.stream()
                        .map(script -> entryOf(script.toAbsolutePath().normalize().toString())))
                .toList());
  }

  private static Map<String, Object> entryOf(String script) {
    return Map.of("type", CommandOptions.TYPE, "script", script);
  }

  /**
   * An item of the solvers in full. The name of a script stands for a command, which runs in the
   * config's folder and is labelled by the script.
   */
  static Object completed(Object item, String path, Catalog<Estimator> catalog) {
    Object entry =
        item instanceof String name
                && !catalog.plugins().containsKey(name)
                && name.matches(".+" + Program.SCRIPT_ENDINGS)
            ? entryOf(name)
            : item;
    if (catalog.pluginOf(entry, path).options() != CommandOptions.class) {
      return entry;
    }
    Map<String, Object> keys = Catalog.expand(entry, path);
    keys.putIfAbsent("folder", ".");
    if (keys.get("script") instanceof String script) {
      keys.putIfAbsent("label", new File(script).getName().replaceFirst("(?<=.)\\.[^.]*$", ""));
    }
    return keys;
  }

  void requireAllowed(ExternalMethod method, String path) {
    Path script = method.options().script();
    KeyException.require(
        allowed
            || (script != null
                && added.stream()
                    .anyMatch(
                        own ->
                            own.toAbsolutePath()
                                .normalize()
                                .equals(script.toAbsolutePath().normalize()))),
        path,
        "this solver would start the program "
            + Words.printable(Escape.shell(method.program().words()))
            + "; if you trust the config, add --allow-commands");
  }
}
