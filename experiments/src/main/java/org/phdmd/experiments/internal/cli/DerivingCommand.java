package org.phdmd.experiments.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.runtime.Platform;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Json;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.yaml.Trees;
import org.phdmd.solvers.transform.Approximation;
import picocli.CommandLine.Option;

/** A command that makes one model file from others. */
abstract class DerivingCommand extends Subcommand {
  private static final String KEY = "derived";

  @Option(
      names = "--out",
      required = true,
      order = 100,
      paramLabel = "FILE",
      description = "Ends in .mat or .npz; - writes MAT to standard output.")
  Path target = Path.of("");

  @Option(names = "--force", order = 101, description = "Replace the file, whatever it holds.")
  boolean force;

  @Option(names = "--json", order = 102, description = "Print the figures as JSON.")
  boolean json;

  private final List<Map<String, Object>> sources = new ArrayList<>();

  /** Also refuses, before any work is done, a target that would lose something. */
  Model read(Path source) {
    ModelFiles.requireName(target);
    OutputFile.requireReplaceable(
        target,
        force,
        List.of(source),
        "a model from reduce, passivate or couple",
        () -> OutputFile.isModelFrom(target, KEY));
    Model model = ModelFiles.read(source);
    sources.add(Trees.with(Map.of("file", source.toString()), "provenance", model.provenance()));
    return model.withChannels(FirstReleaseNames.of(model));
  }

  /** Runs a step, and names the file in what it refuses. */
  static <T> T about(Path source, Supplier<T> step) {
    try {
      return step.get();
    } catch (InvalidInputException e) {
      throw e.at(source);
    }
  }

  Integer finish(Approximation result, Map<String, Object> figures, List<Diagnostic> further) {
    Map<String, Object> all = new LinkedHashMap<>(figures);
    all.put("h2_distance", result.distance());
    all.put("h2_error", result.relativeDistance());
    result
        .band()
        .ifPresent(
            band -> {
              all.put(
                  "band",
                  List.of(
                      Double.valueOf(Words.number(band.from() / (2 * Math.PI), 12)),
                      Double.valueOf(Words.number(band.to() / (2 * Math.PI), 12))));
              all.put("band_error", band.error());
            });
    return finish(
        result.model(),
        all,
        Stream.concat(result.diagnostics().stream(), further.stream()).toList());
  }

  /** Writes the model, and prints its size and the figures. */
  Integer finish(Model model, Map<String, Object> figures, List<Diagnostic> diagnostics) {
    Analysis analysis = Analysis.of(model.system());
    Map<String, @Nullable Object> facts = new LinkedHashMap<>();
    facts.put("order", model.system().order());
    if (analysis.index() > 0) {
      facts.put("index", analysis.index());
      model
          .system()
          .decoupling()
          .finiteOrder()
          .ifPresent(order -> facts.put("finite_order", order));
    }
    facts.put("stable", analysis.isStable());
    facts.put("passive", analysis.passivity().verdict().orElse(null));
    facts.putAll(figures);
    Map<String, Object> provenance = new LinkedHashMap<>(Map.of(KEY, commandLine()));
    provenance.putAll(figures);
    provenance.put("from", sources);
    provenance.put("phdmd", Platform.version());
    ModelFiles.write(target, model.withProvenance(Json.compact(provenance)));
    List<String> notes = spelling().texts(diagnostics);
    if (json) {
      facts.put("notes", notes);
      messages(target).print(Json.pretty(facts));
    } else {
      facts.putIfAbsent("passive", "undecided");
      facts.put("model", target.toString());
      printFacts(messages(target), facts, 6);
    }
    warn(notes);
    return 0;
  }
}
