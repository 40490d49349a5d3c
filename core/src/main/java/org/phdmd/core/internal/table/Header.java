package org.phdmd.core.internal.table;

import java.util.List;
import org.phdmd.core.data.Channel;
import org.phdmd.core.internal.units.Units;

/**
 * A line above the data that may name the columns.
 *
 * @param names a cell for each column, which may end with its unit; empty if there is no header
 * @param units the row of units under it; empty if there is none
 * @param firm whether it is split like the data and is no comment, so that a number in it may be a
 *     name
 */
public record Header(List<String> names, List<String> units, boolean firm) {
  public static final Header NONE = new Header(List.of(), List.of(), false);

  /** The cell of a column; empty if there is none. */
  public String label(int column) {
    return column < names.size() ? names.get(column) : "";
  }

  /** The cell of a column in the row of units, without brackets; empty if there is none. */
  public String unitBelow(int column) {
    return column < units.size()
        ? units
            .get(column)
            .replaceFirst("^[\\[(](.*)[\\])]$", "$1")
            .replaceFirst("(?i)^(-+|units?:?)$", "")
            .strip()
        : "";
  }

  /** The label of a column, or else its number. */
  public String name(int column) {
    return label(column).isEmpty() ? "column " + (column + 1) : label(column);
  }

  public Channel channel(int column) {
    Channel named = Units.channel(name(column));
    return named.unit().isEmpty() ? new Channel(named.name(), unitBelow(column)) : named;
  }
}
