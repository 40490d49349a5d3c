package org.phdmd.experiments.internal.registry;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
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
        new Catalog<>("model", models),
        new Catalog<>("solver", solvers),
        new Catalog<>("metric", metrics),
        new Catalog<>("integrator", integrators));
  }
}
