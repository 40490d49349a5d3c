package org.phdmd.solvers.internal.noise;

import java.util.Arrays;
import java.util.List;
import org.phdmd.core.matrix.Exponential;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.DelayedInputs;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Sampling;
import org.phdmd.solvers.internal.Systems;
import org.phdmd.solvers.internal.selection.Hypothesis;

/**
 * A plant from one sample to the next, with its signals divided by their sizes.
 *
 * <p>Its derivatives take the drive within a step for a polynomial in the present value, the change
 * over the step and the curvature. That is exact for a held or straight input and for the midpoint
 * rule, and near enough for a search otherwise.
 */
final class SampledPlant {
  /** The exponential is differentiated by quadrature over a step that has at most this norm. */
  private static final double SHORT_STEP = 0.5;

  private static final double[] NODES = {0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)};
  private static final double[] WEIGHTS = {5 / 18.0, 8 / 18.0, 5 / 18.0};

  /** The transition matrix, and the rows [C D]. */
  final Matrix transition;

  final Matrix observation;

  /** A model with the plant's states and no outputs. */
  final Model stepping;

  final int n;

  /** The number of signals that drive the plant. */
  final int drives;

  /** How many of the value, the change and the curvature of the drive act on a step. */
  final int terms;

  private final Plant<?> plant;
  private final Observed data;
  private final Matrix flows;
  private final double step;

  SampledPlant(Plant<?> plant, Observed data) {
    this.plant = plant;
    this.data = data;
    Matrix system = plant.system();
    Hypothesis hypothesis = plant.hypothesis();
    n = plant.order();
    drives = system.columns() - n;
    step = data.step();
    flows = system.rowRange(0, n);
    observation = system.rowRange(n, system.rows()).scaleRows(Vectors.reciprocals(data.sizes()));
    Matrix a = flows.columnRange(0, n);
    stepping =
        Systems.withoutOutputs(
                a, flows.columnRange(n, n + drives), data.inputs(), hypothesis.offsets())
            .withSampling(hypothesis.sampling())
            .withDelay(hypothesis.delay());
    terms =
        switch (hypothesis.sampling()) {
          case HELD -> oldShare(0) == 1 ? 1 : 2;
          case LINEAR, MIDPOINT -> 2;
          case CONTINUOUS -> 3;
        };
    transition =
        isMidpoint()
            ? halfBack(a.times(step)).times(2).minus(Matrix.identity(n))
            : Exponential.of(a.times(step));
  }

  Matrix c() {
    return observation.columnRange(0, n);
  }

  private boolean isMidpoint() {
    return plant.hypothesis().sampling() == Sampling.MIDPOINT;
  }

  /** (I − M/2)⁻¹. */
  private static Matrix halfBack(Matrix m) {
    Matrix identity = Matrix.identity(m.rows());
    return identity.plus(-0.5, m).solve(identity);
  }

  /** For how much of a step a held signal keeps its old value. */
  private double oldShare(int drive) {
    return drive < data.inputs()
        ? DelayedInputs.switchingShare(plant.hypothesis().delay(), step)
        : 1;
  }

  /** The drive's derivative of an order at the start of a step, for each unit of a term. */
  private double polynomial(int drive, int derivative, int term) {
    if (term != 1) {
      return derivative == term ? 1 : term == 2 && derivative == 1 ? -0.5 : 0;
    }
    double old = oldShare(drive);
    double slope = 6 * old * (1 - old);
    return switch (plant.hypothesis().sampling()) {
      case HELD -> derivative == 0 ? 1 - old - slope / 2 : slope;
      case MIDPOINT -> derivative == 0 ? 0.5 : 0;
      case LINEAR, CONTINUOUS -> derivative == 1 ? 1 : 0;
    };
  }

  /**
   * The derivative of the next state by each unknown, as a map from the state and the terms of the
   * drive. Entry (i + n·unknown, j) belongs to state i and to regressor j.
   *
   * @param byUnknown as {@link Plant#derivatives} has it
   */
  Matrix derivatives(Matrix byUnknown) {
    int width = n + terms * drives;
    int height = n + observation.rows();
    Matrix.Entries chain = (i, j) -> j == i + drives ? 1 : 0;
    Matrix whole =
        Matrix.of(
            width,
            width,
            (i, j) -> i >= n ? chain.at(i, j) : j < n + drives ? step * flows.get(i, j) : 0);
    Matrix change =
        Matrix.of(
            n * byUnknown.columns(),
            width,
            (i, j) -> j < n + drives ? step * byUnknown.get(i % n + j * height, i / n) : 0);
    Matrix.Entries toPolynomial =
        (i, j) -> i % drives == j % drives ? polynomial(i % drives, i / drives, j / drives) : 0;
    return (isMidpoint()
            ? between(halfBack(whole), change, halfBack(whole))
            : ofExponential(whole, change))
        .times(
            Matrix.blockDiagonal(
                Matrix.identity(n), Matrix.of(width - n, width - n, toPolynomial)));
  }

  /** The Fréchet derivative ∫ exp((1 − t)M)·δM·exp(tM) dt, by scaling and squaring. */
  private Matrix ofExponential(Matrix whole, Matrix change) {
    double norm = whole.block(0, n, 0, n).norm();
    int squarings = Math.max(0, Math.getExponent(norm / SHORT_STEP) + 1);
    double share = Math.scalb(1.0, -squarings);
    List<Matrix> atNodes =
        Arrays.stream(NODES).mapToObj(node -> Exponential.of(whole.times(node * share))).toList();
    Matrix sum = change.times(0);
    for (int k = 0; k < NODES.length; k++) {
      sum = sum.plus(share * WEIGHTS[k], between(atNodes.get(2 - k), change, atNodes.get(k)));
    }
    Matrix exponential = atNodes.get(1).times(atNodes.get(1));
    for (int k = 0; k < squarings; k++) {
      sum = fromLeft(exponential, sum).plus(sum.times(exponential));
      exponential = exponential.times(exponential);
    }
    return sum;
  }

  private Matrix between(Matrix left, Matrix changes, Matrix right) {
    return fromLeft(left, changes).times(right);
  }

  /** Multiplies the n rows of each unknown by the leading block of a matrix. */
  private Matrix fromLeft(Matrix left, Matrix changes) {
    return left.block(0, n, 0, n).times(changes.reshaped(n)).reshaped(changes.rows());
  }
}
