package org.phdmd.experiments.internal.config;

import org.phdmd.experiments.internal.yaml.Binder;
import org.phdmd.experiments.internal.yaml.KeyException;
import org.phdmd.experiments.internal.yaml.Trees;
import org.phdmd.reports.internal.text.Digits;
import org.phdmd.solvers.data.TrainingData;

/** The order to fit: a number of POD modes, or one of the two constants. */
public record Order(int modes) {
  public static final Order FULL = new Order(0);
  public static final Order AUTO = new Order(-1);

  public static Order of(Object value, String path) {
    if (value.equals("full") || value.equals("auto")) {
      return value.equals("full") ? FULL : AUTO;
    }
    KeyException.require(
        Digits.plain(value).matches("\\+?0*[1-9][\\d.e]*"),
        path,
        "must be full, auto or a number from 1, but is " + Trees.describe(value));
    return new Order((int) Binder.whole(value, path, Integer.MAX_VALUE));
  }

  public TrainingData apply(TrainingData data) {
    return modes > 0 ? data.withOrder(modes) : modes < 0 ? data.withAutoOrder() : data;
  }

  /** As a config spells it. */
  public Object tree() {
    return modes > 0 ? (Object) modes : modes < 0 ? "auto" : "full";
  }
}
