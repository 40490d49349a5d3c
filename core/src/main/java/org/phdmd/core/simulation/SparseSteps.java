package org.phdmd.core.simulation;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.phdmd.core.cache.Memo;
import org.phdmd.core.data.Steps;
import org.phdmd.core.internal.realization.KrylovSpace;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.SparseMatrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Decoupling;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Sampling;

/** The steps of a sparse system, each with one solve by its factors. */
final class SparseSteps {
  /** From this order on, they are faster than dense ones. */
  private static final int SMALLEST = 1000;

  private final LtiSystem whole;
  private final LtiSystem system;
  private final Memo<Double, Matrix> pencils = new Memo<>();

  /** For the {@link Decoupling#proper proper} part of a system. */
  SparseSteps(LtiSystem whole) {
    this.whole = whole;
    system = whole.decoupling().proper();
  }

  /** Whether the system is sparse, and follows a recurrence on such samples. */
  boolean suit(Sampling sampling, Steps steps) {
    return system.order() > SMALLEST
        && system.e() instanceof SparseMatrix
        && system.a() instanceof SparseMatrix
        && (system.isDiscrete() || (sampling == Sampling.MIDPOINT && steps.isConstant()));
  }

  private Matrix pencil(double shift) {
    return system.e().times(shift).minus(system.a());
  }

  /** That of the midpoint rule keeps its factors for later runs. */
  private Matrix pencilOfStep(double step) {
    return pencils.get(step, () -> pencil(2 / step));
  }

  /** The midpoint rule is solved for the state at the middle of each step. */
  Stepper stepper(double step) {
    return (start, times, inputs, from, to) ->
        Matrix.build(
            start.length,
            to - from,
            states -> {
              Matrix x = Matrix.ofColumn(start);
              x.entries().get(states, 0, start.length);
              for (int k = from + 1; k < to; k++) {
                Matrix before = inputs.columnRange(k - 1, k);
                x =
                    system.isDiscrete()
                        ? system.e().solve(system.a().times(x).plus(system.b().times(before)))
                        : pencilOfStep(step)
                            .solve(
                                system
                                    .b()
                                    .times(before.plus(inputs.columnRange(k, k + 1)))
                                    .plus(4 / step, system.e().times(x)))
                            .minus(x);
                x.entries().get(states, (k - from) * start.length, start.length);
              }
            });
  }

  /**
   * With the shift of the midpoint rule, and others from the slow motions of a record of so many
   * steps up to the fastest poles.
   */
  KrylovSpace space(Matrix start, double step, int count) {
    double[] units = Vectors.of(system.order(), i -> 1 / Math.sqrt(Math.abs(system.e().get(i, i))));
    double fastest =
        Arrays.stream(system.a().scaleRows(units).scaleColumns(units).rowNorms())
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    double factor = KrylovSpace.SHIFT_FACTOR;
    return new KrylovSpace(
        whole,
        start,
        Stream.concat(
                Stream.of(pencilOfStep(step)),
                DoubleStream.concat(
                        DoubleStream.iterate(
                            2 / step * factor,
                            shift -> shift <= 2 * fastest,
                            shift -> shift * factor),
                        DoubleStream.iterate(
                            2 / step / factor,
                            shift -> shift * step * count >= 10 * factor,
                            shift -> shift / factor))
                    .limit(4)
                    .mapToObj(this::pencil))
            .toList());
  }
}
