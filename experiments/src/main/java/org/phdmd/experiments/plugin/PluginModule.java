package org.phdmd.experiments.plugin;

import com.google.inject.AbstractModule;
import com.google.inject.TypeLiteral;
import com.google.inject.multibindings.MapBinder;
import java.util.function.Function;
import org.phdmd.models.integrators.Integrator;
import org.phdmd.models.systems.Benchmark;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Solver;
import org.phdmd.solvers.evaluate.Metric;

/**
 * A Guice module that binds plug-ins by name. List the subclass in {@code
 * META-INF/services/org.phdmd.experiments.plugin.PluginModule}, and put its jar on {@code
 * PHDMD_CLASSPATH}.
 */
public abstract class PluginModule extends AbstractModule {
  protected PluginModule() {}

  protected final <O extends Record> void bindSolver(
      String name, String description, Class<O> options, Function<O, ? extends Solver> factory) {
    bindEstimator(name, description, options, bound -> Estimator.of(factory.apply(bound)));
  }

  /** A method that need not have states. It is chosen like a solver. */
  protected final <O extends Record> void bindEstimator(
      String name, String description, Class<O> options, Function<O, ? extends Estimator> factory) {
    add(new TypeLiteral<Plugin<Estimator>>() {}, name, new Plugin<>(description, options, factory));
  }

  /** A measure of fitted models, which a study lists under metrics. */
  protected final <O extends Record> void bindMetric(
      String name, String description, Class<O> options, Function<O, ? extends Metric> factory) {
    add(new TypeLiteral<Plugin<Metric>>() {}, name, new Plugin<>(description, options, factory));
  }

  protected final <O extends Record> void bindModel(
      String name, String description, Class<O> options, Function<O, ? extends Benchmark> factory) {
    add(new TypeLiteral<Plugin<Benchmark>>() {}, name, new Plugin<>(description, options, factory));
  }

  protected final <O extends Record> void bindIntegrator(
      String name,
      String description,
      Class<O> options,
      Function<O, ? extends Integrator> factory) {
    add(
        new TypeLiteral<Plugin<Integrator>>() {},
        name,
        new Plugin<>(description, options, factory));
  }

  private <T> void add(TypeLiteral<Plugin<T>> kind, String name, Plugin<T> plugin) {
    MapBinder.newMapBinder(binder(), TypeLiteral.get(String.class), kind)
        .addBinding(name)
        .toInstance(plugin);
  }
}
