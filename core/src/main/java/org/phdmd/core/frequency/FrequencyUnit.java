package org.phdmd.core.frequency;

import java.util.List;
import java.util.Optional;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.text.Words;

/** The unit in which a file has its frequencies, and one of it in rad/s. */
public record FrequencyUnit(String name, double radiansPerSecond) {
  public static final FrequencyUnit HERTZ = new FrequencyUnit("Hz", 2 * Math.PI);
  public static final FrequencyUnit RADIANS = new FrequencyUnit("rad/s", 1);

  private static final List<FrequencyUnit> ALL =
      List.of(
          HERTZ,
          hertz("kHz", 1e3),
          hertz("MHz", 1e6),
          hertz("GHz", 1e9),
          hertz("THz", 1e12),
          hertz("mHz", 1e-3),
          RADIANS,
          new FrequencyUnit("krad/s", 1e3),
          new FrequencyUnit("Mrad/s", 1e6),
          new FrequencyUnit("Grad/s", 1e9),
          hertz("rpm", 1 / 60.0));

  private static FrequencyUnit hertz(String name, double size) {
    return new FrequencyUnit(name, 2 * Math.PI * size);
  }

  /** In any letter case, except that mHz must be spelt so. */
  public static Optional<FrequencyUnit> find(String spelling) {
    String name =
        spelling
            .strip()
            .replaceFirst("(?i)^hertz$", "Hz")
            .replaceFirst("(?i)rad(ians?)?[/_ ](s|sec)$", "rad/s");
    return ALL.stream()
        .filter(unit -> unit.name.equals(name))
        .findFirst()
        .or(() -> ALL.stream().filter(unit -> unit.name.equalsIgnoreCase(name)).findFirst());
  }

  /** As {@link #find}, for a unit that must be known. */
  public static FrequencyUnit of(String spelling) {
    return find(spelling)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    Diagnostic.of(
                            "bad-option",
                            "is "
                                + Words.quote(spelling)
                                + Words.suggest(
                                    spelling, ALL.stream().map(FrequencyUnit::name).toList()))
                        .concerning("frequency-unit")));
  }

  /** An angular frequency in this unit, for a message. */
  public String spell(double omega) {
    double value = omega / radiansPerSecond;
    return equals(HERTZ) && value >= 1e6
        ? of(value >= 1e9 ? "GHz" : "MHz").spell(omega)
        : Words.number(value, 3) + " " + name;
  }
}
