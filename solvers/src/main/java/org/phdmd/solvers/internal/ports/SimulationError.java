package org.phdmd.solvers.internal.ports;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.OutputForm;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.CascadeResponse;

/**
 * The weighted error of one cascade on filtered records, at the initial states and offsets that
 * make it least. Those are linear, so they are projected out (Golub and Pereyra, 1973; Kaufman,
 * 1975).
 */
final class SimulationError {
  private final FilteredRecords data;
  private final Cascade cascade;
  private final double[] weights;
  private final int inputs;
  private final int outputs;

  /** The number of real values that one entry of a response has at the nodes. */
  private final int values;

  /** For each set of rows, the span of its free motions. */
  private final List<ColumnSpace> motions = new ArrayList<>();

  private final List<Matrix> errorsFromRest = new ArrayList<>();
  private final List<Matrix> constants = new ArrayList<>();

  /** The offset of each output, as a column; empty without offsets. */
  final Matrix offsetValues;

  private final ColumnSpace offsets;

  /** The weighted errors, for one set of rows after another, and within each by output. */
  final Matrix errors;

  /** Takes a weight for each output. */
  SimulationError(FilteredRecords data, Cascade cascade, double[] weights) {
    this.data = data;
    this.cascade = cascade;
    this.weights = weights;
    inputs = data.records.inputs.size();
    outputs = weights.length;
    values = 2 * data.bank.nodes.length;
    int free = data.hypothesis.atRest() ? 0 : cascade.order();
    int starts =
        free + (data.records.form == OutputForm.INTEGRAL ? data.records.signals.outputs() : 0);
    Matrix response = sample(free, starts);
    Matrix driven = response.rowRange(0, inputs * values);
    Matrix motion =
        Matrix.of(
            values,
            outputs * starts,
            (i, j) ->
                response.get((inputs + j / outputs) * values + i, j % outputs)
                    * weights[j % outputs]);
    List<Matrix> left = new ArrayList<>();
    for (FilteredRecords.Rows rows : data.rows) {
      int count = rows.seen().rows();
      Matrix reached =
          motions.size() + 1 < data.rows.size() && starts > 0
              ? rows.motion().times(motion).reshaped(count * outputs)
              : Matrix.zeros(count * outputs, 0);
      ColumnSpace span = ColumnSpace.of(reached, reached.transpose().rowNorms());
      Matrix error =
          rows.seen()
              .minus(rows.driven().times(driven))
              .scaleColumns(weights)
              .reshaped(count * outputs);
      Matrix.Entries drift =
          (i, j) -> rows.constant().get(i % count, form(j) == OutputForm.INTEGRAL ? 1 : 0);
      int width = data.hypothesis.offsets() ? outputs : 0;
      Matrix constant =
          Matrix.of(
              count * outputs, width, (i, j) -> i / count == j ? weights[j] * drift.at(i, j) : 0);
      motions.add(span);
      errorsFromRest.add(error);
      constants.add(constant);
      left.add(span.residual(Matrix.beside(error, constant)));
    }
    Matrix all = Matrix.above(left.toArray(Matrix[]::new));
    offsets =
        ColumnSpace.of(
            all.columnRange(1, all.columns()),
            Matrix.above(constants.toArray(Matrix[]::new)).transpose().rowNorms());
    offsetValues = offsets.coefficients(all.columnRange(0, 1));
    errors = offsets.residual(all.columnRange(0, 1));
  }

  private OutputForm form(int output) {
    return output < data.records.signals.outputs() ? data.records.form : OutputForm.DIRECT;
  }

  /** The factor 1, 1/s or s that an output's form gives the strictly proper part at a node. */
  private Complex factor(int output, int node) {
    Complex point = new Complex(data.bank.shift, data.bank.nodes[node]);
    return switch (form(output)) {
      case DIRECT -> Complex.ONE;
      case INTEGRAL -> point.reciprocal();
      case DERIVATIVE -> point;
    };
  }

  /** The factor that an output's form gives D at a node. */
  private Complex directFactor(int output, int node) {
    return form(output) == OutputForm.INTEGRAL ? factor(output, node) : Complex.ONE;
  }

  /**
   * The responses at the nodes, with a column for each output. The rows belong to the inputs, then
   * to the free initial states, and then to the starting value of each integral.
   */
  private Matrix sample(int free, int starts) {
    CascadeResponse response = new CascadeResponse(cascade);
    int height = (inputs + starts) * values;
    return Matrix.build(
        height,
        outputs,
        entries -> {
          for (int node = 0; node < values / 2; node++) {
            response.moveTo(data.bank.shift, data.bank.nodes[node], free > 0);
            for (int output = 0; output < outputs; output++) {
              Complex factor = factor(output, node);
              for (int j = 0; j < inputs + starts; j++) {
                Complex value = j - inputs - free == output ? factor : Complex.ZERO;
                if (j < inputs) {
                  Complex direct =
                      directFactor(output, node).multiply(response.feedthrough(output, j));
                  value = response.value(output, j).multiply(factor).add(direct);
                } else if (j < inputs + free) {
                  value = response.outputResolvent(output, j - inputs).multiply(factor);
                }
                entries[output * height + j * values + 2 * node] = value.getReal();
                entries[output * height + j * values + 2 * node + 1] = value.getImaginary();
              }
            }
          }
        });
  }

  /** The sum of squares of each output, without its weight. */
  double[] squares() {
    double[] sums = new double[outputs];
    int at = 0;
    for (FilteredRecords.Rows rows : data.rows) {
      int count = rows.seen().rows();
      for (int i = 0; i < count * outputs; i++) {
        sums[i / count] += Math.pow(errors.get(at++, 0) / weights[i / count], 2);
      }
    }
    return sums;
  }

  /** A record's initial state, and then the first values of any integrals, in scaled units. */
  Matrix start(int record) {
    Matrix rest = Matrix.zeros(data.hypothesis.atRest() ? cascade.order() : 0, 1);
    if (data.rows.size() == 1) {
      return rest;
    }
    Matrix left = errorsFromRest.get(record).minus(constants.get(record).times(offsetValues));
    return Matrix.above(rest, motions.get(record).coefficients(left));
  }

  /** The transposed derivative of the weighted outputs by the cascade's unknowns. */
  Matrix derivatives() {
    int unknowns = cascade.unknowns();
    int moving = data.hypothesis.atRest() ? 0 : data.rows.size() - 1;
    Matrix states =
        Matrix.beside(
            Stream.concat(
                    Stream.of(Matrix.zeros(cascade.order(), 0)),
                    IntStream.range(0, moving)
                        .mapToObj(record -> start(record).rowRange(0, cascade.order())))
                .toArray(Matrix[]::new));
    CascadeResponse response = new CascadeResponse(cascade, states);
    int width = (inputs + moving) * values;
    Matrix atNodes =
        Matrix.build(
            unknowns,
            outputs * width,
            entries -> {
              for (int node = 0; node < values / 2; node++) {
                response.moveTo(data.bank.shift, data.bank.nodes[node], true);
                for (int output = 0; output < outputs; output++) {
                  Complex factor = factor(output, node).multiply(weights[output]);
                  Complex direct = directFactor(output, node).multiply(weights[output]);
                  for (int j = 0; j < inputs + moving; j++) {
                    int offset = (output * width + j * values + 2 * node) * unknowns;
                    response.derivatives(output, j, factor, direct, entries, offset);
                  }
                }
              }
            });
    Matrix[] parts = new Matrix[data.rows.size()];
    for (int k = 0; k < parts.length; k++) {
      FilteredRecords.Rows rows = data.rows.get(k);
      int own = (inputs + k) * values;
      boolean moves = k < moving;
      parts[k] =
          motions
              .get(k)
              .rowResidual(
                  Matrix.beside(
                      IntStream.range(0, outputs)
                          .map(output -> output * width)
                          .mapToObj(
                              first -> {
                                Matrix forced =
                                    atNodes
                                        .columnRange(first, first + inputs * values)
                                        .timesTranspose(rows.driven());
                                return moves
                                    ? forced.plus(
                                        atNodes
                                            .columnRange(first + own, first + own + values)
                                            .timesTranspose(rows.motion()))
                                    : forced;
                              })
                          .toArray(Matrix[]::new)));
    }
    return offsets.rowResidual(Matrix.beside(parts));
  }
}
