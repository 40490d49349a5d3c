package org.phdmd.solvers.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/** What an estimate leaves of each channel, and how far that is from white noise. */
public final class ResidualSummary {
  /**
   * A channel that hardly moves is measured against this share of its size, and not against its
   * spread.
   */
  private static final double LEAST_SPREAD = 1e-3;

  private final List<Correlation> correlations;
  private final double[] errors;
  private final double[] timeScales;
  private final int[] scored;

  public ResidualSummary(Estimate estimate, NoiseModel noise, Measurements data) {
    double[] sizes = data.sizes();
    double[] spreads = data.spreads();
    double[] deviations = noise.deviations();
    errors =
        Vectors.of(
            sizes.length, i -> deviations[i] / Math.max(spreads[i], LEAST_SPREAD * sizes[i]));
    correlations = Stream.generate(Correlation::new).limit(sizes.length).toList();
    double[] changes = new double[sizes.length];
    AtomicInteger run = new AtomicInteger(-1);
    data.simulate(
        estimate,
        block -> {
          boolean fresh = run.getAndSet(block.run()) != block.run();
          Matrix simulated = block.simulated();
          double[] norms =
              simulated
                  .columnRange(1, simulated.columns())
                  .minus(simulated.columnRange(0, simulated.columns() - 1))
                  .rowNorms();
          for (int i = 0; i < sizes.length; i++) {
            double size = sizes[i];
            correlations
                .get(i)
                .add(Vectors.map(block.residuals().row(i), value -> value / size), fresh);
            changes[i] = Math.hypot(changes[i], norms[i]);
          }
        });
    // Half a period, in samples, of a sine that changes as fast as the channel.
    timeScales =
        Vectors.of(
            sizes.length,
            i ->
                changes[i] == 0
                    ? 1
                    : Math.PI * spreads[i] * Math.sqrt((double) data.count()) / changes[i]);
    int n = estimate.order();
    scored =
        (estimate.outputs() > 0
                ? IntStream.range(n, n + estimate.outputs())
                : IntStream.range(0, n))
            .toArray();
  }

  /** Each channel's residual over its spread. */
  public double[] errors() {
    return errors.clone();
  }

  /** The channels by which a model is judged: the outputs, or the states if there are none. */
  public int[] scored() {
    return scored.clone();
  }

  /** The root mean square of the scored channels' errors. */
  public double error() {
    return Math.sqrt(
        Arrays.stream(scored).mapToDouble(i -> errors[i] * errors[i]).average().orElseThrow());
  }

  /** The part of that which is no white noise. */
  public double misfit() {
    return Math.sqrt(
        Arrays.stream(scored)
            .mapToDouble(i -> errors[i] * errors[i] * correlations.get(i).colouredShare())
            .average()
            .orElseThrow());
  }

  /**
   * By how much correlated residuals enlarge the variance of what is fitted to the signals, on
   * average over the channels.
   */
  public double inflation() {
    return IntStream.range(0, errors.length)
        .mapToDouble(i -> correlations.get(i).inflation(timeScales[i]))
        .average()
        .orElseThrow();
  }
}
