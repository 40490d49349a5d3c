package org.phdmd.experiments.internal.registry;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.LinkedHashMap;
import java.util.Map;
import org.phdmd.experiments.plugin.Plugin;
import org.phdmd.models.integrators.Integrator;
import org.phdmd.models.systems.Benchmark;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.evaluate.Metric;

/** The plug-ins of all kinds, as the injector has them. */
@Singleton
public record Registry(
    Catalog<Benchmark> models,
    Catalog<Estimator> solvers,
    Catalog<Metric> metrics,
    Catalog<Integrator> integrators) {
  @Inject
  Registry(
      Map<String, Plugin<Benchmark>> models,
      Map<String, Plugin<Estimator>> solvers,
      Map<String, Plugin<Metric>> metrics,
      Map<String, Plugin<Integrator>> integrators) {
    this(
        catalog("model", models),
        catalog("solver", solvers),
        catalog("metric", metrics),
        catalog("integrator", integrators));
  }

  private static <T> Catalog<T> catalog(String kind, Map<String, Plugin<T>> bound) {
    Map<String, Plugin<T>> plugins = new LinkedHashMap<>();
    bound.forEach(
        (key, plugin) -> {
          String name =
              key.startsWith(BuiltIns.YIELDING) ? key.substring(BuiltIns.YIELDING.length()) : key;
          plugins.put(name, bound.getOrDefault(name, plugin));
        });
    return new Catalog<>(kind, plugins);
  }
}
