package org.phdmd.solvers.internal.states;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.hipparchus.complex.Complex;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.linalg.ModalForm;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.results.Uncertainty;
import org.phdmd.solvers.internal.noise.Prediction;
import org.phdmd.solvers.internal.statistics.BandNorm;
import org.phdmd.solvers.internal.statistics.Comparison;
import org.phdmd.solvers.internal.statistics.ResidualSums;
import org.phdmd.solvers.internal.statistics.Residuals;

/** Where a search for the most likely model ended, and what that model leaves of the data. */
public final class Optimum {
  /** Relative residuals below this are round-off, and tell nothing. */
  private static final double NEGLIGIBLE = 1e-9;

  private final Estimate estimate;
  private final ChannelNoise noise;

  /** The normal equations at the estimate, or one last small step before it. */
  private final Supplier<Linearisation> equations;

  private final Measurements data;
  private final boolean converged;
  private final Lazy<Residuals> residuals = new Lazy<>(this::summarise);
  private final Supplier<Prediction<StatePlant>> prediction;

  /** Under white noise. */
  Optimum(
      Estimate estimate,
      ChannelNoise noise,
      NormalEquations equations,
      Measurements data,
      boolean converged) {
    this(
        estimate,
        noise,
        new Lazy<>(equations::linearisation),
        data,
        converged,
        new Lazy<>(() -> Prediction.white(StatePlant.of(estimate), data.observed())));
  }

  private Optimum(
      Estimate estimate,
      ChannelNoise noise,
      Supplier<Linearisation> equations,
      Measurements data,
      boolean converged,
      Supplier<Prediction<StatePlant>> prediction) {
    this.estimate = estimate;
    this.noise = noise;
    this.equations = equations;
    this.data = data;
    this.converged = converged;
    this.prediction = prediction;
  }

  /** With a noise model. */
  static Optimum of(Prediction<StatePlant> found, Measurements data, boolean converged) {
    Estimate estimate = found.plant.estimate.startingIn(found.plantStarts());
    Supplier<Linearisation> equations =
        () -> {
          Prediction.LocalSums sums = found.ofPlant();
          return new Linearisation(
              found.plant.unknowns(),
              ModalForm.near(estimate.a()),
              sums.hessian(),
              sums.gradient());
        };
    return new Optimum(
        estimate, ChannelNoise.of(found), new Lazy<>(equations), data, converged, () -> found);
  }

  /** The model with its noise, white or not, as a predictor of the samples. */
  public Prediction<?> prediction() {
    return prediction.get();
  }

  boolean hasNoiseModel() {
    return data.noise().isPresent();
  }

  /** The gain in χ² over another optimum with the same kind of noise. */
  double gainOver(Optimum other, double leastFloor) {
    return hasNoiseModel()
        ? other.prediction().score() - prediction().score()
        : noise.gainOver(other.noise, leastFloor);
  }

  public Estimate estimate() {
    return estimate;
  }

  public ChannelNoise noise() {
    return noise;
  }

  Measurements data() {
    return data;
  }

  public boolean converged() {
    return converged;
  }

  /** The error bounds of the model, which are widened where the residuals are not white. */
  public Uncertainty uncertainty() {
    return new Covariance(estimate, equations.get(), residuals().inflation(), data.duration())
        .uncertainty();
  }

  /** The relative error that the noise is expected to cause within a band. */
  double errorWithin(FrequencyBand band) {
    List<Complex> poles = equations.get().modes().poles();
    double growth = poles.stream().mapToDouble(Complex::getReal).max().orElseThrow();
    return BandNorm.expected(
        band,
        new Covariance(estimate, equations.get(), residuals().inflation(), data.duration()),
        poles,
        Math.max(0, growth) + 1 / data.duration());
  }

  /** The first of the signals that are scored: the outputs, or the states if there are none. */
  int firstScored() {
    return estimate.outputs() > 0 ? estimate.order() : 0;
  }

  int endOfScored() {
    return estimate.order() + estimate.outputs();
  }

  /** Each signal's residual over its standard deviation. */
  double[] errors() {
    double[] sizes = data.sizes();
    double[] standardDeviations = data.standardDeviations();
    double[] deviations = noise.deviations();
    return Vectors.of(
        sizes.length,
        i ->
            deviations[i]
                / Math.max(standardDeviations[i], ResidualSums.LEAST_DEVIATION * sizes[i]));
  }

  Residuals residuals() {
    return residuals.get();
  }

  private Residuals summarise() {
    if (hasNoiseModel()) {
      double[] sizes = data.sizes();
      double[] deviations = data.standardDeviations();
      double[] units =
          Vectors.of(
              sizes.length,
              i -> 1 / Math.max(deviations[i] / sizes[i], ResidualSums.LEAST_DEVIATION));
      return prediction().traces().summary(firstScored(), endOfScored(), units);
    }
    double[] units = Vectors.reciprocals(data.sizes());
    double[] means = data.means();
    double[] changes = new double[units.length];
    ResidualSums sums = new ResidualSums(units.length, firstScored(), endOfScored());
    AtomicInteger run = new AtomicInteger(-1);
    data.simulate(
        estimate,
        block -> {
          Matrix simulated = block.simulated();
          int count = simulated.columns();
          double[] steps =
              simulated.columnRange(1, count).minus(simulated.columnRange(0, count - 1)).rowNorms();
          Arrays.setAll(changes, i -> Math.hypot(changes[i], steps[i]));
          Matrix centred =
              Matrix.of(units.length, count, (i, k) -> (simulated.get(i, k) - means[i]) * units[i]);
          sums.add(
              block.residuals().scaleRows(units),
              centred,
              run.getAndSet(block.run()) != block.run());
        });
    // Half a period, in samples, of a sine that changes as fast as the signal.
    double[] norms =
        Vectors.map(data.standardDeviations(), each -> each * Math.sqrt((double) data.count()));
    return sums.summary(
        errors(),
        Vectors.of(units.length, i -> changes[i] == 0 ? 1 : Math.PI * norms[i] / changes[i]));
  }

  /**
   * How much better this is than a simpler model, with the errors of the signal that gains most.
   */
  Comparison against(Optimum simpler) {
    double[] before = simpler.errors();
    double[] after = errors();
    int best = 0;
    for (int i = 1; i < before.length; i++) {
      if ((before[i] + NEGLIGIBLE) * (after[best] + NEGLIGIBLE)
          > (before[best] + NEGLIGIBLE) * (after[i] + NEGLIGIBLE)) {
        best = i;
      }
    }
    double gain = gainOver(simpler, NEGLIGIBLE) / residuals().inflation();
    return new Comparison(gain, before[best], after[best], residuals());
  }
}
