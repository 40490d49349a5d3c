package org.phdmd.solvers.internal.noise;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.phdmd.core.ComputationException;
import org.phdmd.core.linalg.ModalForm;
import org.phdmd.core.matrix.Cholesky;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Schur;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.NoiseModel;
import org.phdmd.solvers.internal.optimize.DampedFactor;
import org.phdmd.solvers.internal.statistics.ModalJacobian;
import org.phdmd.solvers.internal.statistics.Segment;

/**
 * A plant and the filter of its noise, with their prediction errors on some records. The initial
 * states are those that make the errors least. Immutable.
 *
 * @param <P> the kind of plant
 */
public final class Prediction<P extends Plant<P>> {
  /** The relative ridge on the equations of an initial state, which a record may not determine. */
  private static final double START_DAMPING = 1e-11;

  /**
   * A pass is repeated if the initial states lower the squares by this factor, which loses digits.
   */
  private static final double FAR_START = 30;

  private static final int MOST_PASSES = 5;

  /** A pair of the noise's poles is a tone if its damping ratio is below this. */
  private static final double TONE = 0.005;

  /** A slower oscillation, with fewer cycles in a record, counts as drift. */
  private static final int FEWEST_CYCLES = 5;

  public final P plant;
  public final NoiseFilter noise;
  public final Observed data;
  final Predictor predictor;
  final List<Matrix> starts;

  /** The covariance of the prediction errors, each divided by its signal's size. */
  final Matrix covariance;

  /** The lower triangular matrix that makes those errors independent, with variance 1. */
  final Matrix weights;

  private final double score;

  private Prediction(P plant, Predictor predictor, List<Matrix> starts, Matrix covariance) {
    this.plant = plant;
    this.predictor = predictor;
    this.starts = starts;
    this.covariance = covariance;
    noise = predictor.noise;
    data = predictor.data;
    weights = weights(covariance, data.floor());
    Matrix prior = plant.priorErrors();
    score =
        -2.0
                * data.count()
                * IntStream.range(0, weights.rows())
                    .mapToDouble(i -> Math.log(weights.get(i, i)))
                    .sum()
            + prior.dot(prior)
            + predictor.poles.stream().mapToDouble(pole -> Math.pow(barrier(pole), 2)).sum();
  }

  /**
   * The plant under white noise.
   *
   * @throws ComputationException if its simulation overflows
   */
  public static <P extends Plant<P>> Prediction<P> white(P plant, Observed data) {
    return of(plant, NoiseFilter.white(plant.order(), data.sizes().length), data)
        .orElseThrow(() -> new ComputationException("the simulation overflowed"));
  }

  /** Empty if the predictor is unstable, or overflows. */
  static <P extends Plant<P>> Optional<Prediction<P>> of(
      P plant, NoiseFilter noise, Observed data) {
    return predictor(plant, noise, data)
        .flatMap(
            predictor ->
                of(
                    plant,
                    predictor,
                    Collections.nCopies(data.runs().size(), Matrix.zeros(predictor.order, 1)),
                    Optional.empty()));
  }

  /** Empty if it is unstable, or overflows. */
  static Optional<Predictor> predictor(Plant<?> plant, NoiseFilter noise, Observed data) {
    try {
      return plant.system().isFinite() && plant.priorErrors().isFinite()
          ? Optional.of(new Predictor(plant, noise, data)).filter(own -> own.margin() > 0)
          : Optional.empty();
    } catch (ComputationException overflow) {
      return Optional.empty();
    }
  }

  /** A plant and a predictor near these, whose initial states are looked for from the present. */
  Optional<Prediction<P>> near(P other, Predictor itsPredictor) {
    return of(other, itsPredictor, starts, Optional.of(weights));
  }

  private static <P extends Plant<P>> Optional<Prediction<P>> of(
      P plant, Predictor predictor, List<Matrix> firstStarts, Optional<Matrix> firstWeights) {
    List<Matrix> starts = firstStarts;
    int q = predictor.signals;
    Matrix weights = firstWeights.orElse(Matrix.identity(q));
    try {
      for (int pass = 1; ; pass++) {
        List<Matrix> better = new ArrayList<>();
        Matrix[] sums = pass(predictor, starts, weights, better);
        if (!Vectors.isSafeSquare(1 + sums[0].maxAbs() + sums[1].maxAbs())) {
          return Optional.empty();
        }
        starts = better;
        double before = weights.times(sums[0]).dot(weights);
        double after = weights.times(sums[1]).dot(weights);
        boolean weighted = pass > 1 || q == 1 || firstWeights.isPresent();
        if ((weighted && before <= FAR_START * after) || pass == MOST_PASSES) {
          return Optional.of(new Prediction<>(plant, predictor, starts, sums[1]));
        }
        if (before <= FAR_START * FAR_START * after) {
          weights = weights(sums[1], predictor.data.floor());
        }
      }
    } catch (ComputationException overflow) {
      return Optional.empty();
    }
  }

  /** Collects better initial states, and returns the covariance before and after that change. */
  private static Matrix[] pass(
      Predictor predictor, List<Matrix> starts, Matrix weights, List<Matrix> better) {
    int n = predictor.order;
    int q = predictor.signals;
    ModalJacobian motions = jacobian(predictor, weights);
    Matrix free = predictor.modes().inverse().times(predictor.freeStarts());
    double share = 1.0 / predictor.data.runs().stream().mapToLong(Segment::size).sum();
    Matrix[] sums = {Matrix.zeros(q, q), Matrix.zeros(q, q)};
    FilteredSums.of(
        predictor,
        starts,
        FilteredSums.Purpose.START,
        gram -> {
          Matrix gradient =
              motions.gradients(gram.columnRange(n, n + q).timesTranspose(weights), 0, n);
          Matrix change = startFactor(motions, gram, free).solve(free.transposeTimes(gradient));
          better.add(starts.get(better.size()).plus(predictor.freeStarts().times(change)));
          Matrix removed = weights.solve(motions.combination(free.times(change).column(0), n));
          Matrix left = Matrix.beside(removed.times(-1), Matrix.identity(q));
          sums[0] = sums[0].plus(share, gram.block(n, n + q, n, n + q));
          sums[1] = sums[1].plus(share, left.times(gram).timesTranspose(left).sym());
        });
    return sums;
  }

  /** The Jacobian whose first columns belong to the initial state in modal coordinates. */
  static ModalJacobian jacobian(Predictor predictor, Matrix weights) {
    ModalForm modes = predictor.modes();
    ModalJacobian jacobian =
        new ModalJacobian(
            modes.poles(), weights.times(predictor.c.times(modes.vectors())), weights);
    IntStream.range(0, predictor.order).forEach(jacobian::addFiltered);
    return jacobian;
  }

  /** The factor of one record's equations for the combinations of modes that may start freely. */
  static DampedFactor startFactor(ModalJacobian jacobian, Matrix gram, Matrix free) {
    int n = free.rows();
    Matrix own = free.transposeTimes(jacobian.products(gram, 0, n, 0, n).times(free)).sym();
    return DampedFactor.of(own, START_DAMPING).orElseGet(() -> DampedFactor.least(own));
  }

  static Matrix weights(Matrix covariance, double floor) {
    Matrix identity = Matrix.identity(covariance.rows());
    return Cholesky.of(covariance.plus(floor * floor + 1e-12 * covariance.maxAbs(), identity))
        .orElseThrow(() -> new ComputationException("the prediction errors have no covariance"))
        .solveLower(identity);
  }

  /**
   * A residual that keeps a pole of the inverse filter about one over the number of samples inside
   * the unit circle. The notch for a pure tone would otherwise grow ever narrower.
   */
  double barrier(Complex pole) {
    return 1 / (data.longest() * (1 - pole.norm()));
  }

  /** −2·log of the likelihood and of the priors, up to a constant. */
  public double score() {
    return score;
  }

  /** Each signal's root mean square prediction error over its size. */
  public double[] errors() {
    return Vectors.of(covariance.rows(), i -> Math.sqrt(Math.max(0, covariance.get(i, i))));
  }

  /** The covariance of the prediction errors, each divided by its signal's size. */
  public Matrix covariance() {
    return covariance;
  }

  /** The plant's state at the first sample of each record that counts, or else at rest. */
  public List<Matrix> plantStarts() {
    return starts.stream().map(start -> start.rowRange(0, plant.order())).toList();
  }

  /** The frequencies in Hz, ascending, at which the noise has hum. */
  public double[] tones() {
    return (noise.ownOrder() == 0 ? List.<Complex>of() : Schur.eigenvalues(noise.ownDynamics()))
        .stream()
            .filter(pole -> pole.getImaginary() > 0)
            .map(Complex::log)
            .filter(pole -> Math.abs(pole.getReal()) < TONE * pole.getImaginary())
            .mapToDouble(pole -> pole.getImaginary() / (2 * Math.PI))
            .filter(cycles -> cycles * data.longest() > FEWEST_CYCLES)
            .map(cycles -> cycles / data.step())
            .sorted()
            .toArray();
  }

  /** The number of unknowns of the noise that the data can determine. */
  public int noiseFreedom() {
    return noise.forceFreedom() + noise.ownFreedom(data.runs().size());
  }

  /** JᵀJ and Jᵀe of the plant's unknowns, with those of the noise left free to follow them. */
  public LocalSums ofPlant() {
    return new PredictionEquations(this, FilteredSums.Purpose.COVARIANCE).ofPlant();
  }

  /** The signals and the errors of the first samples, for the tests of the noise. */
  public Traces traces() {
    return new Traces(this);
  }

  /** The noise in the data's units, with its own copy of the plant's poles if it has those. */
  public NoiseModel noiseModel() {
    int first = noise.firstMoved();
    int n = predictor.order;
    double[] sizes = data.sizes();
    return new NoiseModel(
        predictor.transition.block(first, n, first, n),
        noise.gain().rowRange(first, n).scaleColumns(Vectors.reciprocals(sizes)),
        predictor.c.columnRange(first, n).scaleRows(sizes),
        covariance.scaleRows(sizes).scaleColumns(sizes),
        data.step());
  }

  /** JᵀJ, and Jᵀe as a column. */
  public record LocalSums(Matrix hessian, Matrix gradient) {}
}
