package org.phdmd.solvers.internal.ports;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.OutputForm;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.noise.Observed;
import org.phdmd.solvers.internal.noise.Plant;
import org.phdmd.solvers.internal.selection.Hypothesis;

/**
 * A cascade with its offsets, as the outputs were measured. An integrated output adds a state.
 *
 * @param offsets of the scaled outputs and sensors, as a column; empty without offsets
 */
record PortPlant(PortRecords records, Hypothesis hypothesis, Cascade cascade, Matrix offsets)
    implements Plant<PortPlant> {

  /** With offsets of zero, if the hypothesis has any. */
  static PortPlant of(PortRecords records, Hypothesis hypothesis, Cascade cascade) {
    int count = hypothesis.offsets() ? records.outputs.size() : 0;
    return new PortPlant(records, hypothesis, cascade, Matrix.zeros(count, 1));
  }

  /** The samples that count under its hypothesis. */
  Observed observed() {
    return new Observed(
        records.runs.stream()
            .map(run -> hypothesis.counted(run, 0, run.size()))
            .filter(run -> run.size() > 0)
            .toList(),
        PortRecords::seen,
        Vectors.of(records.outputs.size(), i -> records.deviation(i) / records.outputScales[i]),
        records.count,
        0);
  }

  private int integrals() {
    return records.form == OutputForm.INTEGRAL ? records.signals.outputs() : 0;
  }

  @Override
  public int order() {
    return cascade.order() + integrals();
  }

  @Override
  public int statesAtRest() {
    return hypothesis.atRest() ? cascade.order() : 0;
  }

  @Override
  public Matrix system() {
    LtiSystem whole = cascade.whole();
    int n = cascade.order();
    int p = records.signals.outputs();
    int q = whole.outputCount();
    Matrix constant = hypothesis.offsets() ? offsets : Matrix.zeros(q, 0);
    Matrix added = Matrix.zeros(n + q, integrals());
    Matrix all =
        Matrix.beside(
            Matrix.above(whole.a(), whole.c()),
            added,
            Matrix.above(whole.b(), whole.d()).scaleColumns(records.inputScales),
            Matrix.above(Matrix.zeros(n, constant.columns()), constant));
    Matrix flows = all.rowRange(0, n);
    Matrix outputs = all.rowRange(n, n + p);
    Matrix measured =
        switch (records.form) {
          case DIRECT -> outputs;
          case INTEGRAL ->
              Matrix.above(outputs, Matrix.of(p, all.columns(), (i, j) -> j == n + i ? 1 : 0));
          case DERIVATIVE ->
              outputs
                  .scaleColumns(Vectors.of(all.columns(), j -> j < n ? 0 : 1))
                  .plus(outputs.columnRange(0, n).times(flows));
        };
    return Matrix.above(flows, measured, all.rowRange(n + p, n + q))
        .scaleRows(
            Vectors.of(order() + q, i -> i < order() ? 1 : 1 / records.outputScales[i - order()]));
  }

  int unknowns() {
    return cascade.unknowns() + offsets.rows();
  }

  /** The matrices are at most cubic in the unknowns, so this difference quotient is exact. */
  @Override
  public Matrix derivatives() {
    boolean cubic = records.form == OutputForm.DERIVATIVE;
    return Matrix.beside(
        IntStream.range(0, unknowns())
            .mapToObj(
                k -> cubic ? slope(k, 1).times(4.0 / 3).plus(-1.0 / 3, slope(k, 2)) : slope(k, 1))
            .toArray(Matrix[]::new));
  }

  private Matrix slope(int unknown, double step) {
    Matrix change =
        moved(Vectors.of(unknowns(), k -> k == unknown ? step : 0))
            .system()
            .minus(moved(Vectors.of(unknowns(), k -> k == unknown ? -step : 0)).system());
    return change.times(0.5 / step).reshaped(change.rows() * change.columns());
  }

  @Override
  public PortPlant moved(double[] step) {
    int own = cascade.unknowns();
    return new PortPlant(
        records,
        hypothesis,
        cascade.moved(step),
        offsets.plus(Matrix.ofColumn(Arrays.copyOfRange(step, own, step.length))));
  }

  boolean isOffset(int unknown) {
    return unknown >= cascade.unknowns();
  }

  /** Whether the outputs are linear in that unknown, which then moves no pole. */
  boolean isLinear(int unknown) {
    return isOffset(unknown) || cascade.isLinear(unknown);
  }

  @Override
  public Matrix priorErrors() {
    return records.prior().errors(cascade);
  }

  @Override
  public Matrix priorDerivatives(int unknowns) {
    return Matrix.above(
        records.prior().derivatives(cascade), Matrix.zeros(offsets.rows(), cascade.blocks()));
  }
}
