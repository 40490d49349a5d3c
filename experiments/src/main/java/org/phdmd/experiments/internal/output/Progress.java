package org.phdmd.experiments.internal.output;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.internal.Words;

/**
 * Shows how far a task is, with the time left: as a bar on a terminal, and as plain lines
 * otherwise. Quick tasks show nothing.
 */
public final class Progress implements AutoCloseable {
  private static final long BAR_AFTER_NANOS = 500_000_000L;
  private static final long LINE_EVERY_NANOS = 2_000_000_000L;
  private static final int WIDTH = 78;

  private final PrintWriter err;
  private final boolean terminal;
  private String task = "";
  private long total = 1;
  private boolean percent;
  private long first;
  private long done;
  private long started;
  private long shown = System.nanoTime();
  private @Nullable ProgressBar bar;

  /** The launcher tells whether standard error is a terminal, which Java cannot see. */
  public Progress(PrintWriter err) {
    this.err = err;
    String told = System.getProperty("phdmd.terminal");
    terminal = told == null ? hasConsole() : Boolean.parseBoolean(told);
  }

  @SuppressWarnings("SystemConsoleNull") // It is null without a terminal on Java 17 and 25.
  private static boolean hasConsole() {
    return System.console() != null;
  }

  /** Starts a task of {@code steps} steps, some of which may be done already. */
  public synchronized void start(String name, long steps, long alreadyDone) {
    close();
    task = Words.printable(name.length() > 28 ? name.substring(0, 28) : name);
    total = Math.max(1, steps);
    percent = false;
    first = alreadyDone;
    done = alreadyDone;
    started = System.nanoTime();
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
    done = Math.min(now, total);
    long time = System.nanoTime();
    if (terminal && bar == null && time - started > BAR_AFTER_NANOS) {
      bar =
          new ProgressBarBuilder()
              .setTaskName(task)
              .setInitialMax(total)
              .startsFrom(first, Duration.ZERO)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .setEtaFunction(state -> timeLeft())
              .setConsumer(
                  new DelegatingProgressBarConsumer(line -> err.append("\r" + line).flush(), WIDTH))
              .build();
    }
    if (bar != null) {
      bar.stepTo(done);
    } else if (!terminal && done < total && time - shown > LINE_EVERY_NANOS) {
      shown = time;
      err.println(
          task
              + ": "
              + (percent ? done + "%" : done + " of " + total)
              + timeLeft().map(left -> ", about " + (left.toSeconds() + 1) + " s left").orElse(""));
    }
  }

  private Optional<Duration> timeLeft() {
    return done > first
        ? Optional.of(
            Duration.ofNanos(
                (long) ((double) (System.nanoTime() - started) * (total - done) / (done - first))))
        : Optional.empty();
  }

  /** Takes the bar off the screen. */
  @Override
  public synchronized void close() {
    if (bar != null) {
      bar.close();
      bar = null;
      err.append("\r" + " ".repeat(WIDTH) + "\r").flush();
    }
  }
}
