package org.phdmd.core.io;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.Words;

/**
 * How to read a data file. A selection of columns is a comma-separated list of names in any letter
 * case, {@code *} patterns, numbers from 1, or ranges such as {@code 2-7}; {@code none} selects
 * nothing. Without one, the columns {@code t} or {@code time}, {@code x1…}, {@code u1…}, {@code
 * y1…} and {@code dx1…} are taken. In a file of arrays, a selection names variables. Immutable.
 */
public final class DataLayout {
  final Map<Role, String> selections = new HashMap<>();
  double step;
  boolean splitAtGaps;
  char decimalMark = ' ';
  @Nullable Boolean samplesInRows;
  int stateCount;

  /** What a column holds. */
  public enum Role {
    TIME("t"),
    STATES("X"),
    INPUTS("U"),
    OUTPUTS("Y"),
    DERIVATIVES("dX");

    final String symbol;

    Role(String symbol) {
      this.symbol = symbol;
    }

    String word() {
      return name().toLowerCase(Locale.ROOT);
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
    change.accept(copy);
    if (copy.step > 0 && copy.selections.containsKey(Role.TIME)) {
      throw new InvalidInputException("give a time column or a step, not both");
    }
    return copy;
  }

  public DataLayout with(Role role, String selection) {
    return changed(copy -> copy.selections.put(role, selection.strip()));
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
   * Drops samples with missing values and starts a new trajectory after them, instead of refusing
   * the file.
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
}
