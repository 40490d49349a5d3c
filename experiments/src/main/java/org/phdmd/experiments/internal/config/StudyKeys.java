package org.phdmd.experiments.internal.config;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Require;
import org.phdmd.core.options.Description;
import org.phdmd.core.options.Inline;

/** The top-level keys of a study. Those of type Object are bound by {@link Case}. */
public record StudyKeys(
    @Description("the study's name; the file's name if unset") @Nullable String name,
    @Description("the study's version, which the report shows so that a paper can cite it")
        @Nullable String version,
    @Description("the true system") @Nullable Object model,
    @Description("the energy, in place of the model's: a file, a number, the diagonal or identity")
        @Nullable Object hamiltonian,
    @Description("the data to fit") @Nullable SignalKeys training,
    @Description("further data to score on") @Nullable SignalKeys testing,
    @Description("the methods to compare") List<Object> solvers,
    @Description("the label of the solver that the others are compared with; the first if unset")
        @Nullable String baseline,
    @Description("full, auto, or a number of POD modes; if unset, full or what tuning chooses")
        @Nullable Object order,
    @Inline PipelineKeys pipeline,
    @Description("the errors to compute") List<Object> metrics,
    @Description("lists or ranges of values for any keys, by their paths; all combinations are run")
        @Nullable Object sweep,
    @Description("draws of the noise for each case") int repetitions,
    @Description("the seed of all random noise") long seed,
    @Description("the folders to write beside the tables and the report") List<Output> save,
    @Description(
            "several systems or measurements, each with a label and the keys that differ for it")
        @Nullable Object problems) {
  /** A folder of results. */
  public enum Output {
    MODELS,
    SERIES,
    FIGURES
  }

  public StudyKeys {
    Require.option(!solvers.isEmpty(), "solvers", "must list at least one solver");
    Require.atLeast("repetitions", repetitions, 1);
    Require.option(name == null || !name.isBlank(), "name", "must not be empty");
  }

  public StudyKeys() {
    this(
        null,
        null,
        null,
        null,
        null,
        null,
        List.of("phdmd"),
        null,
        null,
        new PipelineKeys(),
        List.of("h2", "hinf", "trajectory"),
        null,
        1,
        0,
        List.of(Output.values()),
        null);
  }
}
