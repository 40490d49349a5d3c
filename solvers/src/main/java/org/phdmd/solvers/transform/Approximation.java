package org.phdmd.solvers.transform;

import java.util.List;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.system.Model;

/** A model that stands for another, and how far it is from that. Immutable. */
public final class Approximation {
  private final Model model;
  private final double distance;
  private final double relativeDistance;
  private final List<Diagnostic> diagnostics;

  Approximation(
      Model model, double distance, double relativeDistance, List<Diagnostic> diagnostics) {
    this.model = model;
    this.distance = distance;
    this.relativeDistance = relativeDistance;
    this.diagnostics = List.copyOf(diagnostics);
  }

  /**
   * In continuous time. It maps the states of the data in and out, and keeps the other's channels,
   * sampling, delay and surroundings.
   */
  public Model model() {
    return model;
  }

  /** The H2 norm of the difference of the strictly proper parts. */
  public double distance() {
    return distance;
  }

  /** The same over the H2 norm of the other model. */
  public double relativeDistance() {
    return relativeDistance;
  }

  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }
}
