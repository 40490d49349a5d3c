package org.phdmd.experiments.internal.config;

import org.phdmd.core.text.Digits;
import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.experiments.internal.yaml.Trees;
import org.phdmd.solvers.data.Order;

/** The key and the flag order. */
public final class OrderKey {
  private OrderKey() {}

  public static Order parse(Object value, String path) {
    if (value.equals("full") || value.equals("auto")) {
      return value.equals("full") ? Order.FULL : Order.AUTO;
    }
    KeyException.require(
        Digits.plain(value).matches("\\+?0*[1-9][\\d.e]*"),
        path,
        "must be full, auto or a number from 1, but is " + Trees.describe(value));
    return Order.of((int) Binder.whole(value, path, Integer.MAX_VALUE));
  }
}
