package org.phdmd.experiments.internal.config;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.phdmd.core.options.OptionTree;
import org.phdmd.experiments.internal.registry.Catalog.Chosen;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.Solver;
import org.phdmd.solvers.StageProgress;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.Experiment;

/**
 * A registered method with the options that the user gave. It lets the pipeline set those keys of
 * {@link DataOptions} that the method has and the user left alone.
 */
final class PluginEstimator implements Estimator {
  private final Chosen<Estimator> chosen;
  private final Set<String> settable;
  private final Function<Map<String, Object>, Chosen<Estimator>> withKeys;
  private final DataOptions data;

  /** {@code withKeys} makes the method again with further keys. */
  PluginEstimator(
      Chosen<Estimator> chosen,
      DataOptions data,
      Set<String> settable,
      Function<Map<String, Object>, Chosen<Estimator>> withKeys) {
    this.chosen = chosen;
    this.data = data;
    this.settable = settable;
    this.withKeys = withKeys;
  }

  @Override
  public Optional<DataOptions> dataOptions() {
    return Optional.of(data);
  }

  @Override
  public Estimator withData(DataOptions options) {
    Map<String, Object> keys = OptionTree.keys(options);
    keys.keySet().retainAll(settable);
    return new PluginEstimator(withKeys.apply(keys), options, settable, withKeys);
  }

  @Override
  public Fit estimate(Experiment experiment) {
    return chosen.instance().estimate(experiment);
  }

  @Override
  public Supplier<Fit> select(Experiment experiment, StageProgress progress) {
    return chosen.instance().select(experiment, progress);
  }

  @Override
  public boolean needsStates() {
    return chosen.instance().needsStates();
  }

  @Override
  public boolean needsOrdinaryStates() {
    return chosen.instance().needsOrdinaryStates();
  }

  @Override
  public boolean needsHamiltonian() {
    return chosen.instance().needsHamiltonian();
  }

  @Override
  public boolean needsFrequencies() {
    return chosen.instance().needsFrequencies();
  }

  @Override
  public boolean choosesForItself() {
    return chosen.instance().choosesForItself();
  }

  @Override
  public Optional<Solver> asSolver() {
    return chosen.instance().asSolver();
  }

  @Override
  public int largestOrder() {
    return chosen.instance().largestOrder();
  }

  @Override
  public Map<String, Object> description() {
    return chosen.resolved();
  }
}
