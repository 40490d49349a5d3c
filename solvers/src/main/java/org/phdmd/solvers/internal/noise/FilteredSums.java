package org.phdmd.solvers.internal.noise;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.statistics.Segment;

/**
 * The Gram matrix of the signals that make up the derivatives of a predictor along one record. In
 * modal coordinates, a change of the predictor's recurrence passes one regressor through the filter
 * 1/(z − λ) of one pole. So these sums give JᵀJ without J, in memory that does not grow with the
 * samples.
 *
 * <p>The signals are the free motion of each pole, then each regressor through each pole, the
 * regressors that the outputs see, and the prediction errors. The lower pole of a pair has the
 * imaginary part. The regressors are the states, the terms of the drive, and the prediction errors.
 */
final class FilteredSums {
  /** A block is processed in pieces whose signals take at most this many numbers. */
  private static final int PIECE = 1 << 17;

  /** A step takes at least so many samples for JᵀJ, and so many for each signal. */
  private static final int FEWEST_SAMPLES = 3000;

  private static final int SAMPLES_PER_SIGNAL = 12;

  /** It takes all of so many first samples of a record, which determine its initial state. */
  private static final int FIRST_SAMPLES = 300;

  /**
   * Decayed filters are set to zero after so many samples, since subnormal numbers are very slow.
   */
  private static final int FLUSHED_AFTER = 16;

  private static final double DECAYED = 1e-100;

  private final int n;
  private final int drives;
  private final int terms;
  private final int regressors;
  private final int seen;
  private final int signals;
  private final double[] real;
  private final double[] imaginary;
  private final double[] filters;

  /** The regressors of the last sample, and the change of the drive over the step before it. */
  private final double[] last;

  private final double[] earlierChange;

  /** The share of the later samples that the Gram matrix takes, chosen at random. */
  private final double share;

  private final SplittableRandom random = new SplittableRandom(0);

  /**
   * If that is not all: the products of each prediction error with the signals, over all samples.
   */
  private final double[][] withErrors;

  private long count;
  private Matrix gram;

  /** What the sums are for. */
  enum Purpose {
    /** The initial state, which needs no regressors. */
    START,
    /**
     * A step of a search. That needs the exact gradient, but only about the right JᵀJ, so on long
     * records only the products with the prediction errors take all samples.
     */
    STEP,
    /** The covariance of the unknowns. */
    COVARIANCE
  }

  private FilteredSums(Predictor predictor, Purpose purpose) {
    boolean all = purpose != Purpose.START;
    n = predictor.order;
    drives = predictor.sampled.drives;
    terms = predictor.sampled.terms;
    signals = predictor.signals;
    regressors = all ? regressors(predictor) : 0;
    seen = all ? n + drives : 0;
    List<Complex> poles = predictor.modes().poles();
    real = Vectors.of(n, i -> poles.get(i).getReal());
    imaginary = Vectors.of(n, i -> poles.get(i).getImaginary());
    filters = Vectors.of(n * (1 + regressors), i -> i < n && imaginary[i] >= 0 ? 1 : 0);
    last = new double[regressors];
    earlierChange = new double[drives];
    gram = Matrix.zeros(height(), height());
    long samples = predictor.data.runs().stream().mapToLong(Segment::size).sum();
    double enough = Math.max(FEWEST_SAMPLES, SAMPLES_PER_SIGNAL * height());
    share = purpose == Purpose.STEP && samples > 2 * enough ? enough / samples : 1;
    withErrors = new double[share < 1 ? signals : 0][height()];
  }

  static int regressors(Predictor predictor) {
    return predictor.order + predictor.sampled.terms * predictor.sampled.drives + predictor.signals;
  }

  /** Streams the records, and hands on the Gram matrix of each in turn. */
  static void of(
      Predictor predictor, List<Matrix> starts, Purpose purpose, Consumer<Matrix> consumer) {
    FilteredSums[] present = {new FilteredSums(predictor, purpose)};
    AtomicInteger run = new AtomicInteger();
    predictor.run(
        starts,
        block -> {
          if (run.getAndSet(block.run()) != block.run()) {
            consumer.accept(present[0].gram());
            present[0] = new FilteredSums(predictor, purpose);
          }
          present[0].add(block);
        });
    consumer.accept(present[0].gram());
  }

  private int height() {
    return filters.length + seen + signals;
  }

  private Matrix gram() {
    int first = height() - withErrors.length;
    return withErrors.length == 0
        ? gram
        : Matrix.of(
            height(),
            height(),
            (i, j) ->
                Math.max(i, j) < first
                    ? gram.get(i, j)
                    : withErrors[Math.max(i, j) - first][Math.min(i, j)]);
  }

  private void add(Predictor.Block block) {
    int height = height();
    int size = block.errors().columns();
    double[] errors = block.errors().toArray();
    double[] states = seen == 0 ? new double[0] : block.states().toArray();
    double[] drive = seen == 0 ? new double[0] : block.drive().toArray();
    double[] row = new double[height];
    double[] weights =
        Vectors.of(
            size,
            k ->
                share == 1 || count + k < FIRST_SAMPLES
                    ? 1
                    : random.nextDouble() < share ? 1 / Math.sqrt(share) : 0);
    int piece = Math.max(256, PIECE / height);
    for (int from = 0, to = 0; from < size; from = to) {
      int taken = 0;
      for (; to < size && taken < piece; to++) {
        taken += weights[to] > 0 ? 1 : 0;
      }
      int first = from;
      int end = to;
      Matrix values =
          Matrix.build(
              height,
              taken,
              all -> {
                for (int k = first, at = 0; k < end; k++) {
                  next(states, drive, errors, k, row);
                  for (int i = 0; i < height && weights[k] > 0; i++) {
                    all[at++] = weights[k] * row[i];
                  }
                }
              });
      gram = gram.plus(values.timesTranspose(values));
    }
  }

  /** Goes on to sample k of a block, and puts its signals in the row. */
  private void next(double[] states, double[] drive, double[] errors, int k, double[] row) {
    if (count++ > 0) {
      completeDrive(drive, k);
      advance();
    }
    System.arraycopy(filters, 0, row, 0, filters.length);
    System.arraycopy(errors, k * signals, row, row.length - signals, signals);
    if (seen > 0) {
      System.arraycopy(states, k * n, last, 0, n);
      System.arraycopy(drive, k * drives, last, n, drives);
      System.arraycopy(errors, k * signals, last, regressors - signals, signals);
      System.arraycopy(last, 0, row, filters.length, seen);
    }
    for (int i = 0; i < withErrors.length; i++) {
      Vectors.addMultiple(withErrors[i], errors[k * signals + i], row);
    }
  }

  /** Fills in the change and the curvature of the drive over the step that ends at sample k. */
  private void completeDrive(double[] drive, int k) {
    for (int j = 0; j < drives && terms > 1 && seen > 0; j++) {
      int at = k * drives + j;
      double change = drive[at] - last[n + j];
      last[n + drives + j] = change;
      if (terms > 2) {
        double before = count > 2 ? earlierChange[j] : change;
        last[n + 2 * drives + j] =
            at + drives < drive.length
                ? (drive[at + drives] - drive[at] - before) / 2
                : change - before;
        earlierChange[j] = change;
      }
    }
  }

  private void advance() {
    double[] state = filters;
    for (int i = 0; i < n; i += imaginary[i] == 0 ? 1 : 2) {
      double re = real[i];
      double im = imaginary[i];
      int lower = im == 0 ? 0 : 1;
      for (int b = 0, k = i; b <= regressors; b++, k += n) {
        double x = state[k];
        double y = state[k + lower];
        state[k + lower] = re * y + im * x;
        state[k] = re * x - im * y + (b == 0 ? 0 : last[b - 1]);
      }
    }
    for (int k = 0; count % FLUSHED_AFTER == 0 && k < state.length; k++) {
      state[k] = Math.abs(state[k]) < DECAYED ? 0 : state[k];
    }
  }
}
