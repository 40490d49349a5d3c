package org.phdmd.solvers.workflow;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.data.Channels;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.results.Evaluation;
import org.phdmd.core.results.Provenance;
import org.phdmd.core.results.Scores;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Digits;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.data.Order;
import org.phdmd.solvers.evaluate.ModelUnderTest;
import org.phdmd.solvers.evaluate.ScoringData;
import org.phdmd.solvers.workflow.Fitting.Fitted;

/**
 * How a model was made, as its result and its provenance tell it.
 *
 * @param asked the experiment with the order that the user asked for
 * @param references the data that the model is scored on
 */
record RunRecord(
    Pipeline pipeline,
    Experiment asked,
    Preparation prepared,
    Fitted fitted,
    List<ScoringData> references) {
  private boolean isReduced() {
    return fitted.reduction() == OrderReduction.OPTIMAL
        && !asked.order().orElse(Order.FULL).equals(Order.FULL);
  }

  /** A remark with what the method chose, or with what tuning did. */
  List<Diagnostic> choices() {
    Map<String, Object> chosen = new LinkedHashMap<>();
    Object who = "the fit";
    fitted.fit().choices().ifPresent(own -> chosen.putAll(own.settings()));
    if (!fitted.candidates().isEmpty()) {
      who = Setting.of("tune");
      chosen.putAll(prepared.settings());
      if (fitted.reduction() != pipeline.reduction) {
        chosen.put("reduction", OptionTree.nameOf(fitted.reduction()));
      }
      if (fitted.refined() && pipeline.refining == null) {
        chosen.put("refine", true);
      }
      chosen.putAll(fitted.candidates().get(0).settings());
      chosen.keySet().removeIf(key -> key.equals("order") && isReduced());
    }
    List<Setting> settings = new ArrayList<>();
    chosen.forEach((key, value) -> settings.add(Setting.of(key, Digits.plain(value))));
    return settings.isEmpty()
        ? List.of()
        : List.of(Diagnostic.remark("tuned", who, " chose ", settings));
  }

  Identification identification(String label, ModelUnderTest subject, Scores scores) {
    Experiment experiment = fitted.experiment();
    Provenance provenance =
        new Provenance(experiment.files(), fitted.estimator().description(), settings());
    Model model = subject.model().withProvenance(provenance.json());
    boolean samples = experiment.kind() != DataKind.FREQUENCIES;
    if (samples) {
      Channels channels = experiment.data().channels();
      model = model.withChannels(model.hasInternalStates() ? channels.withoutStates() : channels);
    }
    return new Identification(
        subject,
        new Evaluation(
            label,
            model,
            scores,
            references.stream().map(ScoringData::data).toList(),
            samples ? Optional.empty() : Optional.of(experiment.frequencyData()),
            provenance,
            fitted.candidates(),
            subject.uncertainty(),
            subject.band(),
            subject.fit().orderErrors(),
            () -> pipeline.evaluator.curves(List.of(label), Map.of(label, subject))));
  }

  /** How the data were read and prepared, and how the order was reached. */
  private Map<String, Object> settings() {
    Experiment experiment = fitted.experiment();
    Map<String, Object> settings = new LinkedHashMap<>();
    if (references.size() > 1 && !references.get(1).data().files().isEmpty()) {
      settings.put(
          "validate", references.get(1).data().files().stream().map(Path::toString).toList());
    }
    if (experiment.kind() != DataKind.FREQUENCIES) {
      settings.putAll(experiment.data().channels().reading());
      String source = experiment.isHamiltonianGiven() ? "given" : "from the data";
      settings.put(
          "hamiltonian",
          experiment.kind() == DataKind.PORTS || experiment.energy().isEmpty() ? "none" : source);
    }
    settings.putAll(pipeline.context);
    settings.putAll(experiment.conditions().tree());
    if (prepared.dropping()) {
      settings.put("outliers", "drop");
    }
    if (fitted.refined()) {
      settings.put("refine", true);
    }
    if (fitted.reduction() != OrderReduction.POD) {
      settings.put("reduction", OptionTree.nameOf(fitted.reduction()));
    }
    if (pipeline.passivating) {
      settings.put("passivate", true);
    }
    settings.put("order", experiment.order().orElse(Order.FULL).tree());
    fitted.fit().choices().ifPresent(own -> settings.putAll(own.settings()));
    if (isReduced()) {
      settings.put("order", asked.order().orElseThrow().tree());
    }
    return settings;
  }
}
