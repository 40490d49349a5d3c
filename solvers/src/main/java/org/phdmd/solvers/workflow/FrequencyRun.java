package org.phdmd.solvers.workflow;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.results.Candidate;
import org.phdmd.core.results.Column;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.data.Experiment;

/** One run of a pipeline on a frequency response, which needs no preparing, tuning or refining. */
final class FrequencyRun extends Run {
  /**
   * For each entry of the response, four copies of its complex values at the 800 frequencies of a
   * report.
   */
  private static final double NUMBERS_PER_ENTRY = 4 * 2 * 800;

  FrequencyRun(Pipeline pipeline, Experiment experiment) {
    super(pipeline, experiment);
  }

  @Override
  void stages() {
    List<String> idle = new ArrayList<>(experiment.conditions().tree().keySet());
    idle.remove("output-form");
    idle.addAll(Boolean.TRUE.equals(pipeline.droppingOutliers) ? List.of("outliers") : List.of());
    idle.addAll(pipeline.reduction != OrderReduction.POD ? List.of("reduction") : List.of());
    FrequencyData.refuse(idle);
    int ports = experiment.frequencyData().ports();
    Memory.require(
        Double.BYTES * NUMBERS_PER_ENTRY * ports * ports,
        "scoring and drawing a model of " + Words.count(ports, "port"));
    long begin = System.nanoTime();
    Fit fit = estimate(experiment.frequencyData());
    Optional<Finishing.Finished> finished = finish(fit);
    scores = scores.with(Column.FIT_SECONDS, (System.nanoTime() - begin) / 1e9);
    measure(fit, finished);
    assess(fit, finished, null);
  }

  @Override
  Map<String, Object> settings() {
    Map<String, Object> settings = new LinkedHashMap<>(pipeline.context);
    settings.putAll(experiment.conditions().tree());
    return settings;
  }

  @Override
  Model named(Model model) {
    return model;
  }

  @Override
  List<Candidate> candidates() {
    return List.of();
  }
}
