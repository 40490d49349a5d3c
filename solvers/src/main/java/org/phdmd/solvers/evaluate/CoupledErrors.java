package org.phdmd.solvers.evaluate;

import java.util.function.IntFunction;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.Norm;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.solvers.transform.Coupling;

/**
 * How a model behaves in a loop with a known load, as {@link Coupling} joins them: whether the loop
 * is stable, and its H2 error against that of the true system.
 */
public final class CoupledErrors implements Metric {
  public static final Column STABLE =
      new Column("coupled_stable", "stable with load", Column.Kind.FLAG);
  public static final Column H2_ERROR =
      new Column("coupled_h2_error", "H2 error with load", Column.Kind.ERROR);

  private final IntFunction<Model> load;

  private CoupledErrors(IntFunction<Model> load) {
    this.load = load;
  }

  /** With a load that has as many ports as the models. */
  public static CoupledErrors with(Model load) {
    return new CoupledErrors(ports -> load);
  }

  /** With a damper or resistor of that coefficient at each port. */
  public static CoupledErrors withDamping(double damping) {
    Require.atLeast("damping", damping, 0);
    Hamiltonian none = Hamiltonian.scalar(0, 1);
    IntFunction<Matrix> losses = ports -> Matrix.identity(ports).times(damping);
    return new CoupledErrors(
        m -> Model.of(PortHamiltonianSystem.of(none, Matrix.zeros(m, m), losses.apply(m))));
  }

  @Override
  public Scores measure(ModelUnderTest subject) {
    Model known = load.apply(subject.model().system().inputCount());
    Analysis loop = loop(subject.model().system(), known);
    return Scores.none()
        .with(STABLE, loop.isStable())
        .with(
            H2_ERROR,
            subject.experiment().truth().flatMap(truth -> loop.h2Error(loop(truth, known))).stream()
                .mapToDouble(Norm::value)
                .findFirst());
  }

  private static Analysis loop(LtiSystem system, Model load) {
    return Analysis.of(Coupling.of(Model.of(system), load).model().system());
  }
}
