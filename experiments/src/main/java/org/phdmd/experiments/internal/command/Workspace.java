package org.phdmd.experiments.internal.command;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.files.Cleanup;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.runtime.StageLog;

/**
 * The temporary folder of one call, and the processes that were started for it. Closing it removes
 * both. It holds a file lock, by which a later run tells what a killed one left behind.
 */
final class Workspace implements AutoCloseable {
  private static final String PREFIX = "phdmd-command-";
  private static final String LOCK = ".lock";

  /**
   * Every process of the call inherits this variable, and is found by it once its parent is gone.
   */
  private static final String TAG = "PHDMD_CALL";

  /**
   * How often the search is repeated, since a process may start another while it is being killed.
   */
  private static final int MOST_PASSES = 20;

  private static final Path TEMPORARY = temporary();

  static {
    removeAbandoned();
  }

  private final Path folder = TEMPORARY.resolve(PREFIX + UUID.randomUUID());
  private final Cleanup cleanup;
  private @Nullable FileChannel lock;
  private @Nullable Process process;
  private boolean closed;

  Workspace() {
    cleanup = Cleanup.register(this::remove);
  }

  private static Path temporary() {
    String given = System.getenv().getOrDefault("TMPDIR", "");
    return Path.of(new File(given).isDirectory() ? given : System.getProperty("java.io.tmpdir"))
        .toAbsolutePath();
  }

  /** Makes the folder, which only this user can read. */
  synchronized Path open() throws IOException {
    requireOpen();
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.createDirectory(
          folder,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
      // The lock gets its name only once it is held, so that no other run takes the folder for
      // abandoned.
      Path unheld = folder.resolve(LOCK + "-new");
      lock = FileChannel.open(unheld, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
      if (tryLock(lock)) {
        Files.move(unheld, folder.resolve(LOCK));
      }
    } else {
      Files.createDirectory(folder);
    }
    return folder;
  }

  /** Takes the lock; false if another process has it, or the file system has no locks. */
  private static boolean tryLock(FileChannel file) {
    try {
      return file.tryLock() != null;
    } catch (IOException unsupported) {
      return false;
    }
  }

  synchronized Process start(ProcessBuilder builder) throws IOException {
    requireOpen();
    builder.environment().put(TAG, folder.toString());
    Stream.of("TMPDIR", "TEMP", "TMP")
        .forEach(name -> builder.environment().put(name, folder.toString()));
    process = builder.start();
    return process;
  }

  private void requireOpen() {
    if (closed) {
      throw new ComputationException("the work was interrupted");
    }
  }

  /** Kills the process, and all that it started. */
  synchronized void stop() {
    if (process != null) {
      if (process.isAlive()) {
        List<ProcessHandle> descendants = process.descendants().toList();
        // Through the handle, since the process object would also close the pipe with its last
        // words.
        process.toHandle().destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
      }
      killTagged(folder, process.pid());
      process = null;
    }
  }

  /**
   * Only Linux shows the environment of a process. One that is loading a new program shows an empty
   * one for a moment, so the search waits for those that started after the given process.
   */
  private static void killTagged(Path folder, long firstPid) {
    String entry = new String((TAG + "=" + folder + "\0").getBytes(UTF_8), ISO_8859_1);
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      boolean again = false;
      for (String name :
          Objects.requireNonNullElse(
              new File("/proc").list((parent, each) -> Character.isDigit(each.charAt(0))),
              new String[0])) {
        long pid = Long.parseLong(name);
        String environment = shown(pid, "environ");
        if ("".equals(environment) && pid > firstPid) {
          again |= String.valueOf(shown(pid, "stat")).matches("(?s).*\\) [RD] .*");
          environment = shown(pid, "environ");
        }
        if (environment != null && environment.contains(entry)) {
          ProcessHandle.of(pid).ifPresent(ProcessHandle::destroyForcibly);
          again = true;
        }
      }
      if (!again) {
        return;
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(pass + 1));
    }
  }

  /** Null if the process has ended, or is another user's. */
  private static @Nullable String shown(long pid, String file) {
    try (InputStream in = new FileInputStream("/proc/" + pid + "/" + file)) {
      return new String(in.readAllBytes(), ISO_8859_1);
    } catch (IOException hidden) {
      return null;
    }
  }

  private synchronized void remove() {
    closed = true;
    stop();
    try {
      if (lock != null) {
        lock.close();
      }
      FileAccess.deleteTree(folder);
    } catch (IOException e) {
      StageLog.failed("remove " + folder, e);
    }
  }

  @Override
  public void close() {
    cleanup.close();
  }

  /**
   * This must come before this process holds any lock, since closing a file gives up all locks on
   * it.
   */
  private static void removeAbandoned() {
    for (String name :
        Objects.requireNonNullElse(
            TEMPORARY.toFile().list((parent, each) -> each.startsWith(PREFIX)), new String[0])) {
      Path left = TEMPORARY.resolve(name);
      if (Files.isDirectory(left, LinkOption.NOFOLLOW_LINKS)
          && Files.isRegularFile(left.resolve(LOCK), LinkOption.NOFOLLOW_LINKS)) {
        try (FileChannel file = FileChannel.open(left.resolve(LOCK), StandardOpenOption.WRITE)) {
          if (Files.getOwner(left).getName().equals(System.getProperty("user.name"))
              && tryLock(file)) {
            killTagged(left, 0);
            FileAccess.deleteTree(left);
          }
        } catch (IOException e) {
          StageLog.failed("remove " + left, e);
        }
      }
    }
  }
}
