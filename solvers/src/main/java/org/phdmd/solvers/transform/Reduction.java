package org.phdmd.solvers.transform;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.Balanced;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.cache.Memo;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.Feedthrough;
import org.phdmd.solvers.internal.cascade.Irka;
import org.phdmd.solvers.internal.cascade.PositiveReal;
import org.phdmd.solvers.internal.cascade.Starts;
import org.phdmd.solvers.internal.cascade.Structure;

/**
 * Smaller models of one stable model, with its D. The Gramians and the spectral factor are found
 * once, at O(n³), for all orders and methods. Safe to share between threads.
 *
 * <pre>{@code Model small = Reduction.of(model).to(10).model(); }</pre>
 */
public final class Reduction {
  /** IRKA gets so many steps where it only gives a start. */
  private static final int STEPS_FOR_A_START = 10;

  /**
   * The search sees a truncation of the model, whose error is at most this share of that at the
   * order to find.
   */
  private static final double STAND_IN = 3e-3;

  private final Original original;
  private final Lazy<Balanced> factor = new Lazy<>(this::findFactor);
  private final Lazy<PortHamiltonianSystem> structured = new Lazy<>(this::findStructure);

  private Reduction(Original original) {
    this.original = original;
  }

  /** A discrete model is taken to continuous time by the bilinear transform. */
  public static Reduction of(Model model) {
    return new Reduction(new Original(model));
  }

  /** By {@link ReductionMethod#OPTIMAL}. */
  public Approximation to(int order) {
    return to(order, ReductionMethod.OPTIMAL);
  }

  /**
   * A model of so many states, or of fewer, with a remark, if the ports see no more.
   *
   * @throws DeclinedException if the H2 norm is not finite, or the method needs a passive model and
   *     this is none
   */
  public Approximation to(int order, ReductionMethod method) {
    Require.option(
        order >= 1 && order <= original.system.order(),
        "order",
        "must be from 1 to " + original.system.order() + ", that of the model, but is " + order);
    return original.by(find(order, method).expecting(order));
  }

  /**
   * A model whose relative H2 error is within the tolerance, where that of one state fewer is not.
   *
   * @throws DeclinedException also if no order is within it
   */
  public Approximation within(double tolerance, ReductionMethod method) {
    Require.option(
        tolerance > 0 && tolerance < 1,
        "tolerance",
        "must be a relative error between 0 and 1, but is " + Words.number(tolerance));
    Balanced balanced = original.balanced();
    int most = balanced.system().order();
    Memo<Integer, Original.Found> tried = new Memo<>();
    IntFunction<Original.Found> at = order -> tried.get(order, () -> find(order, method));
    IntPredicate suffices = order -> original.error(at.apply(order).system()) <= tolerance;
    // Balanced truncation is cheap, and its order is near that of the better methods.
    int high =
        IntStream.range(1, most)
            .filter(order -> original.error(balanced.truncated(order)) <= tolerance)
            .findFirst()
            .orElse(most);
    int low = 0;
    for (int stride = 1; !suffices.test(high); stride *= 2) {
      if (high == most) {
        throw new DeclinedException(
            Diagnostic.of(
                "tolerance",
                "no order is within the tolerance; with "
                    + Words.count(most, "state")
                    + " the relative H2 error is "
                    + Words.number(original.error(at.apply(most).system()))));
      }
      low = high;
      high = Math.min(most, high + stride);
    }
    for (int stride = 1; high - low > 1; stride *= 2) {
      int middle = Math.max(high - stride, (low + high) / 2);
      high = suffices.test(middle) ? middle : high;
      low = high == middle ? low : middle;
    }
    return original.by(at.apply(high));
  }

  private Original.Found find(int order, ReductionMethod method) {
    Balanced balanced = original.balanced();
    return switch (method) {
      case OPTIMAL -> optimal(order);
      case PRBT ->
          new Original.Found(Structure.near(passive().truncated(order), original.feedthrough()));
      case PH_IRKA -> after(Irka.keepingStructure(structured.get(), balanced.truncated(order)));
      case SPECTRAL_FACTOR -> {
        Irka small = smallFactor(Integer.MAX_VALUE, order, Irka.MOST_STEPS);
        yield after(
            new Irka(
                Cascade.of(small.system(), original.feedthrough()).system(), small.converged()));
      }
      case BT -> new Original.Found(balanced.truncated(order));
      case IRKA ->
          after(Irka.best(balanced, Integer.MAX_VALUE, order, Irka.MOST_STEPS, original::error));
    };
  }

  private static Original.Found after(Irka irka) {
    return Original.Found.after(irka.system(), irka.converged(), "IRKA", Irka.MOST_STEPS);
  }

  private Original.Found optimal(int order) {
    Balanced balanced = original.balanced();
    Matrix feedthrough = original.feedthrough();
    Optional<PositiveReal> passive = original.positiveReal();
    if (passive.isPresent() && order >= passive.get().order()) {
      return Passivation.unchanged(original, passive.get());
    }
    double enough = STAND_IN * original.error(balanced.truncated(order));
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
    return original
        .positiveReal()
        .orElseThrow(
            () ->
                new DeclinedException(
                    Diagnostic.of(
                        "active",
                        "this method needs a passive model; passivate it first, or take the method"
                            + " optimal")));
  }

  private Balanced findFactor() {
    return Analysis.of(passive().factor(passive().order()))
        .balanced()
        .orElseThrow(() -> new ComputationException("the spectral factor is not stable"));
  }

  /** With H = I. */
  private PortHamiltonianSystem findStructure() {
    return Structure.near(
        original.system instanceof PortHamiltonianSystem port
            ? Structure.inEnergyStates(port, Cholesky.of(port.e()).orElseThrow())
            : passive().truncated(passive().order()),
        original.feedthrough());
  }
}
