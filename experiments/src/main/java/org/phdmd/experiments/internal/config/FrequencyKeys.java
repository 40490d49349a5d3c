package org.phdmd.experiments.internal.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.FrequencyUnit;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.io.FrequencyFiles;
import org.phdmd.core.io.FrequencyLayout;
import org.phdmd.core.options.Description;
import org.phdmd.core.options.OptionTree;

/** Where a file has a frequency response, as keys of a study and as flags. */
public record FrequencyKeys(
    @Description("the column or variable of the frequencies") @Nullable String frequency,
    @Description("Hz, rad/s, kHz, ... where the file does not say; Hz if unset")
        @Nullable String frequencyUnit,
    @Description(
            "the real parts of an impedance or admittance: a column for each entry, row by row")
        @Nullable List<String> real,
    @Description(
            "the columns of the imaginary parts; a name that begins with a minus has the opposite"
                + " sign")
        @Nullable List<String> imaginary,
    @Description("the columns of the magnitudes, in place of real")
        @Nullable List<String> magnitude,
    @Description("the columns of the phases, in place of imaginary") @Nullable List<String> phase,
    @Description("a complex array of the response, in place of real and imaginary")
        @Nullable String response,
    @Description("the unit of the magnitudes, where the file does not say")
        @Nullable MagnitudeUnit magnitudeUnit,
    @Description("the unit of the phases, where the file does not say; degrees if unset")
        @Nullable PhaseUnit phaseUnit,
    @Description(
            "if the values are scattering parameters: their resistance in ohms, or one for each"
                + " port")
        @Nullable List<Double> reference,
    @Description("what the values are; if unset, their names and unit decide")
        @Nullable Parameter parameter,
    @Description("true reverses the sign of the imaginary parts or the phases")
        @Nullable Boolean conjugate,
    @Description("what the entries are that a one-path analyser left at zero")
        FrequencyLayout.@Nullable Unmeasured unmeasured) {
  /** How a magnitude is written. */
  public enum MagnitudeUnit {
    LINEAR,
    DB
  }

  /** How a phase is written. */
  public enum PhaseUnit {
    DEG,
    RAD
  }

  public FrequencyKeys {
    if (frequencyUnit != null) {
      FrequencyUnit.of(frequencyUnit);
    }
  }

  public FrequencyKeys() {
    this(null, null, null, null, null, null, null, null, null, null, null, null, null);
  }

  public FrequencyUnit unit() {
    return frequencyUnit == null ? FrequencyUnit.HERTZ : FrequencyUnit.of(frequencyUnit);
  }

  /**
   * With the keys that say how a table is read. Those that select signals over time must not stand
   * beside these.
   */
  public FrequencyLayout toLayout(LayoutKeys table, @Nullable Double step) {
    FrequencyLayout layout = FrequencyLayout.standard().inTablesLike(table.toLayout(step));
    Map<String, Object> given = OptionTree.keys(this);
    for (FrequencyLayout.Part part : FrequencyLayout.Part.values()) {
      Object selection = given.get(OptionTree.nameOf(part));
      layout =
          selection == null
              ? layout
              : layout.with(
                  part,
                  selection instanceof List<?> items
                      ? items.stream().map(String::valueOf).collect(Collectors.joining(","))
                      : selection.toString());
    }
    layout = frequencyUnit == null ? layout : layout.withUnit(unit());
    layout = magnitudeUnit == null ? layout : layout.inDecibels(magnitudeUnit == MagnitudeUnit.DB);
    layout = phaseUnit == null ? layout : layout.inRadians(phaseUnit == PhaseUnit.RAD);
    layout = parameter == null ? layout : layout.withParameter(parameter);
    layout = Boolean.TRUE.equals(conjugate) ? layout.conjugated() : layout;
    layout = unmeasured == null ? layout : layout.withUnmeasured(unmeasured);
    return reference == null
        ? layout
        : layout.withReference(reference.stream().mapToDouble(ohms -> ohms).toArray());
  }

  /** Empty if the files hold samples over time. */
  public Optional<FrequencyData> read(List<Path> files, LayoutKeys table, @Nullable Double step) {
    FrequencyLayout layout = toLayout(table, step);
    if (!FrequencyFiles.holdsResponse(files.get(0), layout)) {
      return Optional.empty();
    }
    List<String> idle = new ArrayList<>(OptionTree.keys(table).keySet());
    idle.removeAll(List.of("decimal", "sheet"));
    idle.addAll(step == null ? List.of() : List.of("step"));
    FrequencyData.refuse(idle);
    return Optional.of(FrequencyFiles.read(layout, files));
  }
}
