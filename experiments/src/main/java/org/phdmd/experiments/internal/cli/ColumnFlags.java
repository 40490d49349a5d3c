package org.phdmd.experiments.internal.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.io.DataLayout;
import org.phdmd.experiments.internal.config.LayoutKeys;
import picocli.CommandLine.Option;

/** The flags that say how data files are read. */
final class ColumnFlags {
  @Option(
      names = "--time",
      paramLabel = "COL",
      description = "The column of the time (default: t or time).")
  @Nullable String time;

  @Option(
      names = "--time-unit",
      paramLabel = "UNIT",
      description =
          "The unit of the times or the step, where the file does not say: ms, min, h, ... or a"
              + " number of seconds.")
  @Nullable String timeUnit;

  @Option(
      names = "--step",
      paramLabel = "DT",
      description = "The time between samples, in place of a time column.")
  @Nullable Double step;

  @Option(
      names = "--states",
      paramLabel = "COLS",
      description =
          "Names, * patterns, numbers or ranges such as 2-7, with commas between them; for arrays,"
              + " paths such as run.Y(2).Data or data(:,2) (default: x1, x2, ...).")
  @Nullable List<String> states;

  @Option(names = "--inputs", paramLabel = "COLS", description = "Default: u1, u2, ...")
  @Nullable List<String> inputs;

  @Option(names = "--outputs", paramLabel = "COLS", description = "Default: y1, y2, ...")
  @Nullable List<String> outputs;

  @Option(
      names = "--disturbances",
      paramLabel = "COLS",
      description =
          "Known inputs that are not ports: columns, or formulas in them such as sign(speed).")
  @Nullable List<String> disturbances;

  @Option(names = "--sensors", paramLabel = "COLS", description = "Outputs that are not ports.")
  @Nullable List<String> sensors;

  @Option(
      names = "--derivatives",
      paramLabel = "COLS",
      description =
          "The columns of the states' derivatives, for derivative=given (default: dx1, dx2, ...).")
  @Nullable List<String> derivatives;

  @Option(
      names = "--split-at-gaps",
      description =
          "Start a new trajectory after missing values, and at a step far above the others.")
  @Nullable Boolean splitAtGaps;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, where a table leaves it in doubt.")
  LayoutKeys.@Nullable Decimal decimal;

  @Option(
      names = "--samples-in",
      paramLabel = "rows|columns",
      description = "Where a table or array has its samples, if the file leaves it in doubt.")
  LayoutKeys.@Nullable Orientation samplesIn;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of a workbook, by name or number.")
  @Nullable String sheet;

  DataLayout layout() {
    return keys().toLayout(step);
  }

  LayoutKeys keys() {
    return new LayoutKeys(
        time,
        states,
        inputs,
        outputs,
        derivatives,
        splitAtGaps,
        decimal,
        samplesIn,
        timeUnit,
        sheet,
        disturbances,
        sensors);
  }
}
