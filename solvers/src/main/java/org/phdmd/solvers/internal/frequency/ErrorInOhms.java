package org.phdmd.solvers.internal.frequency;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.trust.Evidence.Fault;

/**
 * Finds where a small error in the scattering parameters hides a large one in ohms. An impedance
 * far from the reference shows only in a tiny part of S: a shunt between two ports in S21, and a
 * series element or a single port in how far S is from ±1.
 */
final class ErrorInOhms {
  /** An impedance counts as far from the reference beyond this factor. */
  private static final double FAR = 10;

  /** Beyond this factor from the reference, no instrument and few solvers resolve it. */
  private static final double UNRESOLVED = 1e6;

  /** The error must show at this many frequencies, and at the share below of all. */
  private static final int FEWEST_FREQUENCIES = 5;

  private static final double LEAST_SHARE = 0.03;

  private final WeightedResponse target;
  private final Matrix errors;

  /** The impedances that users read from scattering parameters. */
  private enum Reading {
    PORT("the impedance"),
    SHUNT("the shunt impedance Z21"),
    SERIES("the series impedance -1/Y21");

    final String words;

    Reading(String words) {
      this.words = words;
    }

    /**
     * Relative to the reference, from the entries of S by columns; empty unless the device is
     * mostly that element.
     */
    Optional<Complex> of(Complex[] s) {
      if (this == PORT) {
        return Optional.of(Complex.ONE.add(s[0]).divide(Complex.ONE.subtract(s[0])));
      }
      double sign = this == SHUNT ? -1 : 1;
      Complex determinant =
          s[0].multiply(sign)
              .add(1)
              .multiply(s[3].multiply(sign).add(1))
              .subtract(s[1].multiply(s[2]));
      Complex ratio = s[1].multiply(2).divide(determinant);
      boolean alone = s[0].add(s[1].multiply(sign)).subtract(sign).norm() < 1 / FAR;
      return Optional.of(this == SHUNT ? ratio : ratio.reciprocal()).filter(any -> alone);
    }
  }

  private ErrorInOhms(WeightedResponse target, Matrix errors) {
    this.target = target;
    this.errors = errors;
  }

  /** Takes what the model leaves, as {@link WeightedResponse#byEntries} has it. */
  static List<Fault> of(SweepProblem problem, Matrix errors) {
    WeightedResponse target = problem.target;
    if (!target.scattering
        || target.m > 2
        || problem.options.weighting() == SweepOptions.Weighting.OHMS) {
      return List.of();
    }
    ErrorInOhms test = new ErrorInOhms(target, errors);
    List<Reading> readings =
        target.m == 1 ? List.of(Reading.PORT) : List.of(Reading.SHUNT, Reading.SERIES);
    return Stream.concat(
            readings.stream().flatMap(reading -> test.inBand(reading).stream()).limit(1),
            readings.stream()
                .flatMap(reading -> test.atDc(reading).stream())
                .limit(problem.isKept(0) ? 0 : 1))
        .toList();
  }

  private Optional<Complex> value(Reading reading, int k, boolean ofModel) {
    int m = target.m;
    Complex[] s = new Complex[m * m];
    Arrays.setAll(
        s,
        entry ->
            target
                .data
                .value(k, entry % m, entry / m)
                .subtract(
                    new Complex(errors.get(2 * k, entry), errors.get(2 * k + 1, entry))
                        .multiply(ofModel ? 1 / target.weights[k] : 0)));
    return reading.of(s);
  }

  /** The model's relative error; 0 unless the impedance is far from the reference. */
  private Complex error(Reading reading, int k) {
    return value(reading, k, false)
        .filter(
            own ->
                Math.abs(Math.log(own.norm())) > Math.log(FAR)
                    && Math.abs(Math.log(own.norm())) < Math.log(UNRESOLVED))
        .flatMap(own -> value(reading, k, true).map(model -> model.divide(own).subtract(1)))
        .filter(Complex::isFinite)
        .orElse(Complex.ZERO);
  }

  private String compare(Reading reading, int k) {
    double[] reference = target.data.reference();
    double ohms = Math.sqrt(reference[0] * reference[target.m - 1]);
    Function<Boolean, String> size =
        ofModel -> Words.number(ohms * value(reading, k, ofModel).orElseThrow().norm(), 3);
    return String.format(
        "at %s it is %s ohms in the model, and %s in the data",
        target.data.unit().spell(target.data.frequencies()[k]),
        size.apply(true),
        size.apply(false));
  }

  /** An error counts if the neighbouring frequencies have it too, since noise does not. */
  private Optional<Fault> inBand(Reading reading) {
    List<Complex> all = IntStream.range(0, target.size).mapToObj(k -> error(reading, k)).toList();
    double[] bends =
        Vectors.of(
            target.size - 2,
            k -> all.get(k).add(all.get(k + 2)).subtract(all.get(k + 1).multiply(2)).norm());
    List<Integer> off =
        IntStream.range(0, target.size)
            .filter(
                k ->
                    all.get(k).norm()
                        > Math.max(
                            Thresholds.DOUBTFUL,
                            Thresholds.FILES_TO_NOISE * PointErrors.medianNear(bends, k - 1)))
            .filter(
                k ->
                    k > 0
                        && k + 1 < target.size
                        && bends[k - 1] < Thresholds.HALVED * all.get(k).norm())
            .boxed()
            .toList();
    if (off.size() < Math.max(FEWEST_FREQUENCIES, LEAST_SHARE * target.size)) {
      return Optional.empty();
    }
    int worst = Collections.max(off, Comparator.comparingDouble(k -> all.get(k).norm()));
    String text =
        String.format(
            "the small error in S hides a large one in ohms: %s is over %s off at %s of %s"
                + " frequencies, and %s. To fit it, give ",
            reading.words,
            Words.percent(Thresholds.DOUBTFUL),
            off.size(),
            target.size,
            compare(reading, worst));
    return Optional.of(
        fault(Diagnostic.of("ohms", text, Setting.of("weights", "ohms")), all.get(worst).norm()));
  }

  /**
   * A value at 0 Hz that is real comes from a solver or an ohmmeter, and so has no noise to hide
   * in.
   */
  private Optional<Fault> atDc(Reading reading) {
    double error = error(reading, 0).norm();
    if (target.frequencies[0] > 0
        || target.data.at(0).imaginary().maxAbs() > 0
        || error <= Thresholds.DOUBTFUL) {
      return Optional.empty();
    }
    String text =
        "the small error in S hides a large one in "
            + reading.words
            + ": "
            + compare(reading, 0)
            + ". If the data are exact there, give ";
    return Optional.of(fault(Diagnostic.of("dc-gain", text, Setting.of("keep-dc", true)), error));
  }

  /** The model is still right as scattering parameters, so it is at worst doubtful. */
  private static Fault fault(Diagnostic note, double error) {
    return new Fault(Math.min(error, Thresholds.LARGE_ERROR), note.withFigure("error", error));
  }
}
