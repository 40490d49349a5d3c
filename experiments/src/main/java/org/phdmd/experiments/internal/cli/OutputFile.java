package org.phdmd.experiments.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.files.Pipes;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.text.Json;

/**
 * The one file that a command writes. It replaces only one of its own kind, unless it is forced to.
 */
final class OutputFile {
  private OutputFile() {}

  /**
   * @param kind what the command writes, for a message
   */
  static void requireReplaceable(
      Path target, boolean force, List<Path> inputs, String kind, BooleanSupplier isOfKind) {
    if (!Files.exists(target) || Pipes.isStream(target)) {
      return;
    }
    Require.that(!Files.isDirectory(target), target + ": this is a folder; --out must name a file");
    for (Path input : inputs) {
      Require.that(
          !Files.exists(input) || Pipes.isStream(input) || !isSame(target, input),
          target + ": this is an input of the command; choose another --out");
    }
    Require.that(
        force || target.toFile().length() == 0 || isOfKind.getAsBoolean(),
        target
            + ": the file exists, and is not "
            + kind
            + "; choose another --out, or give --force");
  }

  private static boolean isSame(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static boolean startsWith(Path file, String text) {
    byte[] start = text.getBytes(UTF_8);
    try (InputStream in = Files.newInputStream(file)) {
      return Arrays.equals(in.readNBytes(start.length), start);
    } catch (IOException unreadable) {
      return false;
    }
  }

  /** Whether the file is a model whose provenance has that first key. */
  static boolean isModelFrom(Path file, String key) {
    try {
      return ModelFiles.read(file).provenance().startsWith("{" + Json.quote(key) + ":");
    } catch (InvalidInputException notAModel) {
      return false;
    }
  }
}
