package org.phdmd.experiments.internal.output;

import java.io.PrintWriter;
import java.util.function.DoubleConsumer;
import java.util.function.LongSupplier;
import org.phdmd.core.text.Words;

/**
 * Shows how far a task is, with the time left: as a bar on a terminal, and as plain lines
 * otherwise. Quick work shows nothing.
 */
public final class Progress implements AutoCloseable {
  private static final long BAR_EVERY_MILLIS = 200;
  private static final long LINE_EVERY_MILLIS = 2000;
  private static final int LONGEST_NAME = 22;
  private static final int BAR = 20;
  private static final int WIDTH = 79;

  private final PrintWriter err;
  private final boolean terminal;
  private final LongSupplier millis;
  private String task = "";
  private long total = 1;
  private boolean percent;
  private long first;
  private long done;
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
  }

  Progress(PrintWriter err, boolean terminal, LongSupplier millis) {
    this.err = err;
    this.terminal = terminal;
    this.millis = millis;
    shown = millis.getAsLong();
  }

  /** Starts a task of {@code steps} steps, some of which may be done already. */
  public synchronized void start(String name, long steps, long alreadyDone) {
    task = Words.printable(name.substring(0, Math.min(name.length(), LONGEST_NAME)));
    total = Math.max(1, steps);
    percent = false;
    first = alreadyDone;
    done = alreadyDone;
    started = millis.getAsLong();
  }

  /** Starts a task that reports the share that is done. */
  public synchronized DoubleConsumer start(String name) {
    start(name, 100, 0);
    percent = true;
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
    if (done == total || time - shown < (terminal ? BAR_EVERY_MILLIS : LINE_EVERY_MILLIS)) {
      return;
    }
    shown = time;
    String state = (percent ? done + "%" : done + " of " + total) + timeLeft(time);
    if (terminal) {
      int filled = (int) (BAR * done / total);
      draw(task + " [" + "=".repeat(filled) + " ".repeat(BAR - filled) + "] " + state);
    } else {
      err.println(task + ": " + state);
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
    if (barOnScreen) {
      draw("");
    }
  }
}
