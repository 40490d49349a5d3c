package org.phdmd.experiments.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.text.Words;

/**
 * The folders inside a result folder in which the shards of a study work. Each has its own, so that
 * no file is shared between machines.
 */
public final class ShardFolders {
  private final Path home;

  /**
   * The names of those of the study begin with the first, and those of this config, data and
   * program with the second.
   */
  private final String ofStudy;

  private final String ofWork;

  public ShardFolders(Path root, String study, String fingerprint) {
    home = root.resolve(OutputFolder.PRIVATE).resolve("shards");
    ofStudy = digest(study) + "-";
    ofWork = ofStudy + digest(fingerprint) + "-";
  }

  private static String digest(String text) {
    return UUID.nameUUIDFromBytes(text.getBytes(UTF_8))
        .toString()
        .replace("-", "")
        .substring(0, 12);
  }

  /** With whatever an interrupted run of that shard left in it. */
  public OutputFolder open(int number, int count) {
    return new OutputFolder(home.resolve(ofWork + number + "-of-" + count));
  }

  private List<Path> starting(String prefix) {
    if (!Files.isDirectory(home)) {
      return List.of();
    }
    try (Stream<Path> all = Files.list(home)) {
      return all.filter(path -> String.valueOf(path.getFileName()).startsWith(prefix))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw OutputFolder.unusable(home, e);
    }
  }

  /** Refuses while one is at work. */
  public void requireIdle() {
    for (Path shard : starting(ofWork)) {
      try {
        new OutputFolder(shard).close();
      } catch (OutputFolder.Unusable e) {
        throw new InvalidInputException(
            "the shard "
                + String.valueOf(shard.getFileName())
                    .substring(ofWork.length())
                    .replace("-of-", "/")
                + " may still be running; wait for it, or stop it ("
                + e.getMessage()
                + ")",
            e);
      }
    }
  }

  /**
   * Moves all that they wrote into a folder, or without one discards it. It can be repeated after a
   * kill. Returns their number.
   */
  public int gather(@Nullable OutputFolder target) {
    List<Path> all = starting(ofWork);
    for (Path path : all) {
      try {
        try (OutputFolder shard = new OutputFolder(path)) {
          if (target != null) {
            ResultFolder.move(shard, shard.ledger().names().stream(), target);
          }
        }
        FileAccess.deleteTree(path);
      } catch (IOException e) {
        throw OutputFolder.unusable(path, e);
      }
    }
    // This leaves a folder that is not empty.
    home.toFile().delete();
    return all.size();
  }

  /** A note on shards of the same study that do not count. */
  public Optional<String> outdated() {
    int count = starting(ofStudy).size() - starting(ofWork).size();
    return count == 0
        ? Optional.empty()
        : Optional.of(
            home
                + " holds "
                + Words.count(count, "shard")
                + " of this study with another config, other data or another program; they are"
                + " ignored, and may be removed");
  }
}
