package org.phdmd.solvers.transform;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.UndampedSplit;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Decoupling;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.cascade.Feedthrough;

/**
 * A model as the parts that reduction and passivation treat apart: G(s) = decaying + undamped modes
 * + sL. Only the first has an H2 norm. The parts of a passive model are all passive. Safe to share
 * between threads.
 */
final class Parts {
  /** An undamped mode is passive if its C and Bᵀ agree to this share. */
  private static final double COLLOCATED = 1e-6;

  /** Without algebraic equations and the term in s. */
  final Model model;

  /** That model's, in continuous time. */
  final LtiSystem system;

  final Analysis analysis;
  final Matrix improper;
  private final Lazy<Optional<UndampedSplit>> split = new Lazy<>(this::findSplit);
  private final Lazy<Original> decaying = new Lazy<>(this::findDecaying);
  private final Lazy<List<UndampedSplit.Mode>> undamped = new Lazy<>(this::findUndamped);
  private final Lazy<StateMaps> maps;

  Parts(Model given) {
    Memory.require(
        2 * Memory.forOrder(given.system().order()),
        "the Gramians of order " + given.system().order());
    model = given.proper();
    improper = given.system().decoupling().improper();
    system = model.system().continuous();
    analysis = Analysis.of(system);
    maps = new Lazy<>(() -> new StateMaps(model, system, analysis.poles()));
  }

  private Optional<UndampedSplit> findSplit() {
    return system.inputCount() * system.outputCount() == 0
            || analysis.h2().reason().isEmpty()
            || !analysis.isStable()
        ? Optional.empty()
        : Optional.of(analysis.undampedSplit());
  }

  private Original findDecaying() {
    return split
        .get()
        .map(own -> new Original(own.decaying(), Analysis.of(own.decaying())))
        .orElseGet(() -> new Original(system, analysis));
  }

  /**
   * With the feedthrough. For an unstable model it is the whole proper part, which no method
   * accepts.
   */
  Original decaying() {
    return decaying.get();
  }

  /** By ascending frequency. */
  List<UndampedSplit.Mode> undamped() {
    return undamped.get();
  }

  /**
   * In a passive model, what makes a mode look active is round-off, which is large where slow poles
   * crowd around it.
   */
  private List<UndampedSplit.Mode> findUndamped() {
    List<UndampedSplit.Mode> modes = split.get().map(UndampedSplit::modes).orElse(List.of());
    if (modes.stream().allMatch(Parts::isPassive) || !analysis.isPassive()) {
      return modes;
    }
    return modes.stream()
        .filter(mode -> mode.system().b().dot(mode.system().c().transpose()) > 0)
        .map(
            mode -> {
              LtiSystem own = mode.system();
              Matrix g = own.b().plus(own.c().transpose()).times(0.5);
              return new UndampedSplit.Mode(
                  mode.frequency(), LtiSystem.of(own.a(), g, g.transpose(), own.d()));
            })
        .toList();
  }

  private static boolean isPassive(UndampedSplit.Mode mode) {
    LtiSystem own = mode.system();
    return own.inputCount() == own.outputCount()
        && own.c().minus(own.b().transpose()).norm() <= COLLOCATED * own.b().norm();
  }

  /** Whether the ports see undamped modes and nothing that decays. */
  boolean isUndamped() {
    return !undamped().isEmpty() && decaying().system.order() == 0;
  }

  static int order(List<UndampedSplit.Mode> modes) {
    return modes.stream().mapToInt(mode -> mode.system().order()).sum();
  }

  /** A system without states. It is port-Hamiltonian, with the nearest D that allows it. */
  static PortHamiltonianSystem constant(Matrix feedthrough) {
    Matrix d = Feedthrough.nearest(feedthrough);
    return PortHamiltonianSystem.of(Hamiltonian.scalar(0, 1), d.skew().times(-1), d.sym());
  }

  /**
   * A system with those modes in parallel, as its last states. It stays port-Hamiltonian if it is.
   *
   * @throws DeclinedException if it is, and a mode is not passive
   */
  static LtiSystem plus(LtiSystem first, List<UndampedSplit.Mode> modes) {
    if (modes.isEmpty()) {
      return first;
    }
    int k = order(modes);
    SparseMatrix.Builder rotations = new SparseMatrix.Builder(k, k);
    int place = 0;
    for (UndampedSplit.Mode mode : modes) {
      LtiSystem own = mode.system();
      rotations.add(place, place, 1, own.a());
      place += own.order();
      if (first instanceof PortHamiltonianSystem && !isPassive(mode)) {
        throw new DeclinedException(
            Diagnostic.of(
                "infinite-norm",
                "the undamped pole at "
                    + Words.number(mode.frequency())
                    + " rad/s gives out energy, so every passive model is infinitely far away;"
                    + " check the signs of the outputs, or reduce by the method bt"));
      }
    }
    Matrix a = rotations.build().toDense();
    Matrix b = Matrix.above(modes.stream().map(mode -> mode.system().b()).toArray(Matrix[]::new));
    Matrix c = Matrix.beside(modes.stream().map(mode -> mode.system().c()).toArray(Matrix[]::new));
    Matrix e = Matrix.blockDiagonal(first.e(), Matrix.identity(k));
    return first instanceof PortHamiltonianSystem port
        ? PortHamiltonianSystem.of(
            Hamiltonian.of(e),
            Matrix.blockDiagonal(port.j(), a),
            Matrix.blockDiagonal(port.r(), Matrix.zeros(k, k)),
            Matrix.above(port.g(), b.plus(c.transpose()).times(0.5)),
            Matrix.above(port.p(), b.times(0)),
            port.s(),
            port.n())
        : LtiSystem.of(
            e,
            Matrix.blockDiagonal(first.a(), a),
            Matrix.above(first.b(), b),
            Matrix.beside(first.c(), c),
            first.d());
  }

  /** What was found for the decaying part, with all undamped modes added. */
  Found withUndamped(Found found) {
    return undamped().isEmpty()
        ? found
        : new Found(plus(found.system(), undamped()), found.diagnostics())
            .with(
                Diagnostic.remark(
                    "lossless",
                    "the model has undamped poles, and so no H2 norm; their "
                        + (order(undamped()) == 1 ? "state is" : order(undamped()) + " states are")
                        + " kept"
                        + (isUndamped() ? "" : ", and the H2 errors are those of the rest")));
  }

  /** The result for what was found for the decaying part, at its distance in the H2 norm. */
  Approximation inH2(Found found, int order) {
    double error = isUndamped() ? 0 : decaying().error(found.system());
    return exact(
        withUndamped(found).expecting(order),
        error == 0 ? 0 : error * decaying().analysis.h2().value(),
        error);
  }

  /**
   * The result for a system that stands for the whole proper part at all frequencies, and so should
   * have its D.
   */
  Approximation exact(Found found, double distance, double relative) {
    double moved = Svd.of(found.system().d().minus(system.d())).norm();
    // Where algebraic equations were removed, a D of zero comes as round-off.
    double roundOff =
        Math.sqrt(Vectors.EPSILON) * system.d().norm()
            + (system.a().norm() > 0
                ? 100 * Vectors.EPSILON * system.b().norm() * system.c().norm() / system.a().norm()
                : 0);
    return result(
        moved <= roundOff
            ? found
            : found.with(
                Diagnostic.of(
                        "feedthrough",
                        "D + D' has a negative eigenvalue, so D had to change by "
                            + Words.number(moved)
                            + "; the H2 distance leaves that out")
                    .withFigure("change", moved)),
        distance,
        relative);
  }

  /** The same in the states of the model's data, and with its term in s. */
  Approximation result(Found found, double distance, double relative) {
    List<Diagnostic> notes = new ArrayList<>(found.diagnostics());
    if (model.system().isDiscrete()) {
      notes.add(
          Diagnostic.remark(
              "bilinear",
              "the model is discrete, and was taken to continuous time by the bilinear transform"));
    }
    Matrix kept = improper;
    if (found.system() instanceof PortHamiltonianSystem && !Decoupling.isPassive(improper)) {
      Matrix factor = SymmetricEigen.of(improper).positiveFactor();
      kept = factor.timesTranspose(factor).sym();
      double moved = Svd.of(kept.minus(improper)).norm();
      notes.add(
          Diagnostic.of(
                  "improper",
                  "the L of the term sL is not symmetric and semidefinite, so it had to change by "
                      + Words.number(moved)
                      + "; the distance leaves that out")
              .withFigure("change", moved));
    }
    Model whole = maps.get().carry(found.system()).withImproper(kept);
    int added = whole.system().order() - found.system().order();
    if (added > 0) {
      notes.add(
          Diagnostic.remark(
              "descriptor",
              "the response has a term in s, which takes "
                  + added
                  + " states beside the "
                  + found.system().order()
                  + " with poles; so the result has a singular E"));
    }
    return new Approximation(whole, distance, relative, notes);
  }
}
