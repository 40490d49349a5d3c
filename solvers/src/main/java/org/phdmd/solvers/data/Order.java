package org.phdmd.solvers.data;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.NotApi;
import org.phdmd.core.checks.Require;

/** How many states a model is to have. Immutable. */
public final class Order {
  /** As many states as were measured. */
  public static final Order FULL = new Order(0);

  /** As many states as the data show above noise and round-off. */
  public static final Order AUTO = new Order(-1);

  private final int states;

  private Order(int states) {
    this.states = states;
  }

  public static Order of(int states) {
    Require.atLeast("order", states, 1);
    return new Order(states);
  }

  /** The number of states; empty if the order follows from the data. */
  public OptionalInt states() {
    return states > 0 ? OptionalInt.of(states) : OptionalInt.empty();
  }

  TrainingData apply(TrainingData data) {
    return states > 0 ? data.withOrder(states) : states < 0 ? data.withAutoOrder() : data;
  }

  /** As a study spells it: the number, full or auto. */
  @NotApi
  public Object tree() {
    return states > 0 ? (Object) states : states < 0 ? "auto" : "full";
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Order order && states == order.states;
  }

  @Override
  public int hashCode() {
    return states;
  }

  @Override
  public String toString() {
    return tree().toString();
  }
}
