package org.phdmd.experiments.internal.fit;

import jakarta.inject.Inject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.data.Extent;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.runtime.StageLog;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.output.FolderSubject;
import org.phdmd.experiments.internal.output.OutputFolder;
import org.phdmd.experiments.internal.output.Progress;
import org.phdmd.experiments.internal.output.ResultFolder;
import org.phdmd.experiments.internal.registry.Registry;
import org.phdmd.reports.FitReport;
import org.phdmd.reports.text.Spelling;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.workflow.Identification;
import org.phdmd.solvers.workflow.Pipeline;

/** Runs the pipeline on data files, and writes the model with its report. */
public final class FitRun {
  private static final String ENERGIES =
      ":\n"
          + "  FILE      the matrix H of the energy x'Hx/2, as a table, Matrix Market, MAT, NPY or"
          + " NPZ\n"
          + "  NUMBER    H is that multiple of the identity, such as the mass for one velocity\n"
          + "  NUMBERS   the diagonal of H, as in 0.05,0.002\n"
          + "  learn     find an H from the data (needs inputs and outputs)\n"
          + "  identity  H = I, which is right only if the states are scaled by energy";

  private final Registry registry;

  /** What the terminal shows. */
  public record Summary(FitReport report, String data, List<String> notes) {}

  @Inject
  FitRun(Registry registry) {
    this.registry = registry;
  }

  public Summary run(
      FitRequest request, Path root, String command, Spelling spelling, Progress progress) {
    OutputFolder.requireFolder(root);
    FitSetup setup = new FitSetup(request, registry, progress);
    Experiment experiment = setup.experiment();
    Pipeline pipeline = setup.pipeline(experiment);
    FolderSubject subject = FolderSubject.fit(request.data());
    if (Files.exists(root)) {
      try (ResultFolder results = new ResultFolder(root, subject)) {
        results.requireFree(Stream.of("model.mat", "fit.json", "report.html", "table.tex"));
      }
    }
    Identification result = identify(pipeline, experiment);
    progress.start("writing the report");
    FitReport report = FitReport.of(result.evaluation(), spelling, command);
    List<String> notes = new ArrayList<>(spelling.texts(result.diagnostics()));
    String extent =
        (experiment.kind() == DataKind.FREQUENCIES
                ? experiment.frequencyData()
                : Extent.of(experiment.data().trajectories()))
            .toString();
    Map<String, FileAccess.Content> files =
        new LinkedHashMap<>(
            StageLog.timed("draw", report::files, all -> Words.count(all.size(), "file")));
    files.put("model.mat", out -> ModelFiles.writeMat(out, result.model()));
    StageLog.timed(
            "write", () -> write(root, subject, files), moved -> Words.count(files.size(), "file"))
        .ifPresent(notes::add);
    return new Summary(report, extent, notes);
  }

  private static Identification identify(Pipeline pipeline, Experiment experiment) {
    try {
      return pipeline.run(experiment);
    } catch (InvalidInputException e) {
      throw e.diagnostic().code().equals("no-hamiltonian")
          ? new InvalidInputException(e.diagnostic().followedBy(ENERGIES), e)
          : e;
    }
  }

  /** Returns a note if other work in the folder had to move. */
  private static Optional<String> write(
      Path root, FolderSubject subject, Map<String, FileAccess.Content> files) {
    try (ResultFolder results = new ResultFolder(root, subject)) {
      try {
        OutputFolder folder = results.draft();
        folder.clear();
        files.forEach(folder::write);
        return results.publish(false);
      } finally {
        results.discardDraft();
      }
    }
  }
}
