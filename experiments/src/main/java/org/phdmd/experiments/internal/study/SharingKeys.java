package org.phdmd.experiments.internal.study;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.phdmd.experiments.internal.config.Case;
import org.phdmd.experiments.internal.config.DataSource;
import org.phdmd.experiments.internal.config.SignalKeys;
import org.phdmd.experiments.internal.registry.Catalog.Chosen;
import org.phdmd.models.integrators.Integrator;

/** Values that are equal for the cases that can share a piece of work. */
final class SharingKeys {
  private SharingKeys() {}

  static Object modelKey(Case each) {
    return each.model() == null ? "" : each.model().resolved();
  }

  /** Equal for cases with the same data before noise. */
  static Object cleanKey(Case each, DataSource source) {
    SignalKeys keys = source.keys();
    Chosen<Integrator> integrator = source.integrator();
    return Arrays.asList(
        modelKey(each),
        source.path(),
        keys.input(),
        keys.duration(),
        keys.step(),
        integrator == null ? null : integrator.resolved(),
        source.initialState(),
        keys.files(),
        keys.layout(),
        keys.files() == null
            ? null
            : Arrays.asList(each.training().keys().files(), each.training().keys().layout()),
        wantsDerivatives(each));
  }

  /** Equal for cases that fit the same samples. */
  static Object dataKey(Case each, int repetition) {
    double noise = each.training().keys().noise();
    return Arrays.asList(
        cleanKey(each, each.training()),
        noise,
        noise == 0 ? 0 : seed(each, each.training(), repetition),
        each.energy());
  }

  static boolean wantsDerivatives(Case each) {
    return each.solvers().values().stream().anyMatch(solver -> solver.has("derivative", "given"));
  }

  /**
   * From the study's seed and the repetition alone, so that all solvers, orders and noise levels
   * see the same draw.
   */
  static long seed(Case each, DataSource source, int repetition) {
    long mixed = each.keys().seed();
    for (long part : new long[] {source.path().hashCode(), repetition}) {
      mixed = new SplittableRandom(mixed).nextLong() + part;
    }
    return new SplittableRandom(mixed).nextLong();
  }
}
