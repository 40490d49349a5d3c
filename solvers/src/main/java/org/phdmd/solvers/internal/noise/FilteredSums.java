package org.phdmd.solvers.internal.noise;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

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
  private long count;
  private Matrix gram;

  /** Without {@code all}, there are no regressors, which is enough to fit the initial state. */
  FilteredSums(Predictor predictor, boolean all) {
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
  }

  static int regressors(Predictor predictor) {
    return predictor.order + predictor.sampled.terms * predictor.sampled.drives + predictor.signals;
  }

  /** Streams the records, and hands on the Gram matrix of each in turn. */
  static void of(Predictor predictor, List<Matrix> starts, boolean all, Consumer<Matrix> consumer) {
    FilteredSums[] present = {new FilteredSums(predictor, all)};
    AtomicInteger run = new AtomicInteger();
    predictor.run(
        starts,
        block -> {
          if (run.getAndSet(block.run()) != block.run()) {
            consumer.accept(present[0].gram);
            present[0] = new FilteredSums(predictor, all);
          }
          present[0].add(block);
        });
    consumer.accept(present[0].gram);
  }

  private int height() {
    return filters.length + seen + signals;
  }

  private void add(Predictor.Block block) {
    int height = height();
    int size = block.errors().columns();
    double[] errors = block.errors().toArray();
    double[] states = seen == 0 ? new double[0] : block.states().toArray();
    double[] drive = seen == 0 ? new double[0] : block.drive().toArray();
    int piece = Math.max(256, PIECE / height);
    for (int from = 0; from < size; from += piece) {
      int first = from;
      int length = Math.min(piece, size - from);
      Matrix values =
          Matrix.build(
              height,
              length,
              all -> {
                for (int k = first, at = 0; k < first + length; k++, at += height) {
                  if (count++ > 0) {
                    completeDrive(drive, k);
                    advance();
                  }
                  System.arraycopy(filters, 0, all, at, filters.length);
                  System.arraycopy(errors, k * signals, all, at + height - signals, signals);
                  if (seen > 0) {
                    System.arraycopy(states, k * n, last, 0, n);
                    System.arraycopy(drive, k * drives, last, n, drives);
                    System.arraycopy(errors, k * signals, last, regressors - signals, signals);
                    System.arraycopy(last, 0, all, at + filters.length, seen);
                  }
                }
              });
      gram = gram.plus(values.timesTranspose(values));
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
        // A decayed motion would go on in subnormal numbers, which are very slow.
        double alive = Math.abs(x) + Math.abs(y) < 1e-100 ? 0 : 1;
        state[k + lower] = alive * (re * y + im * x);
        state[k] = alive * (re * x - im * y) + (b == 0 ? 0 : last[b - 1]);
      }
    }
  }
}
