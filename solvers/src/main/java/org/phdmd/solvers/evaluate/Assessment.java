package org.phdmd.solvers.evaluate;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Failures;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;
import org.phdmd.core.results.Trust;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.Fit;
import org.phdmd.solvers.StageProgress;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.noise.LoopExcitation;
import org.phdmd.solvers.internal.states.Examination;
import org.phdmd.solvers.internal.states.LikelihoodSearch;
import org.phdmd.solvers.internal.statistics.BandNorm;
import org.phdmd.solvers.internal.statistics.InputBand;
import org.phdmd.solvers.internal.statistics.Outliers;
import org.phdmd.solvers.internal.trust.Evidence;
import org.phdmd.solvers.internal.trust.Judge;
import org.phdmd.solvers.internal.trust.Observations;
import org.phdmd.solvers.internal.trust.Verdict;

/**
 * Gathers the evidence about a scored model, and adds the {@link Judge}'s verdict to its scores.
 */
final class Assessment {
  /** The codes of a solver's guesses, which are dropped once the causes have been tested. */
  private static final Set<String> SUPERSEDED = Set.of("constrained", "active");

  /** Causes are not tested on more numbers than this, if the states are those of a simulation. */
  private static final long MOST_NUMBERS = 1 << 26;

  private final ModelUnderTest subject;
  private final StageProgress progress;
  private @Nullable Examination examination;

  /** The evidence about a fit whose causes were not tested, with the reason if they were wanted. */
  private record Untested(
      Optional<Uncertainty> uncertainty,
      List<Diagnostic> notes,
      boolean hasSuspectData,
      Optional<Evidence.PoorInput> poorInput)
      implements Evidence {}

  /** The examination is null for a frequency response, and if no causes are to be tested. */
  Assessment(ModelUnderTest subject, @Nullable Examination examination, StageProgress progress) {
    this.subject = subject;
    this.examination = examination;
    this.progress = progress;
  }

  /** The scores are those of a model at that relative H2 distance from the subject. */
  Scores addTo(Scores scores, boolean testCauses, double distance) {
    Fit fit = subject.fit();
    Evidence evidence = fit.evidence().orElseGet(this::ofStates);
    Optional<Uncertainty> uncertainty = evidence.uncertainty();
    Optional<FrequencyBand> band = band(evidence);
    subject.assessed(uncertainty, band);
    OptionalDouble expected = uncertainty.map(Uncertainty::h2Error).orElse(OptionalDouble.empty());
    Scores known =
        scores.with(
            Column.EXPECTED_H2_ERROR,
            expected.stream().map(error -> Math.hypot(error, distance)).findFirst());
    if (examination == null
        && fit.evidence().isEmpty()
        && scores.number(Column.TRAIN_L2_ERROR).isEmpty()
        && scores.number(Column.RMS_ERROR).isEmpty()) {
      return known;
    }
    Optional<Outliers> outliers = Optional.ofNullable(examination).map(Examination::outliers);
    boolean fitted =
        outliers.filter(own -> !own.areAbsentFrom(subject.experiment().data())).isPresent();
    boolean simulatedTest =
        subject.references().stream().anyMatch(data -> !data.isTraining() && data.replay() != null);
    boolean deficient = fit.data().filter(data -> data.rank() < data.t().rows()).isPresent();
    Optional<Diagnostic> named = outliers.flatMap(own -> own.diagnostic(!fitted));
    Observations seen =
        new Observations(
            scores, deficient, named, fitted, simulatedTest, testCauses, distance, band);
    Verdict verdict = Judge.of(evidence, seen);
    boolean tested = evidence.residuals().isPresent();
    // One overload code dwarfs all other samples, so that the data only seem to lack rank.
    return known
        .keeping(
            note ->
                !(tested && SUPERSEDED.contains(note.code()))
                    && !(fitted && note.code().equals("rank")))
        .with(verdict.diagnostics())
        .with(
            verdict.trust() == Trust.GOOD
                ? band.flatMap(own -> beyondBand(own, known, verdict)).stream().toList()
                : List.of())
        .with(Column.EXPECTED_ERROR, verdict.expectedError())
        .with(Column.TRUST, OptionTree.nameOf(verdict.trust()));
  }

  /**
   * The frequencies that the data cover. Samples are read for that only if causes were tested on
   * them.
   */
  private Optional<FrequencyBand> band(Evidence evidence) {
    Experiment experiment = subject.experiment();
    if (experiment.kind() == DataKind.FREQUENCIES) {
      double[] all = experiment.frequencyData().frequencies();
      return all[all.length - 1] > all[0]
          ? Optional.of(new FrequencyBand(all[0], all[all.length - 1]))
          : Optional.empty();
    }
    return evidence
        .residuals()
        .map(any -> InputBand.of(experiment.data()))
        .map(
            excited ->
                experiment
                    .conditions()
                    .band()
                    .filter(given -> given.from() < excited.to() && excited.from() < given.to())
                    .map(
                        given ->
                            new FrequencyBand(
                                Math.max(given.from(), excited.from()),
                                Math.min(given.to(), excited.to())))
                    .orElse(excited));
  }

  /** Says why a good model has a large H2 error, whether that is known or expected. */
  private Optional<Diagnostic> beyondBand(FrequencyBand band, Scores scores, Verdict verdict) {
    double known = scores.number(Column.H2_ERROR).orElse(0);
    double expected = scores.number(Column.EXPECTED_H2_ERROR).orElse(0);
    boolean measured = known > Thresholds.LARGE_ERROR && subject.truth().isPresent();
    if (!measured && (expected <= Thresholds.LARGE_ERROR || verdict.expectedError().isEmpty())) {
      return Optional.empty();
    }
    double within =
        measured
            ? BandNorm.distance(band, subject.analysis(), subject.truth().orElseThrow())
            : verdict.expectedError().orElseThrow();
    double whole = measured ? known : expected;
    String text =
        String.format(
            "the %sH2 error is %s, but it is taken over all frequencies. The verdict speaks of"
                + " those that the data cover, %s, where the error is %s%s",
            measured ? "" : "expected ",
            Double.isFinite(whole) ? Words.percent(whole) : "infinite",
            band,
            measured ? "" : "about ",
            Words.percent(within));
    return Optional.of(
        (within > Thresholds.LARGE_ERROR
                ? Diagnostic.of(
                    "band",
                    text,
                    ". The data alone do not show that error, so the verdict is too kind")
                : Diagnostic.remark("band", text))
            .withFigure("error", within));
  }

  /**
   * For a fit that brings no evidence of its own. Causes can be tested if it has the data's states.
   */
  private Evidence ofStates() {
    if (examination == null) {
      return new Untested(subject.fit().uncertainty(), List.of(), false, Optional.empty());
    }
    Model model = subject.model();
    Experiment experiment = subject.experiment();
    Dataset data = experiment.data();
    if (data.stateCount() > Outliers.MOST_MEASURED_STATES
        && data.stateCount() * data.sampleCount() > MOST_NUMBERS) {
      return untested("the data are too large to be read again for each test", false);
    }
    if (model.hasInternalStates()
        || model.fullOrder() != data.stateCount()
        || !experiment.trainingData().hasOwnStates(model)) {
      return untested("the model does not have the states of the data", false);
    }
    Optional<Diagnostic> obstacle = LikelihoodSearch.obstacle(model.system().order(), data);
    if (obstacle.isPresent()) {
      return untested(obstacle.get(), false);
    }
    try {
      Examination explained = examination.explaining(model, progress);
      examination = explained;
      return explained.evidence(experiment, subject.fit(), progress);
    } catch (ComputationException | InvalidInputException e) {
      return untested(Failures.describe(e), true);
    }
  }

  private Evidence untested(Object reason, boolean failed) {
    Diagnostic note =
        Diagnostic.remark(
            "untested",
            "the verdict is based only on the training error and the rank of the data. No causes of"
                + " error were tested, since ",
            reason);
    return new Untested(
        subject.fit().uncertainty(),
        List.of(note),
        failed,
        failed ? LoopExcitation.lacking(subject.experiment().data()) : Optional.empty());
  }
}
