package org.phdmd.experiments.internal.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.phdmd.core.files.Pipes;
import org.phdmd.core.text.Words;
import org.phdmd.reports.text.Escape;

/**
 * What the results in a folder are of. Only the same work replaces them.
 *
 * @param kind fit or study
 * @param subject the data files of a fit, or the name of a study; empty if it is not known
 */
public record FolderSubject(String kind, List<String> subject) {
  public static final String FINGERPRINT = OutputFolder.PRIVATE + "/fingerprint";

  public static FolderSubject fit(List<Path> data) {
    return new FolderSubject(
        "fit",
        data.stream()
            .map(path -> Pipes.isStream(path) ? "-" : path.toAbsolutePath().normalize().toString())
            .sorted()
            .toList());
  }

  public static FolderSubject study(String name) {
    return new FolderSubject("study", List.of(name));
  }

  /** From files that every release writes: fit.json, or the config in a study's fingerprint. */
  static FolderSubject in(OutputFolder folder) {
    boolean study = folder.ledger().names().contains(FINGERPRINT);
    try {
      String text = Files.readString(folder.root().resolve(study ? FINGERPRINT : "fit.json"));
      if (study) {
        return study(
            String.valueOf(
                StoredJson.parse(
                        text.lines().filter(line -> line.startsWith("{")).findFirst().orElse(""))
                    .get("name")));
      }
      Map<String, Object> fit = StoredJson.parse(text);
      Path from = Path.of(String.valueOf(fit.get("folder")));
      if (fit.get("config") instanceof Map<?, ?> config
          && config.get("data") instanceof List<?> data) {
        return fit(
            data.stream()
                .map(name -> name.equals("-") ? Path.of("-") : from.resolve(String.valueOf(name)))
                .toList());
      }
    } catch (IOException | InvalidPathException edited) {
      // It is then taken for other work, and so is kept.
    }
    return new FolderSubject(study ? "study" : "fit", List.of());
  }

  String describe() {
    return subject.isEmpty()
        ? "an earlier " + kind
        : kind.equals("fit")
            ? "a fit to " + Words.list(subject)
            : "the study " + Words.quote(subject.get(0));
  }

  /** The start of the name of the subfolder that it moves into. */
  String folderName() {
    return "earlier-"
        + kind
        + (kind.equals("fit") || subject.isEmpty() ? "" : "-" + Escape.folderName(subject.get(0)));
  }
}
