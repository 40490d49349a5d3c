package org.phdmd.core.curves;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.frequency.FrequencyUnit;

/**
 * The curves of one or more models that were fitted to the same data.
 *
 * @param data the training data, then any test data; empty if no model was simulated
 * @param truth of the true system, if there is one and frequencies were asked for
 * @param nyquist the highest angular frequency that the samples hold
 * @param gainUnit that of the transfer function; empty if it is not known
 * @param stateValues the singular values of the states over the largest, if they were reduced
 * @param points how many points a curve keeps at most
 * @param response if that is what the models were fitted to
 */
public record CaseCurves(
    List<DataCurves> data,
    List<ModelCurves> models,
    @Nullable FrequencyCurves truth,
    double nyquist,
    String gainUnit,
    @Nullable Curve stateValues,
    int points,
    @Nullable ResponseCurves response) {

  /** That of the data if they are a frequency response, and otherwise rad/s. */
  public FrequencyUnit unit() {
    return response == null ? FrequencyUnit.RADIANS : response.data().unit();
  }
}
