package org.phdmd.solvers.internal.noise;

import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;

/**
 * The filter that makes the noise v from white prediction errors e, beside a sampled plant (A, C):
 *
 * <pre>
 * ξ(k+1) = A ξ + X s + K e,    s(k+1) = F s + L e,    v = C ξ + M s + e.</pre>
 *
 * <p>An unknown force moves the plant's own states by ξ, and K is their Kalman gain (ARMAX). Hum,
 * drift and coloured sensor noise have states s of their own (Box-Jenkins), and so has the colour
 * of a force. Without a force, K and X are zero.
 *
 * @param dynamics the columns [X; F]
 * @param gain [K; L]
 * @param observation M
 */
public record NoiseFilter(boolean force, Matrix dynamics, Matrix gain, Matrix observation) {

  /** White noise on so many signals of a plant of that order. */
  public static NoiseFilter white(int order, int signals) {
    return new NoiseFilter(
        false, Matrix.zeros(order, 0), Matrix.zeros(order, signals), Matrix.zeros(signals, 0));
  }

  /** The number of states that are not the plant's. */
  public int ownOrder() {
    return observation.columns();
  }

  public boolean isWhite() {
    return !force && ownOrder() == 0;
  }

  int plantOrder() {
    return gain.rows() - ownOrder();
  }

  /** The first of the states [ξ; s] that the noise moves. */
  int firstMoved() {
    return force ? 0 : plantOrder();
  }

  /** F. */
  Matrix ownDynamics() {
    return dynamics.rowRange(plantOrder(), dynamics.rows());
  }

  /** The numbers that a search changes: the rows of [X K; F L] that move, and M. */
  int unknowns() {
    return (gain.rows() - firstMoved()) * (ownOrder() + gain.columns())
        + ownOrder() * gain.columns();
  }

  /** The numbers of the force that data can determine. */
  int forceFreedom() {
    return force ? plantOrder() * gain.columns() : 0;
  }

  /** Those of the own states, with their initial values in so many records. */
  int ownFreedom(int records) {
    return ownOrder() * (2 * gain.columns() + records);
  }

  NoiseFilter moved(double[] step) {
    int first = firstMoved();
    int height = gain.rows() - first;
    int r = ownOrder();
    int q = gain.columns();
    Matrix change =
        Matrix.of(gain.rows(), r + q, (i, j) -> i < first ? 0 : step[i - first + j * height]);
    return new NoiseFilter(
        force,
        dynamics.plus(change.columnRange(0, r)),
        gain.plus(change.columnRange(r, r + q)),
        observation.plus(Matrix.of(q, r, (i, j) -> step[height * (r + q) + i + j * q])));
  }

  /** With further states (F, L, M), whose output is what this filter took for white. */
  NoiseFilter after(Matrix f, Matrix l, Matrix m) {
    return new NoiseFilter(
        force,
        Matrix.blocks(dynamics, gain.times(m), Matrix.zeros(f.rows(), ownOrder()), f),
        Matrix.above(gain, l),
        Matrix.beside(observation, m));
  }

  /** With a Kalman gain in place of any present one. The own states then colour the force too. */
  NoiseFilter withForce(Matrix kalmanGain) {
    return new NoiseFilter(
        true,
        Matrix.above(kalmanGain.times(observation), ownDynamics()),
        Matrix.above(kalmanGain, gain.rowRange(plantOrder(), gain.rows())),
        observation);
  }

  NoiseFilter withoutForce() {
    NoiseFilter own = inStates(Matrix.zeros(plantOrder(), plantOrder()));
    return new NoiseFilter(false, own.dynamics, own.gain, observation);
  }

  /** For a plant whose states are that matrix times the present one's. */
  NoiseFilter inStates(Matrix change) {
    Matrix all = Matrix.blockDiagonal(change, Matrix.identity(ownOrder()));
    return new NoiseFilter(force, all.times(dynamics), all.times(gain), observation);
  }

  /** For signals that are divided by other sizes. */
  NoiseFilter inUnits(double[] sizes, double[] others) {
    double[] ratios = Vectors.of(sizes.length, i -> sizes[i] / others[i]);
    return new NoiseFilter(
        force,
        dynamics,
        gain.scaleColumns(Vectors.reciprocals(ratios)),
        observation.scaleRows(ratios));
  }
}
