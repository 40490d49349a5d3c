package org.phdmd.experiments.internal.registry;

import com.google.inject.CreationException;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Module;
import com.google.inject.TypeLiteral;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.Lazy;
import org.phdmd.experiments.plugin.Plugin;
import org.phdmd.experiments.plugin.PluginModule;
import org.phdmd.models.integrators.Integrator;
import org.phdmd.models.systems.Benchmark;
import org.phdmd.solvers.Solver;

/** All plug-ins: the built-in ones, and those of the modules that {@link ServiceLoader} finds. */
public record Registry(
    Catalog<Benchmark> models, Catalog<Solver> solvers, Catalog<Integrator> integrators) {
  private static final Lazy<Registry> LOADED = new Lazy<>(Registry::load);

  public static Registry get() {
    return LOADED.get();
  }

  private static Registry load() {
    try {
      List<Module> modules = new ArrayList<>(List.of(new BuiltIns()));
      ServiceLoader.load(PluginModule.class).forEach(modules::add);
      Injector injector = Guice.createInjector(modules);
      return new Registry(
          new Catalog<>(
              "model", all(injector, new TypeLiteral<Map<String, Plugin<Benchmark>>>() {})),
          new Catalog<>("solver", all(injector, new TypeLiteral<Map<String, Plugin<Solver>>>() {})),
          new Catalog<>(
              "integrator", all(injector, new TypeLiteral<Map<String, Plugin<Integrator>>>() {})));
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new InvalidInputException(
          "a plug-in on PHDMD_CLASSPATH does not load: " + e.getMessage(), e);
    } catch (CreationException e) {
      throw new InvalidInputException(
          "the plug-ins clash: "
              + e.getErrorMessages().iterator().next().getMessage().lines().findFirst().orElse(""),
          e);
    }
  }

  private static <T> T all(Injector injector, TypeLiteral<T> type) {
    return injector.getInstance(com.google.inject.Key.get(type));
  }
}
