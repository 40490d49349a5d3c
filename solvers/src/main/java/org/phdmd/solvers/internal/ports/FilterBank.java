package org.phdmd.solvers.internal.ports;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.OutputForm;
import org.phdmd.solvers.internal.cascade.Cascade;
import org.phdmd.solvers.internal.cascade.CascadeResponse;
import org.phdmd.solvers.internal.cascade.FreePorts;
import org.phdmd.solvers.internal.cascade.Quadrature;
import org.phdmd.solvers.internal.cascade.Signals;

/**
 * Orthonormal filters with given poles (Takenaka, 1925; Malmquist, 1926). A response with those
 * poles is a sum of them and a constant, whose coefficients follow from its values at a few nodes.
 * With each pole of a model twice, so are all its derivatives.
 *
 * <p>The nodes lie to the right of the axis by one over the record's duration. The record cannot
 * tell poles apart more finely, and an integrator is then like any other pole.
 */
final class FilterBank {
  private static final double[] ONE = {1};

  /** The real part that all nodes share, and their imaginary parts. */
  final double shift;

  final double[] nodes;

  /** The filters as ẋ = A x + b u, whose states are the filtered signals. */
  final Matrix a;

  final Matrix b;

  /** Maps a response's values at the nodes to its coefficients: the filters', then a constant. */
  final Matrix coefficients;

  /** The poles minus the real part of the nodes. */
  private final List<Complex> shifted;

  /** Filters with those poles, which are given with both of each pair. */
  FilterBank(List<Complex> poles, PortRecords records) {
    shift = 1 / records.duration;
    Complex fast = new Complex(-records.nyquist());
    List<Complex> all = new ArrayList<>(poles);
    if (records.form == OutputForm.INTEGRAL) {
      all.add(Complex.ZERO);
    }
    if (all.size() % 2 == 0) {
      all.add(fast.divide(2.0 * records.correlationLength()));
    }
    shifted = all.stream().map(pole -> pole.subtract(shift)).toList();
    Cascade filters = Cascade.empty(new FreePorts(Signals.ofPorts(1, false)));
    for (Complex pole : shifted) {
      filters = pole.getImaginary() < 0 ? filters : filters.grown(pole, ONE, 0);
    }
    int size = shifted.size();
    LtiSystem system = filters.whole();
    a = system.a().transpose().plus(shift, Matrix.identity(size));
    b = system.c().transpose();
    Quadrature rule = Quadrature.of(Stream.concat(shifted.stream(), Stream.of(fast)).toList());
    nodes = rule.frequencies();
    double[] weights = Vectors.of(size + 1, row -> Math.sqrt(rule.weights()[row / 2]));
    CascadeResponse response = new CascadeResponse(filters);
    Matrix values =
        Matrix.build(
            size + 1,
            size + 1,
            entries -> {
              for (int k = 0; k < nodes.length; k++) {
                response.moveTo(0, nodes[k], true);
                for (int i = 0; i <= size; i++) {
                  Complex value = i < size ? response.outputResolvent(0, i) : Complex.ONE;
                  entries[2 * k + i * (size + 1)] = value.getReal();
                  entries[2 * k + 1 + i * (size + 1)] = value.getImaginary();
                }
              }
            });
    coefficients = values.scaleRows(weights).solve(Matrix.diagonal(weights));
  }

  /** Filters for a model with those poles and for its derivatives, and for further poles. */
  static FilterBank around(List<Complex> poles, List<Complex> further, PortRecords records) {
    return new FilterBank(Stream.of(poles, poles, further).flatMap(List::stream).toList(), records);
  }

  int size() {
    return shifted.size();
  }

  /** The largest share, in the H2 norm, of a mode with such a pole that the filters miss. */
  double mismatch(List<Complex> poles) {
    double worst = 0;
    for (Complex pole : poles) {
      double rate = shift - pole.getReal();
      double square = 1;
      for (Complex own : shifted) {
        double across = Math.pow(pole.getImaginary() - own.getImaginary(), 2);
        square *=
            (Math.pow(rate + own.getReal(), 2) + across)
                / (Math.pow(rate - own.getReal(), 2) + across);
      }
      worst = Math.max(worst, square);
    }
    return Math.sqrt(worst);
  }
}
