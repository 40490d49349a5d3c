package org.phdmd.experiments.internal.cli;

import org.phdmd.experiments.internal.config.Schema;
import org.phdmd.experiments.internal.registry.Registry;
import org.phdmd.reports.internal.text.Json;
import picocli.CommandLine.Command;

/** {@code phdmd schema}. */
@Command(
    description =
        "Print a JSON Schema of studies, plug-ins included, so that an editor completes their"
            + " keys.",
    footer = {"", "Example:", "  phdmd schema > study.schema.json"})
final class SchemaCommand extends Subcommand {
  @Override
  public Integer call() {
    out().print(Json.pretty(Schema.of(Registry.get())));
    return 0;
  }
}
