package org.phdmd.core.io;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.NotApi;
import org.phdmd.core.Setting;
import org.phdmd.core.data.Channel;
import org.phdmd.core.data.Channels;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.internal.formats.NumberParser;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.text.Words;

/**
 * How to read a data file. A selection of columns is a comma-separated list of names in any letter
 * case, {@code *} patterns, numbers from 1, or ranges such as {@code 2-7}; {@code none} selects
 * nothing. Without one, the columns {@code t} or {@code time}, {@code x1…}, {@code u1…}, {@code
 * y1…} and {@code dx1…} are taken. In a file of arrays, a selection names variables, also inside
 * structs and by their columns, as in {@code run.Y(2).Data} or {@code data(:,2:3)}. Immutable.
 */
public final class DataLayout {
  final Map<Role, String> selections = new HashMap<>();
  double step;
  boolean splitAtGaps;
  char decimalMark = ' ';
  @Nullable Boolean samplesInRows;
  int stateCount;
  String timeUnit = "";
  String sheet = "";
  Channels earlier = Channels.none();

  /** Whether a file without signals or times is read all the same, to be described. */
  boolean surveying;

  /** What a column holds. */
  public enum Role {
    TIME("t"),
    STATES("X"),
    INPUTS("U"),
    OUTPUTS("Y"),
    DERIVATIVES("dX"),
    /**
     * Known inputs that are not ports. An item may be a formula in columns, such as sign(speed).
     */
    DISTURBANCES("D"),
    /** Outputs that are not ports. */
    SENSORS("S");

    /** All but the time, in the order in which a sample holds them. */
    static final List<Role> SIGNALS =
        List.of(STATES, INPUTS, OUTPUTS, DISTURBANCES, SENSORS, DERIVATIVES);

    /** Those that have names and units of their own. */
    static final List<Role> NAMED = SIGNALS.subList(0, 5);

    /** The settings that say which signal is which. */
    static final List<Setting> SETTINGS =
        List.of(Setting.of("states"), Setting.of("inputs"), Setting.of("outputs"));

    final String symbol;

    Role(String symbol) {
      this.symbol = symbol;
    }

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** The reverse of {@link #in(Channels)}. */
    static Channels channels(Channel time, Function<Role, List<Channel>> signals) {
      return Channels.of(time, signals.apply(STATES), signals.apply(INPUTS), signals.apply(OUTPUTS))
          .withSurroundings(signals.apply(DISTURBANCES), signals.apply(SENSORS));
    }

    /** The signals of this role in a block of k samples, with k columns; no rows for the time. */
    public Matrix in(Trajectory block) {
      Matrix none = Matrix.zeros(0, block.size());
      return switch (this) {
        case TIME -> none;
        case STATES -> block.states();
        case INPUTS -> block.inputs();
        case OUTPUTS -> block.outputs();
        case DERIVATIVES -> block.derivatives().orElse(none);
        case DISTURBANCES -> block.disturbances();
        case SENSORS -> block.sensors();
      };
    }

    /** The reverse of {@link #in(Trajectory)}. */
    @NotApi
    public static Trajectory trajectory(double[] times, Function<Role, Matrix> signals) {
      Trajectory block =
          Trajectory.of(times, signals.apply(STATES), signals.apply(INPUTS), signals.apply(OUTPUTS))
              .withDisturbances(signals.apply(DISTURBANCES))
              .withSensors(signals.apply(SENSORS));
      Matrix derivatives = signals.apply(DERIVATIVES);
      return derivatives.rows() > 0 ? block.withDerivatives(derivatives) : block;
    }

    List<Channel> in(Channels channels) {
      return switch (this) {
        case TIME -> channels.time().name().isEmpty() ? List.of() : List.of(channels.time());
        case STATES -> channels.states();
        case INPUTS -> channels.inputs();
        case OUTPUTS -> channels.outputs();
        case DERIVATIVES -> List.of();
        case DISTURBANCES -> channels.disturbances();
        case SENSORS -> channels.sensors();
      };
    }
  }

  private DataLayout() {}

  public static DataLayout standard() {
    return new DataLayout();
  }

  private DataLayout changed(Consumer<DataLayout> change) {
    DataLayout copy = new DataLayout();
    copy.selections.putAll(selections);
    copy.step = step;
    copy.splitAtGaps = splitAtGaps;
    copy.decimalMark = decimalMark;
    copy.samplesInRows = samplesInRows;
    copy.stateCount = stateCount;
    copy.timeUnit = timeUnit;
    copy.sheet = sheet;
    copy.earlier = earlier;
    copy.surveying = surveying;
    change.accept(copy);
    if (copy.step > 0 && copy.selections.containsKey(Role.TIME)) {
      throw new InvalidInputException("give a time column or a step, not both");
    }
    return copy;
  }

  public DataLayout with(Role role, String selection) {
    return changed(copy -> copy.selections.put(role, selection.strip()));
  }

  /** With the columns of the states, inputs and outputs. */
  public static DataLayout of(String states, String inputs, String outputs) {
    return standard()
        .with(Role.STATES, states)
        .with(Role.INPUTS, inputs)
        .with(Role.OUTPUTS, outputs);
  }

  /** For samples without times: they are this far apart. */
  public DataLayout withStep(double constant) {
    if (!(constant > 0) || Double.isInfinite(constant)) {
      throw new InvalidInputException(
          "the step must be positive, but is " + Words.number(constant));
    }
    return changed(copy -> copy.step = constant);
  }

  /**
   * The unit of the times, or of the step, where the file gives none: a name such as {@code ms} or
   * {@code hours}, a multiple such as {@code 100 ns}, or a number of seconds.
   */
  public DataLayout withTimeUnit(String unit) {
    TimeScale.secondsIn(unit);
    return changed(copy -> copy.timeUnit = unit.strip());
  }

  /** The sheet of a workbook, by its name or its number from 1. */
  public DataLayout withSheet(String name) {
    return changed(copy -> copy.sheet = name);
  }

  /**
   * Looks for what this layout leaves open where earlier data had it, such as those of a model. The
   * states are left alone if the inputs are selected, since that asks for a response from rest.
   */
  public DataLayout like(Channels channels) {
    return changed(copy -> copy.earlier = channels);
  }

  /**
   * Starts a new trajectory after samples with missing values, instead of refusing the file, and at
   * a step that is far above the others or goes back.
   */
  public DataLayout splittingAtGaps() {
    return changed(copy -> copy.splitAtGaps = true);
  }

  /** Settles a table in which a number such as 1,234 could be read in two ways. */
  public DataLayout withDecimalMark(char mark) {
    if (mark != '.' && mark != ',') {
      throw new InvalidInputException("the decimal mark must be a point or a comma");
    }
    return changed(copy -> copy.decimalMark = mark);
  }

  /** Settles the orientation of arrays where their sizes do not. */
  public DataLayout withSamplesInRows(boolean inRows) {
    return changed(copy -> copy.samplesInRows = inRows);
  }

  /**
   * The number of states, if it is known from H or a model. It helps to settle the orientation of
   * arrays.
   */
  public DataLayout expectingStates(int count) {
    return changed(copy -> copy.stateCount = count);
  }

  DataLayout forSurvey() {
    return changed(copy -> copy.surveying = true);
  }

  /** Whether the standard names of a role are looked for, if it has no selection. */
  boolean wantsStandard(Role role) {
    return role != Role.DISTURBANCES
        && role != Role.SENSORS
        && !(role == Role.TIME && step > 0)
        && !(role == Role.DERIVATIVES && selections.containsKey(Role.STATES));
  }

  /** The selection that a role had in the earlier data, if it is to be tried here. */
  Optional<String> earlierSelection(Role role) {
    return Optional.ofNullable(earlier.reading().get(role.word()))
        .filter(
            selection ->
                (wantsStandard(role) || role == Role.SENSORS)
                    && role != Role.DERIVATIVES
                    && !(role == Role.STATES && selections.containsKey(Role.INPUTS)));
  }

  /**
   * The step for a file without times: this layout's, or else that of the earlier data; 0 if none.
   */
  double stepWithoutTimes(Collection<Diagnostic> notes) {
    String before = earlier.reading().get("step");
    if (step > 0 || before == null) {
      return timeUnit.isEmpty() ? step : step * TimeScale.secondsIn(timeUnit);
    }
    notes.add(
        Diagnostic.remark(
            "assumed-step",
            "there is no time, so the step is that of the model's data, "
                + Words.printable(before)
                + " s"));
    return withStep(NumberParser.lenient(before)).step;
  }

  /** What {@link Channels#reading} keeps. */
  Map<String, String> reading() {
    Map<String, String> reading = new HashMap<>();
    selections.forEach((role, selection) -> reading.put(role.word(), selection));
    if (step > 0) {
      reading.put("step", Words.number(stepWithoutTimes(new ArrayList<>()), 15));
    } else if (!timeUnit.isEmpty()) {
      reading.put("time-unit", timeUnit);
    }
    return reading;
  }

  /** A selection's items. Commas inside brackets belong to their item. */
  static List<String> items(String selection) {
    List<String> items = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (int i = 0; i <= selection.length(); i++) {
      char c = i < selection.length() ? selection.charAt(i) : ',';
      depth = i == selection.length() ? 0 : Math.max(0, depth + Words.nesting(c));
      if (c == ',' && depth == 0) {
        items.add(selection.substring(start, i).strip());
        start = i + 1;
      }
    }
    return selection.matches("|none") ? List.of() : items;
  }
}
