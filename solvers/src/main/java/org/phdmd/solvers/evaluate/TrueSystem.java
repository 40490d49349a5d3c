package org.phdmd.solvers.evaluate;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.hipparchus.complex.Complex;
import org.phdmd.core.NotApi;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.FrequencyResponse;
import org.phdmd.core.cache.Memo;
import org.phdmd.core.data.Samples;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.solvers.data.DataKind;
import org.phdmd.solvers.data.Experiment;
import org.phdmd.solvers.internal.grid.FrequencyGrid;

/** A true system's analysis, which all models that are compared with it share. */
@NotApi
public final class TrueSystem {
  private static final int GRID = 200;

  private final LtiSystem system;
  private final Analysis analysis;
  private final Memo<List<Double>, FrequencyResponse> responses = new Memo<>();

  public TrueSystem(LtiSystem system) {
    this.system = system;
    analysis = Analysis.of(system);
  }

  public LtiSystem system() {
    return system;
  }

  Analysis analysis() {
    return analysis;
  }

  /**
   * The response on a grid around the poles. The poles of a large sparse system are not computed,
   * so its grid covers the band that the experiment can show.
   */
  FrequencyResponse response(Experiment experiment) {
    return properResponse(experiment).plusImproper(analysis.improper());
  }

  /** The response on the same grid, without any term in s. */
  FrequencyResponse properResponse(Experiment experiment) {
    if (!system.isLargeAndSparse()) {
      return responses.get(List.of(), () -> analysis.properResponse(FrequencyGrid.around(poles())));
    }
    List<Double> band = band(experiment);
    return responses.get(
        band, () -> analysis.properResponse(Vectors.logarithmic(band.get(0), band.get(1), GRID)));
  }

  private static List<Double> band(Experiment experiment) {
    if (experiment.kind() == DataKind.FREQUENCIES) {
      DoubleSummaryStatistics all =
          Arrays.stream(experiment.frequencyData().frequencies())
              .filter(omega -> omega > 0)
              .summaryStatistics();
      return List.of(all.getMin(), all.getMax());
    }
    Samples longest = ScoringData.measured(true, experiment.data()).longest();
    double highest = Math.PI / longest.steps().mean();
    return List.of(highest / longest.size(), highest);
  }

  List<Complex> poles() {
    return system.isLargeAndSparse() ? List.of() : FrequencyGrid.continuousPoles(analysis, system);
  }
}
