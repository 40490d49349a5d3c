package org.phdmd.solvers.internal.frequency;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.linalg.ModalForm;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;

/**
 * The Loewner matrices of a response (Mayo and Antoulas, 2007), in real form and with every second
 * frequency on each side. They are 𝕃 = O R and O A R less the part of D, for the responses O of a
 * model's outputs and R of its states.
 */
final class LoewnerPencil {
  /** The data are thinned so that the matrices have about this many rows at most. */
  private static final int MOST_ROWS = 800;

  /** A singular value below this, relative to the largest, is round-off. */
  private static final double NEGLIGIBLE = 1e-14;

  private static final int STEEPEST_FALLS = 2;

  /** A singular value counts as signal if it is this many times one that surely is noise. */
  private static final double ABOVE_NOISE = 3;

  private final WeightedResponse target;
  private final Svd svd;
  private final Matrix shifted;

  /** The weighted values on the left, one above the other, and those on the right side by side. */
  private final Matrix left;

  private final Matrix right;

  /** The same two matrices for a response that is the identity, through which D enters. */
  private final Matrix leftOnes;

  private final Matrix rightOnes;

  LoewnerPencil(WeightedResponse all) {
    int[] usable =
        IntStream.range(0, all.size)
            .filter(k -> all.frequencies[k] > (k == 0 ? 0 : all.frequencies[k - 1]))
            .toArray();
    target = all.with(all.data.at(usable), usable).thinned(Math.max(4, MOST_ROWS / all.m));
    int m = target.m;
    int rows = (target.size + 1) / 2 * 2 * m;
    int columns = target.size / 2 * 2 * m;
    svd = Svd.of(Matrix.of(rows, columns, (i, j) -> entry(i, j, false))).cut(NEGLIGIBLE);
    shifted = Matrix.of(rows, columns, (i, j) -> entry(i, j, true));
    left = Matrix.of(rows, m, (i, j) -> part(value(place(i, 0), i % m, j), i) * weight(i, 0));
    right = Matrix.of(m, columns, (i, j) -> part(value(place(j, 1), i, j % m), j) * weight(j, 1));
    leftOnes = Matrix.of(rows, m, (i, j) -> i % (2 * m) == j ? weight(i, 0) : 0);
    rightOnes = Matrix.of(m, columns, (i, j) -> j % (2 * m) == i ? weight(j, 1) : 0);
  }

  /** The index of the frequency of a row or column. Each has m real and m imaginary parts. */
  private int place(int index, int side) {
    return 2 * (index / (2 * target.m)) + side;
  }

  /** A weight that evens out the entries, which otherwise fall with the frequency. */
  private double weight(int index, int side) {
    int k = place(index, side);
    return Math.sqrt(target.weights[k] * target.gap(target.frequencies[k]));
  }

  private double part(Complex value, int index) {
    return index / target.m % 2 == 0 ? value.getReal() : value.getImaginary();
  }

  private Complex value(int place, int output, int input) {
    return target.data.value(place, output, input).divide(target.gain);
  }

  private double entry(int row, int column, boolean withA) {
    Complex mu = new Complex(0, target.frequencies[place(row, 0)]);
    Complex lambda = new Complex(0, target.frequencies[place(column, 1)]);
    Complex own = value(place(row, 0), row % target.m, column % target.m);
    Complex other = value(place(column, 1), row % target.m, column % target.m);
    BinaryOperator<Complex> product =
        (point, there) -> {
          Complex quotient = there.subtract(own).divide(mu.subtract(point));
          return withA ? quotient.multiply(mu).subtract(there) : quotient;
        };
    Complex upper = product.apply(lambda, other);
    Complex lower = product.apply(lambda.conjugate(), other.conjugate());
    Complex value =
        column / target.m % 2 == 0
            ? upper.add(lower).divide(2)
            : upper.subtract(lower).divide(new Complex(0, 2));
    return weight(row, 0) * weight(column, 1) * part(value, row);
  }

  /** The largest order that leaves enough equations to find D. */
  int largestOrder() {
    return Math.min(svd.values().length, right.columns() - target.m);
  }

  /** The model on so many singular vectors. D brings the left values into their span. */
  LtiSystem truncated(int order) {
    double[] scales =
        Vectors.map(Arrays.copyOf(svd.values(), order), value -> 1 / Math.sqrt(value));
    Matrix y = svd.left().columnRange(0, order);
    Matrix x = svd.right().columnRange(0, order).scaleColumns(scales);
    UnaryOperator<Matrix> outside = matrix -> matrix.minus(y.times(y.transposeTimes(matrix)));
    Matrix d =
        target.feedthrough.orElseGet(
            () -> LinearFit.of(outside.apply(leftOnes), outside.apply(left)).solution());
    Matrix rows = y.scaleColumns(scales);
    return LtiSystem.of(
        rows.transposeTimes(shifted.plus(leftOnes.times(d).times(rightOnes))).times(x),
        rows.transposeTimes(left.minus(leftOnes.times(d))),
        right.minus(d.times(rightOnes)).times(x),
        d);
  }

  /**
   * The modes of the models up to an order at which the singular values fall most steeply, or reach
   * those of the noise. That is where the true order is, even if many poles lie close together or
   * beyond the band.
   */
  List<List<Mode>> likelyModes(int below) {
    double[] values = svd.values();
    int most = Math.min(below, largestOrder());
    if (most < 1) {
      return List.of();
    }
    // Noise gives the further singular values a slowly falling floor.
    double floor = ABOVE_NOISE * values[Math.min(below, values.length - 1)];
    Stream<Integer> steepest =
        IntStream.rangeClosed(1, most)
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    order ->
                        (order < values.length ? values[order] : NEGLIGIBLE * values[0])
                            / values[order - 1]))
            .limit(STEEPEST_FALLS);
    return Stream.concat(
            steepest,
            Stream.of(
                (int) Arrays.stream(values).limit(most).filter(value -> value > floor).count()))
        .filter(order -> order > 0)
        .distinct()
        .flatMap(order -> modes(order).stream())
        .toList();
  }

  /** An unstable pole is mirrored. Empty if the model has no modal form. */
  private Optional<List<Mode>> modes(int order) {
    try {
      LtiSystem system = truncated(order);
      ModalForm form = ModalForm.near(system.a());
      Matrix b = form.inverse().times(system.b());
      List<Mode> modes = new ArrayList<>();
      for (int k = 0; k < order; k += modes.get(modes.size() - 1).states()) {
        Complex pole = form.poles().get(k);
        double[] imaginary =
            pole.getImaginary() == 0 ? new double[target.m] : b.times(-1).row(k + 1);
        modes.add(Mode.along(PoleRelocation.stable(pole, target), b.row(k), imaginary));
      }
      return Optional.of(modes);
    } catch (ComputationException defective) {
      return Optional.empty();
    }
  }
}
