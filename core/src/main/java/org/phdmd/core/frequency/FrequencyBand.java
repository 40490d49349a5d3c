package org.phdmd.core.frequency;

import java.util.List;
import java.util.stream.Stream;
import org.phdmd.core.checks.Require;
import org.phdmd.core.text.Words;

/**
 * The angular frequencies from one to another, in rad/s.
 *
 * @param to may be infinite
 */
public record FrequencyBand(double from, double to) {
  /** The ends of a band are matched to within this share, since they may have been given in Hz. */
  private static final double ROUND_OFF = 1e-12;

  /** Checks that the ends rise from 0 or more. */
  public FrequencyBand {
    Require.option(
        from >= 0 && to > from, "band", "must run from 0 or more up to a higher frequency");
  }

  /** From its ends in Hz. */
  public static FrequencyBand ofHertz(double from, double to) {
    return new FrequencyBand(2 * Math.PI * from, 2 * Math.PI * to);
  }

  /** Whether an angular frequency lies in it, or at one of its ends. */
  public boolean contains(double omega) {
    return omega >= from * (1 - ROUND_OFF) && omega <= to * (1 + ROUND_OFF);
  }

  /** Its ends in Hz, to twelve digits. */
  public List<Double> hertz() {
    return Stream.of(from, to)
        .map(omega -> omega / (2 * Math.PI))
        .map(end -> Double.isFinite(end) ? Double.valueOf(Words.number(end, 12)) : end)
        .toList();
  }

  /** As messages give it. */
  @Override
  public String toString() {
    return "from "
        + FrequencyUnit.HERTZ.spell(from)
        + (Double.isFinite(to) ? " to " + FrequencyUnit.HERTZ.spell(to) : " on");
  }
}
