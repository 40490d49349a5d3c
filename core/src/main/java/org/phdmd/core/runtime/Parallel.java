package org.phdmd.core.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.internal.backend.Backend;

/** Work on several threads, which shares the cores with the linear algebra. */
public final class Parallel {
  private static final int MOST_SHARES = 4;

  private Parallel() {}

  /** A task that is told which of how many shares of some work is its own. */
  @FunctionalInterface
  public interface Share<T> {
    T run(int index, int count);
  }

  /** Sets how many threads one call of the linear algebra may use. */
  public static void limitKernels(int count) {
    Backend.kernels().threads(count);
  }

  /**
   * Runs the shares of some work on the threads that the linear algebra would otherwise use, and
   * returns their results in order. This is for work in which passes over arrays in Java take as
   * long as the kernels.
   */
  public static <T> List<T> share(Share<T> task) {
    return withSerialKernels(threads -> run(Math.min(threads, MOST_SHARES), task));
  }

  /**
   * Runs work whose matrices are too small to gain from threads. It is told how many the linear
   * algebra had.
   */
  public static <T> T withSerialKernels(IntFunction<T> work) {
    int limit;
    synchronized (Parallel.class) {
      limit = Backend.kernels().threads();
      if (limit > 1) {
        limitKernels(1);
      }
    }
    try {
      return work.apply(limit);
    } finally {
      if (limit > 1) {
        limitKernels(limit);
      }
    }
  }

  /**
   * Gives the items to the workers in order. After a failure no further item starts, and the
   * failure is thrown once those under way are done.
   */
  public static <T> void forEach(List<T> items, int workers, Consumer<T> task) {
    Queue<T> waiting = new ConcurrentLinkedQueue<>(items);
    run(
        workers,
        (index, count) -> {
          try {
            for (T item = waiting.poll(); item != null; item = waiting.poll()) {
              task.accept(item);
            }
            return index;
          } finally {
            waiting.clear();
          }
        });
  }

  private static <T> List<T> run(int count, Share<T> task) {
    if (count <= 1) {
      return List.of(task.run(0, 1));
    }
    ExecutorService pool = Executors.newFixedThreadPool(count);
    try {
      List<T> results = new ArrayList<>();
      for (Future<T> share :
          pool.invokeAll(
              IntStream.range(0, count)
                  .<Callable<T>>mapToObj(index -> () -> task.run(index, count))
                  .toList())) {
        results.add(share.get());
      }
      return results;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ComputationException("the work was interrupted", e);
    } finally {
      pool.shutdown();
    }
  }

  /** How many threads one call of the linear algebra may use. */
  public static int kernelThreads() {
    return Backend.kernels().threads();
  }
}
