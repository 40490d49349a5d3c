package org.phdmd.experiments.internal.fit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.data.Channels;
import org.phdmd.core.data.Samples;
import org.phdmd.core.internal.Words;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.experiments.internal.output.FigureFiles;
import org.phdmd.experiments.internal.output.OutputFolder;
import org.phdmd.experiments.internal.output.Provenance;
import org.phdmd.experiments.internal.output.ResultFolder;
import org.phdmd.experiments.internal.output.Work;
import org.phdmd.experiments.internal.score.Outcome;
import org.phdmd.experiments.internal.yaml.Trees;
import org.phdmd.reports.internal.figure.Figure;
import org.phdmd.reports.internal.page.HtmlPage;
import org.phdmd.reports.internal.page.Report;
import org.phdmd.reports.internal.table.Comparison;
import org.phdmd.reports.internal.table.Group;
import org.phdmd.reports.internal.table.Row;
import org.phdmd.reports.internal.table.Sheet;
import org.phdmd.reports.internal.table.SheetText;
import org.phdmd.reports.internal.text.Json;

/** A finished fit, and the files that it leaves. */
record FitReport(
    FitRequest request,
    List<Samples> trajectories,
    Channels channels,
    Outcome outcome,
    List<Figure> figures,
    List<String> notes,
    Map<String, Object> config,
    Tuner.@Nullable Result tuning) {
  private static final int FORMAT_VERSION = 1;

  /** Up to this order, a learned H is printed. */
  private static final int SHOWN_ENERGY = 10;

  static void requireFree(ResultFolder results) {
    results.requireFree(Stream.of("model.mat", "fit.json", "report.html", "table.tex"));
  }

  Sheet table() {
    Row row = outcome.row();
    return new Comparison(
            List.of(row.solver()), List.of(new Group(0, Map.of(), row.solver(), List.of(row))))
        .byCase();
  }

  /** Returns a note if other work in the folder had to move. */
  Optional<String> write(Path root, String command) {
    Model model =
        outcome
            .fit()
            .orElseThrow()
            .model()
            .withChannels(channels)
            .withProvenance(Json.compact(Trees.with(config, "phdmd", Provenance.version())));
    Map<String, Object> provenance = Provenance.tree(command);
    Map<String, @Nullable Object> json = outcome.row().toMap(Map.of("repetition", 1));
    json.put("format_version", FORMAT_VERSION);
    json.put("notes", notes);
    json.put("config", config);
    json.put("candidates", tuning == null ? List.of() : tuning.tree());
    json.putAll(provenance);
    Report report =
        new Report(
            "Fit to "
                + Words.list(
                    request.data().stream()
                        .map(path -> String.valueOf(path.getFileName()))
                        .toList()),
            subtitle(),
            table(),
            notes,
            List.of(),
            null,
            List.of(new Report.CaseCharts(Map.of(), Report.CaseCharts.pack(figures))),
            details(model.system()),
            Provenance.facts(provenance),
            Trees.yaml(config));
    try (ResultFolder results = new ResultFolder(root, Work.fit(request.data()))) {
      try {
        OutputFolder folder = results.draft();
        folder.clear();
        folder.write("model.mat", out -> ModelFiles.writeMat(out, model));
        folder.write("fit.json", Json.pretty(json));
        folder.write("report.html", out -> HtmlPage.write(out, report));
        folder.write("table.tex", SheetText.latex(table()));
        FigureFiles.write("figures/", figures, folder::write);
        return results.publish(false);
      } finally {
        results.discardDraft();
      }
    }
  }

  private List<Sheet> details(LtiSystem system) {
    List<Sheet> details = new ArrayList<>();
    if (config.get("solver") instanceof Map<?, ?> solver
        && "learn".equals(solver.get("hamiltonian"))
        && system.order() <= SHOWN_ENERGY) {
      details.add(ModelSheets.energy(system.e()));
    }
    if (tuning != null) {
      details.add(tuning.sheet());
    }
    details.add(ModelSheets.poles(outcome.analysis().orElseThrow(), system));
    return details;
  }

  private String subtitle() {
    Samples first = trajectories.get(0);
    return Words.count(trajectories.stream().mapToLong(Samples::size).sum(), "sample")
        + (trajectories.size() > 1
            ? " in " + trajectories.size() + " trajectories"
            : " with " + first.steps())
        + "; "
        + Words.signals(first.stateCount(), first.inputCount(), first.outputCount());
  }
}
