package org.phdmd.experiments.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * The list of the files that we wrote in a folder, a line "SIZE-CHECKSUM NAME" each. It is only
 * added to while files change, and holding it open locks the folder against a second run.
 */
final class Ledger implements Closeable {
  private static final Pattern NAME = Pattern.compile("(?!/|.*\\.\\.)[\\w./-]+");

  private final FileChannel channel;

  /** Each name's marks, with spaces between them. */
  private final Map<String, String> marks = new ConcurrentHashMap<>();

  /** Empty if another run holds it. */
  static Optional<Ledger> open(Path file) throws IOException {
    FileChannel channel =
        FileChannel.open(
            file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
    try {
      if (lock(channel)) {
        return Optional.of(new Ledger(channel));
      }
      channel.close();
      return Optional.empty();
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  private static boolean lock(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    } catch (IOException noLocksOnThisFileSystem) {
      // Some cluster file systems have none, and results must still be possible there.
      return true;
    }
  }

  private Ledger(FileChannel channel) throws IOException {
    this.channel = channel;
    // Not closed, since that would close the channel. A line that a kill cut short matches no file.
    BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(java.nio.channels.Channels.newInputStream(channel), UTF_8));
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      String[] parts = line.split(" ", 2);
      if (parts.length == 2 && NAME.matcher(parts[1]).matches()) {
        remember(parts[1], parts[0]);
      }
    }
    append("");
  }

  static String mark(long size, long checksum) {
    return size + "-" + checksum;
  }

  Set<String> names() {
    return marks.keySet();
  }

  List<String> marks(String name) {
    return marks.containsKey(name) ? List.of(marks.get(name).split(" ", -1)) : List.of();
  }

  void add(String name, String mark) throws IOException {
    remember(name, mark);
    append(mark + " " + name);
  }

  private void remember(String name, String mark) {
    marks.merge(name, mark, (old, more) -> old + " " + more);
  }

  private synchronized void append(String line) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap((line + "\n").getBytes(UTF_8));
    while (bytes.hasRemaining()) {
      channel.write(bytes);
    }
  }

  /** Forgets the names that pass the test, and all but the last mark of the others. */
  void forget(Predicate<String> gone) throws IOException {
    marks.keySet().removeIf(gone);
    marks.replaceAll((name, all) -> all.substring(all.lastIndexOf(' ') + 1));
    channel.truncate(0);
    for (Map.Entry<String, String> entry : marks.entrySet()) {
      append(entry.getValue() + " " + entry.getKey());
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
