package org.phdmd.solvers.internal.cascade;

import java.util.Optional;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.matrix.Svd;
import org.phdmd.core.matrix.SymmetricEigen;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianSystem;

/**
 * The scattering parameters of a passive system, as the first m outputs of a lossless one with 2m:
 *
 * <pre>[C; C′] = Lᵀ,    [D; D′] = Q,    B = −2 L Q,    QᵀQ = I.</pre>
 *
 * <p>The other m take what is dissipated. This is the system of {@link PassivePorts} with a
 * resistor at each port, and its poles are those of the data, also where the impedance has undamped
 * ones. Q is its constants, by columns; without feedthrough it is [−I; 0].
 */
public record ScatteringPorts(Signals signals) implements CascadePorts {
  /**
   * The cascade with those scattering parameters, for a stable system with E = I; empty if its gain
   * exceeds 1.
   *
   * <p>The gain of S is at most 1 exactly if [I 0; 2S I] is positive real. That matrix has the
   * poles of S, whereas the impedance of an open port has a pole at infinity, and that of a
   * lossless one has poles on the axis.
   *
   * @param rough whether half of the digits will do, which saves balancing the result again
   */
  public static Optional<Cascade> cascade(LtiSystem waves, boolean feedthrough, boolean rough) {
    int m = waves.inputCount();
    Matrix identity = Matrix.identity(m);
    Matrix none = Matrix.zeros(waves.order(), m);
    Matrix b = Matrix.beside(waves.b(), none);
    Matrix c = Matrix.above(none.transpose(), waves.c().times(2));
    Matrix d = Matrix.blocks(identity, Matrix.zeros(m, m), waves.d().times(2), identity);
    ScatteringPorts ports = new ScatteringPorts(Signals.ofPorts(m, feedthrough));
    return PositiveReal.of(LtiSystem.of(waves.a(), b, c, d))
        .filter(form -> form.order() > 0)
        .map(
            form -> {
              LtiSystem lossless = withLosses(form, waves.d());
              // Without an incoming wave, the outgoing ones carry off the energy ½xᵀΣx.
              return rough
                  ? Cascade.of(lossless, Vectors.map(form.energies(), energy -> energy / 2), ports)
                  : Cascade.of(lossless, ports);
            });
  }

  /**
   * The lossless system whose outputs are the outgoing waves and then the dissipated ones. The
   * latter are the part of the spectral factor of [I 0; 2S I] that its last m inputs do not reach.
   */
  private static LtiSystem withLosses(PositiveReal form, Matrix feedthrough) {
    int m = feedthrough.rows();
    LtiSystem factor = form.factor(form.order());
    Matrix reached = factor.d().columnRange(m, 2 * m);
    Matrix rest = SymmetricEigen.of(reached.timesTranspose(reached)).vectors().columnRange(0, m);
    return LtiSystem.of(
        factor.a(),
        factor.b().columnRange(0, m),
        Matrix.above(
            form.truncated(form.order()).c().rowRange(m, 2 * m).times(0.5),
            rest.transposeTimes(factor.c())),
        Matrix.above(feedthrough, rest.transposeTimes(factor.d().columnRange(0, m))));
  }

  @Override
  public int width() {
    return 2 * inputs();
  }

  @Override
  public int perState() {
    return 0;
  }

  /** The constants for a given Q, or for a D whose norm is below 1. */
  @Override
  public double[] constants(Matrix d) {
    int m = inputs();
    if (!signals.feedthrough()) {
      return new double[0];
    }
    Matrix lost = Matrix.identity(m).minus(d.transposeTimes(d));
    return normalised((d.rows() == m ? Matrix.above(d, Feedthrough.root(lost)) : d).toArray());
  }

  @Override
  public double[] normalised(double[] constants) {
    if (!signals.feedthrough() || !Double.isFinite(Vectors.maxAbs(constants))) {
      return constants;
    }
    Svd svd = Svd.of(Matrix.of(width(), inputs(), (i, j) -> constants[i + j * width()]));
    return svd.left().timesTranspose(svd.right()).toArray();
  }

  @Override
  public double[] constantsLike(Cascade other) {
    return constants(((ScatteringPorts) other.ports()).q(other));
  }

  @Override
  public boolean isLinear(int ofState) {
    return false;
  }

  @Override
  public boolean isLinearConstant(int index) {
    return false;
  }

  private double q(Cascade at, int i, int j) {
    return signals.feedthrough() ? at.constant(i + j * width()) : i == j ? -1 : 0;
  }

  private Matrix q(Cascade at) {
    return Matrix.of(width(), inputs(), (i, j) -> q(at, i, j));
  }

  @Override
  public Matrix b(Cascade at) {
    return at.l().times(q(at)).times(-2);
  }

  @Override
  public Matrix c(Cascade at) {
    return at.l().columnRange(0, inputs()).transpose();
  }

  @Override
  public Matrix d(Cascade at) {
    return q(at).rowRange(0, inputs());
  }

  @Override
  public LtiSystem system(Cascade at) {
    return at.whole();
  }

  /** Whether a scattering matrix is within a distance of one with an open port. */
  public static boolean isOpen(Matrix d, double distance) {
    return Svd.of(Matrix.identity(d.rows()).minus(d)).values()[d.rows() - 1] < distance;
  }

  /**
   * The impedance, relative to the references, with H = I. An open port has none, so the waves are
   * then damped by a share.
   *
   * @param least that share, which is also how near to 1 an eigenvalue of D may come without it
   */
  public PortHamiltonianSystem impedance(Cascade at, double least) {
    return impedance(at, at.structure(), at.l(), least);
  }

  /**
   * The same for a system nearby that has the wanted S at 0 Hz, which must not gain power. It keeps
   * the states X that constant waves lead to. L is changed until they give the wanted waves, and
   * the skew part of A until they are at rest.
   */
  public PortHamiltonianSystem impedance(Cascade at, double least, Matrix wanted) {
    int m = inputs();
    Matrix states = at.whole().a().solve(b(at)).times(-1);
    Matrix dual = SteadyState.dual(states);
    Matrix waves = at.l().transposeTimes(states).plus(q(at));
    Matrix root = Feedthrough.root(Matrix.identity(m).minus(wanted.transposeTimes(wanted)));
    Svd turn = Svd.of(waves.rowRange(m, 2 * m).times(root));
    Matrix all =
        Matrix.above(wanted, turn.left().timesTranspose(turn.right()).timesTranspose(root));
    Matrix l = at.l().plus(dual.timesTranspose(all.minus(waves)));
    Matrix missing = l.times(all.plus(q(at))).minus(at.structure().times(states));
    Matrix change =
        missing
            .timesTranspose(dual)
            .times(2)
            .plus(dual.times(missing.transposeTimes(states)).timesTranspose(dual));
    return impedance(at, at.structure().plus(change.skew()), l, least);
  }

  private PortHamiltonianSystem impedance(
      Cascade at, Matrix structure, Matrix losses, double least) {
    int n = at.n;
    int m = inputs();
    Matrix identity = Matrix.identity(m);
    // A nearly open port gives the impedance a huge pole. The states are rotated so that the first
    // ones carry it, or its round-off would swamp the slow poles.
    Matrix ports = SymmetricEigen.of(identity.minus(d(at))).vectors();
    Matrix rotation =
        Qr.of(
                Matrix.beside(losses.columnRange(0, m).times(ports), Matrix.identity(n))
                    .columnRange(0, n))
            .q();
    Matrix l = rotation.transposeTimes(losses);
    LtiSystem s =
        LtiSystem.of(
            rotation.transposeTimes(structure.times(rotation)).minus(l.timesTranspose(l)),
            l.times(q(at)).times(-2),
            l.columnRange(0, m).transpose(),
            d(at));
    double kept = isOpen(s.d(), least) ? 1 - least : 1;
    // The states and the incoming wave, from the states and the current i = a − b.
    Matrix lifted =
        Matrix.above(
            Matrix.beside(Matrix.identity(n), Matrix.zeros(n, m)),
            identity.plus(-kept, s.d()).solve(Matrix.beside(s.c().times(kept), identity)));
    Matrix waves = Matrix.beside(l.transpose(), q(at)).times(lifted);
    Matrix lost =
        Matrix.above(
            waves.rowRange(0, m).times(Math.sqrt((1 - kept) * (1 + kept))),
            waves.rowRange(m, 2 * m));
    Matrix voltage = lifted.rowRange(n, n + m).plus(kept, waves.rowRange(0, m));
    return PortHamiltonianSystem.of(
        Hamiltonian.scalar(n, 1),
        Matrix.above(Matrix.beside(s.a(), s.b()).times(lifted), voltage.times(-1)).skew(),
        lost.transposeTimes(lost).sym());
  }

  @Override
  public void chain(Cascade at, Entry entry, double[] out, int offset) {
    int m = inputs();
    int width = 2 * m;
    double[] column = Vectors.of(width, c -> -2 * q(at, c, entry.input()));
    double[] byQ = new double[width];
    for (int k = 0; k < at.n; k++) {
      double byB = entry.byB()[k];
      for (int c = 0; c < width; c++) {
        out[offset + k * width + c] += byB * column[c];
        byQ[c] -= 2 * byB * at.numbers[k * width + c];
      }
      out[offset + k * width + entry.output()] += entry.byC()[k];
    }
    byQ[entry.output()] += entry.byD();
    // A step is followed by making Q orthonormal, which takes out its part Q·sym(QᵀδQ).
    int first = offset + at.firstConstant();
    for (int j = 0; j < m && signals.feedthrough(); j++) {
      double along = 0;
      for (int c = 0; c < width; c++) {
        along += q(at, c, j) * byQ[c] / 2;
      }
      for (int c = 0; c < width; c++) {
        out[first + entry.input() * width + c] += (j == 0 ? byQ[c] : 0) - along * q(at, c, j);
        out[first + j * width + c] -= along * q(at, c, entry.input());
      }
    }
  }
}
