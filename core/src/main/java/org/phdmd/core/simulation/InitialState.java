package org.phdmd.core.simulation;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.phdmd.core.data.Samples;
import org.phdmd.core.linalg.BlockQr;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Decoupling;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.Model;

/**
 * The state from which a model follows a record's outputs and sensors best, by least squares. It
 * streams.
 */
final class InitialState {
  /**
   * A direction of the state that the record shows less than this, relative to the clearest, stays
   * zero.
   */
  private static final double UNSEEN = 1e-9;

  /** No signal counts as fitted better than this, relative to the worst. */
  private static final double QUIETEST = 1e-3;

  private InitialState() {}

  static boolean canBeFitted(Model model, Samples samples) {
    return samples.outputCount() > 0 && samples.outputCount() == model.system().outputCount();
  }

  /** Of the model's measured system, whose first so many states are zero. */
  static Matrix fit(Model model, Simulator simulator, Samples samples, int known) {
    LtiSystem whole = model.measured();
    Decoupling decoupling = whole.decoupling().dense();
    LtiSystem system = decoupling.proper();
    int unknown = whole.order() - known;
    int signals =
        samples.outputCount()
            + (samples.sensorCount() == model.surroundings().sensorCount()
                ? samples.sensorCount()
                : 0);
    Matrix rate = system.e().solve(system.a());
    List<Matrix> factors = new ArrayList<>();
    double[] sizes = new double[signals];
    for (int signal = 0; signal < signals; signal++) {
      // The states of the transposed system are the responses of one signal to each initial state.
      Iterator<Response> free =
          freeMotion(rate.transpose(), system, model, samples)
              .responses(samples, 0, system.c().rowRange(signal, signal + 1).transpose());
      BlockQr compressed = new BlockQr(unknown + 1);
      for (Iterator<Response> forced =
              simulator.responses(samples, 0, Matrix.zeros(whole.order(), 1));
          forced.hasNext(); ) {
        Response block = forced.next();
        Matrix measured = row(block.samples().outputs(), block.samples().sensors(), signal);
        sizes[signal] = Math.hypot(sizes[signal], measured.norm());
        compressed.add(
            Matrix.above(
                decoupling.dual(free.next().states()).rowRange(known, whole.order()),
                measured.minus(row(block.outputs(), block.sensors(), signal))));
      }
      factors.add(compressed.factor());
    }
    Matrix first = solve(factors, Vectors.reciprocals(sizes));
    // Each signal is then weighted by what that leaves of it.
    Matrix error = Matrix.above(first.times(-1), Matrix.ofColumn(1));
    double[] left =
        Vectors.of(
            signals,
            i -> sizes[i] == 0 ? 0 : factors.get(i).transposeTimes(error).norm() / sizes[i]);
    double[] noise =
        Vectors.of(
            signals, i -> sizes[i] * (left[i] + QUIETEST * Vectors.maxAbs(left) + Vectors.EPSILON));
    return Matrix.above(Matrix.zeros(known, 1), solve(factors, Vectors.reciprocals(noise)));
  }

  private static Matrix row(Matrix outputs, Matrix sensors, int signal) {
    return signal < outputs.rows()
        ? outputs.rowRange(signal, signal + 1)
        : sensors.rowRange(signal - outputs.rows(), signal - outputs.rows() + 1);
  }

  private static Simulator freeMotion(Matrix a, LtiSystem like, Model model, Samples samples) {
    int n = a.rows();
    Matrix identity = Matrix.identity(n);
    Matrix b = Matrix.zeros(n, samples.inputCount());
    Matrix c = Matrix.zeros(0, n);
    Matrix d = Matrix.zeros(0, samples.inputCount());
    return new Simulator(
        Model.of(
                like.isDiscrete()
                    ? LtiSystem.discrete(identity, a, b, c, d, like.step())
                    : LtiSystem.of(a, b, c, d))
            .withSampling(model.sampling()));
  }

  private static Matrix solve(List<Matrix> factors, double[] weights) {
    Matrix all =
        Matrix.beside(
            IntStream.range(0, weights.length)
                .mapToObj(i -> factors.get(i).times(weights[i]))
                .toArray(Matrix[]::new));
    int unknown = all.rows() - 1;
    double[] units = Vectors.reciprocals(all.rowRange(0, unknown).rowNorms());
    return Svd.of(all.rowRange(0, unknown).scaleRows(units))
        .cut(UNSEEN)
        .rightDivide(all.rowRange(unknown, unknown + 1))
        .transpose()
        .scaleRows(units);
  }
}
