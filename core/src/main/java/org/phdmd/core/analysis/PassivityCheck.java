package org.phdmd.core.analysis;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.internal.realization.Realization;
import org.phdmd.core.linalg.RandomRange;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.text.Words;

/**
 * Whether a square transfer function G is positive real. That is so exactly if the scattering
 * function (G − I)(G + I)⁻¹ is stable with a gain of at most 1, which also covers D = 0 and poles
 * on the axis.
 *
 * <p>That test only suggests where to look. A system is called active at a point where G + Gᴴ is
 * negative beyond the tolerance and the {@link PointValue bound on round-off}. It is called passive
 * if the test holds and round-off cannot hide such a point among those with the least margin.
 */
final class PassivityCheck {
  /**
   * The allowed shortfall of Re G, relative to |G| there or to the typical |G| of the port,
   * whichever is larger.
   */
  private static final double TOLERANCE = PeakSearch.ACCURACY;

  /**
   * A shortfall proves activity only beyond this multiple of the bound on round-off, since the
   * entries of a model come from sums that cancel, and so carry many roundings each.
   */
  private static final double EARLIER_ROUND_OFF = 100;

  private static final int SAMPLES = 16;

  /**
   * The lowest sampled frequency, relative to the largest pole. The scattering test covers all
   * others.
   */
  private static final double WIDEST_BAND = 1e-4;

  /** A pole that grows at this rate, relative to ‖A‖, is beyond doubt. */
  private static final double CLEAR_GROWTH = 1e-4;

  /**
   * The relative error of the resolvent far from all poles, up to which a model is well
   * conditioned.
   */
  private static final double WELL_CONDITIONED = 1000 * Vectors.EPSILON;

  /**
   * A pole is resolved if the resolvent beside it has an error below this, relative to its size.
   */
  private static final double RESOLVED = 0.1;

  /** Where G is tried beside a resonance, in units of its half width. */
  private static final List<Integer> DETUNINGS = List.of(-300, -3, 0, 3, 300);

  /** About how many operations the solves at single points may take in all. */
  private static final double SOLVE_BUDGET = 2e8;

  private static final int FEWEST_SOLVES = 4;

  /** A margin this many times the largest round-off met so far needs no solve of its own. */
  private static final double AMPLE = 1e5;

  private final LtiSystem system;
  private final Analysis analysis;
  private final Spectrum spectrum;
  private final double[] band;

  /** The typical |G| of each entry. */
  private final Matrix typical;

  /** Factors on each port's input and output that bring the typical |G| to 1. */
  private final double[] units;

  private String doubt = "";

  /** The largest error of a solve on the axis, relative to |G|; NaN before the first. */
  private double roundOff = Double.NaN;

  PassivityCheck(LtiSystem system, Analysis analysis, Spectrum spectrum) {
    this.system = system;
    this.analysis = analysis;
    this.spectrum = spectrum;
    band = band();
    // Off the axis, no resonance distorts the typical size.
    TransferValues values =
        analysis.bilinearAt(
            Vectors.map(band, w -> system.isDiscrete() ? Math.min(w, 1 / system.step()) : w),
            new double[SAMPLES]);
    int m = system.inputCount();
    typical =
        Matrix.of(
            m,
            m,
            (i, j) ->
                IntStream.range(0, SAMPLES)
                    .mapToDouble(k -> values.get(k, i, j).norm())
                    .filter(Double::isFinite)
                    .sorted()
                    .skip(SAMPLES / 2)
                    .findFirst()
                    .orElse(0));
    units = units(typical);
  }

  Passivity run() {
    if (!analysis.isStable()) {
      return isSurelyUnstable() || isActiveOnAxis(band)
          ? Passivity.of(false)
          : Passivity.undecided("round-off may move its poles across the stability boundary");
    }
    if ((!system.isDiscrete()
            && isActive(PointValue.feedthrough(system), null, "infinite frequency"))
        || isActiveOnAxis(band)) {
      return Passivity.of(false);
    }
    Analysis scattering;
    Norm peak;
    try {
      scattering = scattering();
      peak = scattering.hinf();
    } catch (ComputationException e) {
      return Passivity.undecided(String.valueOf(e.getMessage()));
    }
    boolean contractive = peak.value() <= 1 + 2 * TOLERANCE;
    if ((!contractive && isActiveAtPeak(scattering, peak)) || isActiveOnAxis(resonances())) {
      return Passivity.of(false);
    }
    return contractive && doubt.isEmpty()
        ? Passivity.of(true)
        : Passivity.undecided(
            doubt.isEmpty()
                ? "its scattering function exceeds 1, but G itself does not confirm that"
                : doubt);
  }

  /**
   * From the diagonal where it is not zero, and else from the couplings. No entry is left above 1,
   * so a port with little more than a gyrator does not dwarf the others.
   */
  private static double[] units(Matrix sizes) {
    int m = sizes.rows();
    double[] units = Vectors.of(m, i -> sizes.get(i, i) > 0 ? 1 / Math.sqrt(sizes.get(i, i)) : 0);
    Matrix.Entries coupling = (i, j) -> Math.max(sizes.get(i, j), sizes.get(j, i));
    for (int i = 0; i < m; i++) {
      double known = 0;
      double any = 0;
      for (int j = 0; j < m; j++) {
        known = Math.max(known, coupling.at(i, j) * units[j]);
        any = Math.max(any, coupling.at(i, j));
      }
      if (units[i] == 0) {
        units[i] = known > 0 ? 1 / known : any > 0 ? 1 / Math.sqrt(any) : 1;
      }
    }
    Matrix scaled = Matrix.of(m, m, coupling).scaleRows(units).scaleColumns(units);
    return Vectors.of(m, i -> units[i] / Math.sqrt(Math.max(1, Vectors.maxAbs(scaled.column(i)))));
  }

  private boolean isSurelyUnstable() {
    double size = spectrum.realization.a().norm();
    Complex pole =
        spectrum.whole.poles().stream()
            .max(
                Comparator.comparingDouble(
                    each -> system.isDiscrete() ? each.norm() : each.getReal()))
            .orElse(Complex.ZERO);
    Complex boundary =
        system.isDiscrete() ? pole.divide(pole.norm()) : new Complex(0, pole.getImaginary());
    double radius = spectrum.whole.poles().stream().mapToDouble(Complex::norm).max().orElse(0);
    return radius <= Vectors.EPSILON * size
        || pole.subtract(boundary).norm() > CLEAR_GROWTH * size
        || (spectrum.unstable > 0 && isConfirmed(pole, boundary))
        || resolvent(new Complex(2 * radius))
            .filter(far -> far.error().norm() < WELL_CONDITIONED * far.value().norm())
            .isPresent();
  }

  /**
   * Whether the resolvent is accurate halfway from the boundary to the pole, and rises from there.
   */
  private boolean isConfirmed(Complex pole, Complex boundary) {
    Complex inwards = boundary.subtract(pole);
    return resolvent(pole.add(inwards.divide(2)))
        .filter(halfway -> halfway.error().norm() < RESOLVED * halfway.value().norm())
        .filter(
            halfway ->
                resolvent(pole.add(inwards.multiply(RESOLVED / 10)))
                    .map(near -> RESOLVED * near.value().norm() > halfway.value().norm())
                    .orElse(true))
        .isPresent();
  }

  /** (zE − A)⁻¹E as seen through random ports. */
  private Optional<PointValue> resolvent(Complex z) {
    Matrix probes = RandomRange.probes(system.order(), 4);
    LtiSystem probed =
        LtiSystem.of(
            system.e(),
            system.a(),
            system.e().times(probes.columnRange(0, 2)),
            probes.columnRange(2, 4).transpose(),
            Matrix.zeros(2, 2));
    return PointValue.at(probed, z);
  }

  private Analysis scattering() {
    Realization form = spectrum.realization;
    Matrix identity = Matrix.identity(units.length);
    Matrix inverse = form.d().scaleRows(units).scaleColumns(units).plus(identity).solve(identity);
    Matrix b = form.b().scaleColumns(units).times(inverse);
    Matrix c = form.c().scaleRows(units);
    Matrix a = form.a().minus(b.times(c));
    Matrix e = Matrix.identity(a.rows());
    Matrix output = inverse.times(c).times(2);
    Matrix through = identity.plus(-2, inverse);
    return Analysis.of(
        system.isDiscrete()
            ? LtiSystem.discrete(e, a, b, output, through, system.step())
            : LtiSystem.of(e, a, b, output, through));
  }

  /** At a pole of the scattering function, G has the eigenvalue −1. */
  private boolean isActiveAtPeak(Analysis scattering, Norm peak) {
    if (peak.frequency().isEmpty()) {
      Complex pole = scattering.poles().get(0);
      Complex outside =
          system.isDiscrete()
              ? pole.divide(Math.min(1, pole.norm()))
              : new Complex(Math.max(0, pole.getReal()), pole.getImaginary());
      return isActiveAt(outside, null, "a pole of its scattering function");
    }
    double w = peak.frequency().getAsDouble();
    // A hidden pole at 0 makes the solve singular there.
    return Double.isFinite(w)
        && Stream.of(w, w + WIDEST_BAND * band[0], w + band[0] / 10)
            .anyMatch(
                near ->
                    isActiveAt(
                        system.isDiscrete()
                            ? new Complex(0, near * system.step()).exp()
                            : new Complex(0, near),
                        null,
                        "the angular frequency " + Words.number(near)));
  }

  /** Solves at those frequencies where the Schur form leaves the least margin. */
  private boolean isActiveOnAxis(double[] frequencies) {
    TransferValues values = analysis.bilinearAt(new double[frequencies.length], frequencies);
    double[] margins =
        Vectors.of(
            frequencies.length,
            k -> {
              Matrix value = scaled(values.real(k));
              return value.isFinite()
                  ? SymmetricEigen.of(value).values()[0] / Math.max(1, value.norm())
                  : Double.POSITIVE_INFINITY;
            });
    double cost = 16 * Math.pow(Math.max(1, system.order()), 3);
    return IntStream.range(0, frequencies.length)
        .filter(k -> Double.isFinite(margins[k]))
        .boxed()
        .sorted(Comparator.comparingDouble(k -> margins[k]))
        .limit((long) Math.max(FEWEST_SOLVES, SOLVE_BUDGET / cost))
        .takeWhile(k -> !(margins[k] > AMPLE * roundOff))
        .anyMatch(
            k ->
                isActiveAt(
                    onBoundary(frequencies[k]),
                    values.real(k),
                    "the angular frequency " + Words.number(frequencies[k])));
  }

  private Complex onBoundary(double frequency) {
    Complex half = new Complex(0, frequency * system.step() / 2);
    return system.isDiscrete()
        ? Complex.ONE.add(half).divide(Complex.ONE.subtract(half))
        : new Complex(0, frequency);
  }

  private boolean isActiveAt(Complex point, @Nullable Matrix suggested, String place) {
    return PointValue.at(system, point)
        .filter(solved -> isActive(solved, suggested, place))
        .isPresent();
  }

  /**
   * Also notes a doubt if round-off, or the distance to the suggested value, exceeds the margin.
   */
  private boolean isActive(PointValue solved, @Nullable Matrix suggested, String place) {
    for (int i = 0; i < units.length; i++) {
      double size =
          Math.max(
              typical.get(i, i),
              Math.hypot(solved.value().get(i, i), solved.value().get(i + units.length, i)));
      if (solved.value().get(i, i) + EARLIER_ROUND_OFF * solved.error().get(i, i)
          < -TOLERANCE * size) {
        return true;
      }
    }
    Matrix value = scaled(solved.value());
    double margin = SymmetricEigen.of(value).values()[0] + TOLERANCE * Math.max(1, value.norm());
    double error = Svd.of(scaled(solved.error())).norm();
    double distance = suggested == null ? 0 : scaled(suggested).minus(value).norm();
    if (suggested != null) {
      double relative = Math.max(error, distance) / Math.max(1, value.norm());
      roundOff = roundOff > relative ? roundOff : relative;
    }
    if (margin < Math.max(error, distance) && doubt.isEmpty()) {
      doubt = "at " + place + ", round-off may change the sign of the power that it absorbs";
    }
    return margin < -EARLIER_ROUND_OFF * error;
  }

  private Matrix scaled(Matrix value) {
    double[] twice = Vectors.of(2 * units.length, i -> units[i % units.length]);
    return value.scaleRows(twice).scaleColumns(twice);
  }

  /** A discrete system's poles go through the bilinear map. */
  private Stream<Complex> continuousPoles() {
    return analysis.poles().stream()
        .map(
            pole ->
                system.isDiscrete()
                    ? pole.subtract(1).divide(pole.add(1)).multiply(2 / system.step())
                    : pole)
        .filter(Complex::isFinite);
  }

  /**
   * Where |G| is large the scattering function is near 1 whatever its phase, so G is tried there.
   */
  private double[] resonances() {
    return continuousPoles()
        .filter(
            pole ->
                pole.getImaginary() > -pole.getReal() && -pole.getReal() > TOLERANCE * pole.norm())
        .flatMapToDouble(
            pole -> DETUNINGS.stream().mapToDouble(k -> pole.getImaginary() + k * pole.getReal()))
        .filter(w -> w > 0)
        .toArray();
  }

  /** Frequencies across the poles, offset so that none is likely to hit one. */
  private double[] band() {
    double[] sizes =
        continuousPoles().mapToDouble(Complex::norm).filter(size -> size > 0).sorted().toArray();
    if (sizes.length == 0) {
      return Vectors.logarithmic(0.37, 2.9, SAMPLES);
    }
    // A pole at 0 is found only to round-off, and a sample that close to it would have any phase.
    double largest = sizes[sizes.length - 1];
    return Vectors.logarithmic(
        0.37 * Math.max(sizes[0], WIDEST_BAND * largest), 2.9 * largest, SAMPLES);
  }
}
