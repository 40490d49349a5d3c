package org.phdmd.solvers.transform;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Setting;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.UndampedSplit;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Scattering;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.Decline;
import org.phdmd.solvers.internal.cascade.SteadyState;
import org.phdmd.solvers.internal.frequency.SweepProblem;

/**
 * The passive model that follows another best within a band. Undamped modes in the band, and a pole
 * at 0, are kept as they are. The rest is sampled and fitted like a measured response, or projected
 * if it is undamped too, so that it stays lossless.
 */
final class BandReduction {
  /** The sample at 0 Hz weighs this many times all others, before its gain is made exact. */
  private static final double WEIGHT_AT_REST = 30;

  /** The undamped modes on each side of the band are replaced by at most this many a port. */
  private static final int MOST_REPLACEMENTS = 6;

  /** A direction of the modes' responses below this share of the largest is round-off. */
  private static final double NEGLIGIBLE = 1e-12;

  private final ModelParts parts;
  private final Band band;
  private final boolean keepsDc;
  private final List<UndampedSplit.Mode> inside;
  private final List<UndampedSplit.Mode> outside;

  /** The model without the undamped modes that are kept. */
  private final LtiSystem rest;

  BandReduction(ModelParts parts, Band band, boolean keepsDc) {
    this.parts = parts;
    this.band = band;
    this.keepsDc = keepsDc;
    // A fit stands for its data with poles near 0 or infinity, which are no part of the system.
    List<UndampedSplit.Mode> modes =
        parts.model.frequencies().length > 0 ? List.of() : parts.undamped();
    DoublePredicate kept = omega -> omega == 0 || (omega >= band.from && omega <= band.to);
    inside = modes.stream().filter(mode -> kept.test(mode.frequency())).toList();
    outside = modes.stream().filter(mode -> !inside.contains(mode)).toList();
    rest = modes.isEmpty() ? parts.system : ModelParts.plus(parts.decaying().system, outside);
  }

  private boolean isLossless() {
    return inside.size() + outside.size() > 0 && parts.isUndamped();
  }

  /** The fewest states that a result can have. */
  int leastOrder() {
    return isLossless() ? 1 : ModelParts.order(inside) + (keepsDc ? parts.system.inputCount() : 1);
  }

  /** The most states that a result can have, which are all that the ports can see. */
  int mostOrder() {
    return ModelParts.order(inside) + rest.order();
  }

  /** An order near the least that meets a tolerance. */
  int guess(double tolerance) {
    return isLossless()
        ? Math.max(1, ModelParts.order(inside))
        : Math.min(
            mostOrder(), ModelParts.order(inside) + fitted(OptionalInt.empty(), tolerance).order());
  }

  MethodResult to(int order) {
    if (order < leastOrder()) {
      String reason =
          inside.isEmpty()
              ? "one for each port to keep the response at 0 Hz"
              : "since " + ModelParts.order(inside) + " undamped ones are kept";
      String states = Words.count(leastOrder(), "state");
      String text = "in the band " + band + ", the result needs at least " + states + ", " + reason;
      throw Decline.because("order", text, "; raise ", Setting.of("order"));
    }
    if (isLossless()) {
      return new MethodResult(lossless(order));
    }
    int own = Math.min(order - ModelParts.order(inside), rest.order());
    if (own == rest.order() && parts.analysis.isPassive()) {
      return new MethodResult(Passivation.of(Model.of(parts.system)).model().system());
    }
    return new MethodResult(ModelParts.plus(atRest(fitted(OptionalInt.of(own), null)), inside));
  }

  private PortHamiltonianSystem atRest(PortHamiltonianSystem system) {
    return !keepsDc
        ? system
        : SteadyState.gain(rest)
            .flatMap(gain -> SteadyState.matched(system, gain))
            .orElseThrow(() -> SteadyState.outOfReach(system.order()));
  }

  private PortHamiltonianSystem fitted(OptionalInt order, @Nullable Double tolerance) {
    // Few frequencies cannot determine many states, so those between them are then fitted too.
    int stride = band.frequencies.length < 8 * order.orElse(rest.order()) ? 1 : 2;
    int[] places =
        IntStream.iterate(0, k -> k < band.frequencies.length, k -> k + stride).toArray();
    DoubleStream weights =
        Arrays.stream(places)
            .mapToDouble(k -> Math.sqrt(band.shares[k] * band.frequencies.length) / band.size(k));
    DoubleStream frequencies = Arrays.stream(places).mapToDouble(k -> band.frequencies[k]);
    if (keepsDc) {
      double size =
          band.reference.length > 0
              ? 1
              : Math.max(
                  band.size(0),
                  SteadyState.gain(rest)
                      .orElseThrow(() -> SteadyState.outOfReach(rest.order()))
                      .norm());
      weights =
          DoubleStream.concat(
              DoubleStream.of(WEIGHT_AT_REST * Math.sqrt(places.length) / size), weights);
      frequencies = DoubleStream.concat(DoubleStream.of(0), frequencies);
    }
    FrequencyData samples =
        band.reference.length > 0
            ? Scattering.sampled(rest, false, band.reference, frequencies.toArray())
            : FrequencyData.sampling(rest, frequencies.toArray());
    return SweepProblem.passiveSystem(samples, weights.toArray(), order, tolerance);
  }

  /** The best way to share the states between modes in the band and stand-ins for the others. */
  private LtiSystem lossless(int order) {
    PortHamiltonianSystem constant = ModelParts.constant(parts.system.d());
    ToDoubleFunction<UndampedSplit.Mode> weakness =
        mode ->
            mode.frequency() == 0
                ? Double.NEGATIVE_INFINITY
                : -Math.pow(mode.system().b().norm(), 2) / band.typicalSize(mode.frequency());
    List<UndampedSplit.Mode> ranked =
        inside.stream().sorted(Comparator.comparingDouble(weakness)).toList();
    List<List<UndampedSplit.Mode>> below =
        replacements(outside.stream().filter(mode -> mode.frequency() < band.from).toList());
    List<List<UndampedSplit.Mode>> above =
        replacements(outside.stream().filter(mode -> mode.frequency() > band.to).toList());
    List<LtiSystem> candidates = new ArrayList<>();
    for (List<UndampedSplit.Mode> low : below) {
      for (List<UndampedSplit.Mode> high : above) {
        List<UndampedSplit.Mode> others = Stream.concat(low.stream(), high.stream()).toList();
        List<UndampedSplit.Mode> kept = new ArrayList<>();
        ranked.stream()
            .takeWhile(
                mode ->
                    ModelParts.order(kept) + mode.system().order() + ModelParts.order(others)
                        <= order)
            .forEachOrdered(kept::add);
        PortHamiltonianSystem stand = (PortHamiltonianSystem) ModelParts.plus(constant, others);
        if (ModelParts.order(others) <= order && kept.size() + others.size() > 0) {
          (keepsDc
                  ? SteadyState.gain(rest).flatMap(gain -> SteadyState.matched(stand, gain))
                  : Optional.of(stand))
              .ifPresent(own -> candidates.add(ModelParts.plus(own, kept)));
        }
      }
    }
    DeclinedException tooFew =
        Decline.because("order", "an undamped mode takes two states; raise ", Setting.of("order"));
    return Best.of(candidates, each -> band.errors(each).largest())
        .orElseThrow(() -> keepsDc ? SteadyState.outOfReach(order) : tooFew);
  }

  /**
   * Ever more modes that stand for those on one side of the band, beginning with none. With V from
   * the responses (A² + ω²)⁻¹B in the band, they are the projection on V and AV. For a reciprocal
   * system that projects the second-order form, so their frequencies stay outside the band.
   */
  private List<List<UndampedSplit.Mode>> replacements(List<UndampedSplit.Mode> modes) {
    List<List<UndampedSplit.Mode>> all = new ArrayList<>(List.of(List.of()));
    if (modes.isEmpty()) {
      return all;
    }
    int m = parts.system.inputCount();
    LtiSystem side = ModelParts.plus(ModelParts.constant(Matrix.zeros(m, m)), modes);
    Matrix.Entries response =
        (i, j) -> {
          double omega = band.frequencies[j / m];
          double detuning = Math.pow(modes.get(i / 2).frequency(), 2) - omega * omega;
          double size = Math.hypot(detuning, 2 * band.offset * omega);
          double weight = Math.sqrt(band.shares[j / m] * omega / band.size(j / m));
          return side.b().get(i, j % m)
              * weight
              / Math.copySign(size, modes.get(0).frequency() - band.to);
        };
    Matrix responses = Matrix.of(side.order(), m * band.frequencies.length, response);
    Matrix directions = Svd.of(responses).cut(NEGLIGIBLE).left();
    for (int count = 1;
        count <= Math.min(Math.min(directions.columns(), modes.size() - 1), MOST_REPLACEMENTS * m);
        count++) {
      Matrix first = directions.columnRange(0, count);
      Matrix span =
          Svd.of(Matrix.beside(first, Qr.of(side.a().times(first)).q()))
              .cut(Math.sqrt(NEGLIGIBLE))
              .left();
      all.add(Analysis.of(side.project(span)).undampedSplit().modes());
    }
    all.add(modes);
    return all;
  }
}
