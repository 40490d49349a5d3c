package org.phdmd.solvers.internal.cascade;

import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;

/**
 * The squared H2 distance from a stable system, by a quadrature that is exact for it and for its
 * derivatives. Unlike a difference of Gramians, that loses no digits where the distance is small.
 */
public final class H2Cost implements Cost {
  /** The relative distance that round-off leaves. */
  private static final double ROUND_OFF = 1e-11;

  /**
   * A cascade's poles may lie so many times beyond those of the system. Far beyond that, round-off
   * hides the nodes between them.
   */
  private static final double REACH = 1e5;

  private final Analysis target;
  private final List<Complex> poles;
  private final Matrix atRest;
  private final double weightAtRest;
  private final DoubleSummaryStatistics moduli;

  /** Of a system with as many outputs as inputs. */
  public H2Cost(LtiSystem system) {
    this(system, Matrix.zeros(system.inputCount(), system.inputCount()), 0);
  }

  /**
   * With the squared distance of the strictly proper part at 0 Hz from a wanted one added, times a
   * weight.
   */
  public H2Cost(LtiSystem system, Matrix atRest, double weightAtRest) {
    this.atRest = atRest;
    this.weightAtRest = weightAtRest;
    int m = system.inputCount();
    target = Analysis.of(Feedthrough.replaced(system, Matrix.zeros(m, m)));
    poles = target.poles();
    moduli = poles.stream().mapToDouble(Complex::norm).summaryStatistics();
  }

  @Override
  public double floor() {
    return Math.pow(ROUND_OFF * target.h2().value(), 2);
  }

  /** The derivatives have each of the cascade's poles twice. */
  private Optional<ResponseSamples> rule(Cascade at, int multiplicity) {
    List<Complex> own = at.poles();
    return Optional.of(own)
        .filter(
            all ->
                all.stream()
                    .allMatch(
                        pole ->
                            pole.norm() > moduli.getMin() / REACH
                                && pole.norm() < moduli.getMax() * REACH))
        .map(
            all ->
                Quadrature.of(
                    Stream.concat(
                            poles.stream(),
                            Collections.nCopies(multiplicity, own).stream().flatMap(List::stream))
                        .toList()))
        .map(this::samples);
  }

  private ResponseSamples samples(Quadrature rule) {
    int count = rule.size() + (weightAtRest > 0 ? 1 : 0);
    Matrix rest =
        Matrix.of(
            atRest.rows(),
            2 * atRest.columns() * (count - rule.size()),
            (i, j) -> j % 2 == 0 ? Math.sqrt(weightAtRest) * atRest.get(i, j / 2) : 0);
    return new ResponseSamples(
        Arrays.copyOf(rule.frequencies(), count),
        Vectors.of(count, k -> k < rule.size() ? rule.weights()[k] : weightAtRest),
        Matrix.beside(target.response(rule.frequencies()).weighted(rule.weights()), rest),
        false,
        1);
  }

  @Override
  public double value(Cascade at) {
    return rule(at, 1)
        .map(rule -> rule.errors(at))
        .map(errors -> errors.dot(errors))
        .orElse(Double.NaN);
  }

  @Override
  public Linearisation linearise(Cascade at) {
    return rule(at, 2).orElseThrow().linearise(at);
  }
}
