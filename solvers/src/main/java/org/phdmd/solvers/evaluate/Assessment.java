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
import org.phdmd.core.io.Dataset;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;
import org.phdmd.core.results.Trust;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.SelfAssessment;
import org.phdmd.solvers.internal.diagnosis.Diagnosis;
import org.phdmd.solvers.internal.diagnosis.Inquiry;
import org.phdmd.solvers.internal.diagnosis.Verdict;
import org.phdmd.solvers.refine.MaximumLikelihood;

/**
 * The trust that a model gets, from its scores and, where causes are tested, from its diagnosis.
 */
final class Assessment {
  /**
   * An error on validation data counts against a model above this, and so many times its error on
   * the training data.
   */
  private static final double LARGE_TEST_ERROR = 0.2;

  private static final double TEST_TO_TRAINING = 3;

  /** A solver's guesses at what a diagnosis tests. */
  private static final Set<String> SUPERSEDED = Set.of("constrained", "active");

  /**
   * No causes are tested on more numbers than this, if they have more states than the second, as
   * only simulations do.
   */
  private static final long MOST_TESTED = 1 << 26;

  private static final int MOST_MEASURED_STATES = 500;

  private Assessment() {}

  /**
   * The scores with the trust, the expected error and the diagnostics.
   *
   * @param inquiry null if no causes are to be tested
   */
  static Scores of(ModelUnderTest subject, Scores scores, @Nullable Inquiry inquiry) {
    OptionalDouble error = scores.number(Column.TRAIN_L2_ERROR);
    Optional<SelfAssessment> own = subject.fit().assessment();
    if (inquiry == null && error.isEmpty() && own.isEmpty()) {
      return scores.with(
          Column.EXPECTED_H2_ERROR,
          subject.uncertainty().map(Uncertainty::h2Error).orElse(OptionalDouble.empty()));
    }
    Verdict verdict =
        own.map(found -> new Verdict(found.trust(), List.of(), subject.fit().uncertainty(), false))
            .orElseGet(
                () ->
                    inquiry == null
                        ? Verdict.untested(scores, subject.fit())
                        : tested(subject, scores, inquiry));
    if (inquiry != null) {
      boolean dropped = inquiry.wild().areAbsentFrom(subject.experiment().data());
      verdict =
          verdict.atBest(dropped ? Trust.GOOD : Trust.DOUBTFUL, inquiry.wild().diagnostic(dropped));
    }
    if (!scores.flag(Column.STABLE).orElse(true)) {
      verdict =
          verdict.atBest(
              Trust.POOR, Optional.of(Diagnostic.of("unstable", "the model is unstable")));
    }
    if (subject.fit().data().filter(data -> data.rank() < data.t().rows()).isPresent()) {
      verdict = verdict.atBest(Trust.DOUBTFUL, Optional.empty());
    }
    // A study's test input is often of another kind on purpose, so there only a useless model
    // counts.
    boolean simulated =
        subject.references().stream().anyMatch(data -> !data.isTraining() && data.replay() != null);
    verdict =
        validated(
            verdict,
            scores.number(Column.TEST_L2_ERROR),
            error,
            simulated ? 1 : LARGE_TEST_ERROR,
            "the simulation misses the test data by %s, far more than the training data");
    verdict =
        validated(
            verdict,
            scores.number(Column.TEST_RMS_ERROR),
            scores.number(Column.RMS_ERROR),
            Verdict.LARGE_ERROR,
            "the model misses the test response by %s, far more than its own data");
    subject.assessed(verdict.uncertainty());
    boolean tested = verdict.causesTested();
    // One overload code dwarfs all other samples, and so takes the rank.
    boolean spoilt = inquiry != null && !inquiry.wild().areAbsentFrom(subject.experiment().data());
    return scores
        .keeping(
            diagnostic ->
                !(tested && SUPERSEDED.contains(diagnostic.code()))
                    && !(spoilt && diagnostic.code().equals("rank")))
        .with(verdict.diagnostics())
        .with(Column.TRUST, OptionTree.nameOf(verdict.trust()))
        .with(
            Column.EXPECTED_H2_ERROR,
            verdict.uncertainty().map(Uncertainty::h2Error).orElse(OptionalDouble.empty()));
  }

  private static Verdict validated(
      Verdict verdict, OptionalDouble test, OptionalDouble training, double large, String text) {
    double error = test.orElse(0);
    return verdict.trust() == Trust.GOOD
            && error > Math.max(large, TEST_TO_TRAINING * training.orElse(0))
        ? verdict.atBest(
            Trust.DOUBTFUL,
            Optional.of(
                Diagnostic.of("large-error", text.replace("%s", Words.percent(error)))
                    .withFigure("error", error)))
        : verdict;
  }

  /** For a model at that relative H2 distance from the one that was judged. */
  static Scores moved(Scores judged, double distance) {
    if (distance == 0 || judged.trust().isEmpty()) {
      return judged;
    }
    Verdict verdict = Verdict.atDistance(judged.trust().get(), distance);
    return judged
        .with(verdict.diagnostics())
        .with(Column.TRUST, OptionTree.nameOf(verdict.trust()))
        .with(
            Column.EXPECTED_H2_ERROR,
            judged.number(Column.EXPECTED_H2_ERROR).stream()
                .map(error -> Math.hypot(error, distance))
                .findFirst());
  }

  private static Verdict tested(ModelUnderTest subject, Scores scores, Inquiry inquiry) {
    Verdict verdict;
    Model model = subject.model();
    Dataset data = subject.experiment().data();
    if (data.stateCount() > MOST_MEASURED_STATES
        && data.stateCount() * data.sampleCount() > MOST_TESTED) {
      return untested(
          subject,
          scores,
          Diagnostic.remark("", "the data are too large to be read again for each test"));
    }
    Optional<Diagnostic> obstacle =
        !model.hasInternalStates()
                && model.fullOrder() == subject.experiment().data().stateCount()
                && subject.experiment().trainingData().hasOwnStates(model)
            ? MaximumLikelihood.obstacle(model.system().order(), subject.experiment().data())
            : Optional.of(Diagnostic.remark("", "the model does not have the states of the data"));
    try {
      verdict =
          obstacle.isPresent()
              ? untested(subject, scores, obstacle.get())
              : Diagnosis.of(
                  subject.experiment(),
                  subject.fit(),
                  scores.number(Column.TRAIN_L2_ERROR),
                  inquiry);
    } catch (ComputationException | InvalidInputException e) {
      verdict =
          untested(subject, scores, Failures.describe(e)).atBest(Trust.DOUBTFUL, Optional.empty());
    }
    return verdict;
  }

  private static Verdict untested(ModelUnderTest subject, Scores scores, Diagnostic reason) {
    return Verdict.untested(scores, subject.fit())
        .atBest(
            Trust.GOOD,
            Optional.of(
                Diagnostic.remark(
                    "untested",
                    "the trust rests on the training error and the rank alone, and no causes were"
                        + " tested: ",
                    reason)));
  }
}
