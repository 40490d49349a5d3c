package org.phdmd.solvers.internal.ports;

import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.StageProgress;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.Feedthrough;
import org.phdmd.solvers.internal.cascade.PassivePorts;
import org.phdmd.solvers.internal.cascade.Signals;
import org.phdmd.solvers.internal.cascade.Starts;
import org.phdmd.solvers.internal.statistics.Significance;

/** Finds the most likely passive models from the unconstrained ones. Not for several threads. */
final class PassiveStage {
  private final NavigableMap<Integer, PortEstimate> free;
  private final PortEstimate like;
  private final Signals signals;
  private final Optional<Cascade> earlier;
  private final StageProgress progress;
  private final NavigableMap<Integer, PortEstimate> found = new TreeMap<>();

  /**
   * Keeps the conditions and the noise of {@code like}. A passive model of an excerpt is a further
   * start.
   */
  PassiveStage(
      NavigableMap<Integer, PortEstimate> free,
      PortEstimate like,
      Optional<Cascade> earlier,
      StageProgress progress) {
    this.progress = progress;
    this.free = free;
    this.earlier = earlier;
    this.like = like;
    signals = like.signals();
  }

  Optional<PortEstimate> found(int order) {
    return Optional.ofNullable(found.get(order));
  }

  /** The passive model of the highest order so far, or the given one if none is higher. */
  PortEstimate largest(PortEstimate known) {
    return found.isEmpty() || found.lastKey() <= known.order()
        ? known
        : found.lastEntry().getValue();
  }

  /**
   * The passive model of an order. If it is worse than the unconstrained one, a lower order is
   * grown too, unless that is slow and the residuals are not white anyway.
   */
  PortEstimate at(int order) {
    if (found.containsKey(order)) {
      return found.get(order);
    }
    progress.begin("fitting a passive model of " + Words.count(order, "state"));
    Optional<PortEstimate> own = Optional.ofNullable(free.get(order));
    List<PortEstimate> starts =
        Stream.concat(
                earlier.filter(cascade -> cascade.order() <= order).stream(),
                own.stream().flatMap(estimate -> near(estimate).stream()))
            .map(cascade -> start(cascade, order))
            .toList();
    Optional<PortEstimate> best =
        starts.isEmpty() ? Optional.empty() : Optional.of(Multistart.of(starts));
    if (best.isEmpty()
        || (earlier.isEmpty()
            && (order <= OrderScan.CREEPING_FROM
                || found.containsKey(order - 1)
                || own.orElseThrow().residuals().areWhite())
            && own.orElseThrow()
                .against(best.get())
                .isSignificant(Significance.ORDINARY, order * signals.inputs()))) {
      PortEstimate grown =
          order == 1
              ? PoleAddition.firstPole(like, PassivePorts.of(signals))
              : PoleAddition.byRealPole(at(order - 1));
      PortEstimate other =
          Multistart.against(
              best.map(PortEstimate::score).orElse(Double.POSITIVE_INFINITY), List.of(grown));
      best = best.filter(first -> first.score() <= other.score()).or(() -> Optional.of(other));
    }

    found.put(order, best.orElseThrow());
    return best.get();
  }

  /** A start of that order from a cascade, with its linear unknowns at their optimum. */
  private PortEstimate start(Cascade cascade, int order) {
    PortEstimate start =
        like.refitted(like.records(), like.hypothesis(), cascade.with(PassivePorts.of(signals)));
    while (start.order() < order) {
      start = PoleAddition.byRealPole(start);
    }
    return start;
  }

  private List<Cascade> near(PortEstimate estimate) {
    LtiSystem system = estimate.cascade.system();
    Matrix d =
        signals.feedthrough()
            ? Feedthrough.nearest(system.d())
            : Matrix.zeros(signals.inputs(), signals.inputs());
    try {
      return Analysis.of(Feedthrough.replaced(system, d))
          .balanced()
          .filter(form -> form.system().order() > 0)
          .map(form -> Starts.near(form.system()))
          .orElse(List.of());
    } catch (ComputationException none) {
      return List.of();
    }
  }
}
