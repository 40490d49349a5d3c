package org.phdmd.experiments.plugin;

import java.util.function.Function;

/**
 * A named choice of a study, as it is bound in a Guice {@code MapBinder}.
 *
 * @param <T> an estimator, a metric, a benchmark or an integrator
 */
public final class Plugin<T> {
  private final String description;
  private final Class<? extends Record> options;
  private final Function<Record, T> factory;

  <O extends Record> Plugin(
      String description, Class<O> options, Function<O, ? extends T> factory) {
    this.description = description;
    this.options = options;
    this.factory = bound -> factory.apply(options.cast(bound));
  }

  public String description() {
    return description;
  }

  /** The record whose components are the YAML keys. */
  public Class<? extends Record> options() {
    return options;
  }

  public T create(Record bound) {
    return factory.apply(bound);
  }
}
