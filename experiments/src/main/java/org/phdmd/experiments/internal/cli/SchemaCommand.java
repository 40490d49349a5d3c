package org.phdmd.experiments.internal.cli;

import jakarta.inject.Inject;
import org.phdmd.core.text.Json;
import org.phdmd.experiments.internal.config.Schema;
import org.phdmd.experiments.internal.registry.Registry;
import picocli.CommandLine.Command;

/** {@code phdmd schema}. */
@Command(
    description =
        "Print a JSON Schema of studies, plug-ins included, so that an editor completes their"
            + " keys.",
    footer = {"", "Example:", "  phdmd schema > study.schema.json"})
final class SchemaCommand extends Subcommand {
  private final Registry registry;

  @Inject
  SchemaCommand(Registry registry) {
    this.registry = registry;
  }

  @Override
  public Integer call() {
    out().print(Json.pretty(Schema.of(registry)));
    return 0;
  }
}
