package org.phdmd.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.data.Samples;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.experiments.internal.config.Case;
import org.phdmd.experiments.internal.config.DataSource;
import org.phdmd.solvers.Phdmd;

/**
 * Estimates of the bytes that one case holds at once. The factors were found by runs in small
 * heaps.
 */
final class CaseMemory {
  /** About how many copies of its samples a case holds. */
  private static final double COPIES = 4;

  /**
   * The copies while a {@link Rig} draws its data, which holds each kind of noise apart from the
   * samples. This number is counted from the code, not measured.
   */
  private static final double RIG_COPIES = 10;

  /**
   * The matrices of its size that a finished fit keeps, with its analysis, until the case is done.
   */
  private static final double KEPT_MATRICES = 16;

  /** The further matrices of a passive fit, whose size is the rank of the data. */
  private static final double SEARCH_MATRICES = 40;

  /** Simulations without noise reach about this rank before their singular values are round-off. */
  private static final double CLEAN_RANK = 400;

  /** Those of the search for an energy, which have a row for each entry of H's triangle. */
  private static final double ENERGY_MATRICES = 7;

  private CaseMemory() {}

  /** Whether the case's true system, of so many states, is never dense. */
  static boolean isSparse(Case each, double states) {
    return each.model() != null && LtiSystem.isLarge(states) && each.model().instance().isSparse();
  }

  /**
   * How many numbers of a simulation are held. The states of a large sparse system are not, unless
   * an integrator of its own makes them.
   */
  static double numbers(DataSource source, double states, boolean sparse) {
    double samples = source.steps() + 1;
    boolean streams =
        sparse
            && (source.isExact()
                || requireNonNull(source.integrator()).instance().isImplicitMidpoint());
    return (2 * source.formulas().size() + 1) * samples
        + (streams
            ? Math.min(states * samples, source.isIdeal() ? 0 : (double) ChangedSamples.MOST_HELD)
            : states * samples);
  }

  /**
   * Of the case's simulations up to the given one, since the training data stay while the test data
   * are made.
   */
  static double simulations(Case each, double states, boolean sparse, DataSource last) {
    return each.sources().subList(0, each.sources().indexOf(last) + 1).stream()
        .filter(DataSource::isSimulated)
        .mapToDouble(
            source ->
                (source.keys().rig().changesData() ? RIG_COPIES : COPIES)
                    * numbers(source, states, sparse)
                    * Double.BYTES)
        .sum();
  }

  /** Files stream, unless noise is added to them and they are small enough to hold. */
  static double noisyCopies(DataSource source, List<Samples> files) {
    return !source.keys().isNoisy()
        ? 0
        : files.stream()
            .filter(ChangedSamples::areHeld)
            .mapToDouble(
                run ->
                    COPIES
                        * run.size()
                        * (1.0 + run.stateCount() + run.inputCount() + run.outputCount())
                        * Double.BYTES)
            .sum();
  }

  /** Of all solvers on data with that many samples. */
  static double fits(Case each, double order, double samples) {
    boolean clean = each.training().isSimulated() && !each.training().keys().isNoisy();
    double rank = Math.min(order, clean ? Math.min(samples, CLEAN_RANK) : samples);
    double learned = order <= Phdmd.LARGEST_LEARNED_ORDER ? order * (order + 1) / 2 : 0;
    double search =
        each.solvers().values().stream()
            .filter(solver -> solver.type().startsWith("phdmd"))
            .mapToDouble(
                solver ->
                    SEARCH_MATRICES * rank * rank
                        + (solver.has("hamiltonian", "learn")
                            ? ENERGY_MATRICES * learned * learned
                            : 0))
            .max()
            .orElse(0);
    return Memory.forOrder(order)
        + (search + (each.solvers().size() - 1) * KEPT_MATRICES * order * order) * Double.BYTES;
  }
}
