package org.phdmd.solvers.internal.states;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Schur;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.system.Surroundings;
import org.phdmd.solvers.ModelClass;
import org.phdmd.solvers.internal.Systems;
import org.phdmd.solvers.internal.cascade.Structure;
import org.phdmd.solvers.internal.selection.Hypothesis;

/**
 * A point of the search: ż = G [z; a] with the drive a = [u; v], seen as O [z; a] in the measured
 * states, the outputs and the sensors.
 *
 * <p>A port-Hamiltonian model is held in the coordinates in which H = I. Passivity is then linear
 * in G and O, and H shows only in how the states are seen.
 *
 * @param dynamics G, n×(n+m+w)
 * @param observation O, (n+p+q)×(n+m+w)
 * @param starts the initial state of each trajectory, n×1
 * @param origin the model that the search began with, which tells the sizes and the sampling
 */
public record Estimate(
    Matrix dynamics, Matrix observation, double delay, List<Matrix> starts, Model origin) {
  /** The estimate for a model, with the first samples as its initial states. */
  public static Estimate of(Model model, Measurements data) {
    LtiSystem whole = model.surrounded();
    int n = whole.order();
    // The measured states are x = seen·z.
    Matrix seen =
        model.system() instanceof PortHamiltonianSystem
            ? Cholesky.of(whole.e()).orElseThrow().solveUpper(Matrix.identity(n))
            : Matrix.diagonal(Arrays.copyOf(data.sizes(), n));
    Matrix flows = Matrix.beside(whole.a().times(seen), whole.b());
    Matrix dynamics =
        model.system() instanceof PortHamiltonianSystem
            ? seen.transposeTimes(flows)
            : seen.solve(whole.e().solve(flows));
    Matrix observation =
        Matrix.blocks(seen, Matrix.zeros(n, whole.inputCount()), whole.c().times(seen), whole.d());
    List<Matrix> starts = data.firstStates().stream().map(seen::solve).toList();
    return new Estimate(dynamics, observation, model.delay(), starts, model);
  }

  /** The same matrices under another sampling and delay. */
  public Estimate under(Sampling sampling, double seconds) {
    return new Estimate(dynamics, observation, seconds, starts, origin.withSampling(sampling));
  }

  /** With its offsets removed, or with offsets of zero added if it had none. */
  public Estimate withOffsets(boolean offsets) {
    Surroundings around = origin.surroundings();
    int known = around.disturbanceCount() + (offsets ? 1 : 0);
    int width = order() + inputs() + known;
    BiFunction<Matrix, Integer, Matrix> cut =
        (matrix, columns) ->
            Matrix.beside(matrix, Matrix.zeros(matrix.rows(), 1)).columnRange(0, columns);
    Matrix onStates = cut.apply(around.onStates(), known);
    Matrix onOutputs = cut.apply(around.onOutputs(), known);
    Model changed =
        origin.withSurroundings(
            Surroundings.of(onStates, onOutputs, cut.apply(around.sensors(), width), offsets));
    return new Estimate(
        cut.apply(dynamics, width), cut.apply(observation, width), delay, starts, changed);
  }

  /** With the signs of some outputs reversed, each by a factor of −1 or 1. */
  public Estimate withOutputSigns(double[] signs) {
    int n = order();
    double[] all =
        Vectors.of(observation.rows(), i -> i >= n && i < n + signs.length ? signs[i - n] : 1);
    return new Estimate(dynamics, observation.scaleRows(all), delay, starts, origin);
  }

  /** An unconstrained model with the D of its ports set to zero. */
  Estimate withoutFeedthrough() {
    int n = order();
    Matrix.Entries kept =
        (i, j) ->
            i >= n && i < n + outputs() && j >= n && j < n + inputs() ? 0 : observation.get(i, j);
    return new Estimate(
        dynamics,
        Matrix.of(observation.rows(), observation.columns(), kept),
        delay,
        starts,
        origin);
  }

  /** With every pole moved left until none grows. */
  public Estimate stabilised() {
    double growth =
        Schur.eigenvalues(a()).stream().mapToDouble(Complex::getReal).max().orElseThrow();
    Matrix shift = Matrix.of(order(), dynamics.columns(), (i, j) -> i == j ? 2 * growth : 0);
    return growth <= 0
        ? this
        : new Estimate(dynamics.minus(shift), observation, delay, starts, origin);
  }

  /** The same model without its structure, so that a search from it is unconstrained. */
  public Estimate freed() {
    LtiSystem system = origin.system();
    LtiSystem free = LtiSystem.of(system.a(), system.b(), system.c(), system.d());
    return new Estimate(dynamics, observation, delay, starts, like(origin, free));
  }

  /** The nearest model of a class with that H. Forbidden parts of 𝒥 and ℛ are dropped. */
  public Estimate passive(Hamiltonian energy, ModelClass allowed) {
    int n = order();
    int size = n + inputs();
    Matrix none = Matrix.zeros(size, size);
    Matrix forth =
        Cholesky.of(energy.matrix())
            .orElseThrow()
            .lower()
            .transposeTimes(observation.block(0, n, 0, n));
    Matrix back =
        Matrix.blockDiagonal(
            forth.solve(Matrix.identity(n)), Matrix.identity(dynamics.columns() - n));
    Estimate turned =
        new Estimate(
            forth.times(dynamics).times(back),
            observation.times(back),
            delay,
            starts.stream().map(forth::times).toList(),
            like(origin, PortHamiltonianSystem.of(energy, none, none)));
    Matrix k = turned.ports();
    int open = allowed.feedthrough() ? size : n;
    Matrix skew = k.skew();
    int lossy = allowed.dissipation() ? open : 0;
    Matrix part = Matrix.of(size, size, (i, j) -> i < lossy && j < lossy ? k.get(i, j) : 0);
    Matrix factor = dissipationFactor(part, turned.a().norm(), n);
    Matrix kept =
        Matrix.of(size, size, (i, j) -> i < open || j < open ? skew.get(i, j) : 0)
            .minus(factor.timesTranspose(factor));
    Matrix seen = turned.observation;
    Matrix.Entries outputs =
        (i, j) -> i >= n && i < size && j < size ? -kept.get(i, j) : seen.get(i, j);
    Matrix flows =
        Matrix.beside(kept.rowRange(0, n), turned.dynamics.columnRange(size, dynamics.columns()));
    Matrix observed = Matrix.of(seen.rows(), seen.columns(), outputs);
    return new Estimate(flows, observed, delay, turned.starts, turned.origin);
  }

  /** A model of the system with the sampling, basis and surroundings of another. */
  private static Model like(Model model, LtiSystem system) {
    return Model.of(system)
        .withSampling(model.sampling())
        .withSurroundings(model.surroundings())
        .withBasesOf(model);
  }

  int order() {
    return dynamics.rows();
  }

  int inputs() {
    return origin.system().inputCount();
  }

  int outputs() {
    return origin.system().outputCount();
  }

  Hypothesis hypothesis() {
    return new Hypothesis(origin.sampling(), delay, origin.surroundings().hasOffsets(), false);
  }

  Estimate startingIn(List<Matrix> states) {
    return new Estimate(dynamics, observation, delay, states, origin);
  }

  boolean isPassive() {
    return origin.system() instanceof PortHamiltonianSystem;
  }

  Matrix a() {
    return dynamics.columnRange(0, order());
  }

  /** [A B; −C −D] of the ports, which is 𝒥 − ℛ. */
  Matrix ports() {
    int n = order();
    return Matrix.above(
        dynamics.columnRange(0, n + inputs()),
        observation.block(n, n + outputs(), 0, n + inputs()).times(-1));
  }

  /** A model whose states are z, and which has no outputs. */
  Model stepping() {
    Matrix drive = dynamics.columnRange(order(), dynamics.columns());
    return Systems.withoutOutputs(a(), drive, inputs(), origin.surroundings().hasOffsets())
        .withSampling(origin.sampling())
        .withDelay(delay);
  }

  /** The model in the states of the data, with the E of the one that the search began with. */
  public Model model() {
    return model(new ModelClass(true, true, false));
  }

  /** The same for a passive search within a class, which may have learned H or allow no losses. */
  public Model model(ModelClass allowed) {
    int n = order();
    int m = inputs();
    int p = outputs();
    int width = dynamics.columns();
    Matrix seen = observation.block(0, n, 0, n);
    Matrix hidden = seen.solve(Matrix.identity(n));
    Matrix toData = Matrix.blockDiagonal(hidden, Matrix.identity(width - n));
    Matrix left = isPassive() ? hidden.transpose() : origin.system().e().times(seen);
    Matrix flows = left.times(dynamics).times(toData);
    Matrix outputs = observation.rowRange(n, observation.rows()).times(toData);
    LtiSystem system;
    if (origin.system() instanceof PortHamiltonianSystem port) {
      Matrix congruence = Matrix.blockDiagonal(left, Matrix.identity(m));
      Matrix factor =
          congruence.times(
              allowed.dissipation()
                  ? dissipationFactor(ports(), a().norm(), n)
                  : Matrix.zeros(n + m, 1));
      system =
          PortHamiltonianSystem.of(
              allowed.learnedEnergy()
                  ? Hamiltonian.of(hidden.transposeTimes(hidden).sym())
                  : port.hamiltonian(),
              congruence.times(ports().skew()).timesTranspose(congruence).skew(),
              factor.timesTranspose(factor));
    } else {
      Matrix all = Matrix.above(flows, outputs).block(0, n + p, 0, n + m);
      system = Systems.ofBlocks(origin.system().e(), all);
    }
    return like(origin, system)
        .withDelay(delay)
        .withSurroundings(
            Surroundings.of(
                flows.columnRange(n + m, width),
                outputs.block(0, p, n + m, width),
                outputs.rowRange(p, outputs.rows()),
                origin.surroundings().hasOffsets()));
  }

  /**
   * F with F Fᵀ the semidefinite part of ℛ = −sym(K), for n states whose A has that norm. Rows that
   * are zero stay so.
   */
  private static Matrix dissipationFactor(Matrix k, double rate, int n) {
    Matrix dissipation = k.sym().times(-1);
    // The states share one scale, since H = I, while each port has units of its own.
    double[] scales =
        Vectors.of(k.rows(), i -> Math.sqrt(i < n ? rate : Math.max(0, dissipation.get(i, i))));
    return Structure.semidefiniteFactor(dissipation, scales);
  }
}
