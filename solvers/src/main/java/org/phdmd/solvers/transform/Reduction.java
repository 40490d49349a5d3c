package org.phdmd.solvers.transform;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.Balanced;
import org.phdmd.core.analysis.UndampedSplit;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.cache.Memo;
import org.phdmd.core.checks.Require;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Decline;

/**
 * Smaller models of one stable model. The work that does not depend on the order is done once, at
 * O(n³). Safe to share between threads.
 *
 * <p>The error is that in the H2 norm, and D is kept. So are a term in s and undamped poles, which
 * have no such norm. A model that was fitted to a frequency response is reduced within the band of
 * its data, and one with too many undamped poles to keep within a band of the lowest. An order
 * counts the poles; a term in s adds two states for each of its ranks.
 *
 * <pre>{@code
 * Model small = Reduction.of(model).to(10).model();
 * }</pre>
 */
public final class Reduction {
  /**
   * Where no band is given for undamped poles, the lowest ones take up to this share of the states,
   * and the others stand for the rest.
   */
  private static final double SHARE_IN_BAND = 0.8;

  /** For a large sparse model, a band from 0 Hz is resolved from this share of its upper end on. */
  private static final double LOWEST_RESOLVED = 1e-4;

  private final Model model;
  private final @Nullable Range range;
  private final boolean keepsDc;
  private final Lazy<ModelParts> parts = new Lazy<>(this::findParts);
  private final Lazy<H2Reduction> methods =
      new Lazy<>(() -> new H2Reduction(parts.get().decaying()));

  /** A band of frequencies, in rad/s. */
  private record Range(double from, double to) {}

  private Reduction(Model model, @Nullable Range range, boolean keepsDc) {
    this.model = model;
    this.range = range;
    this.keepsDc = keepsDc;
  }

  /** Prepares the reductions of a model. A discrete one is first taken to continuous time. */
  public static Reduction of(Model model) {
    return new Reduction(model, null, false);
  }

  /**
   * Only the angular frequencies between these two count, and D may change. From 0 to infinity, the
   * error is that in the H2 norm, also for a model that has a band of its own.
   */
  public Reduction inBand(double from, double to) {
    Require.option(
        from >= 0 && to > from && (from == 0 || Double.isFinite(to)),
        "band",
        "must run from a frequency that is not negative to a higher one, which may be infinite only"
            + " if the first is 0");
    return new Reduction(model, new Range(from, to), keepsDc);
  }

  /**
   * The response at 0 Hz is kept exactly; with a pole there, that of the rest is. It needs the
   * method {@link ReductionMethod#OPTIMAL}.
   */
  public Reduction keepingDc() {
    return new Reduction(model, range, true);
  }

  /** A large sparse model is first projected, if there is a band to tell what matters. */
  private ModelParts findParts() {
    LtiSystem system = model.system();
    if (range == null
        || Double.isInfinite(range.to)
        || !system.isLargeAndSparse()
        || system.isDiscrete()
        || !model.surroundings().isEmpty()) {
      try {
        return new ModelParts(model);
      } catch (InvalidInputException e) {
        throw range == null && system.isLargeAndSparse() && e.diagnostic().code().equals("memory")
            ? new InvalidInputException(
                e.diagnostic()
                    .followedBy(
                        ". Within a band, the model stays sparse; give ", Setting.of("band")),
                e)
            : e;
      }
    }
    Analysis analysis = Analysis.of(system);
    double lowest = range.from > 0 && !keepsDc ? range.from : LOWEST_RESOLVED * range.to;
    String text =
        "the model has too many modes up to the end of the band to be projected on a few hundred"
            + " states; lower ";
    Model small =
        analysis
            .projectedFor(Band.grid(lowest, range.to))
            .orElseThrow(() -> Decline.because("band", text, Setting.of("band")));
    return new ModelParts(
        small
            .within(model)
            .measuredLike(model)
            .withProvenance(model.provenance())
            .withImproper(analysis.improper()));
  }

  /** A model of so many states, by {@link ReductionMethod#OPTIMAL}. */
  public Approximation to(int order) {
    return to(order, ReductionMethod.OPTIMAL);
  }

  /**
   * A model of so many states. It has fewer, with a remark, if the ports see no more.
   *
   * @throws DeclinedException if the model is unstable, or the method needs a passive model and
   *     this is none
   */
  public Approximation to(int order, ReductionMethod method) {
    int most = model.system().order();
    Require.option(
        order >= 1 && order <= most,
        "order",
        "must be from 1 to " + most + ", that of the model, but is " + order);
    Plan plan = new Plan(method, order);
    return plan.result(plan.find(order), order);
  }

  /**
   * A model whose relative error is within the tolerance, where that of one state fewer is not. In
   * a band, that holds for both the H2 error there and {@link Approximation.InBand#error}.
   *
   * @throws DeclinedException also if no order is within it
   */
  public Approximation within(double tolerance, ReductionMethod method) {
    Require.option(
        tolerance > 0 && tolerance < 1,
        "tolerance",
        "must be a relative error between 0 and 1, but is " + Words.number(tolerance));
    Plan plan = new Plan(method, Integer.MAX_VALUE);
    Memo<Integer, Optional<MethodResult>> tried = new Memo<>();
    IntFunction<Optional<MethodResult>> at = order -> tried.get(order, () -> plan.attempt(order));
    IntPredicate suffices =
        order -> at.apply(order).filter(found -> plan.error(found) <= tolerance).isPresent();
    int high = plan.guess(tolerance);
    int low = plan.leastOrder() - 1;
    for (int stride = 1; !suffices.test(high); stride *= 2) {
      if (high >= plan.mostOrder()) {
        throw Decline.because(
            "tolerance",
            "no order is within the tolerance; with "
                + Words.count(high, "state")
                + " the relative error is "
                + Words.number(plan.error(plan.find(high))));
      }
      low = high;
      high = Math.min(plan.mostOrder(), high + stride);
    }
    for (int stride = 1; high - low > 1; stride *= 2) {
      int middle = Math.max(high - stride, (low + high) / 2);
      high = suffices.test(middle) ? middle : high;
      low = high == middle ? low : middle;
    }
    return plan.result(at.apply(high).orElseThrow(), 0);
  }

  /**
   * How one method reduces the model, and what its error is. Orders count the undamped states that
   * are kept.
   */
  private final class Plan {
    private final ModelParts all = parts.get();
    private final ReductionMethod method;
    private final List<Diagnostic> notes = new ArrayList<>();
    private final @Nullable Band band;

    /** The reduction in the band; null if the method works in the H2 norm. */
    private final @Nullable BandReduction inBand;

    Plan(ReductionMethod method, int order) {
      this.method = method;
      Require.coded(
          !keepsDc || method == ReductionMethod.OPTIMAL,
          "method",
          Setting.of("keep-dc", true),
          " needs ",
          Setting.of("method", "optimal"));
      if (!all.analysis.isStable()
          || all.system.inputCount() * all.system.outputCount() == 0
          || all.system.order() == 0) {
        all.decaying().balanced();
      }
      band = chooseBand(order);
      if (band != null && method == ReductionMethod.OPTIMAL) {
        all.decaying().requireSquare();
      } else if (all.isUndamped() || ModelParts.order(all.undamped()) >= order) {
        String states = Words.count(ModelParts.order(all.undamped()), "undamped state");
        String advice =
            band == null
                ? "They are kept, so give a higher order"
                : "This method would have to keep them all; only the method optimal reduces them,"
                    + " in a band";
        throw Decline.because(
            "infinite-norm", "the model has " + states + ", which have no H2 norm. ", advice);
      } else if (band != null) {
        notes.add(
            Diagnostic.remark(
                "band-ignored",
                "only the method optimal aims at the band; this one weighs all frequencies, and its"
                    + " errors are measured in the band"));
      }
      inBand =
          band != null && method == ReductionMethod.OPTIMAL
              ? new BandReduction(all, band, keepsDc)
              : null;
    }

    private @Nullable Band chooseBand(int order) {
      if (range != null && Double.isFinite(range.to)) {
        return Band.between(all, range.from, range.to);
      }
      if (range == null
          && Arrays.stream(model.frequencies()).filter(omega -> omega > 0).distinct().count() > 2) {
        Band own = Band.ofFit(all);
        String text = "the model was fitted to a response " + own + ", so only that band counts";
        notes.add(Diagnostic.remark("band", text, "; for another, give ", Setting.of("band")));
        return own;
      }
      List<UndampedSplit.Mode> modes = all.undamped();
      if (modes.isEmpty()
          || (!all.isUndamped()
              && (ModelParts.order(modes) < order
                  || modes.get(modes.size() - 1).frequency() == 0))) {
        return null;
      }
      Band lowest =
          Band.ofLowestModes(
              all,
              ModelParts.order(modes) <= order && all.isUndamped()
                  ? order
                  : order * (all.isUndamped() ? SHARE_IN_BAND : 0.5));
      String text = "the model has undamped poles, and so no H2 norm; it is reduced " + lowest;
      notes.add(Diagnostic.remark("band", text, ". For another band, give ", Setting.of("band")));
      return lowest;
    }

    private int kept() {
      return ModelParts.order(all.undamped());
    }

    int leastOrder() {
      return inBand != null ? inBand.leastOrder() : kept() + 1;
    }

    int mostOrder() {
      return inBand != null
          ? inBand.mostOrder()
          : kept() + all.decaying().balanced().system().order();
    }

    /** A first guess of the order, from balanced truncation, which is cheap and nearly as good. */
    int guess(double tolerance) {
      if (inBand != null) {
        return Math.max(leastOrder(), inBand.guess(tolerance));
      }
      Balanced balanced = all.decaying().balanced();
      return IntStream.range(leastOrder(), mostOrder())
          .filter(order -> error(new MethodResult(balanced.truncated(order - kept()))) <= tolerance)
          .findFirst()
          .orElse(mostOrder());
    }

    /**
     * A system for the whole proper part if it was found in the band, and otherwise one for the
     * decaying part.
     */
    MethodResult find(int order) {
      if (inBand != null) {
        return inBand.to(order);
      }
      return keepsDc
          ? methods.get().keepingDc(order - kept())
          : methods.get().find(order - kept(), method);
    }

    /** The result at an order; empty if so few states cannot meet the demands. */
    Optional<MethodResult> attempt(int order) {
      try {
        return Optional.of(find(order));
      } catch (DeclinedException e) {
        if (List.of("order", "dc-gain").contains(e.diagnostic().code())) {
          return Optional.empty();
        }
        throw e;
      }
    }

    private MethodResult whole(MethodResult found) {
      return inBand != null ? found : all.withUndamped(found);
    }

    double error(MethodResult found) {
      return band == null
          ? all.decaying().error(found.system())
          : band.errors(whole(found).system()).largest();
    }

    Approximation result(MethodResult found, int order) {
      MethodResult noted =
          new MethodResult(
              found.system(), Stream.concat(notes.stream(), found.diagnostics().stream()).toList());
      if (band == null) {
        return all.inH2(noted, order);
      }
      MethodResult whole = whole(noted);
      int states = whole.system().order();
      String text =
          "the result has "
              + Words.count(states, "state")
              + ", since more would not lower the error in the band";
      boolean fewer = states < order && states < mostOrder();
      return band.result(
          fewer ? whole.with(Diagnostic.remark("fewer-states", text)) : whole.expecting(order));
    }
  }
}
