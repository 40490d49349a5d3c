package org.phdmd.solvers.transform;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Channel;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Schur;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.PortHamiltonianForm;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.QuadraticEnergy;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Systems;

/**
 * Two models joined at their ports: the second takes the first's output, and its own is taken from
 * the first's input. With all ports, G = (I + G₁G₂)⁻¹G₁. The joint gains or loses no power, so two
 * port-Hamiltonian models give one whose H has theirs on its diagonal. Immutable.
 *
 * <p>The result has the states of the first and then those of the second. Its ports are all of the
 * first, and then those of the second that were not joined.
 */
public final class Coupling {
  private final Model model;
  private final List<Diagnostic> diagnostics;

  private Coupling(Model model, List<Diagnostic> diagnostics) {
    this.model = model;
    this.diagnostics = List.copyOf(diagnostics);
  }

  /** Joins each port with the other model's port of the same number. */
  public static Coupling of(Model first, Model second) {
    int ports = first.system().inputCount();
    Require.coded(
        ports == second.system().inputCount(),
        "ports",
        String.format(
            "the models have %s and %s; choose those to join with ",
            ports, Words.count(second.system().inputCount(), "port")),
        Setting.of("ports"));
    List<Integer> all = IntStream.range(0, ports).boxed().toList();
    return of(first, all, second, all);
  }

  /**
   * Joins the first model's ports in one list with the second's in the other, in turn. Ports are
   * counted from 0.
   *
   * @throws InvalidInputException if a model has a delay, or the feedthroughs leave the loop
   *     without a solution
   */
  public static Coupling of(Model first, List<Integer> own, Model second, List<Integer> others) {
    double order = (double) first.system().order() + second.system().order();
    Memory.require(Memory.forOrder(order), "a coupled model of order " + Words.number(order, 15));
    check("first", first, own);
    check("second", second, others);
    Require.that(
        own.size() == others.size() && !own.isEmpty(),
        "one port of the second model is needed for each of the first, and at least one");
    List<Diagnostic> notes = new ArrayList<>();
    double step =
        first.system().isDiscrete() && second.system().hasStep(first.system().step())
            ? first.system().step()
            : 0;
    if (step == 0 && (first.system().isDiscrete() || second.system().isDiscrete())) {
      notes.add(
          Diagnostic.remark(
              "bilinear",
              "the models do not share a step, so they are joined in continuous time, by the"
                  + " bilinear transform"));
    }
    if (!first.surroundings().isEmpty() || !second.surroundings().isEmpty()) {
      notes.add(
          Diagnostic.of(
              "surroundings",
              "disturbances, offsets and sensors are left out; the result describes only the ports,"
                  + " around the equilibrium"));
    }
    IntStream.range(0, own.size())
        .forEach(k -> units(first, own.get(k), second, others.get(k)).ifPresent(notes::add));
    LtiSystem one = step > 0 ? first.system() : first.system().continuous();
    LtiSystem two = step > 0 ? second.system() : second.system().continuous();
    List<Integer> open =
        IntStream.range(0, two.inputCount())
            .filter(port -> !others.contains(port))
            .boxed()
            .toList();
    Model joined =
        Model.of(join(one, own, two, others, open, step))
            .withSampling(first.sampling())
            .withChannels(CoupledChannels.of(first, second, open));
    if (first.outputForm() != OutputForm.DIRECT || second.outputForm() != OutputForm.DIRECT) {
      notes.add(
          Diagnostic.remark(
              "output-form",
              "the result has the ports' outputs themselves, and not the integrals or derivatives"
                  + " that were measured"));
    }
    return new Coupling(
        first.hasInternalStates() || second.hasInternalStates()
            ? joined.withInternalStates()
            : joined,
        notes);
  }

  private static void check(String which, Model model, List<Integer> ports) {
    LtiSystem system = model.system();
    Require.that(
        system.inputCount() == system.outputCount(),
        "a port pairs an input with an output, but the "
            + which
            + " model has "
            + Words.signals(system.order(), system.inputCount(), system.outputCount()));
    Require.that(
        model.delay() == 0,
        String.format(
            "the %s model has a delay of %s s, with which a loop has no state-space form and need"
                + " not be stable",
            which, Words.number(model.delay())));
    ports.forEach(
        port ->
            Require.that(
                port >= 0 && port < system.inputCount(),
                String.format(
                    "the %s model has %s, and so no port %s",
                    which, Words.count(system.inputCount(), "port"), port + 1L)));
    Require.that(
        Set.copyOf(ports).size() == ports.size(),
        "a port of the " + which + " model is joined twice");
  }

  /** A warning if an output drives an input of another unit, where both units are known. */
  private static Optional<Diagnostic> units(Model first, int own, Model second, int other) {
    BiFunction<List<Channel>, Integer, String> unit =
        (channels, port) ->
            channels.isEmpty()
                    || first.outputForm() != OutputForm.DIRECT
                    || second.outputForm() != OutputForm.DIRECT
                ? ""
                : channels.get(port).unit();
    for (boolean forth : List.of(true, false)) {
      String output =
          unit.apply((forth ? first : second).channels().outputs(), forth ? own : other);
      String input = unit.apply((forth ? second : first).channels().inputs(), forth ? other : own);
      if (!output.isEmpty() && !input.isEmpty() && !output.equals(input)) {
        String text =
            String.format(
                "at port %s, an output in %s drives an input in %s; the numbers are used as they"
                    + " are",
                own + 1, Words.quote(output), Words.quote(input));
        return Optional.of(Diagnostic.of("units", text));
      }
    }
    return Optional.empty();
  }

  /**
   * Side by side, the two have the inputs F y + P u for a skew F and the outer inputs u, and the
   * outer outputs are Pᵀy.
   */
  private static LtiSystem join(
      LtiSystem one,
      List<Integer> own,
      LtiSystem two,
      List<Integer> others,
      List<Integer> open,
      double step) {
    int n = one.order() + two.order();
    int m = one.inputCount();
    int all = m + two.inputCount();
    Matrix.Entries joined =
        (i, j) -> own.contains(j) && others.get(own.indexOf(j)) == i - m ? 1 : 0;
    Matrix joints = Matrix.of(all, all, joined);
    Matrix feedback = joints.minus(joints.transpose());
    Matrix outer =
        Matrix.of(all, m + open.size(), (i, j) -> i == (j < m ? j : m + open.get(j - m)) ? 1 : 0);
    Matrix c = Matrix.blockDiagonal(one.c(), two.c());
    Matrix d = Matrix.blockDiagonal(one.d(), two.d());
    Matrix inner =
        solved(
            Matrix.identity(all).minus(feedback.times(d)), Matrix.beside(feedback.times(c), outer));
    Matrix lifted =
        Matrix.above(Matrix.beside(Matrix.identity(n), Matrix.zeros(n, outer.columns())), inner);
    Matrix flows =
        Matrix.beside(
                Matrix.blockDiagonal(one.a(), two.a()), Matrix.blockDiagonal(one.b(), two.b()))
            .times(lifted);
    Matrix outputs = outer.transposeTimes(Matrix.beside(c, d).times(lifted));
    Matrix e = Matrix.blockDiagonal(one.e(), two.e());
    if (one instanceof PortHamiltonianForm a && two instanceof PortHamiltonianForm b) {
      Matrix ofFirst = Matrix.above(lifted.rowRange(0, one.order()), inner.rowRange(0, m));
      Matrix ofSecond = Matrix.above(lifted.rowRange(one.order(), n), inner.rowRange(m, all));
      return PortHamiltonianForm.of(
          a instanceof PortHamiltonianSystem && b instanceof PortHamiltonianSystem
              ? Hamiltonian.of(e)
              : QuadraticEnergy.of(e),
          Matrix.above(flows, outputs.times(-1)).skew(),
          ofFirst
              .transposeTimes(a.dissipation().times(ofFirst))
              .plus(ofSecond.transposeTimes(b.dissipation().times(ofSecond)))
              .sym());
    }

    LtiSystem loop = Systems.ofBlocks(e, Matrix.above(flows, outputs));
    return step > 0 ? LtiSystem.discrete(e, loop.a(), loop.b(), loop.c(), loop.d(), step) : loop;
  }

  private static Matrix solved(Matrix loop, Matrix right) {
    // The eigenvalues, unlike the singular values, do not depend on the ports' units.
    Require.that(
        Schur.eigenvalues(loop).stream()
            .allMatch(value -> value.norm() > Math.sqrt(Vectors.EPSILON)),
        "the feedthroughs form a loop without a solution, since I + D1 D2 is singular");
    return loop.solve(right);
  }

  public Model model() {
    return model;
  }

  /** Notes on what was converted or left out. */
  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }
}
