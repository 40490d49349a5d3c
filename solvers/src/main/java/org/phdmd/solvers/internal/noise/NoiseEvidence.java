package org.phdmd.solvers.internal.noise;

import java.util.ArrayList;
import java.util.Arrays;
import org.hipparchus.complex.Complex;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.cache.Lazy;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.phdmd.solvers.internal.statistics.Residuals;
import org.phdmd.core.data.Samples;
import org.phdmd.core.matrix.Schur;
import org.phdmd.core.Setting;
import org.phdmd.solvers.internal.Thresholds;
import java.util.function.UnaryOperator;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.solvers.internal.trust.Evidence.Fault;
import org.phdmd.solvers.internal.trust.Evidence.PoorInput;

/** What the noise of a fitted model tells the user: its kind, any feedback, and noise on an input. */
public final class NoiseEvidence {
  /** A pair of the noise's poles is a tone if its damping ratio is below this. */
  private static final double TONE = 0.005;

  /** A slower oscillation, with fewer cycles in a record, counts as drift. */
private static final int FEWEST_CYCLES = 5;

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
            ? Autoregression.laterCorrelation(traces, traces.errors) > 0
            : regression.get().showsLaterCorrelation()
                && regression.get().notLinear(firstOutput) < Thresholds.NOT_NOISE;
    Lazy<InputNoise> onInput = new Lazy<>(() -> new InputNoise(model, traces));
    if (later && onInput.get().explainsResiduals()) {
      noisyInput(onInput.get(), refit);
    } else if (later) {
      feedback(modelled, residuals);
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

  /** Present if a controller alone has made an input. */
  public Optional<PoorInput> loopWithoutExcitation() {
    return regression.get().inputWithoutExcitation(firstOutput).stream()
        .mapToObj(
            j -> new PoorInput(names.channel(Role.INPUTS, j).name(), PoorInput.Kind.FOLLOWS_OUTPUTS))
        .findFirst();
  }

  private void describe(Residuals residuals) {
    List<Complex> own =
        model.noise.ownOrder() == 0 ? List.of() : Schur.eigenvalues(model.noise.ownDynamics());
    double[] tones =
        own.stream()
            .filter(pole -> pole.getImaginary() > 0)
            .map(Complex::log)
            .filter(pole -> Math.abs(pole.getReal()) < TONE * pole.getImaginary())
.filter(pole -> pole.getImaginary() * model.data.longest() > 2 * Math.PI * FEWEST_CYCLES)
            .mapToDouble(pole -> pole.getImaginary() / (2 * Math.PI * model.data.step()))
            .sorted()
            .toArray();
    int rest = own.size() - 2 * tones.length;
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
    String text =
        String.format(
            "the noise is not white, and has a model of its own: %s. A simulation of the plant"
                + " alone misses the data by %s, which is that noise and no error of the model",
            String.join(", and ", parts), Words.percent(residuals.error()));
    notes.add(Diagnostic.remark("noise-model", text).withFigure("states", own.size()));
    if (tones.length > 0) {
      notes.add(
          Diagnostic.remark(
                  "hum",
                  "the signals carry hum at "
                      + Words.list(Arrays.stream(tones).mapToObj(hertz -> Words.number(hertz, 4)).toList())
                      + " Hz, which the inputs do not cause. It is a part of the noise model, and"
                      + " adds no state to the plant. A tone above half the sampling rate shows at"
                      + " its alias")
              .withFigure("hertz", tones[0]));
    }
  }

  private void feedback(boolean modelled, Residuals residuals) {
    inLoop = true;
String found = "the data come from a closed loop, since the input reacts to the noise. ";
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
    if (doubt > Thresholds.DOUBTFUL) {
      String text =
          "The fit allows for that. But a controller that acts within the same sample cannot be"
              + " told from the feedthrough D, and would make the model up to "
              + Words.percent(doubt)
              + " off. If the system has no feedthrough, give ";
      faults.add(
          new Fault(
              Math.min(doubt, Thresholds.POOR),
              Diagnostic.of("feedback", found + text, Setting.of("feedthrough", "none"))));
    } else {
      notes.add(Diagnostic.remark("feedback", found + "The fit allows for that"));
    }
  }

  /**
   * A gain k from the output to the input of the same sample moves D by kσ²/(k²σ² + ρ²), for
   * prediction errors σ and a reference ρ. That is at most σ over what is new in the input.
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
    return Vectors.maxAbs(Vectors.of(m, j -> errors[firstOutput + j] / novelty[j]));
  }

  private String name(Map.Entry<Integer, Double> input) {
    return Words.quote(names.channel(Role.INPUTS, input.getKey()).name());
  }

  /** As much noise again moves the model about as far again , which is the idea of simulation and extrapolation (SIMEX). */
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
        bias > Thresholds.MATTERS
            ? Diagnostic.of("input-noise", text)
            : Diagnostic.remark("input-noise", text);
    faults.add(new Fault(bias, note.withFigure("error", bias)));
  }

  private void forceOrNoisyInput(InputNoise noise) {
    Map.Entry<Integer, Double> worst = noise.worst(traces);
    String text =
        String.format(
            "what was taken for an unknown force may also be up to %s of noise on the logged input"
                + " %s, since the data cannot tell those apart under an input that is nearly white."
                + " If the input was measured with that much noise, the model's gain is about %s"
                + " too low. A smoother input would show which it is",
            Words.percent(worst.getValue()), name(worst), Words.percent(noise.mostBias()));
    notes.add(Diagnostic.of("input-noise", text).withFigure("error", noise.mostBias()));
  }
}
