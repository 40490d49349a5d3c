package org.phdmd.core.results;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.checks.Require;
import org.phdmd.core.curves.CaseCurves;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.system.Model;

/** A model with all that was found out about it, which is what a report shows. Immutable. */
public final class Evaluation {
  private final String label;
  private final Model model;
  private final Scores scores;
  private final List<Dataset> data;
  private final Optional<FrequencyData> response;
  private final Provenance provenance;
  private final Optional<Uncertainty> uncertainty;
  private final Optional<FrequencyBand> band;
  private final List<Candidate> candidates;
  private final List<OrderError> orderErrors;
  private final Lazy<CaseCurves> curves;

  /**
   * The data are the training data, unless those are the response, and then any validation data.
   */
  @NotApi
  public Evaluation(
      String label,
      Model model,
      Scores scores,
      List<Dataset> data,
      Optional<FrequencyData> response,
      Provenance provenance,
      List<Candidate> candidates,
      Optional<Uncertainty> uncertainty,
      Optional<FrequencyBand> band,
      List<OrderError> orderErrors,
      Supplier<CaseCurves> curves) {
    this.label = label;
    this.model = model;
    this.scores = scores;
    this.data = List.copyOf(data);
    this.response = response;
    this.provenance = provenance;
    this.uncertainty = uncertainty;
    this.band = band;
    this.orderErrors = List.copyOf(orderErrors);
    this.candidates = List.copyOf(candidates);
    this.curves = new Lazy<>(curves);
  }

  /** What tables and figures call the model. */
  public String label() {
    return label;
  }

  public Model model() {
    return model;
  }

  /** The columns of its row in a result file. */
  public Scores scores() {
    return scores;
  }

  /**
   * The samples that it was fitted to.
   *
   * @throws InvalidInputException if it was fitted to a {@link #frequencyData frequency response}
   */
  public Dataset training() {
    Require.that(
        response.isEmpty(),
        "the model was fitted to a frequency response, and to no samples over time");
    return data.get(0);
  }

  /**
   * The frequencies that the data cover, of which the trust and the expected error speak; empty if
   * the model was not judged.
   */
  public Optional<FrequencyBand> band() {
    return band;
  }

  /** The response that it was fitted to, if any. */
  public Optional<FrequencyData> frequencyData() {
    return response;
  }

  /** Those from reading the data, then those of the {@link #scores}. */
  public List<Diagnostic> diagnostics() {
    return Stream.of(
            response.stream().map(FrequencyData::diagnostics),
            data.stream().map(Dataset::diagnostics),
            Stream.of(scores.diagnostics()))
        .flatMap(lists -> lists)
        .flatMap(List::stream)
        .toList();
  }

  /** Empty where it was not estimated, as for large orders. */
  public Optional<Uncertainty> uncertainty() {
    return uncertainty;
  }

  /** By ascending order; empty unless the method chooses its own. */
  public List<OrderError> orderErrors() {
    return orderErrors;
  }

  public Provenance provenance() {
    return provenance;
  }

  /** What tuning tried, the chosen one first; empty without tuning. */
  public List<Candidate> candidates() {
    return candidates;
  }

  @NotApi
  public CaseCurves curves() {
    return curves.get();
  }
}
