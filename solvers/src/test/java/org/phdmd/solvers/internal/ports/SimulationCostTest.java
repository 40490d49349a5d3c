package org.phdmd.solvers.internal.ports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.system.OutputForm;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.Rig;
import org.phdmd.solvers.internal.Differences;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.FreePorts;
import org.phdmd.solvers.internal.cascade.PassivePorts;
import org.phdmd.solvers.internal.cascade.Signals;
import org.phdmd.solvers.internal.selection.Hypothesis;

class SimulationCostTest {
  private static final Rig RIG = Rig.of(1, 3, 2);

  private static PortRecords records(OutputForm form) {
    Rig rig = new Rig(new Random(1), RIG.truth(), 0.3);
    return new PortRecords(
        List.of(
            rig.steps(80, Sampling.HELD, 0).withoutStates(),
            rig.steps(60, Sampling.HELD, 0).withoutStates()),
        form);
  }

  @ParameterizedTest
  @CsvSource({
    "DIRECT, true, true",
    "DIRECT, false, false",
    "INTEGRAL, false, true",
    "DERIVATIVE, true, false"
  })
  void theGradientIsTheDerivativeOfTheValue(OutputForm form, boolean passive, boolean atRest) {
    Signals signals = Signals.ofPorts(2, form != OutputForm.DERIVATIVE);
    Cascade cascade =
        Differences.cascade(passive ? PassivePorts.of(signals) : new FreePorts(signals));
    SimulationCost cost =
        SimulatedEstimate.of(
                records(form), new Hypothesis(Sampling.HELD, 0.4, true, atRest), cascade)
            .cost(1);
    Differences.assertGradient(
        step -> cost.value(cascade.moved(step)), cost.linearise(cascade).gradient(), 1e-6, 1e-6);
    if (atRest && form == OutputForm.DIRECT) {
      // With initial states, the Jacobian leaves out a term that vanishes at the optimum.
      Differences.assertLinearisation(cost, cascade, 1e-5);
    }
  }

  @Test
  void theCompressedRecordsGiveTheErrorOfAPlainSimulation() {
    PortRecords records = records(OutputForm.DIRECT);
    SimulatedEstimate estimate =
        SimulatedEstimate.of(
            records,
            new Hypothesis(Sampling.HELD, 0, false, true),
            Differences.cascade(new FreePorts(Signals.ofPorts(2, true))));
    double square = 0;
    for (Samples run : records.runs) {
      Trajectory whole = run.read(0, run.size());
      Matrix simulated =
          new Simulator(estimate.model())
              .simulate(whole.times(), whole.inputs(), new double[3])
              .outputs();
      square +=
          Math.pow(
              whole
                  .outputs()
                  .minus(simulated)
                  .scaleRows(Vectors.of(2, i -> 1 / records.outputs.get(i).deviation()))
                  .norm(),
              2);
    }
    assertThat(estimate.error()).isCloseTo(Math.sqrt(square / 2 / 140), withinPercentage(1e-7));
  }
}
