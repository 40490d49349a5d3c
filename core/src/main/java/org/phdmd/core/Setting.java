package org.phdmd.core;

import java.io.Serializable;

/**
 * A choice that the user can make, as a {@link Diagnostic} names it. The front end spells it as a
 * flag or as a key.
 *
 * @param key as in a study, such as {@code time-unit}
 * @param value the value to give it; empty if the key alone is meant
 */
public record Setting(String key, String value) implements Serializable {
  /** The size of Java's heap. */
  public static final Setting HEAP = of("-Xmx");

  public static Setting of(String key) {
    return new Setting(key, "");
  }

  public static Setting of(String key, Object value) {
    return new Setting(key, value.toString());
  }

  @Override
  public String toString() {
    return value.isEmpty() ? "'" + key + "'" : key + ": " + value;
  }
}
