package org.phdmd.solvers.internal.ports;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.cascade.CascadeSensitivity;
import org.phdmd.solvers.internal.statistics.Sensitivity;
import org.phdmd.solvers.internal.trust.PortForm;

/** Finds the bands in which an unconstrained model gives out energy, and a likely cause. */
final class ActiveBands {
  private static final int POINTS = 200;

  /** This many delays are tried, from a twentieth of a step to a quarter of the records. */
  private static final int DELAYS = 80;

  private static final int MOST_LISTED = 3;

  /** A cause explains the activity if correcting it leaves less than this share. */
  private static final double EXPLAINED = 0.02;

  private final PortRecords records;
  private final double[] frequencies;

  /** The response at each frequency, with the ports scaled alike, as [Re −Im; Im Re]. */
  private final List<Matrix> values = new ArrayList<>();

  private final double[] margins;
  private final double[] errors;

  /** The weight of each frequency, which falls quickly beyond the band of the inputs. */
  private final double[] weights;

  private final Lazy<Double> own = new Lazy<>(() -> activity(omega -> Complex.ONE));

  ActiveBands(PortEstimate free) {
    records = free.records();
    frequencies =
        Vectors.logarithmic(
            Math.min(2 * Math.PI / records.duration, records.nyquist() / 2),
            records.nyquist(),
            POINTS);
    double band =
        2
            * records.inputs.stream()
                .limit(records.signals.inputs())
                .mapToDouble(SignalSummary::bandwidth)
                .min()
                .orElseThrow()
            / records.step;
    weights = Vectors.map(frequencies, omega -> 1 / (1 + Math.pow(omega / band, 8)));
    margins = new double[POINTS];
    errors = new double[POINTS];
    CascadeSensitivity sensitivity = free.sensitivity();
    int m = records.signals.inputs();
    double[] units = Vectors.of(2 * m, i -> records.outputScales[i % m]);
    for (int k = 0; k < POINTS; k++) {
      Sensitivity.Point point = sensitivity.at(0, frequencies[k]);
      Matrix re = point.re().plus(sensitivity.feedthrough());
      values.add(
          Matrix.blocks(re, point.im().times(-1), point.im(), re)
              .scaleRows(units)
              .scaleColumns(units));
      SymmetricEigen power = SymmetricEigen.of(values.get(k));
      double[] worst = power.vectors().scaleRows(units).column(0);
      margins[k] = power.values()[0];
      errors[k] =
          Math.sqrt(sensitivity.variances(List.of(point.derivative().of(worst, worst, true)))[0]);
    }
  }

  /** Adds the active bands and their cause to a note, and the widest as its figures, in rad/s. */
  Diagnostic describe(Diagnostic opening) {
    List<int[]> bands = bands(Thresholds.CONFIDENCE_95);
    bands = bands.isEmpty() ? bands(0) : bands;
    if (bands.isEmpty()) {
      return opening.followedBy(
          ". The unconstrained model is passive within the band of the samples, and active only"
              + " beyond it");
    }
    int[] widest = Collections.max(bands, Comparator.comparingInt(band -> band[1] - band[0]));
    return opening
        .followedBy(
            ". It gives out energy "
                + bands.stream()
                    .limit(MOST_LISTED)
                    .map(band -> "from " + hertz(band[0]) + " to " + hertz(band[1]) + " Hz")
                    .collect(Collectors.joining(" and "))
                + (bands.size() > MOST_LISTED ? ", and in further bands. " : ". "),
            cause())
        .withFigure("low", frequencies[widest[0]])
        .withFigure("high", frequencies[widest[1]]);
  }

  private String hertz(int point) {
    return Words.number(frequencies[point] / (2 * Math.PI), 2);
  }

  /** The first and last index of each active band that is somewhere so many errors deep. */
  private List<int[]> bands(double depth) {
    List<int[]> bands = new ArrayList<>();
    for (int from = 0; from < POINTS; from++) {
      int to = from;
      boolean deep = false;
      for (; to < POINTS && margins[to] < 0; to++) {
        deep |= margins[to] < -depth * errors[to];
      }
      if (deep) {
        bands.add(new int[] {from, to - 1});
      }
      from = to;
    }
    return bands;
  }

  /** Whether the model would be passive with another sign or form of its outputs. */
  boolean suitsAnotherForm() {
    return PortForm.cause(records.form, factor -> explains(omega -> factor)).isPresent();
  }

  private Diagnostic cause() {
    String otherwise =
        "The cause may be a sensor that lags, an output that is measured away from the input, or a"
            + " source of energy in the system";
    return PortForm.cause(records.form, factor -> explains(omega -> factor))
        .orElseGet(() -> Diagnostic.remark("", otherwise));
  }

  /** The range of delays whose removal would make the model passive; empty if there is none. */
  DoubleSummaryStatistics delays() {
    DoublePredicate explains = delay -> explains(omega -> new Complex(0, omega * delay).exp());
    return Arrays.stream(Vectors.logarithmic(records.step / 20, records.duration / 4, DELAYS))
        .dropWhile(explains.negate())
        .takeWhile(explains)
        .summaryStatistics();
  }

  private boolean explains(DoubleFunction<Complex> factor) {
    return activity(factor) < EXPLAINED * own.get();
  }

  /** How active the response times a factor is: the sum of its significant negative margins². */
  private double activity(DoubleFunction<Complex> factors) {
    int m = records.signals.inputs();
    return IntStream.range(0, POINTS)
        .mapToDouble(
            k -> {
              Complex factor = factors.apply(frequencies[k]);
              Matrix one = Matrix.identity(m);
              Matrix re = one.times(factor.getReal());
              Matrix im = one.times(factor.getImaginary());
              Matrix turn = Matrix.blocks(re, im.times(-1), im, re);
              double margin = SymmetricEigen.of(turn.times(values.get(k))).values()[0];
              return weights[k]
                  * Math.pow(Math.min(0, margin + Thresholds.CONFIDENCE_95 * errors[k]), 2);
            })
        .sum();
  }
}
