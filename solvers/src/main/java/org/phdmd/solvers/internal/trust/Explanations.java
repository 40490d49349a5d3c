package org.phdmd.solvers.internal.trust;

import java.util.List;
import java.util.Map;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.system.Sampling;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.statistics.Comparison;

/** The words in which the {@link Judge} tells a user what was found, and what to do about it. */
final class Explanations {
  private Explanations() {}

  /** A warning whose text has the error as a percentage in the place of its %s. */
  private static Diagnostic about(String code, String figure, double error, String text) {
    return Diagnostic.of(code, text.replace("%s", Words.percent(error))).withFigure(figure, error);
  }

  static Diagnostic asRemark(Diagnostic warning) {
    Diagnostic remark = Diagnostic.remark(warning.code(), warning);
    for (Map.Entry<String, Double> figure : warning.figures().entrySet()) {
      remark = remark.withFigure(figure.getKey(), figure.getValue());
    }
    return remark;
  }

  static Diagnostic noiseAlone() {
    return Diagnostic.of(
        "noise",
        "the data are noise alone: no model explains more of them than it would by chance. Check"
            + " the columns, and that the system was driven");
  }

  static Diagnostic poorInput(Evidence.PoorInput input) {
    String cause =
        switch (input.kind()) {
          case ZERO -> "is zero throughout";
          case FOLLOWS_OTHER_INPUTS ->
              "follows from the other inputs or is constant. Drive it by an independent signal";
          case FOLLOWS_STATES ->
              "follows from the states, as in a closed loop without a reference, or where a state"
                  + " is much faster than the input. Add an independent, faster signal to it";
          case FOLLOWS_OUTPUTS ->
              "follows from the outputs, as in a closed loop without a reference. Such data show"
                  + " only the controller. Add an independent signal to the reference or to the"
                  + " input";
          case STEADY_SINE ->
              "is one sine, and the system is in its steady state. Excite it over a band of"
                  + " frequencies";
          case FEW_SINES ->
              "has so few sines that a model of this order can match them whatever the system does"
                  + " at other frequencies. Excite it over a band of frequencies";
        };
    return Diagnostic.of(
        "excitation",
        "the data do not determine the model, since the input "
            + Words.quote(input.name())
            + " "
            + cause);
  }

  static Diagnostic missingState(double misfit, Setting remedy) {
    return about(
            "missing-state",
            "misfit",
            misfit,
            "a state seems to be missing: the best model of this order leaves %s of the signal"
                + " unexplained, and that is still a linear response to the inputs. ")
        .followedBy(
            remedy.equals(Setting.of("order"))
                ? "Raise "
                : "List the state of every energy store in ",
            remedy);
  }

  static Diagnostic largeMisfit(double misfit, Evidence.Suspect suspect) {
    Diagnostic large =
        about(
                "large-error",
                "misfit",
                misfit,
                "even the best linear model of this order misses the data by %s, beyond white"
                    + " noise")
            .withFigure("error", misfit);
    return switch (suspect) {
      case ACTIVITY -> large.followedBy(", mostly because the data are active");
      case GIVEN_ORDER ->
          large.followedBy(". It may need more states; raise or leave out ", Setting.of("order"));
      case UNMODELLED_EFFECTS ->
          large.followedBy(
              ". The system is not linear, a slow state is missing, the noise is coloured, or"
                  + " something else acts on it. Known forces, such as sign(speed) for dry"
                  + " friction, belong in ",
              Setting.of("disturbances"));
      case UNKNOWN -> large;
    };
  }

  static Diagnostic drift(double error) {
    return about(
        "drift",
        "error",
        error,
        "a model that is fitted to the earlier part of the records misses the later part by %s. The"
            + " system drifts, or has a time constant longer than the records");
  }

  static Diagnostic noiseError(double error) {
    String size = error < 1 ? "about %s" : "more than 100%";
    return about(
        "excitation",
        "error",
        error,
        "the noise leaves the model uncertain by "
            + size
            + ". Excite the system more strongly, for longer, or over a wider band");
  }

  static Diagnostic expectedError(double error) {
    return about(
        "large-error",
        "error",
        error,
        "within the band that the data cover, the model is expected to be off by "
            + (error < 1 ? "about %s" : "more than 100%"));
  }

  static Diagnostic omission(Evidence.Omission omitted) {
    Comparison gain = omitted.gain();
    Sampling sampling = omitted.shown().sampling();
    String delay = Words.number(omitted.shown().delay(), 8);
    String fall =
        String.format(
            ". If the model includes that, its error falls from %s to %s; give ",
            Words.percent(gain.before()), Words.percent(gain.after()));
    String between =
        switch (sampling) {
          case HELD -> "the input is held between samples";
          case LINEAR -> "the input is a straight line between samples";
          case CONTINUOUS -> "the input is smooth between samples";
          case MIDPOINT -> "the data come from the midpoint rule";
        };
    Diagnostic cause =
        switch (omitted.condition()) {
          case OFFSETS ->
              Diagnostic.of(
                  "offset",
                  "the signals have constant offsets",
                  fall,
                  Setting.of("offsets", "fit"));
          case DELAY ->
              Diagnostic.of(
                      "delay",
                      "the input acts " + delay + " s after it is logged",
                      fall,
                      Setting.of("delay", delay))
                  .withFigure("seconds", omitted.shown().delay());
          case NOISE_MODEL -> throw new IllegalArgumentException("a noise model is no omission");
          case SAMPLING ->
              Diagnostic.of(
                  sampling == Sampling.HELD ? "held-input" : "sampling",
                  between,
                  fall,
                  setting(sampling));
        };
    return cause.withFigure("before", gain.before()).withFigure("after", gain.after());
  }

  private static Setting setting(Sampling sampling) {
    return Setting.of("sampling", OptionTree.nameOf(sampling));
  }

  /** The midpoint rule shifts a pole λ by the share (λh)²/12. */
  static Diagnostic coarseStep(double shift, Sampling shown) {
    return about(
            "coarse-step",
            "shift",
            shift,
            "the step is coarse: a pole times the step is "
                + Words.number(Math.sqrt(12 * shift), 2)
                + ", so the midpoint rule shifts that pole by about %s; give ")
        .followedBy(List.of(setting(shown), Setting.of("refine", true)));
  }

  static Diagnostic bias(Evidence.Distance distance) {
    double response = distance.response();
    String gap =
        response > Thresholds.DOUBTFUL / 2
            ? "the most likely model is "
                + (Double.isFinite(response) ? Words.percent(response) : "far")
                + " away from this one"
            : "a pole is "
                + Words.percent(distance.poles())
                + " away from that of the most likely model";
    String cause =
        distance.model().basis().isPresent()
            ? ""
            : ", since noise in the states biases a least-squares fit";
    Diagnostic bias = Diagnostic.of("bias", gap, cause).withFigure("distance", response);
    return distance.model().system().isDiscrete()
        ? bias
        : bias.followedBy(". Give ", Setting.of("refine", true));
  }

  static Diagnostic orderLimit(Evidence.OrderLimit limit) {
    Diagnostic falling =
        Diagnostic.of(
            "order", "the error was still falling at " + Words.count(limit.order(), "state"));
    return limit.bySamples()
        ? falling.followedBy(
            ", and there are too few samples for more. A longer record may show a higher order")
        : falling.followedBy(
            ", where the automatic search ends. Give a larger ", Setting.of("order"));
  }

  static Diagnostic coloured(double inflation) {
    return Diagnostic.remark(
        "coloured",
        "the residuals are not white noise, so the error bounds were widened by a factor of "
            + Words.number(Math.sqrt(inflation), 2)
            + ", and are only a rough guide");
  }

  static Diagnostic trainingError(double error) {
    return about(
        "large-error",
        "error",
        error,
        Double.isInfinite(error)
            ? "the simulation of the training data diverges"
            : "the model misses the training data by %s");
  }

  static Diagnostic testError(double error) {
    return about(
        "large-error",
        "error",
        error,
        "the model misses the test data by %s, far more than the training data");
  }

  static Diagnostic distance(double distance) {
    return about(
        "distance",
        "distance",
        distance,
        "reduction or passivation has moved the model %s away from the fit, in the H2 norm");
  }
}
