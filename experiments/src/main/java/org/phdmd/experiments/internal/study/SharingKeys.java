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

  /** Equal for cases with the same data before noise, unknown forces and feedback. */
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
        keys.frequencies(),
        keys.response(),
        source.isSimulated()
            ? Arrays.asList(
                keys.conditions().sampling(),
                keys.sensorOffset(),
                each.training().keys().conditions().delay(),
                each.training().keys().conditions().outputForm(),
                each.training().keys().sensorOffset())
            : null,
        keys.files() == null
            ? null
            : Arrays.asList(each.training().keys().files(), each.training().keys().layout()),
        wantsDerivatives(each));
  }

  /** Equal for cases that fit the same samples. */
  static Object dataKey(Case each, int repetition) {
    SignalKeys keys = each.training().keys();
    return Arrays.asList(
        cleanKey(each, each.training()),
        keys.noise(),
        keys.relativeNoise(),
        keys.rig(),
        keys.isNoisy() ? seed(each, each.training(), repetition) : 0,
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
    return seed(each, source.path(), repetition);
  }

  /** Each purpose has numbers of its own. */
  static long seed(Case each, String purpose, int repetition) {
    long mixed = each.keys().seed();
    for (long part : new long[] {purpose.hashCode(), repetition}) {
      mixed = new SplittableRandom(mixed).nextLong() + part;
    }
    return new SplittableRandom(mixed).nextLong();
  }
}
