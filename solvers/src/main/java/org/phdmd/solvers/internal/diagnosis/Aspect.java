package org.phdmd.solvers.internal.diagnosis;

import org.phdmd.solvers.data.Conditions;

/** What of an experiment's conditions can be searched for. */
public enum Aspect {
  SAMPLING,
  OFFSETS,
  DELAY;

  public boolean isSetIn(Conditions conditions) {
    return switch (this) {
      case SAMPLING -> conditions.sampling().isPresent();
      case OFFSETS -> conditions.offsets().isPresent();
      case DELAY -> conditions.delay().isPresent();
    };
  }
}
