package org.phdmd.solvers.transform;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.UndampedSplit;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Scattering;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Decoupling;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.text.Words;

/**
 * The frequencies at which a reduced model is to follow another, and the error there. As in a fit
 * to a frequency response, that is the root mean square of the error relative to the response at
 * each frequency, or of the error in the scattering parameters if the model has references.
 * Immutable.
 */
final class Band {
  /** A band has this many frequencies in each decade, and at least the number below in all. */
  private static final int PER_DECADE = 30;

  private static final int FEWEST = 200;

  /** A pole with less damping than this gets further frequencies around it. */
  private static final double LIGHT_DAMPING = 0.1;

  /**
   * The frequencies around a pole lie at these multiples of its half width, for at most the number
   * of poles below.
   */
  private static final List<Double> DETUNINGS = List.of(-4.0, -1.0, 0.0, 1.0, 4.0);

  private static final int MOST_RESONANCES = 400;

  /** A band from 0 Hz is sampled from this share of its slowest pole or its upper end on. */
  private static final double BELOW_POLES = 0.1;

  private static final double WIDEST = 1e-9;

  /** Undamped models are compared this share of the top frequency to the right of the axis. */
  private static final double OFF_AXIS = 1e-3;

  /**
   * An error is relative to the response, or to its geometric mean within this factor of frequency
   * if that is larger, so that a notch does not count for everything.
   */
  private static final double NEIGHBOURHOOD = 1.1;

  /** An undamped mode is ignored if its residue is below this share of that of a lower one. */
  private static final double WEAK = 0.01;

  /** The ends of the band, in rad/s. */
  final double from;

  final double to;

  /** The frequencies at which errors are measured. Every second one is also fitted. */
  final double[] frequencies;

  /** The distance of the compared points from the imaginary axis. */
  final double offset;

  /**
   * In ohms, for a model that is an impedance; their reciprocals for an admittance. Empty if the
   * response itself is compared.
   */
  final double[] reference;

  /** The share of each frequency in the mean. */
  final double[] shares;

  private final ModelParts parts;
  private final Matrix wanted;
  private final double[] sizes;
  private final double[] typical;

  /**
   * The errors of a model.
   *
   * @param distance the H2 norm of the error within the band
   * @param relative the same over that of the response
   */
  record Errors(double rms, double distance, double relative) {
    double largest() {
      return Math.max(rms, relative);
    }
  }

  private Band(
      ModelParts parts, double from, double to, double[] fitted, double offset, boolean even) {
    this.parts = parts;
    this.from = from;
    this.to = to;
    this.offset = offset;
    frequencies = Vectors.of(2 * fitted.length - 1, k -> (fitted[k / 2] + fitted[(k + 1) / 2]) / 2);
    reference =
        Vectors.map(
            parts.model.reference(),
            ohms -> parts.model.channels().areOfAdmittance() ? 1 / ohms : ohms);
    double[] widths =
        even ? Vectors.of(frequencies.length, k -> 1) : widths(Vectors.map(frequencies, Math::log));
    double total = Arrays.stream(widths).sum();
    shares = Vectors.map(widths, width -> width / total);
    wanted = values(parts.system, parts.analysis);
    if (!wanted.isFinite()) {
      throw new ComputationException(
          "the model has a pole at a frequency of the band; move the ends of the band a little");
    }
    double[] norms = norms(wanted);
    typical = even ? norms : Vectors.of(norms.length, k -> geometricMean(norms, frequencies[k]));
    double least = Vectors.EPSILON * Vectors.maxAbs(norms);
    sizes =
        Vectors.of(
            norms.length,
            k -> reference.length > 0 ? 1 : Math.max(least, Math.max(norms[k], typical[k])));
  }

  /** The band of the frequencies that a model was fitted to, with points between them. */
  static Band ofFit(ModelParts parts) {
    DoubleStream positive = Arrays.stream(parts.model.frequencies()).filter(omega -> omega > 0);
    double[] fitted = positive.sorted().distinct().toArray();
    return new Band(parts, fitted[0], fitted[fitted.length - 1], fitted, 0, true);
  }

  /**
   * From 0 Hz up to where the undamped modes that matter have so many states, and at least past the
   * first if nothing decays.
   */
  static Band ofLowestModes(ModelParts parts, double states) {
    double strongest = 0;
    double last = 0;
    int taken = 0;
    for (UndampedSplit.Mode mode : parts.undamped()) {
      double residue = mode.system().b().norm() * mode.system().c().norm();
      if (residue >= WEAK * strongest) {
        taken += mode.system().order();
        if (taken > states && mode.frequency() > last && (last > 0 || !parts.isUndamped())) {
          return between(parts, 0, (last + mode.frequency()) / 2);
        }
        strongest = Math.max(strongest, residue);
        last = mode.frequency();
      }
    }
    double highest = parts.undamped().get(parts.undamped().size() - 1).frequency();
    return between(parts, 0, highest > 0 ? 2 * highest : 1);
  }

  /** The band between two angular frequencies. */
  static Band between(ModelParts parts, double from, double to) {
    List<Complex> poles = parts.analysis.poles();
    DoubleStream moduli = poles.stream().mapToDouble(Complex::norm);
    double slowest = moduli.filter(size -> size > WIDEST * to).min().orElse(to);
    double lowest = from > 0 ? from : BELOW_POLES * Math.min(slowest, to);
    boolean undamped =
        parts.model.frequencies().length == 0
            && parts.undamped().stream().anyMatch(mode -> mode.frequency() > 0);
    double offset = undamped ? OFF_AXIS * to : 0;
    DoubleStream resonances =
        poles.stream()
            .filter(pole -> pole.getImaginary() > lowest && pole.getImaginary() < to)
            .filter(pole -> -pole.getReal() < LIGHT_DAMPING * pole.norm())
            .limit(MOST_RESONANCES)
            .flatMapToDouble(pole -> around(pole.getImaginary(), offset - pole.getReal()))
            .filter(omega -> omega > lowest && omega < to);
    DoubleStream all = DoubleStream.concat(Arrays.stream(grid(lowest, to)), resonances);
    return new Band(parts, from, to, all.sorted().distinct().toArray(), offset, false);
  }

  private static DoubleStream around(double centre, double halfWidth) {
    return DETUNINGS.stream().mapToDouble(k -> centre + k * halfWidth);
  }

  /** Frequencies that are evenly spaced on a logarithmic axis. */
  static double[] grid(double lowest, double highest) {
    return Vectors.logarithmic(
        lowest, highest, (int) Math.max(FEWEST, PER_DECADE * Math.log10(highest / lowest)));
  }

  private static double[] widths(double[] points) {
    return Vectors.of(
        points.length,
        k -> (points[Math.min(points.length - 1, k + 1)] - points[Math.max(0, k - 1)]) / 2);
  }

  private double geometricMean(double[] norms, double omega) {
    double sum = 0;
    double weight = 0;
    for (int k = 0; k < norms.length; k++) {
      if (frequencies[k] > omega / NEIGHBOURHOOD
          && frequencies[k] < omega * NEIGHBOURHOOD
          && norms[k] > 0) {
        sum += shares[k] * Math.log(norms[k]);
        weight += shares[k];
      }
    }
    return weight == 0 ? 0 : Math.exp(sum / weight);
  }

  /** The compared values of a proper system plus the model's term in s, a column a frequency. */
  private Matrix values(LtiSystem system, Analysis analysis) {
    if (reference.length > 0) {
      FrequencyData waves =
          Scattering.sampled(
              Decoupling.withImproper(system, parts.improper), false, reference, frequencies);
      return Matrix.above(waves.real(), waves.imaginary());
    }
    Matrix all =
        (offset == 0 ? analysis : Analysis.of(system.damped(offset)))
            .response(frequencies)
            .plusImproper(parts.improper)
            .weighted(Vectors.of(frequencies.length, k -> 1));
    return Matrix.build(
        2 * system.inputCount() * system.outputCount(),
        frequencies.length,
        entries -> all.entries().get(entries));
  }

  private static double[] norms(Matrix columns) {
    return columns.transpose().rowNorms();
  }

  /** The size to which the error at the frequency with that index is relative. */
  double size(int place) {
    return sizes[place];
  }

  /** The size of the response near an angular frequency, apart from sharp peaks. */
  double typicalSize(double omega) {
    int found = Arrays.binarySearch(frequencies, omega);
    return typical[Math.min(typical.length - 1, found < 0 ? -found - 1 : found)];
  }

  /** The errors of a system that stands for the model's proper part. */
  Errors errors(LtiSystem other) {
    double[] errors = norms(values(other, Analysis.of(other)).minus(wanted));
    double[] widths = widths(frequencies);
    ToDoubleFunction<double[]> h2 =
        norms ->
            Vectors.norm(Vectors.of(norms.length, k -> norms[k] * Math.sqrt(widths[k] / Math.PI)));
    double rms =
        Vectors.norm(Vectors.of(errors.length, k -> errors[k] * Math.sqrt(shares[k]) / sizes[k]));
    double distance = h2.applyAsDouble(errors);
    return Double.isFinite(rms)
        ? new Errors(
            rms,
            distance,
            distance / h2.applyAsDouble(reference.length > 0 ? sizes : norms(wanted)))
        : new Errors(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** The result for such a system, with its errors in the band. */
  Approximation result(MethodResult found) {
    Errors errors = errors(found.system());
    String text =
        "undamped resonances are infinitely high, so the errors are measured as if each pole had a"
            + " decay rate of "
            + Words.number(offset, 2)
            + " per second";
    MethodResult noted = offset == 0 ? found : found.with(Diagnostic.remark("off-axis", text));
    return parts.result(noted, errors.distance, errors.relative).inBand(from, to, errors.rms);
  }

  /** The band in Hz, as messages give it. */
  @Override
  public String toString() {
    return String.format(
        "from %s to %s Hz",
        Words.number(from / (2 * Math.PI), 3), Words.number(to / (2 * Math.PI), 3));
  }
}
