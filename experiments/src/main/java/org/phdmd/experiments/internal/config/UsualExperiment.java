package org.phdmd.experiments.internal.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.phdmd.experiments.internal.yaml.Trees;
import org.phdmd.models.systems.Benchmark;
import org.phdmd.models.systems.Excitation;

/**
 * Fills in the experiment that a benchmark brings along, where a study gives no input of its own.
 */
final class UsualExperiment {
  /** Any of these says where the data come from. */
  private static final List<String> SOURCES = List.of("input", "files", "frequencies");

  private UsualExperiment() {}

  /**
   * Test data and the order are added only together with the training input. Keys that are given
   * stay.
   */
  static Map<String, Object> completed(Map<String, Object> study, Benchmark model) {
    if (!isOpen(study, "training") && !(study.containsKey("testing") && isOpen(study, "testing"))) {
      return study;
    }
    Excitation usual = model.excitation().filter(own -> !own.training().isEmpty()).orElse(null);
    if (usual == null) {
      return study;
    }
    Map<String, Object> all = new LinkedHashMap<>(study);
    if (isOpen(study, "testing")) {
      all.put("testing", with(study, "testing", usual.testing(), usual));
    }
    if (isOpen(study, "training")) {
      all.put("training", with(study, "training", usual.training(), usual));
      usual.order().ifPresent(order -> all.putIfAbsent("order", order));
    }
    return all;
  }

  private static boolean isOpen(Map<String, Object> study, String key) {
    return study.getOrDefault(key, Map.of()) instanceof Map<?, ?> own
        && SOURCES.stream().noneMatch(own::containsKey);
  }

  /** The test data have the step of the training data, which a discrete model needs. */
  private static Map<String, Object> with(
      Map<String, Object> study, String key, List<String> input, Excitation usual) {
    Map<String, Object> own = Trees.map(study.getOrDefault(key, Map.of()), key);
    own.put("input", input);
    own.putIfAbsent("duration", usual.duration());
    own.putIfAbsent(
        "step",
        study.get("training") instanceof Map<?, ?> training && training.get("step") != null
            ? training.get("step")
            : usual.step());
    return own;
  }
}
