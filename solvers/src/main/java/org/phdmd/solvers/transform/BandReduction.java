package org.phdmd.solvers.transform;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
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
import org.phdmd.solvers.internal.spectrum.SweepIdentification;
import org.phdmd.solvers.internal.spectrum.SweepOptions;

/**
 * The passive model that follows another best within a band. Undamped modes in the band, and a pole
 * at 0, are kept as they are. The rest is sampled and fitted like a measured response, or projected
 * if it is undamped too, so that it stays lossless.
 */
final class BandReduction {
  /**
   * The sample at 0 Hz counts so many times as much as all the others together, before the gain
   * there is made exact.
   */
  private static final double WEIGHT_AT_REST = 30;

  /**
   * The undamped modes outside the band are replaced by at most so many for each port, on each
   * side.
   */
  private static final int MOST_REPLACEMENTS = 6;

  /** A direction of their responses below this share of the largest is round-off. */
  private static final double NEGLIGIBLE = 1e-12;

  private final Parts parts;
  private final Band band;
  private final boolean keepsDc;
  private final List<UndampedSplit.Mode> inside;
  private final List<UndampedSplit.Mode> outside;

  /** All but the modes that are kept. */
  private final LtiSystem rest;

  BandReduction(Parts parts, Band band, boolean keepsDc) {
    this.parts = parts;
    this.band = band;
    this.keepsDc = keepsDc;
    // A fit stands for its data with poles near 0 or infinity, which are no part of the system.
    List<UndampedSplit.Mode> modes =
        parts.model.frequencies().length > 0 ? List.of() : parts.undamped();
    inside =
        modes.stream()
            .filter(
                mode ->
                    mode.frequency() == 0
                        || (mode.frequency() >= band.from && mode.frequency() <= band.to))
            .toList();
    outside = modes.stream().filter(mode -> !inside.contains(mode)).toList();
    rest = modes.isEmpty() ? parts.system : Parts.plus(parts.decaying().system, outside);
  }

  private boolean isLossless() {
    return inside.size() + outside.size() > 0 && parts.isUndamped();
  }

  /** The fewest states that a result can have. */
  int leastOrder() {
    return isLossless() ? 1 : Parts.order(inside) + (keepsDc ? parts.system.inputCount() : 1);
  }

  /** The states of the model that the ports can see. */
  int mostOrder() {
    return Parts.order(inside) + rest.order();
  }

  /** An order near the least that meets a tolerance. */
  int guess(double tolerance) {
    return isLossless()
        ? Math.max(1, Parts.order(inside))
        : Math.min(
            mostOrder(), Parts.order(inside) + fitted(OptionalInt.empty(), tolerance).order());
  }

  Found to(int order) {
    if (order < leastOrder()) {
      throw new DeclinedException(
          Diagnostic.of(
              "order",
              "in the band "
                  + band
                  + ", the result needs at least "
                  + Words.count(leastOrder(), "state")
                  + (inside.isEmpty()
                      ? ", one for each port to keep the response at 0 Hz"
                      : ", since " + Parts.order(inside) + " of them are undamped and are kept")
                  + "; raise ",
              Setting.of("order")));
    }
    if (isLossless()) {
      return new Found(lossless(order));
    }
    int own = Math.min(order - Parts.order(inside), rest.order());
    if (own == rest.order() && parts.analysis.isPassive()) {
      return new Found(Passivation.of(Model.of(parts.system)).model().system());
    }
    return new Found(Parts.plus(atRest(fitted(OptionalInt.of(own), null)), inside));
  }

  private PortHamiltonianSystem atRest(PortHamiltonianSystem system) {
    return !keepsDc
        ? system
        : DcGain.of(rest)
            .flatMap(gain -> DcGain.matched(system, gain))
            .orElseThrow(() -> DcGain.outOfReach(system.order()));
  }

  private PortHamiltonianSystem fitted(OptionalInt order, @Nullable Double tolerance) {
    // Few frequencies cannot carry many states, so those between them are then fitted too.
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
                  DcGain.of(rest).orElseThrow(() -> DcGain.outOfReach(rest.order())).norm());
      weights =
          DoubleStream.concat(
              DoubleStream.of(WEIGHT_AT_REST * Math.sqrt(places.length) / size), weights);
      frequencies = DoubleStream.concat(DoubleStream.of(0), frequencies);
    }
    FrequencyData samples =
        band.reference.length > 0
            ? Scattering.sampled(rest, false, band.reference, frequencies.toArray())
            : FrequencyData.sampling(rest, frequencies.toArray());
    return new SweepIdentification(
            samples, weights.toArray(), order, SweepOptions.of(null, tolerance, true))
        .passiveSystem();
  }

  /**
   * The best of the ways to share the states between the modes in the band and those that stand for
   * all others.
   */
  private LtiSystem lossless(int order) {
    PortHamiltonianSystem constant = Parts.constant(parts.system.d());
    List<UndampedSplit.Mode> ranked =
        inside.stream()
            .sorted(
                Comparator.comparingDouble(
                    mode ->
                        mode.frequency() == 0
                            ? Double.NEGATIVE_INFINITY
                            : -Math.pow(mode.system().b().norm(), 2)
                                / band.typicalSize(mode.frequency())))
            .toList();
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
                mode -> Parts.order(kept) + mode.system().order() + Parts.order(others) <= order)
            .forEachOrdered(kept::add);
        PortHamiltonianSystem stand = (PortHamiltonianSystem) Parts.plus(constant, others);
        if (Parts.order(others) <= order && kept.size() + others.size() > 0) {
          (keepsDc
                  ? DcGain.of(rest).flatMap(gain -> DcGain.matched(stand, gain))
                  : Optional.of(stand))
              .ifPresent(own -> candidates.add(Parts.plus(own, kept)));
        }
      }
    }
    return candidates.stream()
        .map(each -> Map.entry(each, band.errors(each).largest()))
        .min(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElseThrow(
            () ->
                keepsDc
                    ? DcGain.outOfReach(order)
                    : new DeclinedException(
                        Diagnostic.of(
                            "order",
                            "an undamped mode takes two states; raise ",
                            Setting.of("order"))));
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
    LtiSystem side = Parts.plus(Parts.constant(Matrix.zeros(m, m)), modes);
    Matrix responses =
        Matrix.of(
            side.order(),
            m * band.frequencies.length,
            (i, j) ->
                side.b().get(i, j % m)
                    * Math.sqrt(band.shares[j / m] * band.frequencies[j / m] / band.size(j / m))
                    / Math.copySign(
                        Math.hypot(
                            Math.pow(modes.get(i / 2).frequency(), 2)
                                - Math.pow(band.frequencies[j / m], 2),
                            2 * band.offset * band.frequencies[j / m]),
                        modes.get(0).frequency() - band.to));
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
