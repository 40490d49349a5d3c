package org.phdmd.solvers.internal.grid;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.text.Words;

/** Grids of frequencies that resolve the response of a system with given poles. */
public final class FrequencyGrid {
  /** An integral takes this many points across each resonance, and the number below a decade. */
  private static final int PER_RESONANCE = 16;

  private static final int PER_DECADE = 12;
  private static final int GRID = 120;

  /** A grid would miss the peaks of poles with less damping than this. */
  private static final double LIGHT_DAMPING = 0.03;

  private static final int MOST_RESONANCES = 60;

  private FrequencyGrid() {}

  /** A discrete model's poles go through the bilinear map, like its norms. */
  public static List<Complex> continuousPoles(Analysis analysis, LtiSystem system) {
    return !system.isDiscrete()
        ? analysis.poles()
        : analysis.poles().stream()
            .map(z -> z.subtract(1).divide(z.add(1)).multiply(2 / system.step()))
            .filter(Complex::isFinite)
            .toList();
  }

  /** A grid to a decade beyond the poles on both sides, with the slowest sharp resonances. */
  public static double[] around(List<Complex> poles) {
    double[] sizes =
        poles.stream().mapToDouble(Complex::norm).filter(size -> size > 0).sorted().toArray();
    double high = sizes.length == 0 ? 1 : sizes[sizes.length - 1];
    double low = sizes.length == 0 ? 1 : Math.max(sizes[0], 1e-9 * high);
    DoubleStream resonances =
        poles.stream()
            .filter(pole -> pole.getImaginary() > 0 && pole.getReal() < -1e-10 * pole.norm())
            .filter(pole -> -pole.getReal() < LIGHT_DAMPING * pole.norm())
            .mapToDouble(pole -> Double.parseDouble(Words.number(pole.getImaginary(), 10)))
            .sorted()
            .distinct()
            .limit(MOST_RESONANCES);
    return DoubleStream.concat(
            Arrays.stream(Vectors.logarithmic(low / 10, high * 10, GRID)), resonances)
        .sorted()
        .toArray();
  }

  /** A grid from 0 on, for the trapezoid rule on a squared response whose poles all decay. */
  public static double[] forIntegral(List<Complex> poles) {
    double low = poles.stream().mapToDouble(Complex::norm).min().orElseThrow() / 30;
    double high = poles.stream().mapToDouble(Complex::norm).max().orElseThrow() * 100;
    DoubleStream resonances =
        poles.stream()
            .filter(pole -> pole.getImaginary() > -pole.getReal())
            .flatMapToDouble(FrequencyGrid::across);
    return DoubleStream.concat(
            DoubleStream.concat(DoubleStream.of(0), resonances.filter(omega -> omega > 0)),
            Arrays.stream(
                Vectors.logarithmic(low, high, (int) (PER_DECADE * Math.log10(high / low)))))
        .sorted()
        .toArray();
  }

  /** Points across a resonance, and then along its flanks until the others take over. */
  private static DoubleStream across(Complex pole) {
    double halfWidth = -pole.getReal();
    return DoubleStream.concat(
            IntStream.rangeClosed(0, PER_RESONANCE / 2)
                .mapToDouble(k -> halfWidth * Math.sinh(8.0 * k / PER_RESONANCE)),
            DoubleStream.iterate(
                100 * halfWidth, off -> off < pole.getImaginary() / 8, off -> 4 * off))
        .flatMap(
            off ->
                DoubleStream.of(pole.getImaginary() - off, pole.getImaginary() + off).distinct());
  }
}
