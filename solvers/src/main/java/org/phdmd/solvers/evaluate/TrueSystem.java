package org.phdmd.solvers.evaluate;

import java.util.List;
import org.hipparchus.complex.Complex;
import org.phdmd.core.NotApi;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.FrequencyResponse;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.solvers.internal.frequency.FrequencyGrid;

/** A true system's analysis, which all models that are compared with it share. */
@NotApi
public final class TrueSystem {
  private final LtiSystem system;
  private final Analysis analysis;
  private final Lazy<FrequencyResponse> response;

  public TrueSystem(LtiSystem system) {
    this.system = system;
    analysis = Analysis.of(system);
    response = new Lazy<>(() -> analysis.response(FrequencyGrid.around(poles())));
  }

  public LtiSystem system() {
    return system;
  }

  Analysis analysis() {
    return analysis;
  }

  FrequencyResponse response() {
    return response.get();
  }

  List<Complex> poles() {
    return FrequencyGrid.continuousPoles(analysis, system);
  }
}
