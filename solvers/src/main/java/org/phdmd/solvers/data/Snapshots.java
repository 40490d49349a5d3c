package org.phdmd.solvers.data;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.cache.Memo;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.FramedSamples;
import org.phdmd.core.data.Samples;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.simulation.DelayedInputs;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.Decline;

/** Trajectories with their POD and compression, which all orders and solvers share. */
final class Snapshots {
  /** Up to this many states, one compression of all of them serves every order. */
  static final int MOST_COMPRESSED_WHOLE = 350;

  /** With more states, orders share a compression on the next multiple of this many modes. */
  private static final int MODE_GROUP = 64;

  final List<Samples> trajectories;
  final int states;
  final Conditions conditions;
  final IntFunction<String> names;

  /** The POD for each number of wanted modes; under the key 0 if all modes are found. */
  private final Memo<Integer, PodModes> modes;

  final Lazy<AutoOrder> autoOrder;
  final Memo<Object, Object> derived = new Memo<>();
  private final Memo<Integer, Matrix> bases = new Memo<>();
  private final Memo<Key, TriangularFactor> factors;

  /** The energy in whose inner product the modes are taken; null for the Euclidean one. */
  private final @Nullable Hamiltonian metric;

  /** The key of a compression. 0 modes stands for the states themselves. */
  private record Key(DifferenceScheme scheme, int modes) {}

  Snapshots(List<? extends Samples> given, Conditions conditions, IntFunction<String> names) {
    this.conditions = conditions;
    this.names = names;
    factors = new Memo<>();
    metric = null;
    Require.that(!given.isEmpty(), "at least one trajectory is needed");
    trajectories = List.copyOf(given);
    Samples first = trajectories.get(0);
    states = first.stateCount();
    Require.coded(
        states > 0,
        "no-states",
        "the data have no states; name them x1, x2, ... or give ",
        Setting.of("states"));
    for (Samples other : trajectories) {
      if (!signals(other).equals(signals(first))) {
        throw new InvalidInputException(
            "one trajectory has " + signals(first) + ", and another " + signals(other));
      }
    }
    modes = new Memo<>();
    autoOrder = new Lazy<>(() -> AutoOrder.of(modes(AutoOrder.MOST_STREAMED)));
  }

  private Snapshots(Snapshots plain, Hamiltonian metric) {
    trajectories = plain.trajectories;
    states = plain.states;
    conditions = plain.conditions;
    names = plain.names;
    modes = plain.modes;
    autoOrder = plain.autoOrder;
    // A compression of all states does not depend on the modes, and so can be shared.
    factors = states > MOST_COMPRESSED_WHOLE ? new Memo<>() : plain.factors;
    this.metric = metric;
  }

  /** The same snapshots, with modes that are orthonormal in that energy. */
  Snapshots inEnergy(Hamiltonian energy) {
    return (Snapshots) derived.get(energy, () -> new Snapshots(this, energy));
  }

  private static String signals(Samples samples) {
    return Words.signals(samples.stateCount(), samples.inputCount(), samples.outputCount());
  }

  int largestOrder() {
    return (int) Math.min(states, trajectories.stream().mapToLong(Samples::size).sum());
  }

  private int group(int order) {
    return Math.min(largestOrder(), (order + MODE_GROUP - 1) / MODE_GROUP * MODE_GROUP);
  }

  /** A POD with at least that many modes, if the data have them. */
  PodModes modes(int order) {
    int wanted = PodModes.streams(trajectories) ? group(Math.max(1, order)) : 0;
    return modes.get(wanted, () -> new PodModes(trajectories, wanted));
  }

  /** The singular values by which the modes of that order were ranked. */
  double[] singularValues(int order) {
    return modes(metric == null ? order : 2 * group(order)).singularValues();
  }

  Matrix basis(int order) {
    int count = group(order);
    Supplier<Matrix> first =
        () -> metric == null ? modes(order).first(count) : modes(2 * count).inEnergy(metric, count);
    return bases.get(count, first).columnRange(0, order);
  }

  /** Ψ, with ΨᵀΦ = I. */
  Matrix leftBasis(int order) {
    return metric == null ? basis(order) : metric.times(basis(order));
  }

  /** The least-squares problem on so many modes, or with order 0 on the states themselves. */
  CompressedData compress(
      DifferenceScheme scheme,
      int order,
      UnaryOperator<Matrix> weigh,
      boolean balance,
      double rankTolerance) {
    List<Diagnostic> warnings = check(scheme);
    Optional<CompressedData> quick =
        states > MOST_COMPRESSED_WHOLE
                && order == 0
                && !balance
                && !isSurrounded()
                && !conditions.sampling().orElse(Sampling.MIDPOINT).isPiecewise()
            ? LowRankCompression.of(trajectories, scheme, weigh, rankTolerance, warnings)
            : Optional.empty();
    return quick.orElseGet(
        () -> factor(scheme, order).regression().compress(weigh, balance, rankTolerance, warnings));
  }

  /** Whether there are disturbances, offsets or sensors. */
  boolean isSurrounded() {
    return conditions.offsets().orElse(false)
        || trajectories.get(0).disturbanceCount() + trajectories.get(0).sensorCount() > 0;
  }

  List<Diagnostic> check(DifferenceScheme scheme) {
    if (scheme.kind() == DifferenceScheme.Kind.WEAK
        && conditions.sampling().equals(Optional.of(Sampling.HELD))) {
      throw Decline.because(
          "weak-held",
          "the weak form needs an input that does not jump; for a held one, average with ",
          Setting.of("smoothing"));
    }
    return scheme.check(trajectories);
  }

  /** The factor for so many modes, or with order 0 for the states themselves. */
  TriangularFactor factor(DifferenceScheme scheme, int order) {
    Sampling sampling = conditions.sampling().orElse(Sampling.MIDPOINT);
    boolean exact =
        scheme.kind() == DifferenceScheme.Kind.MIDPOINT && sampling != Sampling.MIDPOINT;
    TriangularFactor plain = projected(scheme, order, exact);
    if (!exact) {
      return plain;
    }
    double step = Best.longest(trajectories).steps().mean();
    return sampling == Sampling.HELD
        ? IntervalMeans.held(
            plain, step, DelayedInputs.switchingShare(conditions.delay().orElse(0), step))
        : IntervalMeans.straight(plain, step);
  }

  private TriangularFactor projected(DifferenceScheme scheme, int order, boolean withChanges) {
    boolean offsets = conditions.offsets().orElse(false);
    if (states > MOST_COMPRESSED_WHOLE && order > 0) {
      return factors
          .get(
              new Key(scheme, group(order)),
              () -> {
                Optional<FramedSamples> framed = PodModes.framed(trajectories);
                Matrix left = leftBasis(group(order));
                Matrix carrier = framed.map(own -> own.frame().transposeTimes(left)).orElse(left);
                List<Samples> runs = framed.map(own -> List.of(own.samples())).orElse(trajectories);
                return TriangularFactor.of(
                    runs, scheme, carrier.columns(), carrier::transposeTimes, offsets, withChanges);
              })
          .reduced(x -> x.rowRange(0, order));
    }
    TriangularFactor whole =
        factors.get(
            new Key(scheme, 0),
            () -> TriangularFactor.of(trajectories, scheme, states, x -> x, offsets, withChanges));
    return order == 0 ? whole : whole.reduced(leftBasis(order)::transposeTimes);
  }
}
