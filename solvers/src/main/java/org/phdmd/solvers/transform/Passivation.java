package org.phdmd.solvers.transform;

import java.util.List;
import java.util.Optional;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianForm;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.QuadraticEnergy;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.cascade.Feedthrough;
import org.phdmd.solvers.internal.cascade.PositiveReal;
import org.phdmd.solvers.internal.cascade.Starts;
import org.phdmd.solvers.internal.cascade.Structure;
import org.phdmd.solvers.internal.cascade.Violation;

/**
 * The passive model that is nearest to a stable one in the H2 norm, in port-Hamiltonian form and
 * with no more states. A, B and C may all move, by a local search from several starts. One of them
 * is the minimiser among the models that differ only in C, or only in B, so the result is never
 * further away than that. D stays, unless D + Dᵀ is indefinite.
 *
 * <pre>{@code Approximation passive = Passivation.of(model); }</pre>
 */
public final class Passivation {
  /** A port-Hamiltonian form within this relative H2 distance counts as the model itself. */
  private static final double SAME = 1e-10;

  private Passivation() {}

  /**
   * A passive model comes back with its transfer function unchanged, and in its own states if its E
   * is an energy.
   *
   * @throws DeclinedException if the model is not square, or is unstable, or has an undamped pole
   *     that is not passive
   */
  public static Approximation of(Model model) {
    if (model.system() instanceof PortHamiltonianForm) {
      return new Approximation(model, 0, 0, List.of());
    }
    ModelParts parts = new ModelParts(model);
    FullOrderModel original = parts.decaying();
    original.requireSquare();
    // A huge D hides an indefinite block of the states from the check of the structure.
    if (parts.analysis.passivity().verdict().orElse(true)) {
      Optional<LtiSystem> whole =
          model.system().decoupling().index() == 0 || model.system().isDiscrete()
              ? Optional.empty()
              : withOwnEnergy(model.system());
      if (whole.isPresent()) {
        Model same = Model.of(whole.get()).measuredLike(model).withBasesOf(model);
        same = same.withChannels(model.channels()).withSurroundings(model.surroundings());
        return new Approximation(same, 0, 0, List.of());
      }
      Optional<LtiSystem> own = withOwnEnergy(parts.system);
      if (own.isPresent()) {
        return parts.exact(new MethodResult(own.get()), 0, 0);
      }
    }
    if (parts.system.order() == 0) {
      return parts.exact(new MethodResult(ModelParts.constant(parts.system.d())), 0, 0);
    }
    return parts.inH2(
        parts.isUndamped()
            ? new MethodResult(ModelParts.constant(parts.system.d()))
            : original
                .positiveReal()
                .map(form -> unchanged(original, form))
                .orElseGet(() -> nearest(original)),
        parts.system.order());
  }

  private static Optional<LtiSystem> withOwnEnergy(LtiSystem system) {
    Matrix k = Matrix.blocks(system.a(), system.b(), system.c().times(-1), system.d().times(-1));
    try {
      boolean definite = system.decoupling().index() == 0;
      QuadraticEnergy energy =
          definite ? Hamiltonian.of(system.e()) : QuadraticEnergy.of(system.e());
      return Optional.of(PortHamiltonianForm.of(energy, k.skew(), k.sym().times(-1)));
    } catch (InvalidInputException noEnergy) {
      return Optional.empty();
    }
  }

  /** The form of a passive model. If it is barely passive, a search regains the lost digits. */
  static MethodResult unchanged(FullOrderModel original, PositiveReal form) {
    PortHamiltonianSystem central =
        Structure.near(form.truncated(form.order()), original.feedthrough());
    double error = original.error(central);
    if (error <= SAME) {
      return new MethodResult(central);
    }
    return Starts.of(form.factor(form.order()), original.feedthrough())
        .map(start -> original.nearest(original.balanced().system(), List.of(start)).system())
        .filter(polished -> original.error(polished) < error)
        .map(MethodResult::new)
        .orElse(new MethodResult(central));
  }

  private static MethodResult nearest(FullOrderModel original) {
    LtiSystem target = Feedthrough.replaced(original.balanced().system(), original.feedthrough());
    MethodResult found = original.nearestFrom(target, target);
    double share = original.error(found.system());
    if (share > Thresholds.POOR) {
      String text =
          String.format(
              "the model is far from passive: the result differs from it by %s of its H2 norm, and"
                  + " is of no use in its place. Check the signs of the outputs, and that each"
                  + " output times its input is a power",
              Words.percent(share));
      found = found.with(Diagnostic.of("far-from-passive", text).withFigure("distance", share));
    }
    double bound = Violation.of(target).distance();
    String text = "no passive model of any order is nearer than about " + Words.number(bound, 2);
    Diagnostic least = Diagnostic.remark("least-distance", text).withFigure("distance", bound);
    return bound > 0 ? found.with(least) : found;
  }
}
