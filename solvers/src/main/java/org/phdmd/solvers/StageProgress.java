package org.phdmd.solvers;

import java.util.function.DoubleConsumer;
import org.phdmd.core.NotApi;

/** A listener for what a stage is doing, so that the user can see it. */
@NotApi
@FunctionalInterface
public interface StageProgress {
  /** Ignores all progress. */
  StageProgress NONE = what -> share -> {};

  /** Announces a piece of work. The result is then told the share of it that is done. */
  DoubleConsumer begin(String what);

  /** The same listener, with those words after each description. */
  default StageProgress with(String words) {
    return what -> begin(what + words);
  }
}
