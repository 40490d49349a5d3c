package org.phdmd.core.analysis;

import java.nio.DoubleBuffer;
import org.phdmd.core.cache.Memo;
import org.phdmd.core.matrix.Matrix;

/**
 * Solves with sI − T for many points s at once. The inner loops run over the points, which lets the
 * JIT use vector instructions, and a large T is taken in panels, whose effect on the rows above is
 * a matrix product.
 */
final class Resolvent {
  /** Columns per pass, so that the working vectors stay in cache. */
  private static final int BATCH = 128;

  /** From this order on, with panels and passes of these sizes. */
  private static final int LARGE = 256;

  private static final int PANEL = 48;
  private static final int LARGE_BATCH = 384;

  private final Triangular form;

  /**
   * By their first columns: what takes a panel's real and imaginary parts to those of the rows
   * above it.
   */
  private final Memo<Integer, Matrix> panels = new Memo<>();

  Resolvent(Triangular form) {
    this.form = form;
  }

  TransferValues at(double[] sr, double[] si, Matrix d) {
    int n = form.n;
    int inputs = form.inputs;
    TransferValues values = new TransferValues(d, sr.length);
    int total = sr.length * inputs;
    int most = Math.min(n < LARGE ? BATCH : LARGE_BATCH, total);
    int panel = n < LARGE ? Math.max(1, n) : PANEL;
    double[][] xr = new double[n + form.outputs][most];
    double[][] xi = new double[n + form.outputs][most];
    double[] pointRe = new double[most];
    double[] pointIm = new double[most];
    for (int start = 0; start < total; start += most) {
      int count = Math.min(most, total - start);
      for (int k = 0; k < count; k++) {
        pointRe[k] = sr[(start + k) / inputs];
        pointIm[k] = si[(start + k) / inputs];
      }
      for (int i = 0; i < n + form.outputs; i++) {
        for (int k = 0, input = start % inputs;
            k < count;
            k++, input = input + 1 == inputs ? 0 : input + 1) {
          xr[i][k] = i < n ? form.re[n + input][i] : 0;
          xi[i][k] = i < n ? form.im[n + input][i] : 0;
        }
      }
      for (int to = n; to > 0; to -= panel) {
        int from = Math.max(0, to - panel);
        for (int j = to - 1; j >= from; j--) {
          eliminate(j, from, count, pointRe, pointIm, xr, xi);
        }
        if (from > 0) {
          passOn(from, to, count, xr, xi);
        }
      }
      for (int k = 0; k < count; k++) {
        for (int i = 0; i < form.outputs; i++) {
          values.add((start + k) / inputs, i, (start + k) % inputs, xr[n + i][k], xi[n + i][k]);
        }
      }
    }
    return values;
  }

  /**
   * Solves for state j, and adds its effect to the states from {@code top} on and to the outputs.
   */
  private void eliminate(
      int j, int top, int count, double[] sr, double[] si, double[][] xr, double[][] xi) {
    double[] re = form.re[j];
    double[] im = form.im[j];
    double[] vr = xr[j];
    double[] vi = xi[j];
    for (int k = 0; k < count; k++) {
      double dr = sr[k] - re[j];
      double di = si[k] - im[j];
      double inverse = 1 / (dr * dr + di * di);
      double real = (vr[k] * dr + vi[k] * di) * inverse;
      vi[k] = (vi[k] * dr - vr[k] * di) * inverse;
      vr[k] = real;
    }
    for (int i = top; i < j; i++) {
      Triangular.addMultiple(count, re[i], im[i], vr, vi, xr[i], xi[i]);
    }
    for (int i = form.n; i < re.length; i++) {
      Triangular.addMultiple(count, re[i], im[i], vr, vi, xr[i], xi[i]);
    }
  }

  private void passOn(int from, int to, int count, double[][] xr, double[][] xi) {
    Matrix effect =
        panels.get(
            from,
            () ->
                Matrix.of(
                    2 * (to - from),
                    2 * from,
                    (j, i) ->
                        i % 2 == j % 2
                            ? form.re[from + j / 2][i / 2]
                            : (i % 2 - j % 2) * form.im[from + j / 2][i / 2]));
    DoubleBuffer change =
        Matrix.build(
                count,
                effect.rows(),
                entries -> {
                  for (int j = 0; j < effect.rows(); j++) {
                    System.arraycopy(
                        (j % 2 == 0 ? xr : xi)[from + j / 2], 0, entries, j * count, count);
                  }
                })
            .times(effect)
            .entries();
    double[] column = new double[count];
    for (int i = 0; i < 2 * from; i++) {
      change.get(column);
      add((i % 2 == 0 ? xr : xi)[i / 2], column);
    }
  }

  private static void add(double[] sum, double[] part) {
    for (int k = 0; k < part.length; k++) {
      sum[k] += part[k];
    }
  }
}
