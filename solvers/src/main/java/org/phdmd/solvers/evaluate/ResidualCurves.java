package org.phdmd.solvers.evaluate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.curves.Curve;
import org.phdmd.core.curves.ModelCurves.InputCorrelation;
import org.phdmd.core.curves.ModelCurves.PowerDensity;
import org.phdmd.core.curves.ModelCurves.Residual;
import org.phdmd.core.data.Steps;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Response;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.NoiseModel;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.statistics.Autocorrelation;
import org.phdmd.solvers.internal.statistics.Welch;
import org.phdmd.solvers.internal.statistics.Whitened;

/**
 * Follows the residuals of the first few scored signals of measured data as they stream by. It
 * keeps the start of the record, for their spectra and for the correlations of the prediction
 * errors.
 */
final class ResidualCurves {
  /** At most so many samples are kept, so that memory does not grow with the record. */
  private static final int MOST_SAMPLES = 1 << 16;

  /** Fewer samples are kept where the noise model's signals would have more values than this. */
  private static final int MOST_VALUES = 1 << 21;

  /** A record with fewer samples than this gets no spectrum, and no correlation with the inputs. */
  private static final int FEWEST_SAMPLES = 64;

  /** The model's delay widens the range of lags by at most so many samples. */
  private static final int LONGEST_DELAY = 400;

  /** A noise model holds for data whose mean step is within this share of its own. */
  private static final double SAME_STEP = 1e-3;

  private final ScoringData reference;
  private final Model model;
  private final @Nullable NoiseModel noise;
  private final int followed;
  private final SignalCurves values;
  private final List<Autocorrelation> correlations;
  private final List<Matrix> scoredBlocks = new ArrayList<>();
  private final List<Matrix> inputBlocks = new ArrayList<>();

  /** The residuals of all signals of the noise model; none if the data lack some of them. */
  private final List<Matrix> noiseBlocks = new ArrayList<>();

  /** How many more samples are to be kept. */
  private int room;

  ResidualCurves(ScoringData reference, Model model, int points) {
    this.reference = reference;
    this.model = model;
    noise = model.noise().orElse(null);
    followed =
        reference.replay() == null ? Math.min(SignalCurves.FOLLOWED, reference.scoredCount()) : 0;
    values = new SignalCurves(followed, reference.longest().size(), points);
    correlations = Stream.generate(Autocorrelation::new).limit(followed).toList();
    room =
        points > 0 && followed > 0 && hasSuitableSteps()
            ? Math.min(MOST_SAMPLES, MOST_VALUES / Math.max(1, noise == null ? 0 : noise.signals()))
            : 0;
  }

  private boolean hasSuitableSteps() {
    Steps steps = reference.longest().steps();
    return steps.isEven()
        && (noise == null || Math.abs(steps.mean() - noise.step()) <= SAME_STEP * noise.step());
  }

  /** Adds the next block, with the residuals of all scored signals. */
  void add(Response response, Matrix residuals) {
    Trajectory block = response.samples();
    values.add(block.times(), () -> residuals);
    IntStream.range(0, followed).forEach(i -> correlations.get(i).add(residuals.row(i), false));
    int kept = Math.min(room, block.size());
    if (kept == 0) {
      return;
    }
    room -= kept;
    scoredBlocks.add(residuals.block(0, followed, 0, kept));
    inputBlocks.add(
        block.inputs().block(0, Math.min(SignalCurves.FOLLOWED, block.inputCount()), 0, kept));
    if (noise != null && hasAllSignals(block, noise)) {
      noiseBlocks.add(noiseSignals(response, noise).columnRange(0, kept));
    }
  }

  /** How many of the noise model's signals are states: none, or all of the model's. */
  private int stateSignals(NoiseModel of) {
    return of.signals() - model.system().outputCount() - model.surroundings().sensorCount();
  }

  private boolean hasAllSignals(Trajectory block, NoiseModel of) {
    return block.outputCount() == model.system().outputCount()
        && block.sensorCount() >= model.surroundings().sensorCount()
        && (stateSignals(of) == 0
            || (!model.hasInternalStates() && block.stateCount() == model.fullOrder()));
  }

  private Matrix noiseSignals(Response response, NoiseModel of) {
    Trajectory block = response.samples();
    return Matrix.above(
        stateSignals(of) == 0
            ? Matrix.zeros(0, block.size())
            : model.reduce(block.states()).minus(response.states()),
        block.outputs().minus(response.outputs()),
        block.sensors().rowRange(0, response.sensors().rows()).minus(response.sensors()));
  }

  /** The map from the noise model's signals to the followed ones; empty if it has none of them. */
  private Optional<Matrix> selection(NoiseModel of) {
    int states = stateSignals(of);
    if (!reference.scoresStates()) {
      return Optional.of(Matrix.of(followed, of.signals(), (i, j) -> j == states + i ? 1 : 0));
    }
    return states == 0
        ? Optional.empty()
        : Optional.of(
            model
                .basis()
                .map(basis -> basis.rowRange(0, followed))
                .orElseGet(() -> Matrix.of(followed, states, (i, j) -> i == j ? 1 : 0))
                .times(Matrix.of(states, of.signals(), (i, j) -> i == j ? 1 : 0)));
  }

  /** Ends the stream. */
  List<Residual> finish() {
    List<Curve> curves = values.finish();
    Matrix scored = joined(scoredBlocks);
    Matrix inputs = joined(inputBlocks);
    Matrix all = joined(noiseBlocks);
    if (scored.columns() < FEWEST_SAMPLES || !Vectors.isSafeSquare(scored.dot(scored))) {
      return IntStream.range(0, followed)
          .mapToObj(i -> residual(curves.get(i), correlations.get(i), false, null, List.of()))
          .toList();
    }
    double step = reference.longest().steps().mean();
    List<Curve> measured = new ArrayList<>();
    for (int i = 0; i < followed; i++) {
      measured.add(Welch.density(scored.row(i), step));
    }
    List<Curve> modelled = List.of();
    Optional<Matrix> errors = Optional.empty();
    Optional<Matrix> selection = noise == null ? Optional.empty() : selection(noise);
    if (noise != null && selection.isPresent()) {
      ResidualFilter filter = new ResidualFilter(noise);
      modelled = filter.densities(selection.get(), measured.get(0).x());
      errors =
          Optional.of(all)
              .filter(signals -> signals.columns() > 0)
              .flatMap(filter::predictions)
              .map(predicted -> scored.minus(selection.get().times(predicted)));
    }
    List<Optional<Whitened>> whitened = new ArrayList<>();
    for (int j = 0; j < inputs.rows(); j++) {
      whitened.add(Whitened.of(inputs.row(j)));
    }
    List<Residual> residuals = new ArrayList<>();
    for (int i = 0; i < followed; i++) {
      double[] own = errors.orElse(scored).row(i);
      Curve estimate = measured.get(i);
      residuals.add(
          residual(
              curves.get(i),
              errors.isPresent() ? Autocorrelation.of(own) : correlations.get(i),
              errors.isPresent(),
              modelled.isEmpty()
                  ? new PowerDensity(estimate, white(scored.row(i), step, estimate.x()), false)
                  : new PowerDensity(estimate, modelled.get(i), true),
              withInputs(own, whitened, step)));
    }
    return residuals;
  }

  /** Joins the blocks and lets go of them. */
  private static Matrix joined(List<Matrix> blocks) {
    Matrix whole =
        blocks.isEmpty() ? Matrix.zeros(0, 0) : Matrix.beside(blocks.toArray(new Matrix[0]));
    blocks.clear();
    return whole;
  }

  /** The density of white noise with the variance of the residual, across the frequencies. */
  private static Curve white(double[] residual, double step, double[] hertz) {
    double[] centred = Vectors.centred(residual);
    double level = 2 * step * Vectors.dot(centred, centred) / centred.length;
    return new Curve(new double[] {hertz[0], hertz[hertz.length - 1]}, new double[] {level, level});
  }

  private List<InputCorrelation> withInputs(
      double[] errors, List<Optional<Whitened>> inputs, double step) {
    int delay = (int) Math.min(LONGEST_DELAY, Math.round(model.delay() / step));
    int lags = Math.min(Autocorrelation.LAGS + delay, errors.length / 4);
    Autocorrelation colour = Autocorrelation.of(Vectors.centred(errors));
    List<InputCorrelation> found = new ArrayList<>();
    for (int j = 0; j < inputs.size(); j++) {
      Whitened input = inputs.get(j).orElse(null);
      if (input != null) {
        found.add(
            new InputCorrelation(
                j,
                input.correlation(errors, lags),
                Thresholds.CONFIDENCE_95 * input.standardError(colour)));
      }
    }
    return found;
  }

  private static Residual residual(
      Curve values,
      Autocorrelation correlation,
      boolean ofPredictionErrors,
      @Nullable PowerDensity spectrum,
      List<InputCorrelation> inputs) {
    int lags = (int) Math.min(Autocorrelation.LAGS, correlation.count() - 1);
    return new Residual(
        values,
        new Curve(Vectors.of(lags, k -> k + 1), Vectors.of(lags, k -> correlation.at(k + 1))),
        Thresholds.CONFIDENCE_95 / Math.sqrt((double) correlation.count()),
        ofPredictionErrors,
        spectrum,
        inputs);
  }
}
