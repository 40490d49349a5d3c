package org.phdmd.experiments.internal.output;

import java.io.PrintWriter;
import java.util.HashSet;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.DoubleConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.text.Words;

/**
 * Shows what is being done and how far that is, with the time left: as a bar on a terminal, and as
 * plain lines otherwise, none of them twice. Quick work shows nothing.
 */
public final class Progress implements AutoCloseable {
  private static final long BAR_EVERY_MILLIS = 200;
  private static final long LINE_EVERY_MILLIS = 2000;

  /**
   * A task that cannot tell how far it is shows how long it has run, in steps of so many seconds.
   */
  private static final long HEARTBEAT_SECONDS = 10;

  private static final int BAR = 20;
  private static final int WIDTH = 79;

  private final PrintWriter err;
  private final boolean terminal;
  private final LongSupplier millis;
  private final Set<String> printed = new HashSet<>();
  private @Nullable Timer timer;
  private String task = "";
  private long total = 1;
  private boolean percent;
  private long first;
  private long done;
  private long begun;
  private long started;
  private long shown;
  private boolean barOnScreen;

  /** The launcher tells whether standard error is a terminal, which Java cannot see. */
  @SuppressWarnings("SystemConsoleNull") // It is null without a terminal on Java 17 and 25.
  public Progress(PrintWriter err) {
    this(
        err,
        System.getProperty("phdmd.terminal") == null
            ? System.console() != null
            : Boolean.getBoolean("phdmd.terminal"),
        () -> System.nanoTime() / 1_000_000);
    // Work that reports nothing for a long time must still be seen.
    timer = new Timer("progress", true);
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            show();
          }
        },
        LINE_EVERY_MILLIS,
        BAR_EVERY_MILLIS);
  }

  Progress(PrintWriter err, boolean terminal, LongSupplier millis) {
    this.err = err;
    this.terminal = terminal;
    this.millis = millis;
    shown = millis.getAsLong();
  }

  /** Starts a task of {@code steps} steps, some of which may be done already. */
  public synchronized void start(String name, long steps, long alreadyDone) {
    task = Words.printable(name);
    total = Math.max(1, steps);
    percent = false;
    first = alreadyDone;
    done = alreadyDone;
    started = millis.getAsLong();
    begun = started;
  }

  /** Starts a task that reports the share that is done. */
  public synchronized DoubleConsumer start(String name) {
    start(name, 100, 0);
    percent = true;
    show();
    return share -> update((long) (100 * share));
  }

  public synchronized void step() {
    update(done + 1);
  }

  private synchronized void update(long now) {
    long time = millis.getAsLong();
    if (now < done) {
      // Another pass over the data has begun, and the estimate starts anew.
      first = now;
      started = time;
    }
    done = Math.min(now, total);
    show();
  }

  synchronized void show() {
    long time = millis.getAsLong();
    if (task.isEmpty()
        || done == total
        || time - shown < (terminal ? BAR_EVERY_MILLIS : LINE_EVERY_MILLIS)) {
      return;
    }
    long seconds = (time - begun) / 1000 / HEARTBEAT_SECONDS * HEARTBEAT_SECONDS;
    boolean counts = done > 0 || !percent;
    String state =
        counts
            ? (percent ? done + "%" : done + " of " + total) + timeLeft(time)
            : seconds > 0 ? seconds + " s so far" : "";
    if (terminal) {
      int filled = (int) (BAR * done / total);
      String rest =
          (counts ? " [" + "=".repeat(filled) + " ".repeat(BAR - filled) + "] " : " ") + state;
      draw(task.substring(0, Math.min(task.length(), WIDTH - rest.length())) + rest);
      shown = time;
    } else if (printed.add(task + (counts ? done : ", " + seconds))) {
      err.println(task + (state.isEmpty() ? "" : ": " + state));
      shown = time;
    }
  }

  private String timeLeft(long time) {
    if (done <= first) {
      return "";
    }
    long seconds = (long) Math.ceil((time - started) / 1000.0 * (total - done) / (done - first));
    return ", "
        + (seconds < 120
            ? seconds + " s"
            : seconds < 7200 ? seconds / 60 + " min" : seconds / 3600 + " h")
        + " left";
  }

  private void draw(String line) {
    err.append("\r" + line + " ".repeat(Math.max(0, WIDTH - line.length())) + "\r").flush();
    barOnScreen = !line.isEmpty();
  }

  /** Takes the bar off the screen. */
  @Override
  public synchronized void close() {
    task = "";
    if (timer != null) {
      timer.cancel();
    }
    if (barOnScreen) {
      draw("");
    }
  }
}
