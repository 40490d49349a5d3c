package org.phdmd.solvers.refine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.FrequencyResponse;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.Lags;
import org.phdmd.solvers.OperatorInference;
import org.phdmd.solvers.Phdmd;
import org.phdmd.solvers.PhdmdWeighted;
import org.phdmd.solvers.Rig;
import org.phdmd.solvers.Solver;
import org.phdmd.solvers.data.Conditions;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.evaluate.Evaluator;
import org.phdmd.solvers.workflow.Choice;
import org.phdmd.solvers.workflow.Pipeline;

class MaximumLikelihoodTest {
  private static Fit start(Solver solver, Experiment experiment) {
    return Estimator.of(solver).estimate(experiment);
  }

  private static Fit refine(Solver solver, Experiment experiment) {
    return new MaximumLikelihood().refine(experiment, start(solver, experiment), share -> {});
  }

  private static Experiment under(Sampling sampling, Experiment experiment) {
    return experiment.withConditions(Conditions.open().withSampling(sampling));
  }

  @ParameterizedTest
  @EnumSource(Sampling.class)
  void exactDataGiveTheSystemBack(Sampling sampling) {
    Rig rig = Rig.of(1, 3, 2);
    Trajectory run = sampling == Sampling.CONTINUOUS ? rig.sines(300) : rig.steps(300, sampling, 0);
    assertThat(rig.error(refine(new Phdmd(), under(sampling, rig.experiment(run))).model()))
        .isLessThan(1e-9);
  }

  @Test
  void severalTrajectoriesWithUnevenStepsHaveTheirOwnInitialStates() {
    Rig rig = Rig.of(2, 3, 1);
    Trajectory[] runs =
        Stream.generate(
                () ->
                    rig.sines(
                        Vectors.of(150, k -> (k + 0.6 * rig.random().nextDouble()) * rig.step())))
            .limit(4)
            .map(run -> rig.noisy(run, 1e-3))
            .toArray(Trajectory[]::new);
    Fit fit = refine(new Phdmd(), under(Sampling.CONTINUOUS, rig.experiment(runs)));
    assertThat(rig.error(fit.model()))
        .isLessThan(3 * fit.uncertainty().orElseThrow().h2Error().orElseThrow())
        .isLessThan(2e-3);
  }

  @Test
  void aPoleIsWithinItsErrorAndTheCertificateIsDropped() {
    Experiment lag =
        under(
            Sampling.CONTINUOUS,
            Experiment.of(Dataset.of(Lags.sines(4000, 0.1))).withTruth(Lags.system(1)));
    Fit fit = refine(new Phdmd(), lag);
    Uncertainty.Pole pole = fit.uncertainty().orElseThrow().poles().get(0);
    assertThat(pole.frequency()).isCloseTo(1, within(3 * pole.frequencyError()));
    assertThat(pole.frequencyError()).isBetween(1e-3, 1e-2);
    assertThat(fit.gap()).isEmpty();
    assertThat(fit.residual()).isEmpty();
  }

  @Test
  void theConstraintsOfTheStartAreKept() {
    Rig rig = Rig.of(3, 4, 2);
    Experiment data =
        under(Sampling.HELD, rig.experiment(rig.noisy(rig.steps(300, Sampling.HELD, 0), 0.01)));
    assertThat(refine(new Phdmd().withoutFeedthrough(), data).model().system().d().maxAbs())
        .isZero();
    LtiSystem lossless = refine(new Phdmd().withoutDissipation(), data).model().system();
    assertThat(lossless).isInstanceOf(PortHamiltonianSystem.class);
    assertThat(lossless.a().sym().maxAbs()).isZero();
    assertThat(lossless.e()).isEqualTo(rig.truth().e());
  }

  @Test
  void aLearnedEnergyComesNearTheFreeModel() {
    Rig rig = Rig.of(4, 3, 1);
    Experiment data =
        under(Sampling.HELD, rig.experiment(rig.noisy(rig.steps(1000, Sampling.HELD, 0), 0.01)));
    Model learned =
        refine(new Phdmd().withHamiltonian(Phdmd.Energy.LEARN), data.withoutHamiltonian()).model();
    assertThat(learned.system()).isInstanceOf(PortHamiltonianSystem.class);
    assertThat(rig.error(learned))
        .isLessThan(1.2 * rig.error(refine(new OperatorInference(), data).model()));
  }

  @Test
  void theExpectedErrorAndTheBandsHoldOverManyDraws() {
    Rig rig = Rig.of(5, 3, 1);
    Trajectory clean = rig.steps(400, Sampling.HELD, 0);
    double actual = 0;
    double expected = 0;
    List<Boolean> covered = new ArrayList<>();
    for (int draw = 0; draw < 100; draw++) {
      Fit fit = refine(new Phdmd(), under(Sampling.HELD, rig.experiment(rig.noisy(clean, 0.02))));
      Uncertainty uncertainty = fit.uncertainty().orElseThrow();
      actual = Math.hypot(actual, rig.error(fit.model()));
      expected = Math.hypot(expected, uncertainty.h2Error().orElseThrow());
      FrequencyResponse truth =
          Analysis.of(rig.truth())
              .response(
                  uncertainty.bands().stream().mapToDouble(Uncertainty.Band::frequency).toArray());
      double[] gains = truth.gains();
      double[] phases = truth.phases(0, 0);
      for (int k = 0; k < gains.length; k++) {
        Uncertainty.Band band = uncertainty.bands().get(k);
        covered.add(band.gain().low() <= gains[k] && gains[k] <= band.gain().high());
        covered.add(
            band.phases().get(0).low() <= phases[k] && phases[k] <= band.phases().get(0).high());
      }
    }
    assertThat(actual / expected).isBetween(0.8, 1.25);
    assertThat((double) Collections.frequency(covered, true) / covered.size()).isBetween(0.9, 0.98);
  }

  @Test
  void largeOrdersAreDeclinedByName() {
    Rig rig = Rig.of(6, MaximumLikelihood.LARGEST_ORDER + 1, 1);
    Experiment data = rig.experiment(rig.steps(200, Sampling.MIDPOINT, 0));
    assertThatThrownBy(() -> refine(new OperatorInference(), data))
        .isInstanceOf(DeclinedException.class)
        .hasMessageContaining("up to order 40");
    assertThat(
            Pipeline.of(new PhdmdWeighted())
                .tuned(Set.of(Choice.REFINEMENT))
                .withEvaluator(Evaluator.of(List.of()))
                .run(data)
                .diagnostics())
        .extracting(Diagnostic::code)
        .contains("not-refined");
  }
}
