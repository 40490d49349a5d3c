package org.phdmd.solvers.transform;

import java.util.List;
import java.util.Optional;
import org.hipparchus.complex.Complex;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.Norm;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.cascade.Feedthrough;
import org.phdmd.solvers.internal.cascade.PositiveReal;
import org.phdmd.solvers.internal.cascade.Starts;
import org.phdmd.solvers.internal.cascade.Structure;
import org.phdmd.solvers.internal.cascade.Violation;
import org.phdmd.solvers.internal.diagnosis.Verdict;

/**
 * The passive model that is nearest to a stable one in the H2 norm, in port-Hamiltonian form and
 * with no more states. A, B and C may all move, by a local search from several starts. One of them
 * is the minimiser among the models that differ only in C, or only in B, so the result is never
 * further away than that. D stays, unless D + Dᵀ is indefinite.
 *
 * <pre>{@code Approximation passive = Passivation.of(model); }</pre>
 */
public final class Passivation {
  /**
   * Within this relative H2 distance of a passive model, its port-Hamiltonian form is the model
   * itself.
   */
  private static final double SAME = 1e-10;

  /**
   * A lossless model has no H2 norm. Its poles are moved left by these shares of the largest in
   * turn, to find its energy.
   */
  private static final List<Double> LOSSES = List.of(1e-12, 1e-10, 1e-8);

  /** Its form must then agree with it to this, relatively. */
  private static final double SAME_LOSSLESS = 1e-6;

  private Passivation() {}

  /**
   * A passive model comes back with its transfer function unchanged, and in its own states if its E
   * is an energy.
   *
   * @throws DeclinedException if the model is not square, or is neither passive nor has a finite H2
   *     norm
   */
  public static Approximation of(Model model) {
    if (model.system() instanceof PortHamiltonianSystem) {
      return new Approximation(model, 0, 0, List.of());
    }
    Original original = new Original(model);
    original.requireSquare();
    Optional<PortHamiltonianSystem> own = withOwnEnergy(original.system);
    // A huge D hides an indefinite block of the states from the check of the structure.
    if (own.isPresent() && original.analysis.passivity().verdict().orElse(true)) {
      return original.by(new Original.Found(own.get()), 0, 0);
    }
    if (original.analysis.balanced().isEmpty() && original.analysis.isPassive()) {
      return lossless(original);
    }
    return original.by(
        original
            .positiveReal()
            .map(form -> unchanged(original, form))
            .orElseGet(() -> nearest(original))
            .expecting(original.system.order()));
  }

  private static Optional<PortHamiltonianSystem> withOwnEnergy(LtiSystem system) {
    Matrix k = Matrix.blocks(system.a(), system.b(), system.c().times(-1), system.d().times(-1));
    try {
      return Optional.of(
          PortHamiltonianSystem.of(Hamiltonian.of(system.e()), k.skew(), k.sym().times(-1)));
    } catch (InvalidInputException noEnergy) {
      return Optional.empty();
    }
  }

  /**
   * Where passivity holds only just, the balanced form has half the digits, and a search gains the
   * others.
   */
  static Original.Found unchanged(Original original, PositiveReal form) {
    PortHamiltonianSystem central =
        Structure.near(form.truncated(form.order()), original.feedthrough());
    double error = original.error(central);
    if (error <= SAME) {
      return new Original.Found(central);
    }
    return Starts.of(form.factor(form.order()), original.feedthrough())
        .map(start -> original.nearest(original.balanced().system(), List.of(start)).system())
        .filter(polished -> original.error(polished) < error)
        .map(Original.Found::new)
        .orElse(new Original.Found(central));
  }

  private static Original.Found nearest(Original original) {
    LtiSystem target = Feedthrough.replaced(original.balanced().system(), original.feedthrough());
    Original.Found found = original.nearestFrom(target, target);
    double share = original.error(found.system());
    if (share > Verdict.POOR_ERROR) {
      found =
          found.with(
              Diagnostic.of(
                      "far-from-passive",
                      "the model is far from passive: the result differs from it by "
                          + Words.percent(share)
                          + " of its H2 norm, and is of no use in its place. Check the signs of the"
                          + " outputs, and that each output times its input is a power")
                  .withFigure("distance", share));
    }
    double bound = Violation.of(target).distance();
    return bound > 0
        ? found.with(
            Diagnostic.remark(
                    "least-distance",
                    "no passive model of any order is nearer than about " + Words.number(bound, 2))
                .withFigure("distance", bound))
        : found;
  }

  private static Approximation lossless(Original original) {
    double largest = original.analysis.poles().stream().mapToDouble(Complex::norm).max().orElse(0);
    double rate = largest > 0 ? largest : 1;
    for (double loss : LOSSES) {
      Optional<LtiSystem> found =
          Analysis.of(original.system.damped(loss * rate))
              .balanced()
              .flatMap(form -> PositiveReal.of(form.system()))
              .map(
                  form ->
                      Structure.near(
                          form.truncated(form.order()).damped(-loss * rate),
                          original.feedthrough()));
      // Both are compared to the right of the axis, where their norms are finite.
      double error =
          found
              .flatMap(
                  port ->
                      Analysis.of(port.damped(rate))
                          .h2Error(Analysis.of(original.system.damped(rate))))
              .map(Norm::value)
              .orElse(Double.POSITIVE_INFINITY);
      if (error <= SAME_LOSSLESS) {
        return original.by(
            new Original.Found(
                found.orElseThrow(),
                List.of(
                    Diagnostic.remark(
                        "lossless",
                        "the model has undamped poles, and so no H2 norm; its port-Hamiltonian form"
                            + " agrees with it to "
                            + Words.number(error, 2)))),
            0,
            0);
      }
    }
    throw new DeclinedException(
        Diagnostic.of(
            "infinite-norm",
            "the model is passive, but has undamped poles, and its energy could not be found to six"
                + " digits"));
  }
}
