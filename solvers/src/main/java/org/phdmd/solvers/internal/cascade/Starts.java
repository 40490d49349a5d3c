package org.phdmd.solvers.internal.cascade;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;

/** Cascades near a system, from which a search can begin. */
public final class Starts {
  /** D is raised by this many times the violation, and by this factor more until it is passive. */
  private static final double RAISE = 1.5;

  private static final int MOST_RAISES = 30;

  private Starts() {}

  /**
   * Starts near a stable system with E = I and a semidefinite D + Dᵀ: the system itself if it is
   * passive, and otherwise two passive ones.
   */
  public static List<Cascade> near(LtiSystem system) {
    Optional<Cascade> own = exact(system, system.d());
    return own.map(List::of)
        .orElseGet(
            () -> Stream.of(raised(system), clipped(system)).flatMap(Optional::stream).toList());
  }

  /** The cascade of a passive system; empty if the system is not passive. */
  public static Optional<Cascade> exact(LtiSystem system, Matrix feedthrough) {
    return PositiveReal.of(system).flatMap(form -> of(form.factor(form.order()), feedthrough));
  }

  /** The cascade of a spectral factor; empty if that is unstable or has no states. */
  public static Optional<Cascade> of(LtiSystem factor, Matrix feedthrough) {
    try {
      return Optional.of(Cascade.of(factor, feedthrough)).filter(cascade -> cascade.order() > 0);
    } catch (ComputationException unstable) {
      return Optional.empty();
    }
  }

  /**
   * The spectral factor with a D that is large enough, as Nicodemus, Voigt, Gugercin and Unger
   * (2025) start. It suits a slight violation.
   */
  private static Optional<Cascade> raised(LtiSystem system) {
    Matrix identity = Matrix.identity(system.inputCount());
    double depth =
        Math.max(
            Violation.of(system).depth(),
            Math.sqrt(Vectors.EPSILON) * Analysis.of(system).hinf().value());
    return DoubleStream.iterate(RAISE * depth, shift -> RAISE * shift)
        .limit(MOST_RAISES)
        .mapToObj(
            shift ->
                exact(Feedthrough.replaced(system, system.d().plus(shift, identity)), system.d()))
        .flatMap(Optional::stream)
        .findFirst();
  }

  /**
   * The balanced form without its negative dissipation. That treats each resonance at its own
   * scale, and so suits a deep violation.
   */
  private static Optional<Cascade> clipped(LtiSystem system) {
    return Analysis.of(system)
        .balanced()
        .flatMap(form -> Analysis.of(Structure.near(form.system(), system.d())).balanced())
        .flatMap(form -> exact(form.system(), system.d()));
  }
}
