package org.phdmd.solvers.internal.trust;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Trust;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.selection.Condition;
import org.phdmd.solvers.internal.statistics.Comparison;
import org.phdmd.solvers.internal.statistics.Residuals;

/**
 * Turns the evidence about a fit into a verdict, by the same rules for every kind of data. A model
 * is good until a cause lowers the trust, and each cause is graded by the error that it accounts
 * for.
 */
public final class Judge {
  private final Evidence evidence;
  private final Observations seen;
  private final List<Diagnostic> notes = new ArrayList<>();
  private Trust trust = Trust.GOOD;

  /** Whether a cause has been found that explains why the model may be off. */
  private boolean explained;

  /** The error that the named faults account for together. */
  private double ofFaults;

  private Judge(Evidence evidence, Observations seen) {
    this.evidence = evidence;
    this.seen = seen;
  }

  public static Verdict of(Evidence evidence, Observations seen) {
    return new Judge(evidence, seen).verdict();
  }

  private static Trust grade(double error, double doubtful) {
    return error > Thresholds.POOR ? Trust.POOR : error > doubtful ? Trust.DOUBTFUL : Trust.GOOD;
  }

  private void lower(Trust limit, Diagnostic reason) {
    trust = trust.atBest(limit);
    explained |= limit != Trust.GOOD;
    notes.add(reason);
  }

  private Verdict verdict() {
    if (!seen.scores().flag(Column.STABLE).orElse(true)) {
      trust = Trust.POOR;
      notes.add(Diagnostic.of("unstable", "the model is unstable"));
    }
    trust =
        trust.atBest(seen.deficient() || evidence.hasSuspectData() ? Trust.DOUBTFUL : Trust.GOOD);
    seen.outliers()
        .ifPresent(note -> lower(seen.outliersFitted() ? Trust.DOUBTFUL : Trust.GOOD, note));
    if (evidence.isNoiseAlone()) {
      lower(Trust.POOR, Explanations.noiseAlone());
    } else {
      Optional<Evidence.PoorInput> input = evidence.poorInput();
      input.ifPresent(
          poor ->
              lower(
                  poor.kind() == Evidence.PoorInput.Kind.FEW_SINES ? Trust.DOUBTFUL : Trust.POOR,
                  Explanations.poorInput(poor)));
      evidence.residuals().ifPresent(residuals -> judgeCauses(residuals, input));
    }
    judgeTrainingError();
    judgeTestError(
        Column.TEST_L2_ERROR,
        Column.TRAIN_L2_ERROR,
        seen.simulatedTest() ? 1 : Thresholds.LARGE_TEST_ERROR);
    judgeTestError(Column.TEST_RMS_ERROR, Column.RMS_ERROR, Thresholds.LARGE_ERROR);
    if (seen.distance() > Thresholds.DOUBTFUL) {
      lower(grade(seen.distance(), Thresholds.DOUBTFUL), Explanations.distance(seen.distance()));
    }
    OptionalDouble expected =
        seen.band().map(evidence::errorWithin).orElse(OptionalDouble.empty()).stream()
            .map(
                error ->
                    Math.hypot(
                        Math.max(Math.hypot(error, unexplained()), ofFaults), seen.distance()))
            .findFirst();
    if (trust == Trust.GOOD && expected.orElse(0) > Thresholds.LARGE_ERROR) {
      lower(grade(expected.orElse(0), 0), Explanations.expectedError(expected.orElse(0)));
    }
    notes.addAll(evidence.notes());
    return new Verdict(trust, notes, expected);
  }

  private void judgeCauses(Residuals residuals, Optional<Evidence.PoorInput> input) {
    boolean active = evidence.activity().filter(this::judgeActivity).isPresent();
    evidence
        .badFrequencies()
        .ifPresent(
            bad -> lower(bad.leftOut().isEmpty() ? Trust.DOUBTFUL : Trust.GOOD, bad.description()));
    List<Evidence.Fault> faults = evidence.faults(seen.refits());
    for (Evidence.Fault fault : faults) {
      lower(grade(fault.error(), Thresholds.MATTERS), fault.description());
      ofFaults = Math.hypot(ofFaults, fault.error());
    }
    boolean named = ofFaults > Thresholds.MOST_OF_IT * residuals.misfit();
    double misfit = residuals.misfit();
    Optional<Setting> missing = evidence.missingStates().filter(any -> !named);
    missing.ifPresent(remedy -> lower(grade(misfit, 0), Explanations.missingState(misfit, remedy)));
    if (misfit > Thresholds.LARGE_ERROR) {
      lower(
          grade(misfit, 0),
          Explanations.largeMisfit(
              misfit,
              missing.isPresent() || named ? Evidence.Suspect.UNKNOWN : evidence.suspect()));
    }
    double later = evidence.heldOutError();
    if (!named
        && later
            > Math.max(Thresholds.LARGE_ERROR, Thresholds.TEST_TO_TRAINING * residuals.error())) {
      lower(Trust.DOUBTFUL, Explanations.drift(later));
    }
    // With any of these causes, the expected error would only repeat it.
    if (input.isEmpty()
        && !active
        && missing.isEmpty()
        && evidence.noiseError() > Thresholds.DOUBTFUL) {
      lower(grade(evidence.noiseError(), 0), Explanations.noiseError(evidence.noiseError()));
    }
    boolean sound = input.isEmpty() && missing.isEmpty() && misfit <= Thresholds.LARGE_ERROR;
    evidence.distanceFromMostLikely().ifPresent(distance -> judgeDistance(distance, sound));
    evidence.orderLimit().map(Explanations::orderLimit).ifPresent(notes::add);
    if (!residuals.areWhite()
        && misfit > Thresholds.NOTICEABLE
        && evidence.uncertainty().isPresent()) {
      notes.add(Explanations.coloured(residuals.inflation()));
    }
  }

  /**
   * What even the best model leaves beyond white noise. It may be the system's, so it counts as an
   * error of the model.
   */
  private double unexplained() {
    return evidence.residuals().filter(own -> !own.areWhite()).map(Residuals::misfit).orElse(0.0);
  }

  /** Returns whether the activity lowers the trust. */
  private boolean judgeActivity(Evidence.Activity activity) {
    Trust limit = grade(activity.cost(), Thresholds.MATTERS);
    boolean warns =
        limit != Trust.GOOD || (activity.beyondNoise() && activity.cost() > Thresholds.NOTICEABLE);
    lower(limit, warns ? activity.description() : Explanations.asRemark(activity.description()));
    return limit != Trust.GOOD;
  }

  /** The most likely model is a sound reference if it explains the data, and they determine it. */
  private void judgeDistance(Evidence.Distance distance, boolean sound) {
    boolean off =
        sound
            && (distance.response() > Thresholds.MATTERS
                || distance.poles() > Thresholds.MATTERS_IN_POLES);
    for (Evidence.Omission omitted : evidence.omissions()) {
      Comparison gain = omitted.gain();
      // A smooth or straight input hardly moves a model, unless the step is coarse.
      boolean moves =
          omitted.condition() != Condition.SAMPLING || omitted.shown().sampling() == Sampling.HELD;
      // Where the model is wrong anyway, only a cause that removes most of the error is surely
      // real.
      boolean real = sound || gain.after() < gain.before() / 4;
      if (real && (gain.effect() > Thresholds.MATTERS || (off && moves))) {
        lower(grade(gain.effect(), -1), Explanations.omission(omitted));
      }
    }
    if (off
        && distance.midpointShift() > Thresholds.MATTERS_IN_POLES / 2
        && notes.stream().noneMatch(note -> note.code().equals("held-input"))) {
      lower(Trust.DOUBTFUL, Explanations.coarseStep(distance.midpointShift(), distance.sampling()));
    }
    if (!explained
        && !distance.refined()
        && (Math.hypot(distance.response(), evidence.noiseError()) > Thresholds.DOUBTFUL
            || distance.poles() > Thresholds.MATTERS)) {
      lower(Trust.DOUBTFUL, Explanations.bias(distance));
    }
    if (explained && distance.response() > Thresholds.POOR) {
      trust = Trust.POOR;
    }
  }

  /** Where causes were tested and none was found, a large error is the noise of the data. */
  private void judgeTrainingError() {
    double untested =
        evidence.residuals().isEmpty() ? seen.scores().number(Column.RMS_ERROR).orElse(0) : 0;
    double error = seen.scores().number(Column.TRAIN_L2_ERROR).orElse(untested);
    double noise =
        evidence.isNoiseAlone() ? 0 : evidence.residuals().map(Residuals::error).orElse(0.0);
    if (error > Math.max(Thresholds.LARGE_ERROR, 2 * noise)
        && (explained || evidence.residuals().isEmpty())
        && notes.stream().noneMatch(note -> note.code().equals("large-error"))) {
      lower(grade(error, 0), Explanations.trainingError(error));
    }
  }

  private void judgeTestError(Column test, Column training, double large) {
    double error = seen.scores().number(test).orElse(0);
    double expected = Thresholds.TEST_TO_TRAINING * seen.scores().number(training).orElse(0);
    if (trust == Trust.GOOD && error > Math.max(large, expected)) {
      trust = Trust.DOUBTFUL;
      notes.add(0, Explanations.testError(error));
    }
  }
}
