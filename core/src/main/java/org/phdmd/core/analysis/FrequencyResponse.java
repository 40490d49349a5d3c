package org.phdmd.core.analysis;

import java.util.stream.IntStream;
import org.phdmd.core.InvalidInputException;

/** A transfer function at a list of angular frequencies. */
public final class FrequencyResponse {
  /** Frequencies this close, relative to their size, differ by round-off. */
  private static final double SAME_FREQUENCY = 1e-14;

  private final double[] frequencies;
  private final TransferValues values;

  FrequencyResponse(double[] frequencies, TransferValues values) {
    this.frequencies = frequencies;
    this.values = values;
  }

  public double[] frequencies() {
    return frequencies.clone();
  }

  /** The largest singular value at each frequency. */
  public double[] gains() {
    return values.gains();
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
