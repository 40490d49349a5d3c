package org.phdmd.experiments.internal.cli;

import jakarta.inject.Inject;
import java.util.List;
import org.phdmd.core.text.Digits;
import org.phdmd.experiments.internal.registry.Catalog;
import org.phdmd.experiments.internal.registry.Registry;
import org.phdmd.experiments.internal.yaml.OptionKey;
import picocli.CommandLine.Command;

/** {@code phdmd list}. */
@Command(
    description =
        "List the models, solvers, metrics and integrators, with their options and defaults.")
final class ListCommand extends Subcommand {
  private final Registry registry;

  @Inject
  ListCommand(Registry registry) {
    this.registry = registry;
  }

  @Override
  public Integer call() {
    print("Models", registry.models());
    print("Solvers", registry.solvers());
    print("Metrics", registry.metrics());
    print("Integrators", registry.integrators());
    return 0;
  }

  private void print(String title, Catalog<?> catalog) {
    out().println(title);
    catalog
        .plugins()
        .forEach(
            (name, plugin) -> {
              out().println("\n  " + name + ": " + plugin.description());
              for (OptionKey key : OptionKey.of(plugin.options())) {
                Object fallback =
                    key.fallback() instanceof List<?> list && list.size() == 1
                        ? list.get(0)
                        : key.fallback();
                String setting =
                    key.name()
                        + (fallback != null
                            ? ": " + Digits.plain(fallback)
                            : key.required() ? " (required)" : "");
                String choices =
                    key.type() instanceof Class<?> type && type.isEnum()
                        ? "[" + String.join(" | ", OptionKey.choices(type)) + "] "
                        : "";
                out()
                    .println(
                        ("    "
                                + setting
                                + " ".repeat(Math.max(2, 28 - setting.length()))
                                + choices
                                + key.description())
                            .stripTrailing());
              }
            });
    out().println();
  }
}
