package org.phdmd.experiments.internal.cli;

import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.checks.Require;
import org.phdmd.core.files.Pipes;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.runtime.Platform;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Json;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.registry.Catalog;
import org.phdmd.experiments.internal.registry.Registry;
import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.experiments.internal.yaml.Document;
import org.phdmd.experiments.internal.yaml.Trees;
import org.phdmd.models.systems.Benchmark;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code phdmd export}. */
@Command(
    description = "Write a benchmark model's matrices.",
    sortOptions = false,
    footer = {"", "Example:", "  phdmd export poroelastic --option cells=7 --out poroelastic.mat"})
final class ExportCommand extends Subcommand {
  @Parameters(paramLabel = "NAME", description = "A model; see phdmd list.")
  String name = "";

  @Option(names = "--option", paramLabel = "KEY=VALUE", description = "An option of the model.")
  List<String> options = new ArrayList<>();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "Ends in .mat or .npz; - writes MAT to standard output.")
  Path target = Path.of("");

  @Option(names = "--force", description = "Replace the file, whatever it holds.")
  boolean force;

  private final Registry registry;

  @Inject
  ExportCommand(Registry registry) {
    this.registry = registry;
  }

  @Override
  public Integer call() {
    Document document = Document.of("export", Map.of("type", name));
    options.forEach(option -> document.set("--option", option));
    Catalog.Chosen<Benchmark> choice =
        document.locating(
            () -> registry.models().choose(document.tree(), "", new Binder(Path.of(""))));
    Require.that(
        force || Pipes.isStream(target) || target.toFile().length() == 0 || isExported(),
        target
            + ": the file exists, and is not an exported model; choose another --out, or give"
            + " --force");
    double order = choice.instance().order();
    Memory.require(Memory.forOrder(order), "a system of order " + Words.number(order, 15));
    LtiSystem system = choice.instance().build();
    ModelFiles.write(
        target,
        Model.of(system)
            .withProvenance(
                Json.compact(
                    Trees.with(
                        Map.of("exported", choice.resolved()), "phdmd", Platform.version()))));
    messages(target)
        .println(
            choice.type()
                + ", "
                + Words.signals(system.order(), system.inputCount(), system.outputCount())
                + ": "
                + target);
    return 0;
  }

  private boolean isExported() {
    try {
      return ModelFiles.read(target).provenance().startsWith("{\"exported\":");
    } catch (InvalidInputException notAModel) {
      return false;
    }
  }
}
