package org.phdmd.core.analysis;

import java.util.Optional;

/** Whether a system is passive, or why double precision cannot tell. */
public final class Passivity {
  private final Optional<Boolean> verdict;
  private final String reason;

  private Passivity(Optional<Boolean> verdict, String reason) {
    this.verdict = verdict;
    this.reason = reason;
  }

  static Passivity of(boolean passive) {
    return new Passivity(Optional.of(passive), "");
  }

  static Passivity undecided(String cause) {
    return new Passivity(
        Optional.empty(),
        "passivity cannot be decided, since the model is ill-conditioned: " + cause);
  }

  /** Empty if the test could not decide. */
  public Optional<Boolean> verdict() {
    return verdict;
  }

  /** Why there is no verdict; empty if there is one. */
  public String reason() {
    return reason;
  }
}
