package org.phdmd.core.curves;

import java.util.List;
import org.phdmd.core.frequency.FrequencyData;

/**
 * A measured frequency response, with the models that were fitted to it.
 *
 * @param data as its errors are measured, and thinned
 * @param margin how far it is from giving out energy, against the angular frequency
 */
public record ResponseCurves(FrequencyData data, Curve margin, List<Fitted> models) {
  /**
   * One model.
   *
   * @param index its place among the solvers of the case, from 0
   * @param sampled at the frequencies of the data
   * @param dense also between them
   * @param error the norm of which rms_error is the root mean square
   * @param margin also beyond the data
   */
  public record Fitted(
      String label,
      int index,
      FrequencyData sampled,
      FrequencyData dense,
      Curve error,
      Curve margin) {}
}
