package org.phdmd.core.data;

/**
 * What a file calls one signal.
 *
 * @param name without the unit
 * @param unit as the file spells it; empty if it gives none
 */
public record Channel(String name, String unit) {
  @Override
  public String toString() {
    return unit.isEmpty() ? name : name + " [" + unit + "]";
  }
}
