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
import org.phdmd.solvers.internal.Decline;
import org.phdmd.solvers.internal.cascade.Feedthrough;

/**
 * A model as the parts that reduction and passivation treat apart: G(s) = decaying + undamped modes
 * + sL. Only the first has an H2 norm. The parts of a passive model are all passive. Safe to share
 * between threads.
 */
final class ModelParts {
  /** An undamped mode is passive if its C and Bᵀ agree to this share. */
  private static final double COLLOCATED = 1e-6;

  /** The model without its algebraic equations and its term in s. */
  final Model model;

  /** The system of that model, in continuous time. */
  final LtiSystem system;

  final Analysis analysis;
  final Matrix improper;
  private final Lazy<Optional<UndampedSplit>> split = new Lazy<>(this::findSplit);
  private final Lazy<FullOrderModel> decaying = new Lazy<>(this::findDecaying);
  private final Lazy<List<UndampedSplit.Mode>> undamped = new Lazy<>(this::findUndamped);
  private final Lazy<StateMaps> maps;

  ModelParts(Model given) {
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

  private FullOrderModel findDecaying() {
    return split
        .get()
        .map(own -> new FullOrderModel(own.decaying(), Analysis.of(own.decaying())))
        .orElseGet(() -> new FullOrderModel(system, analysis));
  }

  /** The decaying part with D. If the model is unstable it is all of it, which methods refuse. */
  FullOrderModel decaying() {
    return decaying.get();
  }

  /** The undamped modes, by ascending frequency. */
  List<UndampedSplit.Mode> undamped() {
    return undamped.get();
  }

  /** In a passive model only round-off can make a mode look active, so that is removed. */
  private List<UndampedSplit.Mode> findUndamped() {
    List<UndampedSplit.Mode> modes = split.get().map(UndampedSplit::modes).orElse(List.of());
    if (modes.stream().allMatch(ModelParts::isPassive) || !analysis.isPassive()) {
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
   * A system with those modes added in parallel, as its last states. A port-Hamiltonian system
   * stays so.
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
        throw Decline.because(
            "infinite-norm",
            "the undamped pole at "
                + Words.number(mode.frequency())
                + " rad/s gives out energy, so every passive model is infinitely far away;"
                + " check the signs of the outputs, or reduce by the method bt");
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

  /** The result for the decaying part, with all undamped modes added. */
  MethodResult withUndamped(MethodResult found) {
    if (undamped().isEmpty()) {
      return found;
    }
    String states = order(undamped()) == 1 ? "state is" : order(undamped()) + " states are";
    String text = "the model has undamped poles, and so no H2 norm; their " + states + " kept";
    String rest = isUndamped() ? "" : ", and the H2 errors are those of the rest";
    return new MethodResult(plus(found.system(), undamped()), found.diagnostics())
        .with(Diagnostic.remark("lossless", text, rest));
  }

  /** The approximation for a result for the decaying part, at its distance in the H2 norm. */
  Approximation inH2(MethodResult found, int order) {
    double error = isUndamped() ? 0 : decaying().error(found.system());
    return exact(
        withUndamped(found).expecting(order),
        error == 0 ? 0 : error * decaying().analysis.h2().value(),
        error);
  }

  /** The approximation for a result for the whole proper part, with a note if D has changed. */
  Approximation exact(MethodResult found, double distance, double relative) {
    double moved = Svd.of(found.system().d().minus(system.d())).norm();
    // Where algebraic equations were removed, a D of zero comes as round-off.
    double roundOff =
        Math.sqrt(Vectors.EPSILON) * system.d().norm()
            + (system.a().norm() > 0
                ? 100 * Vectors.EPSILON * system.b().norm() * system.c().norm() / system.a().norm()
                : 0);
    String text = "D + D' has a negative eigenvalue, so D had to change by " + Words.number(moved);
    Diagnostic note = Diagnostic.of("feedthrough", text, "; the H2 distance leaves that out");
    return result(
        moved <= roundOff ? found : found.with(note.withFigure("change", moved)),
        distance,
        relative);
  }

  /** The approximation in the states of the model's data, and with its term in s. */
  Approximation result(MethodResult found, double distance, double relative) {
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
              String.format(
                  "the response has a term in s, which takes %s states beside the %s with poles; so"
                      + " the result has a singular E",
                  added, found.system().order())));
    }
    return new Approximation(whole, distance, relative, notes);
  }
}
