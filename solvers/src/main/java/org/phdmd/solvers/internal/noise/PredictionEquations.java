package org.phdmd.solvers.internal.noise;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.optimize.DampedFactor;
import org.phdmd.solvers.internal.statistics.ModalJacobian;

/**
 * JᵀJ and Jᵀe of the weighted prediction errors, by the unknowns of the noise and then those of the
 * plant. The initial states are eliminated.
 *
 * <p>They are first found for the entries of the predictor: the modal rows of its recurrence, and
 * the rows of its outputs, each with a column for each regressor of the {@link FilteredSums}.
 */
final class PredictionEquations {
  /** The barrier of a pole is left out of the derivatives if it is below this. */
  private static final double FAINT_BARRIER = 0.02;

  /**
   * What the initial states take from JᵀJ has this relative error, which must not make it
   * indefinite.
   */
  private static final double START_ROUND_OFF = 1e-11;

  final Matrix hessian;
  final Matrix gradient;

  private final Prediction<?> at;
  private final Predictor predictor;
  private final int n;
  private final int q;
  private final int regressors;
  private final int seen;
  private final int ofNoise;

  PredictionEquations(Prediction<?> at, FilteredSums.Purpose purpose) {
    this.at = at;
    predictor = at.predictor;
    n = predictor.order;
    q = predictor.signals;
    regressors = FilteredSums.regressors(predictor);
    seen = n + predictor.sampled.drives;
    ofNoise = at.noise.unknowns();

    ModalJacobian jacobian = Prediction.jacobian(predictor, at.weights);
    int filtered = n * (1 + regressors);
    IntStream.range(n, filtered).forEach(jacobian::addFiltered);
    IntStream.range(0, q * seen).forEach(k -> jacobian.addDirect(k % q, filtered + k / q));
    int all = jacobian.columns();
    int height = filtered + seen + q;
    Matrix entries = entries();
    Matrix free = predictor.modes().inverse().times(predictor.freeStarts());
    int unknowns = entries.columns();
    Matrix[] sums = {Matrix.zeros(height, height), Matrix.zeros(unknowns, unknowns)};
    FilteredSums.of(
        predictor,
        at.starts,
        purpose,
        gram -> {
          Matrix coupling =
              Prediction.startFactor(jacobian, gram, free)
                  .solveLower(
                      free.transposeTimes(jacobian.products(gram, 0, n, n, all)).times(entries));
          sums[0] = sums[0].plus(gram);
          sums[1] = sums[1].plus(coupling.transposeTimes(coupling));
        });

    List<Complex> slow =
        predictor.poles.stream().filter(pole -> at.barrier(pole) > FAINT_BARRIER).toList();
    Matrix priors =
        Matrix.beside(
            Matrix.above(
                Matrix.zeros(ofNoise, at.plant.priorErrors().rows()),
                at.plant.priorDerivatives(unknowns - ofNoise)),
            entries.transposeTimes(barrierDerivatives(slow)));
    Matrix priorErrors =
        Matrix.above(
            at.plant.priorErrors(), Matrix.of(slow.size(), 1, (i, j) -> -at.barrier(slow.get(i))));
    Matrix withErrors = sums[0].columnRange(height - q, height).timesTranspose(at.weights);
    Matrix whole =
        entries.transposeTimes(jacobian.products(sums[0], n, all, n, all).times(entries));
    hessian =
        whole
            .minus(sums[1])
            .plus(
                Matrix.diagonal(
                    Vectors.of(unknowns, k -> START_ROUND_OFF * Math.abs(sums[1].get(k, k)))))
            .plus(priors.timesTranspose(priors))
            .sym();
    gradient =
        entries
            .transposeTimes(jacobian.gradients(withErrors, n, all))
            .plus(priors.times(priorErrors));
    if (!hessian.isFinite() || !gradient.isFinite()) {
      throw new ComputationException("the derivatives of the prediction overflowed");
    }
  }

  /** The derivative of the predictor's entries, with a column for each unknown. */
  private Matrix entries() {
    Matrix byUnknown = at.plant.derivatives();
    Matrix ofSteps = predictor.sampled.derivatives(byUnknown);
    int order = predictor.sampled.n;
    int r = n - order;
    int unknowns = ofNoise + byUnknown.columns();
    int first = at.noise.firstMoved();
    int ofFilter = (n - first) * (r + q);
    // The own states of the noise stand between the plant's states and its drive.
    IntUnaryOperator place = column -> column < order ? column : column + r;
    Matrix recurrence =
        Matrix.build(
            n,
            regressors * unknowns,
            all -> {
              for (int k = 0; k < ofFilter; k++) {
                int column = k / (n - first);
                int regressor = column < r ? order + column : regressors - q + column - r;
                all[first + k % (n - first) + n * (regressor + regressors * k)] = 1;
              }
              for (int j = 0; j < ofSteps.columns(); j++) {
                double[] column = ofSteps.column(j);
                for (int k = ofNoise; k < unknowns; k++) {
                  int to = n * (place.applyAsInt(j) + regressors * k);
                  System.arraycopy(column, order * (k - ofNoise), all, to, order);
                }
              }
            });
    Matrix outputs =
        Matrix.build(
            q,
            regressors * unknowns,
            all -> {
              for (int k = ofFilter; k < ofNoise; k++) {
                all[q * (order + regressors * k) + k - ofFilter] = 1;
              }
              for (int k = ofNoise; k < unknowns; k++) {
                for (int j = 0; j < seen - r; j++) {
                  for (int i = 0; i < q; i++) {
                    all[i + q * (place.applyAsInt(j) + regressors * k)] =
                        byUnknown.get(order + i + j * (order + q), k - ofNoise)
                            / at.data.sizes()[i];
                  }
                }
              }
            });
    // A change of the outputs changes the prediction errors, which the gain feeds back.
    Matrix modal =
        predictor.modes().inverse().times(recurrence.minus(at.noise.gain().times(outputs)));
    return Matrix.above(
        modal.reshaped(n * regressors), outputs.reshaped(q * regressors).rowRange(0, q * seen));
  }

  /** The derivative of each pole's barrier by the entries, as a column. */
  private Matrix barrierDerivatives(List<Complex> poles) {
    List<Complex> modal = predictor.modes().poles();
    Matrix vectors = predictor.modes().vectors();
    // What the regressors are along the free motion of each mode.
    Matrix along =
        Matrix.above(
            vectors, Matrix.zeros(regressors - n - q, n), predictor.c.times(vectors).times(-1));
    int height = n * regressors + q * seen;
    return Matrix.build(
        height,
        poles.size(),
        all -> {
          for (int k = 0; k < poles.size(); k++) {
            Complex pole = poles.get(k);
            Complex upper = pole.getImaginary() < 0 ? pole.conjugate() : pole;
            int i =
                modal.indexOf(Best.of(modal, each -> each.subtract(upper).norm()).orElseThrow());
            int j = i + (int) Math.signum(modal.get(i).getImaginary());
            double slope = at.barrier(pole) / (1 - pole.norm()) / pole.norm() / 2;
            double re = slope * modal.get(i).getReal();
            double im = slope * modal.get(i).getImaginary();
            for (int b = 0; b < regressors; b++) {
              all[k * height + i + n * b] += re * along.get(b, i) + im * along.get(b, j);
              all[k * height + j + n * b] += re * along.get(b, j) - im * along.get(b, i);
            }
          }
        });
  }

  /** The equations of the plant's unknowns alone, as a Schur complement. */
  Prediction.LocalSums ofPlant() {
    int all = hessian.rows();
    DampedFactor factor = DampedFactor.least(hessian.block(0, ofNoise, 0, ofNoise));
    Matrix coupling = factor.solveLower(hessian.block(0, ofNoise, ofNoise, all));
    return new Prediction.LocalSums(
        hessian.block(ofNoise, all, ofNoise, all).minus(coupling.transposeTimes(coupling)).sym(),
        gradient
            .rowRange(ofNoise, all)
            .minus(coupling.transposeTimes(factor.solveLower(gradient.rowRange(0, ofNoise)))));
  }
}
