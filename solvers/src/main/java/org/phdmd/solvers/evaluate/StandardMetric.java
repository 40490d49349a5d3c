package org.phdmd.solvers.evaluate;

import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.results.Column;
import org.phdmd.core.results.Scores;

/** The errors that come with phdmd. All are relative. */
public enum StandardMetric implements Metric {
  /** The error in the H2 norm, against the true system if there is one. */
  H2,
  /** The error in the H∞ norm, against the true system if there is one. */
  HINF,
  /** The errors of a simulation, on the training and the validation data. */
  TRAJECTORY;

  @Override
  public Scores measure(ModelUnderTest subject) {
    return switch (this) {
      case H2 -> NormErrors.of(subject, Column.H2_ERROR, Analysis::h2Error);
      case HINF -> NormErrors.of(subject, Column.HINF_ERROR, Analysis::hinfError);
      case TRAJECTORY -> TrajectoryErrors.of(subject);
    };
  }
}
