package org.phdmd.experiments.internal.config;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.system.Sampling;
import org.phdmd.experiments.internal.registry.Catalog;
import org.phdmd.experiments.internal.registry.Catalog.Chosen;
import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.models.integrators.Integrator;

/**
 * Where the training or the test data of a case come from.
 *
 * @param path the key, training or testing
 * @param integrator null for files and for frequencies
 */
public record DataSource(
    String path,
    SignalKeys keys,
    @Nullable Chosen<Integrator> integrator,
    List<Double> initialState) {
  /** A duration this close to a whole number of steps, relatively, ends on the last of them. */
  private static final double WHOLE_STEPS = 1e-9;

  static DataSource of(
      String path,
      SignalKeys keys,
      List<Double> modelState,
      boolean hasModel,
      Binder binder,
      Catalog<Integrator> integrators) {
    Optional<String> rigKey = keys.rig().firstKey();
    if (rigKey.isPresent() && !path.equals("training")) {
      throw new KeyException(
          path + "." + rigKey.get(),
          "is for the training data only, so that models are tested in open loop and on the true"
              + " response; give it under training");
    }
    if (keys.files() != null || (keys.frequencies() != null && hasModel)) {
      return new DataSource(path, keys, null, List.of());
    }
    KeyException.require(
        hasModel,
        path,
        "without the key model there is nothing to simulate; give a model, or files");
    KeyException.require(
        keys.duration() != null && keys.step() != null,
        path,
        "the key '" + (keys.step() == null ? "step" : "duration") + "' is missing");
    DataSource source =
        new DataSource(
            path,
            keys,
            integrators.choose(
                Objects.requireNonNullElse(keys.integrator(), "implicit-midpoint"),
                path + ".integrator",
                binder),
            Objects.requireNonNullElse(keys.initialState(), modelState));
    Sampling sampling = keys.conditions().sampling();
    KeyException.require(
        keys.integrator() == null
            || sampling == null
            || sampling == Sampling.MIDPOINT
            || (sampling == Sampling.CONTINUOUS
                && !requireNonNull(source.integrator).instance().isImplicitMidpoint()),
        path + ".integrator",
        "does not go with this sampling, under which the model is integrated exactly; leave it"
            + " out");
    KeyException.require(source.steps() >= 1, path + ".step", "is longer than the duration");
    return source;
  }

  public boolean isSimulated() {
    return integrator != null;
  }

  /**
   * Whether the samples are free of noise, offsets and feedback, and the input acts as in the
   * paper.
   */
  public boolean isIdeal() {
    return !keys.isNoisy()
        && !keys.rig().hasFeedback()
        && keys.sensorOffset() == null
        && keys.conditions().sampling() == null
        && keys.conditions().delay() == null;
  }

  /**
   * Whether the samples are the exact solution for an input as the key sampling says, and no
   * integrator's.
   */
  public boolean isExact() {
    return isSimulated()
        && keys.integrator() == null
        && keys.conditions().sampling() != null
        && keys.conditions().sampling() != Sampling.MIDPOINT;
  }

  /** From one number or a list, as the key has them, a number for each of so many signals. */
  public double[] perSignal(String key, @Nullable List<Double> given, int signals) {
    List<Double> values = given == null ? List.of(0.0) : given;
    KeyException.require(
        values.size() == 1 || values.size() == signals,
        path + "." + key,
        "must be one number or a list of "
            + signals
            + ", one for each state and then each output, but has "
            + values.size());
    return Vectors.of(signals, i -> values.get(values.size() == 1 ? 0 : i));
  }

  /** The number of steps of a simulation. */
  public double steps() {
    return Math.floor(
        requireNonNull(keys.duration()) / requireNonNull(keys.step()) * (1 + WHOLE_STEPS));
  }

  public double[] times() {
    double step = requireNonNull(keys.step());
    return Vectors.of((int) steps() + 1, k -> k * step);
  }

  public List<String> formulas() {
    return Objects.requireNonNullElse(keys.input(), List.of());
  }

  public double[] start(int states) {
    KeyException.require(
        initialState.size() <= 1 || initialState.size() == states,
        keys.initialState() == null ? "model.initial-state" : path + ".initial-state",
        "must be one number or a list of "
            + states
            + ", one per state, but has "
            + initialState.size());
    return Vectors.of(
        states,
        i -> initialState.isEmpty() ? 0 : initialState.get(initialState.size() == 1 ? 0 : i));
  }

  /** With all defaults spelt out. */
  public Map<String, Object> resolved() {
    Map<String, Object> tree = OptionTree.keys(keys);
    if (integrator != null && !isExact()) {
      tree.put("integrator", integrator.resolved());
    }
    if (!initialState.isEmpty()) {
      tree.put("initial-state", initialState);
    }
    return tree;
  }
}
