package org.phdmd.solvers.internal.cascade;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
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

  /** A cascade's poles may lie this factor beyond the system's. Further out, the rule fails. */
  private static final double REACH = 1e5;

  private final Analysis target;
  private final List<Complex> poles;
  private final Matrix atRest;
  private final double weightAtRest;
  private final DoubleSummaryStatistics moduli;

  /** The cost for a system with as many outputs as inputs. */
  public H2Cost(LtiSystem system) {
    this(system, Matrix.zeros(system.inputCount(), system.inputCount()), 0);
  }

  /** Adds the weighted squared error of the strictly proper part at 0 Hz to the cost. */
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

  /** The quadrature for a cascade. Derivatives have each pole twice, and so need multiplicity 2. */
  private Optional<ResponseSamples> rule(Cascade at, int multiplicity) {
    List<Complex> own = at.poles();
    double low = moduli.getMin() / REACH;
    if (!own.stream()
        .allMatch(pole -> pole.norm() > low && pole.norm() < moduli.getMax() * REACH)) {
      return Optional.empty();
    }
    List<Complex> all = new ArrayList<>(poles);
    Collections.nCopies(multiplicity, own).forEach(all::addAll);
    return Optional.of(samples(Quadrature.of(all)));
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
