package org.phdmd.solvers.transform;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.system.Model;

/** A model that stands for another, and how far it is from that. Immutable. */
public final class Approximation {
  private final Model model;
  private final double distance;
  private final double relativeDistance;
  private final List<Diagnostic> diagnostics;
  private final @Nullable InBand band;

  /**
   * The frequencies that alone counted in a reduction.
   *
   * @param from in rad/s
   * @param to in rad/s
   * @param error the root mean square there of the error relative to the response, or of the error
   *     in the scattering parameters if the model has references
   */
  public record InBand(double from, double to, double error) {}

  Approximation(
      Model model, double distance, double relativeDistance, List<Diagnostic> diagnostics) {
    this(model, distance, relativeDistance, diagnostics, null);
  }

  private Approximation(
      Model model,
      double distance,
      double relativeDistance,
      List<Diagnostic> diagnostics,
      @Nullable InBand band) {
    this.band = band;
    this.model = model;
    this.distance = distance;
    this.relativeDistance = relativeDistance;
    this.diagnostics = List.copyOf(diagnostics);
  }

  /**
   * The new model, in continuous time. It maps the states of the data in and out, and keeps the
   * original's channels, sampling, delay and surroundings.
   */
  public Model model() {
    return model;
  }

  Approximation inBand(double from, double to, double error) {
    return new Approximation(
        model, distance, relativeDistance, diagnostics, new InBand(from, to, error));
  }

  /** The band of the reduction; empty if all frequencies counted. */
  public Optional<InBand> band() {
    return Optional.ofNullable(band);
  }

  /**
   * The H2 norm of the difference of the strictly proper parts, without any undamped poles. With a
   * {@link #band}, it is that of the whole difference within the band.
   */
  public double distance() {
    return distance;
  }

  /** The {@link #distance} divided by the same norm of the original model. */
  public double relativeDistance() {
    return relativeDistance;
  }

  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }
}
