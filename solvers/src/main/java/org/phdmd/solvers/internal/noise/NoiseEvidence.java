package org.phdmd.solvers.internal.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.data.Samples;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.statistics.LeastSquares;
import org.phdmd.solvers.internal.statistics.Residuals;
import org.phdmd.solvers.internal.trust.Evidence.Fault;

/**
 * What the noise of a fitted model tells the user: its kind, any feedback, and noise on an input.
 */
public final class NoiseEvidence {
  /** The bias by an input's noise is the root mean square over so many refits. */
  private static final int REFITS = 2;

  private final Prediction<?> model;
  private final Traces traces;
  private final Dataset names;
  private final int firstOutput;
  private final List<Fault> faults = new ArrayList<>();
  private final List<Diagnostic> notes = new ArrayList<>();
  private final Lazy<Autoregression> regression;
  private double bias;
  private double misfit;
  private boolean inLoop;

  /** Fits the model again to other samples of the same signals. */
  public interface Refit {
    /** The relative distance of the new model from the present one. */
    double distance(UnaryOperator<List<? extends Samples>> change);
  }

  /**
   * For the most likely model, with or without a noise model.
   *
   * @param firstOutput the number of measured states that come before the outputs
   */
  public NoiseEvidence(
      Prediction<?> model, Residuals residuals, int firstOutput, Dataset names, Refit refit) {
    this.model = model;
    this.names = names;
    this.firstOutput = firstOutput;
    traces = model.traces();
    regression = new Lazy<>(() -> new Autoregression(traces));
    if (!model.noise.isWhite()) {
      describe(residuals);
    }
    if (residuals.error() < Thresholds.NEGLIGIBLE_MISFIT || names.inputCount() == 0) {
      return;
    }
    boolean modelled = !model.noise.isWhite() || residuals.areWhite();
    boolean later =
        modelled
            ? Autoregression.reactsTo(traces, traces.errors, 0)
                && (!model.noise.isWhite() || regression.get().isReachedBy(traces, firstOutput, 0))
            : regression.get().showsLaterCorrelation();
    Lazy<InputNoise> onInput = new Lazy<>(() -> new InputNoise(model, traces));
    Lazy<Boolean> linear =
        new Lazy<>(() -> regression.get().notLinear(firstOutput) < Thresholds.NOT_NOISE);
    if ((later || !modelled)
        && onInput.get().explainsResiduals()
        && (later || onInput.get().isEvident() || linear.get())) {
      noisyInput(onInput.get(), refit);
    } else if (later) {
      // A misfit can correlate with later inputs too, if those repeat or have few levels.
      if (modelled || linear.get()) {
        feedback(modelled, residuals);
      }
    } else if (model.noise.force() && onInput.get().mostBias() > Thresholds.MATTERS) {
      forceOrNoisyInput(onInput.get());
    }
  }

  public boolean showsFeedback() {
    return inLoop;
  }

  public List<Fault> faults() {
    return faults;
  }

  public List<Diagnostic> notes() {
    return notes;
  }

  /** The relative error that the faults cause, which the covariance does not know of. */
  public double bias() {
    return bias;
  }

  /** The part of the simulation error that a noise model has absorbed, though it is no noise. */
  public double misfit() {
    return misfit;
  }

  private void describe(Residuals residuals) {
    double[] tones = model.tones();
    int rest = model.noise.ownOrder() - 2 * tones.length;
    List<String> parts = new ArrayList<>();
    if (model.noise.force()) {
      parts.add("an unknown force that moves the states");
    }
    if (tones.length > 0) {
      parts.add("hum");
    }
    if (rest > 0) {
      parts.add("colour or drift with " + Words.count(rest, "pole"));
    }
    String found =
        "the noise is not white, and has a model of its own: " + String.join(", and ", parts);
    if (NonlinearTerms.share(model, traces, firstOutput) > 0
        || Autoregression.earlierCorrelation(traces) > Thresholds.NOT_NOISE) {
      misfit = withoutTones(tones, residuals);
      Diagnostic note =
          Diagnostic.of(
                  "noise-model",
                  found
                      + ". But the prediction errors still depend on the inputs or on the motion,"
                      + " so the system is not linear, or a state is missing. Up to "
                      + Words.percent(misfit)
                      + " of the signal is then an error of the model, and no noise")
              .withFigure("misfit", misfit);
      if (misfit > Thresholds.LARGE_ERROR) {
        faults.add(new Fault(misfit, note));
      } else {
        notes.add(note);
      }
    } else {
      notes.add(
          Diagnostic.remark(
              "noise-model",
              found
                  + ". A simulation of the plant alone misses the data by "
                  + Words.percent(residuals.error())
                  + ", which is that noise and no error of the model"));
    }
    if (tones.length > 0) {
      notes.add(
          Diagnostic.of(
                  "hum",
                  "the signals carry hum at "
                      + Words.list(
                          Arrays.stream(tones).mapToObj(hertz -> Words.number(hertz, 4)).toList())
                      + " Hz, which the inputs do not cause. It is a part of the noise model, and"
                      + " adds no state to the plant. A tone above half the sampling rate shows at"
                      + " its alias")
              .withFigure("hertz", tones[0]));
    }
  }

  /** The simulation error without the tones at those frequencies in Hz, and without white noise. */
  private double withoutTones(double[] tones, Residuals residuals) {
    Matrix waves = traces.waves(tones, model.data.step());
    double left = LeastSquares.residual(traces.residuals, waves).norm();
    double coloured = Math.sqrt(Math.max(0, left * left - traces.errors.dot(traces.errors)));
    return residuals.error() * coloured / traces.residuals.norm();
  }

  private void feedback(boolean modelled, Residuals residuals) {
    inLoop = true;
    String found = "the input reacts to the noise, as it does in a closed loop. ";
    if (!modelled) {
      bias = residuals.misfit();
      faults.add(
          new Fault(
              bias,
              Diagnostic.of(
                  "feedback",
                  found + "A fit that takes the noise for white is then biased; give ",
                  Setting.of("noise-model", "coloured"))));
      return;
    }
    double doubt = doubtInFeedthrough();
    if (doubt > Thresholds.MATTERS) {
      String text =
          "The fit allows for that. But a controller that acts within the same sample cannot be"
              + " told from the feedthrough D, and would make the model about "
              + Words.percent(doubt)
              + " off. If the system has no feedthrough, give ";
      faults.add(
          new Fault(
              Math.min(doubt, Thresholds.POOR),
              Diagnostic.of("feedback", found + text, Setting.of("feedthrough", "none"))));
    } else {
      String otherwise =
          Autoregression.reactsTo(traces, traces.errors, 1)
              ? ""
              : ". It shows only within the same sample. So if there was no controller, the system"
                  + " has a negative feedthrough, which this model lacks";
      notes.add(Diagnostic.of("feedback", found + "The fit allows for that" + otherwise));
    }
  }

  /**
   * A gain k from the output to the input of the same sample moves D by kσ²/(k²σ² + ρ²), for
   * prediction errors σ and a reference ρ. The denominator is the variance of what is new in the
   * input, and k is taken for the ratio of the signals' sizes.
   */
  private double doubtInFeedthrough() {
    SampledPlant plant = model.predictor.sampled;
    int m = Math.min(traces.inputs.rows(), traces.measured.rows() - firstOutput);
    if (plant.observation.block(firstOutput, firstOutput + m, plant.n, plant.n + m).maxAbs() == 0
        || !regression.get().showsFeedthrough(firstOutput)) {
      return 0;
    }
    double[] errors = model.errors();
    double[] novelty = regression.get().inputNovelty();
    return Vectors.maxAbs(Vectors.of(m, j -> Math.pow(errors[firstOutput + j] / novelty[j], 2)));
  }

  private String name(Map.Entry<Integer, Double> input) {
    return Words.quote(names.channel(Role.INPUTS, input.getKey()).name());
  }

  /**
   * As much noise again moves the model about as far again , which is the idea of simulation and
   * extrapolation (SIMEX).
   */
  private void noisyInput(InputNoise noise, Refit refit) {
    double[] distances =
        Vectors.of(REFITS, seed -> refit.distance(records -> noise.addedTo(records, seed)));
    bias = Vectors.norm(distances) / Math.sqrt(REFITS);
    Map.Entry<Integer, Double> worst = noise.worst(traces);
    String text =
        String.format(
            "the logged input %s seems to carry about %s of noise that the system never saw. The"
                + " fit takes the input as exact, which makes the model about %s off. Log the"
                + " command in its place, or measure the input with less noise",
            name(worst), Words.percent(worst.getValue()), Words.percent(bias));
    Diagnostic note =
        bias > Thresholds.NOTICEABLE
            ? Diagnostic.of("input-noise", text)
            : Diagnostic.remark("input-noise", text);
    faults.add(new Fault(bias, note.withFigure("error", bias)));
  }

  private void forceOrNoisyInput(InputNoise noise) {
    Map.Entry<Integer, Double> worst = noise.worst(traces);
    String text =
        String.format(
            "what looks like an unknown force may also be up to %s of noise on the logged input"
                + " %s, since the data cannot tell those apart under so rough an input."
                + " If the input was measured with that much noise, the model's gain is about %s"
                + " too low. A smoother input would show which it is",
            Words.percent(worst.getValue()), name(worst), Words.percent(noise.mostBias()));
    notes.add(Diagnostic.of("input-noise", text).withFigure("error", noise.mostBias()));
  }
}
