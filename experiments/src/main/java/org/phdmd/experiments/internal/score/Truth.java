package org.phdmd.experiments.internal.score;

import java.util.List;
import org.hipparchus.complex.Complex;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.FrequencyResponse;
import org.phdmd.core.internal.Lazy;
import org.phdmd.core.system.LtiSystem;

/** The true system's analysis, shared by all cases that have it. */
public final class Truth {
  final Analysis analysis;
  final Lazy<FrequencyResponse> response;
  private final LtiSystem system;

  public Truth(LtiSystem system) {
    this.system = system;
    analysis = Analysis.of(system);
    response = new Lazy<>(() -> analysis.response(FrequencyFigures.frequencies(poles())));
  }

  public LtiSystem system() {
    return system;
  }

  List<Complex> poles() {
    return FrequencyFigures.continuousPoles(analysis, system);
  }
}
