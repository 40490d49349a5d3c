package org.phdmd.core.io;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.frequency.FrequencyUnit;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.options.OptionTree;

/**
 * How to find a frequency response in a table or among arrays. Columns and variables are selected
 * as in a {@link DataLayout}. What is left open is looked for by its usual names. Immutable.
 */
public final class FrequencyLayout {
  final Map<Part, String> selections = new EnumMap<>(Part.class);
  @Nullable FrequencyUnit unit;
  @Nullable Boolean decibels;
  @Nullable Boolean radians;
  double[] reference = {};
  @Nullable Parameter parameter;
  boolean conjugate;
  @Nullable Unmeasured unmeasured;
  DataLayout table = DataLayout.standard();

  /** What the entries are that a one-path network analyser leaves at zero. */
  public enum Unmeasured {
    /** The two-port is the same from both sides: S12 = S21 and S22 = S11. */
    SYMMETRIC,
    /** They are truly zero, as in an ideal isolator. */
    ZERO
  }

  /**
   * What a column or a variable holds. A response of m ports has m² columns of a kind, row by row.
   */
  public enum Part {
    FREQUENCY,
    REAL,
    IMAGINARY,
    MAGNITUDE,
    PHASE,
    /** A complex array of k, k×m×m or m×m×k entries. */
    RESPONSE;

    String word() {
      return OptionTree.nameOf(this);
    }
  }

  private FrequencyLayout() {}

  public static FrequencyLayout standard() {
    return new FrequencyLayout();
  }

  private FrequencyLayout changed(Consumer<FrequencyLayout> change) {
    FrequencyLayout copy = new FrequencyLayout();
    copy.selections.putAll(selections);
    copy.unit = unit;
    copy.decibels = decibels;
    copy.radians = radians;
    copy.reference = reference;
    copy.parameter = parameter;
    copy.conjugate = conjugate;
    copy.unmeasured = unmeasured;
    copy.table = table;
    change.accept(copy);
    return copy;
  }

  public FrequencyLayout with(Part part, String selection) {
    return changed(copy -> copy.selections.put(part, selection.strip()));
  }

  /** Where the file does not say; the default is Hz. */
  public FrequencyLayout withUnit(FrequencyUnit ofFrequencies) {
    return changed(copy -> copy.unit = ofFrequencies);
  }

  /** Whether magnitudes are levels in dB, where the file does not say. */
  public FrequencyLayout inDecibels(boolean levels) {
    return changed(copy -> copy.decibels = levels);
  }

  /** Whether phases are in radians and not in degrees, where the file does not say. */
  public FrequencyLayout inRadians(boolean angles) {
    return changed(copy -> copy.radians = angles);
  }

  /**
   * For values that are scattering parameters: their reference in ohms, for all ports or for each.
   */
  public FrequencyLayout withReference(double... ohms) {
    return changed(copy -> copy.reference = ohms.clone());
  }

  /**
   * What the values are, in place of a guess from their names. With a reference, an impedance or an
   * admittance is scored by its scattering parameters.
   */
  public FrequencyLayout withParameter(Parameter kind) {
    return changed(copy -> copy.parameter = kind);
  }

  /** For a file whose imaginary parts or phases have the opposite sign, without saying so. */
  public FrequencyLayout conjugated() {
    return changed(copy -> copy.conjugate = true);
  }

  public FrequencyLayout withUnmeasured(Unmeasured entries) {
    return changed(copy -> copy.unmeasured = entries);
  }

  /** With the decimal mark and the sheet of another layout. */
  public FrequencyLayout inTablesLike(DataLayout other) {
    return changed(copy -> copy.table = other);
  }

  /** Whether anything was said of a response. */
  public boolean isSet() {
    return !selections.isEmpty()
        || unit != null
        || decibels != null
        || radians != null
        || reference.length > 0
        || parameter != null
        || conjugate
        || unmeasured != null;
  }

  /** The kinds of column that give the values, as far as they were selected. */
  List<List<Part>> forms() {
    List<List<Part>> all =
        List.of(
            List.of(Part.REAL, Part.IMAGINARY),
            List.of(Part.MAGNITUDE, Part.PHASE),
            List.of(Part.RESPONSE));
    List<List<Part>> chosen =
        all.stream().filter(form -> form.stream().anyMatch(selections::containsKey)).toList();
    Require.coded(
        chosen.size() < 2,
        "form",
        "give the values in one way only: ",
        List.of(Setting.of("real"), Setting.of("imaginary")),
        "; or ",
        List.of(Setting.of("magnitude"), Setting.of("phase")),
        "; or ",
        Setting.of("response"));
    return chosen.isEmpty() ? all : chosen;
  }
}
