package org.phdmd.core.analysis;

import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.matrix.Matrix;

/**
 * A transfer function G, p×m, at a list of angular frequencies. Outputs and inputs count from 0.
 */
public final class FrequencyResponse {
  /** Frequencies this close, relative to their size, differ by round-off. */
  private static final double SAME_FREQUENCY = 1e-14;

  private final double[] frequencies;
  private final TransferValues values;

  FrequencyResponse(double[] frequencies, TransferValues values) {
    this.frequencies = frequencies;
    this.values = values;
  }

  /** In rad/s. Each of the other results has one value for each. */
  public double[] frequencies() {
    return frequencies.clone();
  }

  /** The largest singular value at each frequency. */
  public double[] gains() {
    return values.gains();
  }

  /** Gᵢⱼ(iω) at each frequency, from input j to output i. */
  public List<Complex> values(int output, int input) {
    return IntStream.range(0, frequencies.length)
        .mapToObj(k -> values.get(k, output, input))
        .toList();
  }

  /** |Gᵢⱼ(iω)| at each frequency. */
  public double[] magnitudes(int output, int input) {
    return values(output, input).stream().mapToDouble(Complex::norm).toArray();
  }

  /**
   * The phase of Gᵢⱼ(iω) in radians. The first is from −π to π, and each further one within π of
   * the one before.
   */
  public double[] phases(int output, int input) {
    double[] phases = values(output, input).stream().mapToDouble(Complex::getArgument).toArray();
    double before = 0;
    for (int k = 0; k < phases.length; k++) {
      // At a pole there is no phase, and the curve goes on from the last one.
      if (!Double.isNaN(phases[k])) {
        phases[k] -= 2 * Math.PI * Math.rint((phases[k] - before) / (2 * Math.PI));
        before = phases[k];
      }
    }
    return phases;
  }

  /**
   * The real and imaginary parts of G at each frequency side by side, each times the root of its
   * weight: p×2mk.
   */
  @NotApi
  public Matrix weighted(double[] weights) {
    return values.weighted(weights);
  }

  /** With iωL added, for a p×m matrix L. */
  @NotApi
  public FrequencyResponse plusImproper(Matrix improper) {
    return improper.maxAbs() == 0
        ? this
        : new FrequencyResponse(frequencies, values.plusImproper(improper, frequencies));
  }

  /** The difference from a response at the same frequencies. */
  public FrequencyResponse minus(FrequencyResponse other) {
    if (!hasFrequencies(other.frequencies) || !values.size().equals(other.values.size())) {
      throw new InvalidInputException(
          "two responses need the same frequencies, inputs and outputs to be compared");
    }
    return new FrequencyResponse(frequencies, values.minus(other.values));
  }

  private boolean hasFrequencies(double[] others) {
    return others.length == frequencies.length
        && IntStream.range(0, others.length)
            .allMatch(
                k ->
                    others[k] == frequencies[k]
                        || Math.abs(others[k] / frequencies[k] - 1) <= SAME_FREQUENCY);
  }
}
