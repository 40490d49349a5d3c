package org.phdmd.solvers.internal.noise;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.linalg.ModalForm;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Schur;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.solvers.internal.statistics.Segment;

/**
 * The prediction one step ahead by a plant and the filter of its noise. The plant is simulated as
 * in any other fit, and the inverse of the filter turns its residuals into prediction errors.
 */
final class Predictor {
  /** The modal form may belong to a matrix this near, so that a slow pole stays where it is. */
  private static final double MOST_NUDGE = 1e-6;

  final SampledPlant sampled;
  final NoiseFilter noise;
  final Observed data;

  /** The number of states of the plant and the noise together, and of the signals. */
  final int order;

  final int signals;

  /** Of all those states: the transition matrix without the prediction errors, and the outputs. */
  final Matrix transition;

  final Matrix c;

  /** The poles of the inverse filter, with both of each pair. */
  final List<Complex> poles;

  private final int statesAtRest;
  private final Lazy<ModalForm> modes = new Lazy<>(this::findModes);

  /**
   * A block of one record, with a column for each sample. Signals are divided by their sizes.
   *
   * @param states those of the plant and the noise, as they are predicted
   * @param residuals the measured minus the simulated signals
   * @param errors the measured minus the predicted signals
   */
  record Block(
      int run, Matrix drive, Matrix measured, Matrix states, Matrix residuals, Matrix errors) {}

  Predictor(Plant<?> plant, NoiseFilter noise, Observed data) {
    this.noise = noise;
    this.data = data;
    sampled = new SampledPlant(plant, data);
    statesAtRest = plant.statesAtRest();
    order = noise.gain().rows();
    signals = noise.gain().columns();
    transition =
        Matrix.beside(
            Matrix.above(sampled.transition, Matrix.zeros(noise.ownOrder(), sampled.n)),
            noise.dynamics());
    c = Matrix.beside(sampled.c(), noise.observation());
    int first = noise.firstMoved();
    Matrix inverse = closed().block(first, order, first, order);
    if (!inverse.isFinite()) {
      throw new ComputationException("the predictor overflowed");
    }
    poles = first == order ? List.of() : Schur.eigenvalues(inverse);
  }

  private Matrix closed() {
    return transition.minus(noise.gain().times(c));
  }

  /** How far the poles of the inverse filter stay inside the unit circle. */
  double margin() {
    return 1 - poles.stream().mapToDouble(Complex::norm).max().orElse(0);
  }

  /** The columns of the identity that belong to the initial states that are unknown. */
  Matrix freeStarts() {
    return Matrix.identity(order).columnRange(statesAtRest, order);
  }

  /** The modal form of the predictor, with the plant's poles if no force moves them. */
  ModalForm modes() {
    return modes.get();
  }

  private ModalForm findModes() {
    double[] sizes = visibility(closed(), c, data.longest());
    double[] units = Vectors.reciprocals(sizes);
    ModalForm near =
        ModalForm.near(
            closed().minus(Matrix.identity(order)).scaleRows(sizes).scaleColumns(units),
            MOST_NUDGE);
    return new ModalForm(
        near.vectors().scaleRows(units),
        near.inverse().scaleColumns(sizes),
        near.poles().stream().map(pole -> pole.add(1)).toList());
  }

  /** For each state, the norm of the outputs of its free motion over about so many samples. */
  static double[] visibility(Matrix transition, Matrix c, int samples) {
    Matrix gramian = c.transposeTimes(c);
    Matrix power = transition;
    for (int length = 2; length <= samples; length *= 2) {
      gramian = gramian.plus(power.transposeTimes(gramian.times(power)));
      power = power.times(power);
    }
    Matrix sum = gramian;
    if (!sum.isFinite()) {
      throw new ComputationException("the free motion of the predictor overflowed");
    }
    return Vectors.of(sum.rows(), i -> sum.get(i, i) > 0 ? Math.sqrt(sum.get(i, i)) : 1);
  }

  /** Streams the records, each from its initial state of the plant and the noise. */
  void run(List<Matrix> starts, Consumer<Block> consumer) {
    Simulator simulator = new Simulator(sampled.stepping);
    for (int k = 0; k < data.runs().size(); k++) {
      run(simulator, k, starts.get(k), consumer);
    }
  }

  private void run(Simulator simulator, int run, Matrix start, Consumer<Block> consumer) {
    Segment counted = data.runs().get(run);
    int n = sampled.n;
    double[] state = Vectors.of(order, i -> i < n ? 0 : start.get(i, 0));
    AtomicInteger done = new AtomicInteger(statesAtRest > 0 ? 0 : counted.from());
    simulator.runFrom(
        counted.whole(),
        done.get(),
        start.rowRange(0, n),
        response -> {
          int size = response.samples().size();
          int before = done.getAndAdd(size);
          int from = Math.max(0, counted.from() - before);
          int to = Math.min(size, counted.to() - before);
          if (from < to) {
            consumer.accept(
                block(
                    run,
                    response.drive().columnRange(from, to),
                    data.scaled(response.samples()).columnRange(from, to),
                    response.states().columnRange(from, to),
                    state));
          }
        });
  }

  private Block block(int run, Matrix drive, Matrix measured, Matrix simulated, double[] state) {
    Matrix residuals = measured.minus(sampled.observation.times(Matrix.above(simulated, drive)));
    int first = noise.firstMoved();
    int size = order - first;
    int count = drive.columns();
    double[] inverse = closed().block(first, order, first, order).transpose().toArray();
    double[] pushes = noise.gain().rowRange(first, order).times(residuals).toArray();
    Matrix moved =
        Matrix.build(
            order,
            count,
            all -> {
              for (int k = 0; k < count; k++) {
                int at = k * order + first;
                System.arraycopy(state, first, all, at, size);
                for (int i = 0; i < size; i++) {
                  double sum = pushes[k * size + i];
                  for (int j = 0; j < size; j++) {
                    sum += inverse[i * size + j] * all[at + j];
                  }
                  state[first + i] = sum;
                }
              }
            });
    Matrix states = moved.plus(Matrix.above(simulated, Matrix.zeros(noise.ownOrder(), count)));
    return new Block(run, drive, measured, states, residuals, residuals.minus(c.times(moved)));
  }
}
