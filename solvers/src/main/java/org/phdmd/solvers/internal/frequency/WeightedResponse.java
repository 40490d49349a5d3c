package org.phdmd.solvers.internal.frequency;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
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
  /** Up to so many unknowns, QR takes no time to speak of. */
  private static final int FEW_UNKNOWNS = 80;

  /** Above this relative error, the round-off of normal equations does not show. */
  private static final double ROUGH = 3e-5;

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

  /**
   * A further factor on each of the values, if the entries of a frequency have weights of their
   * own.
   */
  final Optional<Matrix> entryFactors;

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
            : Math.exp(Arrays.stream(data.sizes()).map(Math::log).average().orElseThrow()),
        Optional.empty());
  }

  private WeightedResponse(
      FrequencyData data,
      double[] ofData,
      boolean hasFeedthrough,
      double rate,
      double gain,
      Optional<Matrix> entryFactors) {
    this.entryFactors = entryFactors;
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
        weighed(
            Matrix.of(
                2 * size * m,
                m,
                (row, output) ->
                    ofData[row / 2 / m]
                        * (row % 2 == 0 ? data.real() : data.imaginary())
                            .get(output + row / 2 % m * m, row / 2 / m)));
  }

  /** Something in the layout of the values, times the factors of the entries. */
  Matrix weighed(Matrix others) {
    return entryFactors.map(others::hadamard).orElse(others);
  }

  /** With a further factor for each entry and frequency, m²×k as in the data. */
  WeightedResponse withEntryFactors(Matrix factors) {
    Matrix all =
        Matrix.of(values.rows(), m, (row, i) -> factors.get(i + row / 2 % m * m, row / 2 / m));
    return new WeightedResponse(
        data,
        Vectors.map(weights, weight -> weight / gain),
        feedthrough.isEmpty(),
        rate,
        gain,
        Optional.of(all));
  }

  /** With a further factor on the weight of each frequency. */
  WeightedResponse reweighted(double[] factors) {
    return new WeightedResponse(
        data,
        Vectors.of(size, k -> factors[k] * weights[k] / gain),
        feedthrough.isEmpty(),
        rate,
        gain,
        entryFactors);
  }

  /**
   * From the layout of the values to that of entries: a column for each entry (i, j) at i + j·m,
   * and the real and the imaginary part for each frequency.
   */
  static Matrix byEntries(Matrix values) {
    int m = values.columns();
    return Matrix.of(
        values.rows() / m,
        m * m,
        (row, entry) -> values.get(2 * (row / 2 * m + entry / m) + row % 2, entry % m));
  }

  /** The way back. */
  static Matrix byOutputs(Matrix entries, int m) {
    return Matrix.of(
        entries.rows() * m,
        m,
        (row, i) -> entries.get(row / 2 / m * 2 + row % 2, i + row / 2 % m * m));
  }

  /** A weight of 1 for each row of the values. */
  double[] ones() {
    return Vectors.of(values.rows(), row -> 1);
  }

  /** Outputs whose entries have the same factors, so that one regression serves them. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Outputs(int from, int to, double[] factors) {
    Matrix of(Matrix values) {
      return values.columnRange(from, to);
    }

    double[] squares() {
      return Vectors.map(factors, factor -> factor * factor);
    }
  }

  List<Outputs> outputs() {
    return entryFactors
        .map(
            all ->
                IntStream.range(0, m).mapToObj(i -> new Outputs(i, i + 1, all.column(i))).toList())
        .orElseGet(() -> List.of(new Outputs(0, m, ones())));
  }

  /** The same problem for other values, at all its frequencies or at those with these indices. */
  WeightedResponse with(FrequencyData other, int... places) {
    return new WeightedResponse(
        other,
        Vectors.of(other.size(), k -> weights[places.length == 0 ? k : places[k]] / gain),
        feedthrough.isEmpty(),
        rate,
        gain,
        places.length == 0
            ? entryFactors
            : entryFactors.map(
                all ->
                    Matrix.of(
                        2 * m * places.length,
                        m,
                        (row, i) -> all.get(2 * m * places[row / 2 / m] + row % (2 * m), i))));
  }

  /** The same problem at those of its frequencies whose indices pass a test. */
  WeightedResponse where(IntPredicate kept) {
    int[] places = IntStream.range(0, size).filter(kept).toArray();
    return places.length == size ? this : with(data.at(places), places);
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

  /**
   * With the nearest passive value at each frequency. Entries that have weights of their own stay
   * as they are, since the noise of the large ones would spill into the small ones.
   */
  WeightedResponse passive() {
    if (entryFactors.isPresent()) {
      return this;
    }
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
        1,
        Optional.empty());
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

  /** With the transpose of each value. */
  WeightedResponse transposed() {
    Function<Matrix, Matrix.Entries> mirrored =
        part -> (entry, k) -> part.get(entry / m + entry % m * m, k);
    return withValues(mirrored.apply(data.real()), mirrored.apply(data.imaginary()));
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
    Matrix response =
        Analysis.of(system)
            .response(frequencies)
            .weighted(Vectors.map(weights, weight -> weight * weight));
    return values.minus(weighed(response.transpose())).transpose();
  }

  /** The same for a cascade. */
  Matrix errors(Cascade cascade) {
    Matrix column = samples(1).errors(cascade);
    return Matrix.of(m, 2 * m * size, (i, j) -> column.get(2 * (j / 2 * m + i) + j % 2, 0));
  }

  /** The number of distinct frequencies. */
  int distinct() {
    return (int) Arrays.stream(frequencies).distinct().count();
  }

  /** The weighted {@link Mode#responses responses} of those modes, and of D if it is unknown. */
  Matrix responses(List<Mode> modes) {
    return Mode.responses(modes, m, frequencies, weights, feedthrough.isEmpty());
  }

  /** The same, in a form that saves work where the entries have no factors of their own. */
  ModalResponses modalResponses(List<Mode> modes) {
    return new ModalResponses(modes, m, frequencies, weights, feedthrough.isEmpty());
  }

  /**
   * Whether a fit of so many unknowns with that error is better made by the normal equations. They
   * take a fraction of the work of QR, and lose half of the digits.
   */
  boolean prefersNormalEquations(int unknowns, double error) {
    return unknowns > FEW_UNKNOWNS && error > ROUGH * scale() && entryFactors.isEmpty();
  }

  /** The weighted values minus any known D. */
  Matrix strictlyProper() {
    return feedthrough.isEmpty()
        ? values
        : values.minus(weighed(plusFeedthrough(values.times(0), k -> weights[k])));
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
    return new ResponseSamples(
        frequencies,
        squares,
        values.transpose(),
        true,
        skewWeight,
        entryFactors.map(Matrix::transpose));
  }
}
