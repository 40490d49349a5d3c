package org.phdmd.experiments.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.files.Pipes;

/**
 * A result folder in which only our own files are ever replaced or removed, each in one atomic
 * step.
 *
 * <p>A file is ours if the ledger {@code .phdmd/written} has its name with the checksum of its
 * present content, so a file that the user edited is theirs. The ledger's line is written before
 * the file takes its place.
 */
public final class OutputFolder implements Closeable {
  /** The folder for our own records. */
  public static final String PRIVATE = ".phdmd";

  private final Path root;
  private final Ledger ledger;
  private final Set<Path> folders = ConcurrentHashMap.newKeySet();
  private final AtomicLong temporaries = new AtomicLong();

  /** A problem with the folder, which ends the whole run and not just one case. */
  public static final class Unusable extends InvalidInputException {
    private static final long serialVersionUID = 1L;

    Unusable(String message) {
      super(message);
    }
  }

  /** Creates the folder, and locks it against a second run. */
  public OutputFolder(Path root) {
    this.root = root;
    requireFolder(root);
    try {
      Path records = Files.createDirectories(root.resolve(PRIVATE));
      ledger =
          Ledger.open(records.resolve("written"))
              .orElseThrow(() -> new Unusable(root + ": another phdmd is writing to this folder"));
      try (Stream<Path> files = Files.list(records)) {
        for (Path left :
            files
                .filter(file -> String.valueOf(file.getFileName()).matches("\\d+\\.tmp"))
                .toList()) {
          Files.delete(left);
        }
      }
    } catch (IOException e) {
      throw unusable(root, e);
    }
  }

  /** Refuses a name that cannot be that of a folder. */
  public static void requireFolder(Path root) {
    if (Pipes.isStream(root)) {
      throw new Unusable(
          root
              + ": this command writes several files, so --out must name a folder and not a"
              + " stream");
    }
    if (Files.exists(root) && !Files.isDirectory(root)) {
      throw new Unusable(root + ": this is a file; --out must name a folder");
    }
  }

  static Unusable unusable(Path file, IOException cause) {
    return new Unusable(String.valueOf(FileAccess.cannotWrite(file, cause).getMessage()));
  }

  Ledger ledger() {
    return ledger;
  }

  public Path root() {
    return root;
  }

  /** Whether we have written nothing to it. */
  public boolean isEmpty() {
    return ledger.names().isEmpty();
  }

  public boolean isOurs(String name) {
    Path file = root.resolve(name);
    if (!ledger.names().contains(name) || !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      return false;
    }
    try (CheckedInputStream in = new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
      return ledger
          .marks(name)
          .contains(
              Ledger.mark(
                  in.transferTo(OutputStream.nullOutputStream()), in.getChecksum().getValue()));
    } catch (IOException unreadable) {
      return false;
    }
  }

  /** Refuses, before any work, a name that someone else's file has. */
  public void requireFree(String... names) {
    for (String name : names) {
      if (!name.startsWith(PRIVATE) && isTaken(root.resolve(name)) && !isOurs(name)) {
        throw new Unusable(
            root.resolve(name)
                + ": phdmd did not write this file, or it was changed since, so it is left alone;"
                + " move it, or choose another --out");
      }
    }
  }

  /**
   * File.exists first, because the test that sees a dangling link works by throwing and is slow.
   */
  static boolean isTaken(Path file) {
    return file.toFile().exists() || Files.isSymbolicLink(file);
  }

  public void write(String name, String text) {
    write(name, out -> out.write(text.getBytes(UTF_8)));
  }

  /** The name is relative, with slashes, and made of safe parts. */
  public void write(String name, FileAccess.Content content) {
    requireFree(name);
    Path target = root.resolve(name);
    Path temporary = root.resolve(PRIVATE).resolve(temporaries.incrementAndGet() + ".tmp");
    try {
      CRC32C sum = new CRC32C();
      try (OutputStream out =
          new BufferedOutputStream(
              new CheckedOutputStream(new FileOutputStream(temporary.toFile()), sum))) {
        content.writeTo(out);
      }
      ledger.add(name, Ledger.mark(temporary.toFile().length(), sum.getValue()));
      moveIn(temporary, name);
    } catch (IOException e) {
      throw unusable(target, e);
    }
  }

  void moveIn(Path source, String name) throws IOException {
    Path target = root.resolve(name);
    Path parent = requireNonNull(target.getParent());
    if (!folders.contains(parent)) {
      folders.add(Files.createDirectories(parent));
    }
    Files.move(source, target, StandardCopyOption.ATOMIC_MOVE);
  }

  /** The text of one of our files; empty if it is missing or not as we wrote it. */
  public Optional<String> read(String name) {
    try {
      return isOurs(name) ? Optional.of(Files.readString(root.resolve(name))) : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** Removes our files, and the folders that this empties. */
  public void clear() {
    try {
      remove(name -> true);
    } catch (IOException e) {
      throw unusable(root, e);
    }
  }

  /** The same for the names that pass the test. */
  void remove(Predicate<String> unwanted) throws IOException {
    for (String name : ledger.names()) {
      if (unwanted.test(name)) {
        if (isOurs(name)) {
          Files.delete(root.resolve(name));
        }
        Path folder = Path.of(name).getParent();
        // File.delete leaves a folder that is not empty.
        while (folder != null
            && Files.isDirectory(root.resolve(folder), LinkOption.NOFOLLOW_LINKS)
            && root.resolve(folder).toFile().delete()) {
          folder = folder.getParent();
        }
      }
    }
    folders.clear();
    ledger.forget(unwanted);
  }

  @Override
  public void close() {
    try {
      ledger.close();
    } catch (IOException e) {
      throw unusable(root, e);
    }
  }
}
