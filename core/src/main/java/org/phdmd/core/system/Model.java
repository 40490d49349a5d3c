package org.phdmd.core.system;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.NotApi;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Channels;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.text.Words;

/**
 * A system together with what ties it to the data: the basis Φ (n×r) of a reduced model, with x ≈
 * Φ·x̃, the way it is sampled, a delay, its surroundings, the names and units of the signals, and a
 * note of its origin. Immutable.
 */
public final class Model {
  private final LtiSystem system;
  private @Nullable Matrix basis;
  private @Nullable Matrix leftBasis;
  private Sampling sampling = Sampling.MIDPOINT;
  private String provenance = "";
  private Channels channels = Channels.none();
  private Surroundings surroundings;
  private double delay;
  private @Nullable NoiseModel noise;
  private OutputForm outputForm = OutputForm.DIRECT;
  private boolean internalStates;
  private double[] reference = {};
  private double[] frequencies = {};

  private Model(LtiSystem system) {
    this.system = system;
    surroundings = Surroundings.none(system);
  }

  /** A model in the coordinates of the data, sampled by the midpoint rule. */
  public static Model of(LtiSystem system) {
    return new Model(system);
  }

  private Model changed(Consumer<Model> change) {
    Model copy = new Model(system);
    copy.basis = basis;
    copy.leftBasis = leftBasis;
    copy.sampling = sampling;
    copy.provenance = provenance;
    copy.channels = channels;
    copy.surroundings = surroundings;
    copy.delay = delay;
    copy.noise = noise;
    copy.outputForm = outputForm;
    copy.internalStates = internalStates;
    copy.reference = reference;
    copy.frequencies = frequencies;
    change.accept(copy);
    if (noise != null && !copy.hasSignalsOf(this, noise)) {
      copy.noise = null;
    }
    return copy;
  }

  /** Whether the signals that the other's noise model describes are those of this model too. */
  private boolean hasSignalsOf(Model other, NoiseModel described) {
    boolean sameStates =
        system.equals(other.system)
            && internalStates == other.internalStates
            && (other.basis == null || leftBasis().equals(other.leftBasis()));
    return outputForm == other.outputForm
        && system.outputCount() == other.system.outputCount()
        && surroundings.sensorCount() == other.surroundings.sensorCount()
        && (sameStates || described.signals() == system.outputCount() + surroundings.sensorCount());
  }

  /** With a basis, n×r, whose columns are orthonormal. */
  public Model withBasis(Matrix newBasis) {
    LtiSystem.require("basis", newBasis, Math.max(newBasis.rows(), system.order()), system.order());
    return changed(
        copy -> {
          copy.basis = newBasis;
          copy.leftBasis = null;
        });
  }

  /** With any basis Φ, and a left basis Ψ with x̃ = Ψᵀx. Both are n×r. */
  public Model withBases(Matrix right, Matrix left) {
    LtiSystem.require("left_basis", left, right.rows(), system.order());
    return withBasis(right).changed(copy -> copy.leftBasis = left.equals(right) ? null : left);
  }

  /**
   * With sL added to its transfer function, for a p×m matrix L. The further states follow the
   * input, and so have zeros in the bases. Without a basis, its states become internal ones.
   */
  @NotApi
  public Model withImproper(Matrix improper) {
    LtiSystem larger = Decoupling.withImproper(system, improper);
    int r = system.order();
    int added = larger.order() - r;
    if (added == 0) {
      return this;
    }
    UnaryOperator<Matrix> padded =
        columns -> Matrix.beside(columns, Matrix.zeros(columns.rows(), added));
    Matrix sensors = surroundings.sensors();
    Model result =
        Model.of(larger)
            .measuredLike(this)
            .withProvenance(provenance)
            .withSurroundings(
                Surroundings.of(
                    padded.apply(surroundings.onStates().transpose()).transpose(),
                    surroundings.onOutputs(),
                    Matrix.beside(
                        padded.apply(sensors.columnRange(0, r)),
                        sensors.columnRange(r, sensors.columns())),
                    surroundings.hasOffsets()));
    return basis == null || basis.rows() < larger.order()
        ? result.withInternalStates().withChannels(channels.withoutStates())
        : result
            .withBases(padded.apply(basis), padded.apply(leftBasis().orElseThrow()))
            .withChannels(channels);
  }

  /**
   * The model itself, or a discrete one by the bilinear transform. The midpoint rule then gives the
   * same outputs.
   */
  @NotApi
  public Model continuous() {
    return system.isDiscrete()
        ? like(system.continuous(), surrounded().continuous())
            .withBasesOf(this)
            .withChannels(channels)
        : this;
  }

  /**
   * The model without its algebraic equations and its term in s. It has the same data's states in
   * and out.
   */
  @NotApi
  public Model proper() {
    Decoupling parts = system.decoupling().dense();
    if (parts.index() == 0) {
      return this;
    }
    Matrix identity = Matrix.identity(parts.proper().order());
    return like(parts.proper(), surrounded().decoupling().dense().proper())
        .withBases(parts.lift(identity), parts.dual(identity))
        .within(this);
  }

  /**
   * For a model whose bases lead to the states of the other's system: with bases that lead on to
   * the other's data, and with its channels.
   */
  @NotApi
  public Model within(Model outer) {
    Matrix left = leftBasis().orElseThrow();
    return withBases(
            outer.lift(basis().orElseThrow()),
            outer.leftBasis().map(own -> own.times(left)).orElse(left))
        .withChannels(outer.channels);
  }

  /**
   * Another system that is measured like this one, and whose form with the surroundings is given.
   */
  private Model like(LtiSystem other, LtiSystem all) {
    int m = other.inputCount();
    int p = other.outputCount();
    return Model.of(other)
        .measuredLike(this)
        .withProvenance(provenance)
        .withSurroundings(
            Surroundings.of(
                all.b().columnRange(m, all.inputCount()),
                all.d().block(0, p, m, all.inputCount()),
                Matrix.beside(all.c(), all.d()).rowRange(p, all.outputCount()),
                surroundings.hasOffsets()));
  }

  /** With the bases of a model of the same order, if it has any. */
  public Model withBasesOf(Model other) {
    return other.basis == null
        ? this
        : withBasis(other.basis).changed(copy -> copy.leftBasis = other.leftBasis);
  }

  /** Ψ, n×r, if the model is reduced. It is Φ unless another was given. */
  public Optional<Matrix> leftBasis() {
    return Optional.ofNullable(leftBasis).or(this::basis);
  }

  public Model withSampling(Sampling newSampling) {
    return changed(copy -> copy.sampling = newSampling);
  }

  public Model withProvenance(String text) {
    return changed(copy -> copy.provenance = text);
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
    return changed(copy -> copy.channels = named);
  }

  /** With disturbances, offsets or sensors, whose sizes must fit the system. */
  public Model withSurroundings(Surroundings around) {
    around.requireFit(system);
    return changed(copy -> copy.surroundings = around);
  }

  /** With inputs that act so many seconds after they are logged. Disturbances act at once. */
  public Model withDelay(double seconds) {
    Require.atLeast("delay", seconds, 0);
    return changed(copy -> copy.delay = seconds);
  }

  /**
   * With a model of the noise on its outputs and sensors, or on its states too. It plays no part in
   * a simulation. A later change of those signals drops it: another output form or number of
   * sensors, or other states if it describes the states.
   */
  public Model withNoise(NoiseModel found) {
    int seen = system.outputCount() + surroundings.sensors().rows();
    Require.that(
        found.signals() == seen || found.signals() == system.order() + seen,
        "the noise model has "
            + Words.count(found.signals(), "signal")
            + ", but the model has "
            + seen
            + " without its states, and "
            + (system.order() + seen)
            + " with them");
    Model result = changed(copy -> {});
    result.noise = found;
    return result;
  }

  /** Empty if the noise was taken as white. */
  public Optional<NoiseModel> noise() {
    return Optional.ofNullable(noise);
  }

  /** With outputs that were measured in that form. The system itself stays that of the ports. */
  public Model withOutputForm(OutputForm form) {
    Require.that(
        form == OutputForm.DIRECT || !system.isDiscrete(),
        "only the outputs of a continuous model have an integral or a derivative");
    Require.that(
        form != OutputForm.DERIVATIVE || system.decoupling().index() == 0,
        "the derivative of the outputs is not supported for a model with algebraic equations");
    Require.that(
        form != OutputForm.DERIVATIVE || system.d().maxAbs() == 0,
        "a model with feedthrough has no derivative of its outputs");
    return changed(copy -> copy.outputForm = form);
  }

  /** For a model whose states are its own, and no measured signals. */
  public Model withInternalStates() {
    return changed(copy -> copy.internalStates = true);
  }

  /**
   * With all that ties the other's ports to their samples: sampling, delay, output form,
   * references, frequencies, whether the states are internal, and a noise model that still holds.
   */
  @NotApi
  public Model measuredLike(Model other) {
    Model like =
        withOutputForm(other.outputForm)
            .changed(
                copy -> {
                  copy.sampling = other.system.isDiscrete() ? Sampling.MIDPOINT : other.sampling;
                  copy.delay = other.delay;
                  copy.internalStates = other.internalStates;
                  copy.reference = other.reference;
                  copy.frequencies = other.frequencies;
                });
    return other
        .noise()
        .filter(own -> like.hasSignalsOf(other, own))
        .map(like::withNoise)
        .orElse(like);
  }

  /**
   * For a model of a frequency response: the angular frequencies of its data, and their reference
   * resistances in ohms, one for each port or none.
   */
  public Model withSweep(double[] omegas, double[] ohms) {
    Require.that(
        (ohms.length == 0 || ohms.length == system.inputCount())
            && Arrays.stream(ohms).allMatch(each -> each > 0 && Double.isFinite(each)),
        "reference must have a positive resistance for each port");
    Require.that(
        Arrays.stream(omegas).allMatch(each -> each >= 0 && Double.isFinite(each)),
        "the frequencies must be finite and not negative");
    return changed(
        copy -> {
          copy.frequencies = omegas.clone();
          copy.reference = ohms.clone();
        });
  }

  /** In ohms for each port; empty unless it was fitted to scattering parameters. */
  public double[] reference() {
    return reference.clone();
  }

  /** In rad/s; empty unless it was fitted to a frequency response. */
  public double[] frequencies() {
    return frequencies.clone();
  }

  /** In which the outputs are simulated. */
  public OutputForm outputForm() {
    return outputForm;
  }

  /** Whether it was fitted to ports alone, so that no data hold its states. */
  public boolean hasInternalStates() {
    return internalStates;
  }

  public Surroundings surroundings() {
    return surroundings;
  }

  /** In seconds. */
  public double delay() {
    return delay;
  }

  /** The system with its surroundings as further inputs and outputs, [u; v] and [y; s]. */
  public LtiSystem surrounded() {
    return surroundings.around(system);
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

  /** Maps states of the data, n×k, to those of the system, r×k: Ψᵀx. */
  public Matrix reduce(Matrix states) {
    return leftBasis().map(left -> left.transposeTimes(states)).orElse(states);
  }

  /** Maps states of the system, r×k, back to n×k: Φ·x̃. */
  public Matrix lift(Matrix states) {
    return basis == null ? states : basis.times(states);
  }

  /**
   * The {@link #surrounded} system with its outputs as they were measured. An integral adds a state
   * for each output. With a derivative, K acts on the measured signal.
   */
  @NotApi
  public LtiSystem measured() {
    LtiSystem whole = surrounded();
    int r = whole.order();
    int p = system.outputCount();
    int q = whole.outputCount() - p;
    return switch (outputForm) {
      case DIRECT -> whole;
      case INTEGRAL ->
          LtiSystem.of(
              Matrix.blockDiagonal(whole.e(), Matrix.identity(p)),
              Matrix.beside(Matrix.above(whole.a(), system.c()), Matrix.zeros(r + p, p)),
              Matrix.above(whole.b(), whole.d().rowRange(0, p)),
              Matrix.blocks(
                  Matrix.zeros(p, r),
                  Matrix.identity(p),
                  whole.c().rowRange(p, p + q),
                  Matrix.zeros(q, p)),
              Matrix.above(Matrix.zeros(p, whole.inputCount()), whole.d().rowRange(p, p + q)));
      case DERIVATIVE -> {
        Matrix rate = whole.e().transpose().solve(system.c().transpose());
        yield LtiSystem.of(
            whole.e(),
            whole.a(),
            whole.b(),
            Matrix.above(rate.transposeTimes(whole.a()), whole.c().rowRange(p, p + q)),
            whole
                .d()
                .plus(
                    Matrix.above(
                        rate.transposeTimes(whole.b()), Matrix.zeros(q, whole.inputCount()))));
      }
    };
  }
}
