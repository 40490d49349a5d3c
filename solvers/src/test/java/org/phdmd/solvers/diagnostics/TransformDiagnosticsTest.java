package org.phdmd.solvers.diagnostics;

import static org.phdmd.solvers.diagnostics.Logs.discreteLag;
import static org.phdmd.solvers.diagnostics.Logs.lag;
import static org.phdmd.solvers.diagnostics.Logs.lags;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.phdmd.core.data.Channel;
import org.phdmd.core.data.Channels;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Decoupling;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.PhysicalForms;
import org.phdmd.core.system.Surroundings;
import org.phdmd.solvers.Lags;
import org.phdmd.solvers.Rig;
import org.phdmd.solvers.transform.Coupling;
import org.phdmd.solvers.transform.DcGain;
import org.phdmd.solvers.transform.Passivation;
import org.phdmd.solvers.transform.Reduction;
import org.phdmd.solvers.transform.ReductionMethod;

/** What is said of reduced, passivated and coupled models. */
class TransformDiagnosticsTest {

  private static final Model LAGS = Model.of(lags(8));
  private static final Model LAG = Model.of(Lags.system(1));

  /** Unit masses that nothing holds, joined by unit springs and by such dampers. */
  private static Model freeChain(double damper) {
    Matrix differences = Matrix.of(4, 5, (i, j) -> j == i ? 1 : j == i + 1 ? -1 : 0);
    Matrix joints = differences.transposeTimes(differences);
    return PhysicalForms.secondOrder(
        Matrix.identity(5), joints.times(damper), joints, Matrix.identity(5).columnRange(0, 1));
  }

  private static Model inUnits(String input, String output) {
    return LAG.withChannels(
        Channels.of(
            new Channel("t", "s"),
            List.of(),
            List.of(new Channel("u", input)),
            List.of(new Channel("y", output))));
  }

  private static Model withTermInS(double factor) {
    return Model.of(Decoupling.withImproper(lags(8), Matrix.ofColumn(factor)));
  }

  private static Model withSensors(int count) {
    return LAG.withSurroundings(
        Surroundings.of(Matrix.zeros(1, 0), Matrix.zeros(1, 0), Matrix.zeros(count, 2), false));
  }

  static Stream<Probe> probes() {
    return Stream.of(
        Probe.of(
            "band",
            count ->
                Reduction.of(LAGS.withSweep(Vectors.logarithmic(0.1, 10, count), new double[0]))
                    .to(2, ReductionMethod.BT),
            30,
            2),
        Probe.of(
            "band-ignored",
            method -> Reduction.of(LAGS).inBand(1, 10).to(2, method),
            ReductionMethod.BT,
            ReductionMethod.OPTIMAL),
        Probe.of(
            "off-axis", damper -> Reduction.of(freeChain(damper)).inBand(0, 1).to(5), 0.0, 0.2),
        Probe.of(
            "lossless",
            model -> Reduction.of(model).to(3),
            freeChain(0.2),
            Model.of(freeChain(0.2).system().damped(0.01))),
        Probe.of(
            "method",
            method -> Reduction.of(LAGS).keepingDc().to(3, method),
            ReductionMethod.BT,
            ReductionMethod.OPTIMAL),
        Probe.of("dc-gain", order -> DcGain.note(LAGS, Reduction.of(LAGS).to(order)), 3, 8),
        Probe.of("descriptor", factor -> Reduction.of(withTermInS(factor)).to(2), 0.3, 0.0),
        Probe.of("improper", factor -> Passivation.of(withTermInS(factor)), -0.3, 0.3),
        Probe.of("feedthrough", d -> Passivation.of(Model.of(lag(-1, 1, d))), -0.01, 0.01),
        Probe.of("far-from-passive", d -> Passivation.of(Model.of(lag(-1, -1, d))), 0.1, 0.9),
        Probe.of("least-distance", d -> Passivation.of(Model.of(lag(-1, -1, d))), 0.9, 1.1),
        Probe.of(
            "bilinear",
            system -> Coupling.of(Model.of(system), LAG),
            discreteLag(0.1),
            lag(-1, 1, 0)),
        Probe.of("ports", count -> Coupling.of(Model.of(Rig.of(1, 2, count).truth()), LAG), 2, 1),
        Probe.of("surroundings", count -> Coupling.of(withSensors(count), LAG), 1, 0),
        Probe.of("units", unit -> Coupling.of(inUnits("V", "A"), inUnits(unit, "V")), "mA", "A"));
  }

  @ParameterizedTest
  @MethodSource("probes")
  void oneInputRaisesTheCodeAndOneNearItDoesNot(Probe probe) {
    probe.check();
  }
}
