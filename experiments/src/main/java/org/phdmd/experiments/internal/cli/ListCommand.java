package org.phdmd.experiments.internal.cli;

import java.util.List;
import org.phdmd.experiments.internal.registry.Catalog;
import org.phdmd.experiments.internal.registry.Registry;
import org.phdmd.experiments.internal.yaml.Key;
import org.phdmd.reports.internal.text.Digits;
import picocli.CommandLine.Command;

/** {@code phdmd list}. */
@Command(description = "List the models, solvers and integrators, with their options and defaults.")
final class ListCommand extends Subcommand {
  @Override
  public Integer call() {
    print("Models", Registry.get().models());
    print("Solvers", Registry.get().solvers());
    print("Integrators", Registry.get().integrators());
    return 0;
  }

  private void print(String title, Catalog<?> catalog) {
    out().println(title);
    catalog
        .plugins()
        .forEach(
            (name, plugin) -> {
              out().println("\n  " + name + ": " + plugin.description());
              for (Key key : Key.of(plugin.options())) {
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
                        ? "[" + String.join(" | ", Key.choices(type)) + "] "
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
