package org.phdmd.experiments.internal.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;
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
      names = "--step",
      paramLabel = "DT",
      description = "The time between samples, in place of a time column.")
  @Nullable Double step;

  @Option(
      names = "--states",
      paramLabel = "COLS",
      description =
          "Names, * patterns, numbers or ranges such as 2-7, with commas between them (default: x1,"
              + " x2, ...).")
  @Nullable List<String> states;

  @Option(names = "--inputs", paramLabel = "COLS", description = "Default: u1, u2, ...")
  @Nullable List<String> inputs;

  @Option(names = "--outputs", paramLabel = "COLS", description = "Default: y1, y2, ...")
  @Nullable List<String> outputs;

  @Option(
      names = "--derivatives",
      paramLabel = "COLS",
      description = "Of the states, for derivative=given (default: dx1, dx2, ...).")
  @Nullable List<String> derivatives;

  @Option(
      names = "--split-at-gaps",
      description = "Drop samples with missing values, and start a new trajectory after them.")
  @Nullable Boolean splitAtGaps;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, where a table leaves it in doubt.")
  LayoutKeys.@Nullable Decimal decimal;

  @Option(
      names = "--samples-in",
      paramLabel = "rows|columns",
      description = "The orientation of arrays, where their sizes leave it in doubt.")
  LayoutKeys.@Nullable Orientation samplesIn;

  LayoutKeys keys() {
    return new LayoutKeys(
        time, states, inputs, outputs, derivatives, splitAtGaps, decimal, samplesIn);
  }
}
