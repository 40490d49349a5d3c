package org.phdmd.experiments.internal.study;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.files.Pipes;
import org.phdmd.core.runtime.Platform;
import org.phdmd.core.text.Json;
import org.phdmd.experiments.internal.config.Study;
import org.phdmd.experiments.internal.yaml.Trees;

/**
 * A text that changes with a study's config, its data files and scripts, the back end, or the
 * program and its plug-ins.
 */
final class Fingerprint {
  private Fingerprint() {}

  static String of(Study study) {
    StringBuilder text =
        new StringBuilder(
            Platform.version()
                + "\n"
                + Platform.requestedBackend()
                + "\n"
                + Json.compact(ofResults(study.resolved()))
                + "\n");
    for (Path file : study.files()) {
      text.append(
              Files.isRegularFile(file) || Pipes.isStream(file)
                  ? FileAccess.read(file, Fingerprint::checksums)
                  : "")
          .append('\n');
    }
    // A build that keeps the version number, as of a plug-in under development, is another program
    // all the same.
    for (String entry : System.getProperty("java.class.path", "").split(File.pathSeparator, -1)) {
      text.append(entry.isEmpty() ? 0 : newest(new File(entry))).append('\n');
    }
    return text.toString();
  }

  /** The baseline only decides how finished rows are compared. */
  private static Object ofResults(Object tree) {
    Map<String, Object> keys = Trees.map(tree, "");
    keys.remove("baseline");
    keys.computeIfPresent(
        "problems",
        (key, problems) -> Trees.list(problems).stream().map(Fingerprint::ofResults).toList());
    return keys;
  }

  private static long newest(File entry) {
    File[] inside = entry.listFiles();
    return inside == null
        ? entry.lastModified()
        : Arrays.stream(inside)
            .filter(
                file ->
                    file.getName().endsWith(".class")
                        || (file.isDirectory() && !Files.isSymbolicLink(file.toPath())))
            .mapToLong(Fingerprint::newest)
            .max()
            .orElse(0);
  }

  private static String checksums(Path file) throws IOException {
    CRC32 second = new CRC32();
    try (CheckedInputStream in =
        new CheckedInputStream(
            new CheckedInputStream(Files.newInputStream(file), second), new CRC32C())) {
      return in.transferTo(OutputStream.nullOutputStream())
          + " "
          + in.getChecksum().getValue()
          + " "
          + second.getValue();
    }
  }
}
