package org.phdmd.solvers.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Start;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;
import org.phdmd.solvers.Estimator;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.refine.Refiner;
import org.phdmd.solvers.workflow.Identification;
import org.phdmd.solvers.workflow.OrderReduction;
import org.phdmd.solvers.workflow.Pipeline;
import org.phdmd.solvers.workflow.ProgressListener;

/** Every kind of data takes the same stages, and no option is ignored in silence. */
class OneRouteTest {
  private static Experiment experiment(DataKind kind) {
    return switch (kind) {
      case STATES -> Logs.withStates(Logs.held(0.01));
      case PORTS -> Logs.ports(Logs.held(0.01));
      case FREQUENCIES ->
          Experiment.of(FrequencyData.sampling(Logs.OSCILLATOR, Vectors.logarithmic(0.03, 30, 60)));
    };
  }

  @ParameterizedTest
  @EnumSource(DataKind.class)
  void aRefinerOfTheUsersOwnGetsTheFitAndGivesTheResult(DataKind kind) {
    LtiSystem other = Logs.lag(-7, 1, 0);
    List<Integer> orders = new ArrayList<>();
    Refiner replacing =
        (experiment, start, progress) -> {
          orders.add(start.model().system().order());
          return Fit.of(Model.of(other).withInternalStates());
        };

    Identification result = Pipeline.standard().withRefiner(replacing).run(experiment(kind));

    assertThat(orders).containsExactly(2);
    assertThat(result.model().system().a().get(0, 0)).isEqualTo(-7);
    assertThat(result.diagnostics())
        .extracting(Diagnostic::code)
        .contains("large-error")
        .doesNotContain("unused-option");
  }

  @ParameterizedTest
  @EnumSource(DataKind.class)
  void eachStageSaysWhatItDoesAndNothingIsSaidTwice(DataKind kind) {
    List<String> said = Collections.synchronizedList(new ArrayList<>());
    ProgressListener listener =
        stage -> {
          said.add(stage);
          return share -> assertThat(share).isBetween(0.0, 1.0);
        };

    Pipeline.standard().tuned().withProgress(listener).run(experiment(kind));

    assertThat(said)
        .doesNotHaveDuplicates()
        .containsSubsequence(
            "examining the data",
            kind == DataKind.STATES ? "tuning" : "choosing the model",
            "fitting",
            "scoring the model",
            "judging the model");
    assertThat(said)
        .anyMatch(
            line ->
                line.startsWith(
                    kind == DataKind.STATES ? "refining" : "choosing the order: trying"));
  }

  @ParameterizedTest
  @EnumSource(DataKind.class)
  void theBuiltInRefinementIsDoneOrSaidToHaveNoEffect(DataKind kind) {
    Identification result = Pipeline.standard().refining(true).run(experiment(kind));

    assertThat(result.diagnostics().stream().anyMatch(note -> note.code().equals("unused-option")))
        .isEqualTo(kind != DataKind.STATES);
  }

  private static void assertUnused(String key, Pipeline pipeline, Experiment experiment) {
    assertThat(pipeline.run(experiment).diagnostics())
        .filteredOn(note -> note.code().equals("unused-option"))
        .singleElement()
        .satisfies(note -> assertThat(note.text()).contains(key));
  }

  @Test
  void otherOptionsWithoutEffectAreNamed() {
    Estimator untunable = experiment -> Fit.of(Model.of(Logs.OSCILLATOR));
    Experiment states = experiment(DataKind.STATES);

    assertUnused(
        "reduction",
        Pipeline.standard().reducing(OrderReduction.ENERGY),
        experiment(DataKind.PORTS));
    assertUnused("tune", Pipeline.estimating(untunable).tuned(), experiment(DataKind.FREQUENCIES));
    assertUnused(
        "start", Pipeline.standard(), states.withConditions(Logs.HELD.withStart(Start.REST)));
  }
}
