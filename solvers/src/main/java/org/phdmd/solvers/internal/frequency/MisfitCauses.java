package org.phdmd.solvers.internal.frequency;

import java.util.Comparator;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.trust.Evidence.Fault;

/** Tests why no passive model fits a response, by fitting again with another sign or a delay. */
final class MisfitCauses {
  /** A band is narrow if it begins above this share of its upper end. */
  private static final double NARROW = 0.2;

  /** At most this many delays are tried, each longer than the last by the factor below. */
  private static final int MOST_DELAYS = 7;

  private static final double LONGER = 1.6;

  /** A fit under another hypothesis may have twice the states, and so many more. */
  private static final int FURTHER_STATES = 12;

  private final SweepProblem problem;
  private final WeightedResponse target;
  private final double error;
  private final int mostStates;

  /** A fault, and the score of the fit without it. The lower score wins. */
  private record Remedy(Fault fault, double score, boolean leavesNoise) {}

  private MisfitCauses(SweepProblem problem, double error, int order) {
    // Data that turn the wrong way get few states, however many they would need the right way
    // round.
    mostStates =
        problem.target.turnsAnticlockwise() ? VectorFits.LARGEST_ORDER : 2 * order + FURTHER_STATES;
    this.problem = problem;
    this.error = error;
    target = problem.target;
  }

  /**
   * The cause of a relative error that is not noise, if one is found.
   *
   * @param active whether most of the error is that the data give out energy
   */
  static Optional<Fault> of(
      SweepProblem problem, PassiveSweepFit fit, double error, boolean active) {
    WeightedResponse target = problem.target;
    MisfitCauses causes = new MisfitCauses(problem, error, fit.cascade().order());
    boolean cheap = SweepSearch.isCheap(target, fit.cascade().order());
    // A costly fit is repeated only if the data turn anticlockwise.
    boolean backwards = target.turnsAnticlockwise();
    Optional<Remedy> sign =
        backwards || (error > Thresholds.MATTERS && !active && cheap)
            ? causes.wrongSign()
            : Optional.empty();
    // On a finite band, a stable model can follow an advance, but only by being very active beyond
    // it.
    boolean passivityCosts =
        active ? !target.scattering : fit.freeError() < Thresholds.HALVED * error * target.scale();
    Optional<Remedy> delay =
        error > Thresholds.NOTICEABLE
                && (backwards || (passivityCosts && cheap))
                && sign.filter(Remedy::leavesNoise).isEmpty()
            ? causes.delay(cheap)
            : Optional.empty();
    return Stream.of(sign, delay)
        .flatMap(Optional::stream)
        .min(Comparator.comparingDouble(Remedy::score))
        .map(Remedy::fault);
  }

  /** Empty unless a passive model fits the other values far better. */
  private Optional<Remedy> refit(
      WeightedResponse other, String words, Function<String, Diagnostic> note) {
    Cascade cascade = new PassiveSweepFit(problem.on(other, words, mostStates)).cascade();
    Matrix errors = other.errors(cascade);
    double own = other.error(errors.norm());
    double relative = own / target.scale();
    Diagnostic text =
        note.apply(
            "the relative error falls from "
                + Words.number(error, 2)
                + " to "
                + Words.number(relative, 2));
    // The model is then that of another system, however well it follows the data.
    return Optional.of(
            new Remedy(
                new Fault(1, text.withFigure("error", relative)),
                new OrderScores(other, 0).score(cascade.order(), own),
                new PointErrors(WeightedResponse.byEntries(errors.transpose()), 0).areWhite()))
        .filter(
            found ->
                relative
                    < (found.leavesNoise ? Thresholds.CLEAR_FALL : Thresholds.WRONG_SIGN) * error);
  }

  private Optional<Remedy> wrongSign() {
    return refit(
        target.conjugate(),
        ", with the opposite sign",
        fall ->
            Diagnostic.of(
                "sign",
                "with the opposite sign of the imaginary part, "
                    + fall
                    + ". The file probably holds the negative imaginary part or phase; reverse it"
                    + " with ",
                Setting.of("conjugate", true)));
  }

  /**
   * In a narrow band an advance is mostly a constant phase, which only a passive model cannot have.
   * The poles then suggest too little of it, so longer ones are tried too.
   */
  private Optional<Remedy> delay(boolean cheap) {
    problem.progress.begin("testing whether the data are causal");
    double first = DelayTest.best(target);
    boolean narrow = cheap && target.scattering && target.frequencies[0] > NARROW;
    return DoubleStream.iterate(first, delay -> LONGER * delay)
        .limit(narrow ? MOST_DELAYS : 1)
        .boxed()
        .flatMap(delay -> without(delay).stream())
        .findFirst();
  }

  private Optional<Remedy> without(double further) {
    double seconds = further + problem.conditions.delay().orElse(0);
    String size = Words.number(Math.abs(further), 3) + " s";
    String opening =
        further > 0
            ? "the response lags by "
                + size
                + ", as behind a sensor or a filter. Without that delay, "
            : "the data are not causal: the response comes about "
                + size
                + " too early, as when a reference plane was moved past the device. Without that"
                + " advance, ";
    return refit(
        target.with(target.data.withoutDelay(further)),
        ", without a delay of " + Words.number(seconds, 3) + " s",
        fall ->
            Diagnostic.of(
                    further > 0 ? "delay" : "not-causal",
                    opening + fall + "; take it out with ",
                    Setting.of("delay", Words.number(seconds, 4)))
                .withFigure("seconds", seconds));
  }
}
