package org.phdmd.experiments.internal.registry;

import com.google.inject.AbstractModule;
import com.google.inject.CreationException;
import com.google.inject.Guice;
import com.google.inject.Injector;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.cache.Lazy;
import org.phdmd.experiments.plugin.PluginModule;

/**
 * Makes what needs plug-ins, from the built-in ones and those of the modules that {@link
 * ServiceLoader} finds. Guice starts with the first request, so that other commands do without it.
 */
public final class Wiring {
  private final Lazy<Injector> injector = new Lazy<>(Wiring::start);

  public <T> T make(Class<T> type) {
    return injector.get().getInstance(type);
  }

  private static Injector start() {
    try {
      List<AbstractModule> modules = new ArrayList<>(List.of(new BuiltIns()));
      ServiceLoader.load(PluginModule.class).forEach(modules::add);
      return Guice.createInjector(modules);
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
}
