package org.phdmd.reports.ranking;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.text.Digits;
import org.phdmd.reports.table.CaseRows;
import org.phdmd.reports.table.Comparison;
import org.phdmd.reports.table.Sheet;

/** Ratios and p-values as the cells of a table. */
final class Ratios {
  private Ratios() {}

  static String fixed(double value, int decimals) {
    return BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString();
  }

  /** The one format of a column: two decimals, unless one of its ratios needs an exponent. */
  static DoubleFunction<String> formatFor(DoubleStream column) {
    return column.filter(Double::isFinite).allMatch(ratio -> ratio >= 0.01 && ratio < 1e4)
        ? ratio -> Double.isFinite(ratio) ? fixed(ratio, 2) : Digits.exact(ratio)
        : Digits::scientific;
  }

  /** Empty for NaN. */
  static Sheet.Cell cell(double ratio, DoubleFunction<String> format) {
    return Double.isNaN(ratio)
        ? Sheet.Cell.of("")
        : new Sheet.Cell(format.apply(ratio), ratio, Sheet.Tone.PLAIN, "");
  }

  static Sheet.Cell pValue(@Nullable Double value) {
    return value == null
        ? Sheet.Cell.of("")
        : new Sheet.Cell(value < 0.001 ? "<0.001" : fixed(value, 3), value, Sheet.Tone.PLAIN, "");
  }

  /** Empty if the problems have different ones. */
  static Optional<String> commonBaseline(Comparison study) {
    List<String> all = study.cases().stream().map(CaseRows::baseline).distinct().toList();
    return all.size() == 1 ? Optional.of(all.get(0)) : Optional.empty();
  }

  static String baselineOf(Comparison study) {
    return commonBaseline(study).orElse("the baseline");
  }
}
