package org.phdmd.models.systems;

import java.util.Optional;
import java.util.function.BiFunction;
import org.hipparchus.random.RandomGenerator;
import org.hipparchus.random.Well19937c;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Require;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.matrix.Schur;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.options.Description;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.text.Words;

/**
 * A dense port-Hamiltonian system that follows from a seed. Without dissipation, its angular
 * frequencies are spread from 1 on, about evenly on a logarithmic axis. The dissipation is ℛ = F Fᵀ
 * for a random F, whose rows for the states are scaled until the least damping of a pole is the one
 * asked for. The states are then mixed, so that H, J and R are full.
 */
public record RandomSystem(
    @Description("the number of states") int order,
    @Description("the number of ports") int ports,
    @Description("the rank of the dissipation [R P; P' S]; if unset, full") @Nullable Integer rank,
    @Description("the least damping ratio of a pole; 0 gives a lossless system") double damping,
    @Description("the decades that the frequencies of the poles span") double decades,
    @Description("the seed of the random matrices") long seed) {
  /**
   * The scale of the dissipation is corrected until the least damping is met to this share, or so
   * many times.
   */
  private static final double MET = 1e-6;

  private static final int MOST_CORRECTIONS = 60;
  private static final double MOST_DECADES = 8;

  public RandomSystem {
    Require.atLeast("order", order, 1);
    Require.atLeast("ports", ports, 1);
    Require.fraction("damping", damping);
    Require.option(
        decades >= 0 && decades <= MOST_DECADES,
        "decades",
        "must be from 0 to " + Words.number(MOST_DECADES));
    Require.option(
        rank == null || (rank >= (damping > 0 ? 1 : 0) && rank <= (long) order + ports),
        "rank",
        "must be from 1 to the number of states and ports together, or 0 with damping: 0");
  }

  public RandomSystem() {
    this(10, 2, null, 0.05, 1, 0);
  }

  /**
   * As a study takes it. This record cannot be a benchmark itself, since both have a method {@code
   * order}.
   */
  public Benchmark benchmark() {
    return new Benchmark() {
      @Override
      public LtiSystem build() {
        return RandomSystem.this.build();
      }

      @Override
      public double order() {
        return order;
      }

      @Override
      public Optional<Excitation> excitation() {
        return Optional.of(Excitation.between(ports, 0.1, 2 * Math.pow(10, decades)));
      }
    };
  }

  public PortHamiltonianSystem build() {
    RandomGenerator random = new Well19937c(seed);
    BiFunction<Integer, Integer, Matrix> normal =
        (rows, columns) -> Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
    int modes = (order + 1) / 2;
    double[] frequencies =
        Vectors.of(
            modes,
            k ->
                Math.pow(
                    10,
                    decades
                        * (k + (k == 0 || k == modes - 1 ? 0 : 0.6 * random.nextDouble() - 0.3))
                        / Math.max(1, modes - 1)));
    double[] roots = Vectors.of(order, i -> Math.sqrt(frequencies[i / 2]));
    Matrix j =
        Matrix.of(
            order,
            order,
            (row, column) -> row / 2 == column / 2 ? (column - row) * frequencies[row / 2] : 0);
    int columns = damping == 0 ? 0 : rank != null ? rank : order + ports;
    Matrix shape = normal.apply(order, columns);
    Matrix ofStates =
        damped(j, shape.scaleRows(Vectors.reciprocals(shape.rowNorms())).scaleRows(roots));
    Matrix ofPorts = normal.apply(ports, columns).times(1 / Math.sqrt(Math.max(1, columns)));
    Matrix g = normal.apply(order, ports).scaleRows(roots);
    Matrix mixing =
        Qr.of(normal.apply(order, order))
            .q()
            .scaleColumns(Vectors.of(order, i -> Math.pow(2, 2 * random.nextDouble() - 1)))
            .times(Qr.of(normal.apply(order, order)).q());
    Matrix factor = Matrix.above(ofStates, ofPorts);
    return PortHamiltonianSystem.of(
            Hamiltonian.scalar(order, 1),
            Matrix.blocks(j, g, g.transpose().times(-1), Matrix.zeros(ports, ports)),
            factor.timesTranspose(factor).sym())
        .project(mixing);
  }

  /** A small damping grows in proportion to F Fᵀ. A single state has the damping 1 at any scale. */
  private Matrix damped(Matrix j, Matrix shape) {
    double scale = order == 1 ? 1 : damping;
    for (int round = 0; damping > 0 && order > 1; round++) {
      double least =
          Schur.eigenvalues(j.plus(-scale, shape.timesTranspose(shape))).stream()
              .mapToDouble(pole -> -pole.getReal() / pole.norm())
              .min()
              .orElseThrow();
      if (Math.abs(least / damping - 1) <= MET) {
        break;
      }
      Require.option(
          round < MOST_CORRECTIONS && least > 0 && scale < 1 / MET,
          "damping",
          "is out of reach with a dissipation of rank "
              + shape.columns()
              + "; lower it, or raise the rank");
      scale *= damping / least;
    }
    return shape.times(Math.sqrt(scale));
  }
}
