package org.phdmd.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.EnergyBalance;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.solvers.data.DataOptions;
import org.phdmd.solvers.data.TrainingData;

/** What holds on any data. */
class GuaranteesTest {
  private static final List<Solver> PASSIVE =
      List.of(
          new PhdmdWeighted(),
          new PhdmdFgm().withMaxIterations(30),
          new Phdmd(),
          new Phdmd().withoutFeedthrough(),
          new Phdmd().withoutDissipation(),
          new Phdmd().withData(new DataOptions().withScaling(DataOptions.Scaling.BALANCED)));

  private static Trajectory only(TrainingData data) {
    return (Trajectory) data.trajectories().get(0);
  }

  @Property(tries = 150, seed = "1")
  void modelsCannotCreateEnergy(@ForAll long seed) {
    TrainingData data = Cases.hostile(seed, 0);
    for (Solver solver : PASSIVE) {
      PortHamiltonianSystem system = (PortHamiltonianSystem) solver.fit(data).model().system();
      assertThat(system.structure().sym().maxAbs()).isZero();
      assertThat(SymmetricEigen.of(system.dissipation()).values()[0])
          .isGreaterThanOrEqualTo(-1e-14 * system.dissipation().norm());
      EnergyBalance balance =
          EnergyBalance.of(
              system.hamiltonian(), Cases.run(new Random(seed), system, Cases.times(30)));
      // A step's round-off grows with the norm of the model, which is large where the data are
      // nearly dependent.
      assertThat(balance.created())
          .isLessThanOrEqualTo(
              1e-13
                  * (10 + system.structure().norm() + system.dissipation().norm())
                  * (1 + balance.peakStored()));
    }
  }

  @Property(tries = 60, seed = "2")
  void exactDataGiveBackTheSystem(@ForAll long seed) {
    Random random = new Random(seed);
    PortHamiltonianSystem truth = Cases.system(random, 1 + random.nextInt(6), random.nextInt(4));
    // Several runs with their own starts and uneven steps, which would spoil the fit if they were
    // joined.
    List<Trajectory> runs =
        IntStream.range(0, 4)
            .mapToObj(
                run ->
                    Cases.run(
                        random,
                        truth,
                        Vectors.of(15, k -> 3 * run + 0.3 * (k + 0.5 * random.nextDouble()))))
            .toList();
    TrainingData data = TrainingData.of(runs).withHamiltonian(truth.hamiltonian());
    for (Solver solver :
        List.of(new PhdmdWeighted(), new PhdmdFgm(), new Phdmd(), new OperatorInference())) {
      assertThat(
              Cases.k(solver.fit(data)).minus(truth.structure().minus(truth.dissipation())).norm())
          .isLessThan(1e-10);
    }
  }

  @Property(tries = 150, seed = "3")
  void reportedResidualsAreThoseOfTheWholeData(@ForAll long seed) {
    TrainingData data = Cases.hostile(seed, 0);
    Matrix t = Cases.t(only(data));
    Matrix z = Cases.z(only(data), data.hamiltonian().orElseThrow().matrix());
    Matrix unit = t.times(1 / t.norm());
    double least = new Phdmd().fit(data).residual().orElseThrow();
    for (Solver solver : PASSIVE.subList(0, 5)) {
      Fit fit = solver.fit(data);
      Matrix error = z.minus(Cases.k(fit).times(t));
      assertThat(fit.residual().orElseThrow())
          .isCloseTo(error.norm() / z.norm(), within(1e-10))
          .isGreaterThan(least - 1e-10);
      assertThat(fit.weightedResidual().orElseThrow())
          .isCloseTo(
              unit.transposeTimes(error).norm() / unit.transposeTimes(z).norm(), within(1e-9));
      if (!fit.history().isEmpty()) {
        Iterate last = fit.history().get(fit.history().size() - 1);
        assertThat(last.residual()).isCloseTo(fit.residual().orElseThrow(), within(1e-9));
        assertThat(last.weightedResidual())
            .isCloseTo(fit.weightedResidual().orElseThrow(), within(1e-8));
        assertThat(IntStream.range(1, fit.history().size()))
            .allMatch(
                k ->
                    fit.history().get(k).residual() <= fit.history().get(k - 1).residual() + 1e-12);
      }
    }
  }

  /** With Λ = (Z − K T)Tᵀ: skew(Λ) = 0 where 𝒥 is free, sym(Λ) ⪰ 0 where ℛ is, and ⟨Λ, ℛ⟩ = 0. */
  @Property(tries = 200, seed = "4")
  void optimalityConditionsHold(@ForAll long seed, @ForAll boolean closed) {
    TrainingData data = Cases.hostile(seed, closed ? 2 : 0);
    Fit fit =
        (closed ? new Phdmd().withoutFeedthrough() : new Phdmd()).withStop(1e-15, 5000).fit(data);
    PortHamiltonianSystem system = (PortHamiltonianSystem) fit.model().system();
    Matrix t = Cases.t(only(data));
    Matrix z = Cases.z(only(data), system.e());
    Matrix multiplier =
        z.minus(Cases.k(fit).times(t)).times(1 / z.norm()).timesTranspose(t.times(1 / t.norm()));
    int free = closed ? system.order() : t.rows();

    assertThat(fit.converged()).contains(true);
    assertThat(multiplier.skew().rowRange(0, free).norm()).isLessThan(1e-9);
    assertThat(SymmetricEigen.of(multiplier.block(0, free, 0, free)).values()[0])
        .isGreaterThan(-1e-7);
    assertThat(Math.abs(multiplier.dot(system.dissipation())) * t.norm() / z.norm())
        .isLessThan(1e-7);
    if (closed) {
      assertThat(system.d().maxAbs() + system.p().maxAbs()).isZero();
    }
  }

  @Property(tries = 25, seed = "5")
  void gapBracketsTheMinimumOfProjectedGradientDescent(
      @ForAll long seed, @ForAll boolean closed, @ForAll boolean deficient) {
    Random random = new Random(seed);
    Matrix x =
        deficient
            ? Qr.of(Cases.gaussian(random, 3, 2)).q().times(Cases.gaussian(random, 2, 30))
            : Cases.gaussian(random, 3, 30);
    Trajectory run =
        Trajectory.of(0.5, x, Cases.gaussian(random, 2, 30), Cases.gaussian(random, 2, 30));
    TrainingData data = TrainingData.of(run).withHamiltonian(Cases.energy(random, 3));
    Matrix t = Cases.t(run);
    Matrix z = Cases.z(run, data.hamiltonian().orElseThrow().matrix());
    int free = closed ? 3 : 5;
    Matrix k = Matrix.zeros(5, 5);
    for (int step = 0; step < 3000; step++) {
      Matrix moved = k.plus(1 / t.dot(t), z.minus(k.times(t)).timesTranspose(t));
      Matrix skew = moved.skew();
      Matrix root = SymmetricEigen.of(moved.block(0, free, 0, free).times(-1)).positiveFactor();
      Matrix loss = root.timesTranspose(root);
      k =
          Matrix.of(
              5,
              5,
              (i, j) ->
                  (i < free || j < free ? skew.get(i, j) : 0)
                      - (i < free && j < free ? loss.get(i, j) : 0));
    }
    double minimum = z.minus(k.times(t)).norm() / z.norm();
    for (int cap : new int[] {1, 3, 5000}) {
      Fit fit =
          (closed ? new Phdmd().withoutFeedthrough() : new Phdmd()).withStop(1e-10, cap).fit(data);
      double f = fit.residual().orElseThrow();
      assertThat(minimum)
          .isBetween(f * Math.sqrt(Math.max(0, 1 - fit.gap().orElseThrow())) - 1e-12, f + 1e-12);
    }
  }

  @Property(tries = 40, seed = "6")
  void procrustesSolutionsAreStationary(@ForAll long seed) {
    Random random = new Random(seed);
    Matrix t = Cases.gaussian(random, 5, 9);
    Matrix z = Cases.gaussian(random, 5, 9);
    Matrix r = Procrustes.semidefinite(z, t);
    Matrix gradient = r.times(t).minus(z).timesTranspose(t);
    assertThat(SymmetricEigen.of(r).values()[0]).isGreaterThan(-1e-14);
    assertThat(SymmetricEigen.of(gradient).values()[0]).isGreaterThan(-1e-5);
    assertThat(gradient.dot(r)).isCloseTo(0, within(1e-5));
    Matrix few = t.columnRange(0, 3);
    assertThat(
            Procrustes.skew(z.columnRange(0, 3), few)
                .times(few)
                .minus(z.columnRange(0, 3))
                .timesTranspose(few)
                .skew()
                .norm())
        .isLessThan(1e-12);
  }
}
