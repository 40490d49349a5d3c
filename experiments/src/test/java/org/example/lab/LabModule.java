package org.example.lab;

import java.util.Map;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.options.Description;
import org.phdmd.core.options.Inline;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianSystem;
import org.phdmd.experiments.plugin.PluginModule;
import org.phdmd.models.systems.Benchmark;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.OperatorInference;
import org.phdmd.solvers.data.DataOptions;

/** What an outside jar would hold. It uses the public API alone. */
public final class LabModule extends PluginModule {
  /** A mass with friction. */
  record Slider(double mass, @Description("viscous") double friction) implements Benchmark {
    @Override
    public LtiSystem build() {
      return PortHamiltonianSystem.of(
          Hamiltonian.scalar(1, mass),
          Matrix.zeros(1, 1),
          Matrix.ofColumn(friction),
          Matrix.ofColumn(1));
    }
  }

  /** The options of a solver that scales the outputs of operator inference. */
  record Louder(
      double outputGain, boolean crash, Map<String, Integer> tags, @Inline DataOptions data) {
    Louder {
      if (outputGain <= 0) {
        throw new IllegalArgumentException("output-gain must be positive");
      }
    }

    Louder() {
      this(2, false, Map.of(), new DataOptions());
    }
  }

  /** The options of a metric. */
  record GainError(double frequency) {
    GainError() {
      this(0);
    }
  }

  @Override
  protected void configure() {
    bindMetric(
        "gain-error",
        "at one frequency",
        GainError.class,
        options ->
            subject -> {
              double gain = subject.analysis().response(options.frequency()).gains()[0];
              Scores scores = Scores.of(Column.number("gain"), gain);
              return subject
                  .truth()
                  .map(
                      truth ->
                          scores.with(
                              Column.error("gain_error"),
                              Math.abs(gain / truth.response(options.frequency()).gains()[0] - 1)))
                  .orElse(scores);
            });
    bindModel("slider", "a mass with friction", Slider.class, slider -> slider);
    bindSolver(
        "louder",
        "too loud",
        Louder.class,
        options ->
            data -> {
              if (options.crash()) {
                throw new IllegalStateException("crashed with " + options.tags());
              }
              LtiSystem system = new OperatorInference(options.data()).fit(data).model().system();
              return Fit.of(
                  data.model(
                      LtiSystem.of(
                          system.e(),
                          system.a(),
                          system.b(),
                          system.c().times(options.outputGain()),
                          system.d())));
            });
  }
}
