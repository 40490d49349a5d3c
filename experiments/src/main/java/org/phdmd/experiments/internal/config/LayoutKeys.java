package org.phdmd.experiments.internal.config;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.io.DataLayout;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.options.Description;

/** How data files are read, as keys of a study and as flags. */
public record LayoutKeys(
    @Description("the column or variable of the time") @Nullable String time,
    @Description("names, * patterns, numbers or ranges of columns") @Nullable List<String> states,
    @Description("the columns of the inputs") @Nullable List<String> inputs,
    @Description("the columns of the outputs") @Nullable List<String> outputs,
    @Description("the columns of the states' derivatives") @Nullable List<String> derivatives,
    @Description("start a new trajectory after missing values, and at a step far above the others")
        @Nullable Boolean splitAtGaps,
    @Description("the decimal mark, where a table leaves it in doubt") @Nullable Decimal decimal,
    @Description("where a table or array has its samples, if the file leaves it in doubt")
        @Nullable Orientation samplesIn,
    @Description("the unit of the times or the step, where the file does not say")
        @Nullable String timeUnit,
    @Description("the sheet of a workbook, by name or number") @Nullable String sheet,
    @Description("known inputs that are not ports: columns, or formulas in them")
        @Nullable List<String> disturbances,
    @Description("the columns of outputs that are not ports") @Nullable List<String> sensors) {
  /** A decimal mark. */
  public enum Decimal {
    POINT,
    COMMA
  }

  /** Where an array has its samples. */
  public enum Orientation {
    ROWS,
    COLUMNS
  }

  public LayoutKeys() {
    this(null, null, null, null, null, null, null, null, null, null, null, null);
  }

  public DataLayout toLayout(@Nullable Double step) {
    DataLayout layout =
        time == null ? DataLayout.standard() : DataLayout.standard().with(Role.TIME, time);
    layout =
        select(
            select(
                select(select(layout, Role.STATES, states), Role.INPUTS, inputs),
                Role.OUTPUTS,
                outputs),
            Role.DERIVATIVES,
            derivatives);
    layout = select(select(layout, Role.DISTURBANCES, disturbances), Role.SENSORS, sensors);
    layout = timeUnit == null ? layout : layout.withTimeUnit(timeUnit);
    layout = sheet == null ? layout : layout.withSheet(sheet);
    layout = step == null ? layout : layout.withStep(step);
    layout = Boolean.TRUE.equals(splitAtGaps) ? layout.splittingAtGaps() : layout;
    layout =
        decimal == null ? layout : layout.withDecimalMark(decimal == Decimal.COMMA ? ',' : '.');
    return samplesIn == null ? layout : layout.withSamplesInRows(samplesIn == Orientation.ROWS);
  }

  private static DataLayout select(DataLayout layout, Role role, @Nullable List<String> columns) {
    return columns == null ? layout : layout.with(role, String.join(",", columns));
  }
}
