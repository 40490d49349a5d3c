package org.phdmd.solvers;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.system.Model;

/** One step of an iterative solver. Step 0 is its start. */
public final class Iterate {
  private final int step;
  private final double residual;
  private final double weightedResidual;
  private final @Nullable Supplier<Model> model;

  /** The supplier of the step's model is null if that is not kept. */
  public Iterate(
      int step, double residual, double weightedResidual, @Nullable Supplier<Model> model) {
    this.step = step;
    this.residual = residual;
    this.weightedResidual = weightedResidual;
    this.model = model;
  }

  public int step() {
    return step;
  }

  /** The paper's relative residual f. */
  public double residual() {
    return residual;
  }

  /** The paper's weighted residual f_T. */
  public double weightedResidual() {
    return weightedResidual;
  }

  /**
   * The model after this step, which is built when asked for. Algorithm 1 keeps it for its first
   * ten steps.
   */
  public Optional<Model> model() {
    return Optional.ofNullable(model).map(Supplier::get);
  }
}
