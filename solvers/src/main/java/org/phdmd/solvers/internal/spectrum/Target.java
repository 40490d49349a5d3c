package org.phdmd.solvers.internal.spectrum;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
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
final class Target {
  final FrequencyData data;
  final int m;
  final int size;
  final boolean scattering;

  /** The angular frequency and the value that are 1 here. */
  final double rate;

  final double gain;
  final double[] frequencies;

  /** The factor of each frequency's errors. */
  final double[] weights;

  /** D, if it is known. */
  final Optional<Matrix> feedthrough;

  /**
   * The weighted values as a linear model has to give them: a column for each output, and the real
   * and the imaginary part for each frequency and input.
   */
  final Matrix values;

  /**
   * With a factor for the errors at each frequency, and whether the impedance may have a
   * feedthrough.
   */
  Target(FrequencyData data, double[] weights, boolean hasFeedthrough) {
    this(
        data,
        weights,
        hasFeedthrough,
        data.frequencies()[data.size() - 1],
        data.parameter() == Parameter.SCATTERING
            ? 1
            : Math.exp(Arrays.stream(data.sizes()).map(Math::log).average().orElseThrow()));
  }

  private Target(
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

  /** Other values at the same frequencies, or at those with these places. */
  Target with(FrequencyData other, int... places) {
    return new Target(
        other,
        Vectors.of(other.size(), k -> weights[places.length == 0 ? k : places[k]] / gain),
        feedthrough.isEmpty(),
        rate,
        gain);
  }

  /** At no more than so many frequencies, which are spread evenly among these. */
  Target thinned(int most) {
    int[] places =
        IntStream.range(0, most).map(k -> (int) ((long) k * (size - 1) / (most - 1))).toArray();
    return size <= most ? this : with(data.at(places), places);
  }

  private Target withValues(Matrix.Entries real, Matrix.Entries imaginary) {
    return with(
        data.withValuesOf(
            FrequencyData.of(
                data.frequencies(),
                Matrix.of(m * m, size, real),
                Matrix.of(m * m, size, imaginary))));
  }

  /** With the nearest passive value at each frequency. */
  Target passive() {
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
   * Their weights give a small error about the size that it has here.
   */
  Target asWaves() {
    double[] sizes = data.sizes();
    return new Target(
        passive().data.as(Parameter.IMPEDANCE, gain).scored(),
        Vectors.of(size, k -> weights[k] * Math.pow(1 + sizes[k] / gain, 2) / 2),
        feedthrough.isEmpty(),
        rate,
        1);
  }

  /** With the opposite sign of the imaginary parts. */
  Target conjugate() {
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
  Target symmetric() {
    Function<Matrix, Matrix.Entries> mean =
        part -> (entry, k) -> (part.get(entry, k) + part.get(entry / m + entry % m * m, k)) / 2;
    return withValues(mean.apply(data.real()), mean.apply(data.imaginary()));
  }

  /** The weighted distance from other values at the same frequencies. */
  double distance(Target other) {
    return error(values.minus(other.values).norm());
  }

  double error(Cascade cascade) {
    return error(samples(1).errors(cascade).norm());
  }

  /** Infinite if it has a pole at one of the frequencies. */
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

  /**
   * The correlation of such errors at neighbouring frequencies, if it is positive. That of noise is
   * 0.
   */
  double likeness(Matrix errors) {
    double[] all = errors.toArray();
    int each = 2 * m * m;
    double square = errors.dot(errors);
    return square == 0
        ? 0
        : Math.max(
            0,
            IntStream.range(each, all.length).mapToDouble(i -> all[i] * all[i - each]).sum()
                / square);
  }

  /** The frequencies that differ from each other. */
  int distinct() {
    return (int) Arrays.stream(frequencies).distinct().count();
  }

  /** The weighted {@link Mode#responses responses} of those modes, and of D if it is unknown. */
  Matrix responses(List<Mode> modes) {
    return Mode.responses(modes, m, frequencies, weights, feedthrough.isEmpty());
  }

  /** What a model without feedthrough has to give. */
  Matrix strictlyProper() {
    return feedthrough
        .map(
            d ->
                Matrix.of(
                    values.rows(),
                    m,
                    (row, output) ->
                        values.get(row, output)
                            - (row % 2 == 0
                                ? weights[row / 2 / m] * d.get(output, row / 2 % m)
                                : 0)))
        .orElse(values);
  }

  /** The real numbers that were measured. */
  double count() {
    return 2.0 * size * m * m;
  }

  /** The root mean square over the frequencies, from the norm of all weighted errors. */
  double error(double norm) {
    return norm / Math.sqrt(size);
  }

  /** That of a model that is zero. */
  double scale() {
    return error(values.norm());
  }

  double lowest() {
    return Arrays.stream(frequencies).filter(omega -> omega > 0).findFirst().orElseThrow();
  }

  /** The gap between the frequencies around one; below them all, the lowest. It is continuous. */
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
    return new ResponseSamples(
        frequencies,
        Vectors.map(weights, weight -> weight * weight),
        values.transpose(),
        true,
        skewWeight);
  }
}
