package org.phdmd.core.results;

import org.phdmd.core.NotApi;

/** Whether a model can predict other experiments of the kind that it was fitted to. */
public enum Trust {
  /** The data fix it, and it explains them. */
  GOOD,
  /** It may be some percent off, or something in the experiment was not accounted for. */
  DOUBTFUL,
  /** It is far off, or the data do not fix it. */
  POOR;

  /** The lower of this and a limit. */
  @NotApi
  public Trust atBest(Trust limit) {
    return limit.compareTo(this) > 0 ? limit : this;
  }
}
