package org.phdmd.solvers.internal.frequency;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.ResponseSamples;

/**
 * A response as it is fitted: with its frequencies and values scaled to about 1, and a weight at
 * each frequency. Immutable.
 */
final class WeightedResponse {
  final FrequencyData data;
  final int m;
  final int size;
  final boolean scattering;

  /** The angular frequency and the size of a value by which the data were divided. */
  final double rate;

  final double gain;
  final double[] frequencies;

  /** The weight of the errors at each frequency. */
  final double[] weights;

  /** D, if it is known. */
  final Optional<Matrix> feedthrough;

  /**
   * The weighted values as a linear model has to give them: a column for each output, and the real
   * and the imaginary part for each frequency and input.
   */
  final Matrix values;

  /** Takes a weight for each frequency, and whether the impedance may have a feedthrough. */
  WeightedResponse(FrequencyData data, double[] weights, boolean hasFeedthrough) {
    this(
        data,
        weights,
        hasFeedthrough,
        data.frequencies()[data.size() - 1],
        data.parameter() == Parameter.SCATTERING
            ? 1
            : Math.exp(Arrays.stream(data.sizes()).map(Math::log).average().orElseThrow()));
  }

  private WeightedResponse(
      FrequencyData data, double[] ofData, boolean hasFeedthrough, double rate, double gain) {
    this.data = data;
    this.rate = rate;
    this.gain = gain;
    m = data.ports();
    size = data.size();
    scattering = data.parameter() == Parameter.SCATTERING;
    frequencies = Vectors.map(data.frequencies(), omega -> omega / rate);
    weights = Vectors.map(ofData, weight -> weight * gain);
    feedthrough =
        hasFeedthrough
            ? Optional.empty()
            : Optional.of(Matrix.identity(m).times(scattering ? -1 : 0));
    values =
        Matrix.of(
            2 * size * m,
            m,
            (row, output) ->
                ofData[row / 2 / m]
                    * (row % 2 == 0 ? data.real() : data.imaginary())
                        .get(output + row / 2 % m * m, row / 2 / m));
  }

  /** The same problem for other values, at all its frequencies or at those with these indices. */
  WeightedResponse with(FrequencyData other, int... places) {
    return new WeightedResponse(
        other,
        Vectors.of(other.size(), k -> weights[places.length == 0 ? k : places[k]] / gain),
        feedthrough.isEmpty(),
        rate,
        gain);
  }

  /** The same problem at no more than so many frequencies, taken evenly from all. */
  WeightedResponse thinned(int most) {
    int[] places =
        IntStream.range(0, most).map(k -> (int) ((long) k * (size - 1) / (most - 1))).toArray();
    return size <= most ? this : with(data.at(places), places);
  }

  private WeightedResponse withValues(Matrix.Entries real, Matrix.Entries imaginary) {
    return with(
        data.withValuesOf(
            FrequencyData.of(
                data.frequencies(),
                Matrix.of(m * m, size, real),
                Matrix.of(m * m, size, imaginary))));
  }

  /** With the nearest passive value at each frequency. */
  WeightedResponse passive() {
    Matrix plain = values.scaleRows(Vectors.of(values.rows(), row -> 1 / weights[row / 2 / m]));
    double[] all = plain.toArray();
    double moved = Vectors.maxAbs(new PassiveValues(this).project(all));
    IntFunction<Matrix.Entries> part =
        which ->
            (entry, k) -> gain * all[entry % m * values.rows() + 2 * (k * m + entry / m) + which];
    return moved == 0 ? this : withValues(part.apply(0), part.apply(1));
  }

  /**
   * This impedance or admittance as scattering parameters, with its typical size as the reference.
   * The weights are chosen so that a small error counts about as it does here.
   */
  WeightedResponse asWaves() {
    double[] sizes = data.sizes();
    return new WeightedResponse(
        passive().data.as(Parameter.IMPEDANCE, gain).scored(),
        Vectors.of(size, k -> weights[k] * Math.pow(1 + sizes[k] / gain, 2) / 2),
        feedthrough.isEmpty(),
        rate,
        1);
  }

  /** With the opposite sign of the imaginary parts. */
  WeightedResponse conjugate() {
    return with(data.conjugate());
  }

  /**
   * Whether the values turn anticlockwise about their mean as the frequency rises. Those of a
   * stable system turn clockwise.
   */
  boolean turnsAnticlockwise() {
    double area = 0;
    for (int entry = 0; entry < m * m; entry++) {
      double[] re = data.real().row(entry);
      double[] im = data.imaginary().row(entry);
      double x = Arrays.stream(re).average().orElseThrow();
      double y = Arrays.stream(im).average().orElseThrow();
      for (int k = 1; k < size; k++) {
        area += (re[k - 1] - x) * (im[k] - y) - (im[k - 1] - y) * (re[k] - x);
      }
    }
    return area > 0;
  }

  /** With the mean of each value and its transpose. */
  WeightedResponse symmetric() {
    Function<Matrix, Matrix.Entries> mean =
        part -> (entry, k) -> (part.get(entry, k) + part.get(entry / m + entry % m * m, k)) / 2;
    return withValues(mean.apply(data.real()), mean.apply(data.imaginary()));
  }

  /** The weighted distance from other values at the same frequencies. */
  double distance(WeightedResponse other) {
    return error(values.minus(other.values).norm());
  }

  double error(Cascade cascade) {
    return error(samples(1).errors(cascade).norm());
  }

  /** The weighted error of a system; infinite if it has a pole at one of the frequencies. */
  double error(LtiSystem system) {
    double norm = errors(system).norm();
    return Double.isNaN(norm) ? Double.POSITIVE_INFINITY : error(norm);
  }

  /** The weighted errors, one frequency after the other. */
  Matrix errors(LtiSystem system) {
    return values
        .transpose()
        .minus(
            Analysis.of(system)
                .response(frequencies)
                .weighted(Vectors.map(weights, weight -> weight * weight)));
  }

  /** The correlation of such errors at neighbouring frequencies, if it is positive. */
  double lagOneAutocorrelation(Matrix errors) {
    double[] all = errors.toArray();
    int lag = 2 * m * m;
    double sum = IntStream.range(lag, all.length).mapToDouble(i -> all[i] * all[i - lag]).sum();
    return sum > 0 ? sum / errors.dot(errors) : 0;
  }

  /** The number of distinct frequencies. */
  int distinct() {
    return (int) Arrays.stream(frequencies).distinct().count();
  }

  /** The weighted {@link Mode#responses responses} of those modes, and of D if it is unknown. */
  Matrix responses(List<Mode> modes) {
    return Mode.responses(modes, m, frequencies, weights, feedthrough.isEmpty());
  }

  /** The weighted values minus any known D. */
  Matrix strictlyProper() {
    return plusFeedthrough(values, k -> -weights[k]);
  }

  /** Values in the layout of these, plus any known D times a factor for each frequency. */
  Matrix plusFeedthrough(Matrix others, IntToDoubleFunction factor) {
    Matrix d = feedthrough.orElse(null);
    if (d == null) {
      return others;
    }
    Matrix.Entries real = (row, i) -> factor.applyAsDouble(row / 2 / m) * d.get(i, row / 2 % m);
    return Matrix.of(
        others.rows(), m, (row, i) -> others.get(row, i) + (row % 2 == 0 ? real.at(row, i) : 0));
  }

  /** The number of real values that were measured. */
  double count() {
    return 2.0 * size * m * m;
  }

  /** The root mean square over the frequencies, from the norm of all weighted errors. */
  double error(double norm) {
    return norm / Math.sqrt(size);
  }

  /** The error of a model that is zero, to which other errors are relative. */
  double scale() {
    return error(values.norm());
  }

  double lowest() {
    return Arrays.stream(frequencies).filter(omega -> omega > 0).findFirst().orElseThrow();
  }

  /** The spacing of the frequencies near one, as a continuous function. It grows beyond them. */
  double gap(double omega) {
    int found = Arrays.binarySearch(frequencies, omega);
    int above = found < 0 ? -found - 1 : found;
    if (above == 0 || above == size) {
      return above == 0
          ? Math.max(gapAt(0), frequencies[0] - omega)
          : Math.max(gapAt(size - 1), omega - 1);
    }
    double width = frequencies[above] - frequencies[above - 1];
    return width == 0
        ? gapAt(above)
        : gapAt(above) + (gapAt(above - 1) - gapAt(above)) * (frequencies[above] - omega) / width;
  }

  private double gapAt(int k) {
    int low = Math.max(0, k - 2);
    int high = Math.min(size - 1, k + 2);
    return (frequencies[high] - frequencies[low]) / (high - low);
  }

  ResponseSamples samples(double skewWeight) {
    double[] squares = Vectors.map(weights, weight -> weight * weight);
    return new ResponseSamples(frequencies, squares, values.transpose(), true, skewWeight);
  }
}
