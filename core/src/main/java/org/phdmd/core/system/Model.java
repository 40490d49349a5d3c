package org.phdmd.core.system;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Channels;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.text.Words;

/**
 * A system together with what ties it to the data: the basis Φ (n×r) of a reduced model, with x ≈
 * Φ·x̃, the way it is sampled, the names and units of the signals, and a note of its origin.
 * Immutable.
 */
public final class Model {
  private final LtiSystem system;
  private final @Nullable Matrix basis;
  private final Sampling sampling;
  private final String provenance;
  private final Channels channels;

  private Model(
      LtiSystem system,
      @Nullable Matrix basis,
      Sampling sampling,
      String provenance,
      Channels channels) {
    this.system = system;
    this.basis = basis;
    this.sampling = sampling;
    this.provenance = provenance;
    this.channels = channels;
  }

  /** A model in the coordinates of the data, sampled by the midpoint rule. */
  public static Model of(LtiSystem system) {
    return new Model(system, null, Sampling.MIDPOINT, "", Channels.none());
  }

  /** With a basis, n×r, whose columns are orthonormal. */
  public Model withBasis(Matrix newBasis) {
    LtiSystem.require("basis", newBasis, Math.max(newBasis.rows(), system.order()), system.order());
    return new Model(system, newBasis, sampling, provenance, channels);
  }

  public Model withSampling(Sampling newSampling) {
    return new Model(system, basis, newSampling, provenance, channels);
  }

  public Model withProvenance(String text) {
    return new Model(system, basis, sampling, text, channels);
  }

  /**
   * With the names and units of the data. Each of their lists is empty, or has one entry per
   * signal.
   */
  public Model withChannels(Channels named) {
    Require.that(
        List.of(0, fullOrder()).contains(named.states().size())
            && List.of(0, system.inputCount()).contains(named.inputs().size())
            && List.of(0, system.outputCount()).contains(named.outputs().size()),
        "there are names for "
            + Words.signals(named.states().size(), named.inputs().size(), named.outputs().size())
            + ", but the model has "
            + Words.signals(fullOrder(), system.inputCount(), system.outputCount()));
    return new Model(system, basis, sampling, provenance, named);
  }

  public Channels channels() {
    return channels;
  }

  public LtiSystem system() {
    return system;
  }

  /** Φ, n×r, if the model is reduced. */
  public Optional<Matrix> basis() {
    return Optional.ofNullable(basis);
  }

  public Sampling sampling() {
    return sampling;
  }

  /** The data, settings and version that made the model, as free text. */
  public String provenance() {
    return provenance;
  }

  /** The number of states of the data, n. */
  public int fullOrder() {
    return basis == null ? system.order() : basis.rows();
  }

  /** Maps states of the data, n×k, to those of the system, r×k: Φᵀx. */
  public Matrix reduce(Matrix states) {
    return basis == null ? states : basis.transposeTimes(states);
  }

  /** Maps states of the system, r×k, back to n×k: Φ·x̃. */
  public Matrix lift(Matrix states) {
    return basis == null ? states : basis.times(states);
  }
}
