package org.phdmd.experiments.internal.cli;

import jakarta.inject.Inject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Channel;
import org.phdmd.core.files.Pipes;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.io.SpiceFiles;
import org.phdmd.core.io.TouchstoneFiles;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.runtime.Platform;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianForm;
import org.phdmd.core.text.Json;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.registry.Catalog;
import org.phdmd.experiments.internal.registry.Registry;
import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.experiments.internal.yaml.Document;
import org.phdmd.experiments.internal.yaml.Trees;
import org.phdmd.models.systems.Benchmark;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code phdmd export}. */
@Command(
    description =
        "Write a model or a benchmark as a SPICE subcircuit, as a Touchstone file, or as matrices.",
    sortOptions = false,
    footer = {
      "",
      "Examples:",
      "  phdmd export fitted/model.mat --out coil.cir",
      "  phdmd export poroelastic --option cells=7 --out poroelastic.mat"
    })
final class ExportCommand extends Subcommand {
  private static final Pattern CIRCUIT = Pattern.compile("(?i)\\.(cir|sub|lib|sp)$");

  @Parameters(paramLabel = "MODEL", description = "A model file, or a benchmark; see phdmd list.")
  String name = "";

  @Option(names = "--option", paramLabel = "KEY=VALUE", description = "An option of the benchmark.")
  List<String> options = new ArrayList<>();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description =
          "Ends in .cir for a subcircuit, in .s2p or the like for Touchstone, or in .mat or .npz; -"
              + " writes MAT to standard output, or with --as a subcircuit.")
  Path target = Path.of("");

  @Option(names = "--force", description = "Replace the file, whatever it holds.")
  boolean force;

  @Option(
      names = "--as",
      paramLabel = "impedance|admittance",
      description =
          "Whether the inputs are currents or voltages (default: by their units, or else"
              + " impedance).")
  SpiceFiles.@Nullable Form form;

  @Mixin TouchstoneExport touchstone = new TouchstoneExport();

  private final Registry registry;

  @Inject
  ExportCommand(Registry registry) {
    this.registry = registry;
  }

  @Override
  public Integer call() {
    if (touchstone.isAskedFor(target)) {
      return exportTouchstone();
    }
    boolean circuit = form != null || CIRCUIT.matcher(target.toString()).find();
    Require.that(
        Pipes.isStream(target)
            || (circuit
                ? CIRCUIT.matcher(target.toString()).find()
                : target.toString().matches("(?is).*\\.(mat|npz)")),
        target
            + (circuit
                ? ": a subcircuit must end in .cir, .sub, .lib or .sp"
                : ": a model file must end in .mat or .npz, a subcircuit in .cir, and a Touchstone"
                    + " file in .s2p or the like"));
    Optional<Path> file = file();
    OutputFile.requireReplaceable(
        target,
        force,
        file.stream().toList(),
        circuit ? "an exported subcircuit" : "an exported model",
        () ->
            circuit
                ? OutputFile.startsWith(target, SpiceFiles.OPENING)
                : OutputFile.isModelFrom(target, "exported"));
    Model model = file.map(this::read).orElseGet(this::build);
    LtiSystem system = model.system();
    String what =
        Words.printable(name)
            + ", "
            + Words.signals(system.order(), system.inputCount(), system.outputCount());
    if (!circuit) {
      ModelFiles.write(target, model);
      messages(target).println(what + ": " + target);
      return 0;
    }
    SpiceFiles.Form chosen = form != null ? form : SpiceFiles.formOf(model);
    SpiceFiles.write(target, model, chosen);
    messages(target)
        .println(
            what
                + ", as the "
                + OptionTree.nameOf(chosen)
                + " "
                + SpiceFiles.nameOf(target)
                + ": "
                + target);
    warn(cautions(model));
    return 0;
  }

  private int exportTouchstone() {
    OutputFile.requireReplaceable(
        target,
        force,
        file().stream().toList(),
        "an exported Touchstone file",
        () -> OutputFile.startsWith(target, TouchstoneFiles.OPENING));
    Model model = file().map(this::read).orElseGet(this::build);
    FrequencyData response =
        touchstone.sample(model, form != null ? form : SpiceFiles.formOf(model));
    TouchstoneFiles.write(target, response);
    messages(target).println(Words.printable(name) + ", " + response + ": " + target);
    warn(cautions(model));
    return 0;
  }

  /** A benchmark's name is never taken for a file. */
  private Optional<Path> file() {
    return Optional.of(name)
        .filter(given -> !registry.models().plugins().containsKey(given))
        .map(Path::of)
        .filter(path -> Files.exists(path) || Pipes.isStream(path) || name.matches(".*[./\\\\].*"));
  }

  private Model read(Path file) {
    Require.that(options.isEmpty(), "--option belongs to a benchmark, and not to a file");
    Model model = ModelFiles.read(file);
    return model.withChannels(FirstReleaseNames.of(model));
  }

  private Model build() {
    Document document = Document.of("export", Map.of("type", name));
    options.forEach(option -> document.set("--option", option));
    Catalog.Chosen<Benchmark> choice =
        document.locating(
            () -> registry.models().choose(document.tree(), "", new Binder(Path.of(""))));
    double order = choice.instance().order();
    Memory.require(
        LtiSystem.isLarge(order) && choice.instance().isSparse()
            ? Memory.forSparseOrder(order)
            : Memory.forOrder(order),
        "a system of order " + Words.number(order, 15));
    return Model.of(choice.instance().build())
        .withProvenance(
            Json.compact(
                Trees.with(Map.of("exported", choice.resolved()), "phdmd", Platform.version())));
  }

  private static List<String> cautions(Model model) {
    List<String> notes = new ArrayList<>();
    LtiSystem system = model.system();
    if (system.isLargeAndSparse() && !(system instanceof PortHamiltonianForm)) {
      notes.add(
          "the model is too large for the test of passivity, and the file does not give it in"
              + " port-Hamiltonian form");
    } else if (!Analysis.of(system).isPassive()) {
      notes.add(
          "the model is not known to be passive, so a circuit with it may be unstable; see phdmd"
              + " passivate");
    }
    if (model.system().isDiscrete()) {
      notes.add(
          "the model is discrete, and was taken to continuous time by the bilinear transform");
    }
    if (!model.surroundings().isEmpty()) {
      notes.add(
          "disturbances, offsets and sensors are left out; the file describes only the ports,"
              + " around the equilibrium");
    }
    Stream.concat(model.channels().inputs().stream(), model.channels().outputs().stream())
        .map(Channel::unit)
        .filter(unit -> !List.of("", "V", "A").contains(unit))
        .findFirst()
        .ifPresent(
            unit ->
                notes.add(
                    "the model's numbers are used as volts and amperes, though it has the unit "
                        + Words.quote(unit)));
    return notes;
  }
}
