package org.phdmd.solvers.transform;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.Balanced;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.Decline;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.Cost;
import org.phdmd.solvers.internal.cascade.Feedthrough;
import org.phdmd.solvers.internal.cascade.H2Cost;
import org.phdmd.solvers.internal.cascade.Irka;
import org.phdmd.solvers.internal.cascade.PositiveReal;
import org.phdmd.solvers.internal.cascade.Starts;
import org.phdmd.solvers.internal.cascade.SteadyState;
import org.phdmd.solvers.internal.cascade.Structure;

/**
 * The methods that reduce a system whose poles all decay, each keeping its D. The Gramians and the
 * spectral factor are found once, at O(n³). Safe to share between threads.
 */
final class H2Reduction {
  /** IRKA gets this many steps where it only gives a start. */
  private static final int STEPS_FOR_A_START = 10;

  /** The search fits a truncation, whose error is at most this share of the one to be reached. */
  private static final double TRUNCATION_SHARE = 3e-3;

  /**
   * Where the response at 0 Hz is to be kept, an error there counts so many times as much as the
   * same relative H2 error, before it is removed exactly.
   */
  private static final double WEIGHT_AT_REST = 100;

  private final FullOrderModel original;
  private final Lazy<Balanced> factor = new Lazy<>(this::findFactor);
  private final Lazy<PortHamiltonianSystem> structured = new Lazy<>(this::findStructure);

  H2Reduction(FullOrderModel original) {
    this.original = original;
  }

  /** The passive model with the least H2 error that is found, with the same response at 0 Hz. */
  MethodResult keepingDc(int order) {
    LtiSystem full = original.balanced().system();
    MethodResult free = optimal(order);
    Matrix feedthrough = original.feedthrough();
    Matrix gain = SteadyState.gain(full).orElseThrow();
    List<LtiSystem> guesses = new ArrayList<>(List.of(free.system()));
    int m = full.inputCount();
    if (original.positiveReal().isPresent() && order >= m && order < passive().order()) {
      // A projection whose basis holds the states at rest keeps the response there.
      PortHamiltonianSystem port =
          Structure.near(passive().truncated(passive().order()), feedthrough);
      Matrix leading = Matrix.identity(port.order()).columnRange(0, order - m);
      guesses.add(port.project(Qr.of(Matrix.beside(leading, port.a().solve(port.b()))).q()));
    }
    double peak = Analysis.of(Feedthrough.replaced(full, gain.times(0))).hinf().value();
    double weight = WEIGHT_AT_REST * original.analysis.h2().value() / peak;
    Cost cost = new H2Cost(full, gain.minus(feedthrough), weight * weight);
    List<MethodResult> results = new ArrayList<>();
    Consumer<MethodResult> match =
        found ->
            SteadyState.matched((PortHamiltonianSystem) found.system(), gain)
                .ifPresent(exact -> results.add(new MethodResult(exact, found.diagnostics())));
    for (LtiSystem guess : guesses) {
      match.accept(new MethodResult(guess));
      Analysis.of(guess)
          .balanced()
          .flatMap(form -> Starts.exact(form.system(), feedthrough))
          .filter(start -> Double.isFinite(cost.value(start)))
          .ifPresent(start -> match.accept(FullOrderModel.nearest(cost, List.of(start))));
    }
    return Best.of(results, found -> original.error(found.system()))
        .orElseThrow(() -> SteadyState.outOfReach(order));
  }

  MethodResult find(int order, ReductionMethod method) {
    Balanced balanced = original.balanced();
    return switch (method) {
      case OPTIMAL -> optimal(order);
      case PRBT ->
          new MethodResult(Structure.near(passive().truncated(order), original.feedthrough()));
      case PH_IRKA -> after(Irka.keepingStructure(structured.get(), balanced.truncated(order)));
      case SPECTRAL_FACTOR -> {
        Irka small = smallFactor(Integer.MAX_VALUE, order, Irka.MOST_STEPS);
        yield after(
            new Irka(
                Cascade.of(small.system(), original.feedthrough()).system(), small.converged()));
      }
      case BT -> new MethodResult(balanced.truncated(order));
      case IRKA ->
          after(Irka.best(balanced, Integer.MAX_VALUE, order, Irka.MOST_STEPS, original::error));
    };
  }

  private static MethodResult after(Irka irka) {
    return MethodResult.after(irka.system(), irka.converged(), "IRKA", Irka.MOST_STEPS);
  }

  private MethodResult optimal(int order) {
    Balanced balanced = original.balanced();
    Matrix feedthrough = original.feedthrough();
    Optional<PositiveReal> passive = original.positiveReal();
    if (passive.isPresent() && order >= passive.get().order()) {
      return Passivation.unchanged(original, passive.get());
    }
    double enough = TRUNCATION_SHARE * original.error(balanced.truncated(order));
    int most = balanced.system().order();
    int size =
        IntStream.iterate(2 * order, k -> k < most, k -> k + k / 4 + 1)
            .filter(k -> original.error(balanced.truncated(k)) <= enough)
            .findFirst()
            .orElse(most);

    List<Cascade> starts = new ArrayList<>();
    passive.ifPresent(
        form ->
            Stream.of(
                    smallFactor(size, order, STEPS_FOR_A_START).system(),
                    factor.get().truncated(order),
                    form.factor(order))
                .forEach(small -> Starts.of(small, feedthrough).ifPresent(starts::add)));
    LtiSystem free =
        Feedthrough.replaced(
            Irka.best(balanced, size, order, STEPS_FOR_A_START, original::error).system(),
            feedthrough);
    if (passive.isEmpty()) {
      return original.nearestFrom(free, balanced.truncated(size));
    }
    starts.addAll(Starts.near(free));
    return original.nearest(balanced.truncated(size), starts);
  }

  private Irka smallFactor(int size, int order, int mostSteps) {
    return Irka.best(
        factor.get(),
        size,
        order,
        mostSteps,
        each ->
            Starts.of(each, original.feedthrough())
                .map(cascade -> original.error(cascade.system()))
                .orElse(Double.POSITIVE_INFINITY));
  }

  private PositiveReal passive() {
    String text =
        "this method needs a passive model; passivate it first, or take the method optimal";
    return original.positiveReal().orElseThrow(() -> Decline.because("active", text));
  }

  private Balanced findFactor() {
    return Analysis.of(passive().factor(passive().order()))
        .balanced()
        .orElseThrow(() -> new ComputationException("the spectral factor is not stable"));
  }

  /** A port-Hamiltonian form of the model with H = I. */
  private PortHamiltonianSystem findStructure() {
    return Structure.near(
        original.system instanceof PortHamiltonianSystem port
            ? Structure.inEnergyStates(port, Cholesky.of(port.e()).orElseThrow())
            : passive().truncated(passive().order()),
        original.feedthrough());
  }
}
