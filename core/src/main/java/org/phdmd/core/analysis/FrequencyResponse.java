package org.phdmd.core.analysis;

import java.util.Arrays;
import org.phdmd.core.InvalidInputException;

/** A transfer function at a list of angular frequencies. */
public final class FrequencyResponse {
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
    if (!Arrays.equals(frequencies, other.frequencies)
        || !values.size().equals(other.values.size())) {
      throw new InvalidInputException(
          "two responses need the same frequencies, inputs and outputs to be compared");
    }
    return new FrequencyResponse(frequencies, values.minus(other.values));
  }
}
