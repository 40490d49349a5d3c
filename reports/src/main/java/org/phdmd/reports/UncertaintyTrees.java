package org.phdmd.reports;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.phdmd.core.results.Uncertainty;

/** A model's uncertainty as fit.json holds it. */
final class UncertaintyTrees {
  private UncertaintyTrees() {}

  static List<Map<String, Object>> poles(Uncertainty uncertainty) {
    return uncertainty.poles().stream()
        .map(
            pole -> {
              Map<String, Object> tree = new LinkedHashMap<>();
              tree.put("real", pole.location().getReal());
              tree.put("imaginary", pole.location().getImaginary());
              tree.put("frequency", pole.frequency());
              tree.put("frequency_error", pole.frequencyError());
              tree.put("damping", pole.damping());
              tree.put("damping_error", pole.dampingError());
              return tree;
            })
        .toList();
  }

  static List<Map<String, Object>> bands(Uncertainty uncertainty) {
    return uncertainty.bands().stream()
        .map(
            band -> {
              Map<String, Object> tree = new LinkedHashMap<>();
              tree.put("frequency", band.frequency());
              tree.put("gain", List.of(band.gain().low(), band.gain().high()));
              tree.put(
                  "phases",
                  band.phases().stream().map(phase -> List.of(phase.low(), phase.high())).toList());
              return tree;
            })
        .toList();
  }
}
