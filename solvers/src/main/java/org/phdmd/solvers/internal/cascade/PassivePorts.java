package org.phdmd.solvers.internal.cascade;

import java.util.Arrays;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Hamiltonian;
import org.phdmd.core.system.PortHamiltonianSystem;

/**
 * A port-Hamiltonian system with H = I, whose dissipation ℛ = [L; M][L; M]ᵀ has the rank of its m
 * ports:
 *
 * <pre>Cᵀ = B + 2 L Mᵀ,    D = M Mᵀ + N.</pre>
 *
 * <p>Every minimal passive system has this form, by the Kalman-Yakubovich-Popov lemma, and any
 * numbers give a passive one. Each state has its rows of B, of the disturbances' B and of the
 * sensors' Cᵀ. M stands in the places of the ports' D, and the upper triangle of the skew N after
 * it.
 */
public final class PassivePorts implements CascadePorts {
  private final Signals signals;
  private final int m;

  /** The factor M of D + Dᵀ, and D itself, for use when D is not an unknown. */
  private final Matrix root;

  private final Matrix feedthrough;

  private PassivePorts(Signals signals, Matrix feedthrough) {
    this.signals = signals;
    this.feedthrough = feedthrough;
    m = signals.inputs();
    root = Feedthrough.root(feedthrough);
  }

  /** Ports whose D is an unknown if the signals say so, and otherwise zero. */
  public static PassivePorts of(Signals signals) {
    return new PassivePorts(signals, Matrix.zeros(signals.inputs(), signals.inputs()));
  }

  static PassivePorts fixed(Matrix feedthrough) {
    return new PassivePorts(Signals.ofPorts(feedthrough.rows(), false), feedthrough);
  }

  @Override
  public Signals signals() {
    return signals;
  }

  @Override
  public int width() {
    return m;
  }

  @Override
  public int perState() {
    return inputs() + signals.sensors();
  }

  @Override
  public double[] constants(Matrix d) {
    Matrix ofPorts = d.block(0, m, 0, m);
    return constants(d, Feedthrough.root(ofPorts), ofPorts.skew());
  }

  private double[] constants(Matrix d, Matrix factor, Matrix skew) {
    double[] direct =
        signals.unknown(
            Matrix.of(
                d.rows(),
                d.columns(),
                (i, j) -> signals.isPort(i, j) ? factor.get(i, j) : d.get(i, j)));
    if (!signals.feedthrough()) {
      return direct;
    }
    double[] all = Arrays.copyOf(direct, direct.length + m * (m - 1) / 2);
    for (int j = 0; j < m; j++) {
      for (int i = 0; i < j; i++) {
        all[skewPlace(i, j)] = skew.get(i, j);
      }
    }
    return all;
  }

  @Override
  public double[] constantsLike(Cascade other) {
    Matrix d = other.ports().d(other);
    return constants(d, ((PassivePorts) other.ports()).root(other), d.block(0, m, 0, m).skew());
  }

  private int skewPlace(int i, int j) {
    return outputs() * inputs() + j * (j - 1) / 2 + i;
  }

  @Override
  public boolean isLinear(int ofState) {
    return ofState >= m;
  }

  @Override
  public boolean isLinearConstant(int index) {
    return index < outputs() * inputs() - m * m;
  }

  Matrix root(Cascade at) {
    return signals.feedthrough() ? signals.matrix(at).block(0, m, 0, m) : root;
  }

  @Override
  public Matrix b(Cascade at) {
    return at.own().columnRange(0, inputs());
  }

  @Override
  public Matrix c(Cascade at) {
    Matrix own = at.own();
    return Matrix.beside(
            own.columnRange(0, m).plus(2, at.l().timesTranspose(root(at))),
            own.columnRange(inputs(), perState()))
        .transpose();
  }

  @Override
  public Matrix d(Cascade at) {
    Matrix around = signals.matrix(at);
    Matrix ofPorts = feedthrough(at);
    return Matrix.of(
        outputs(), inputs(), (i, j) -> signals.isPort(i, j) ? ofPorts.get(i, j) : around.get(i, j));
  }

  private Matrix feedthrough(Cascade at) {
    Matrix factor = root(at);
    if (!signals.feedthrough()) {
      return feedthrough;
    }
    Matrix upper = Matrix.of(m, m, (i, j) -> i < j ? at.constant(skewPlace(i, j)) : 0);
    return factor.timesTranspose(factor).sym().plus(upper.minus(upper.transpose()));
  }

  @Override
  public PortHamiltonianSystem system(Cascade at) {
    Matrix l = at.l();
    Matrix factor = root(at);
    Matrix p = l.timesTranspose(factor);
    Matrix d = feedthrough(at);
    return PortHamiltonianSystem.of(
        Hamiltonian.scalar(at.n, 1),
        at.structure(),
        l.timesTranspose(l).sym(),
        at.own().columnRange(0, m).plus(p),
        p,
        signals.feedthrough() ? factor.timesTranspose(factor).sym() : d.sym(),
        d.skew().times(-1));
  }

  @Override
  public void chain(Cascade at, Entry entry, double[] out, int offset) {
    int output = entry.output();
    int input = entry.input();
    int count = perState();
    int own = offset + at.firstOwn();
    int constants = offset + at.firstConstant();
    int column = output < m ? output : inputs() + output - m;
    boolean driven = input < inputs();
    for (int k = 0; k < at.n; k++) {
      out[own + k * count + column] += entry.byC()[k];
      if (driven) {
        out[own + k * count + input] += entry.byB()[k];
      }
    }
    if (driven && !signals.isPort(output, input)) {
      out[constants + signals.place(output, input)] += entry.byD();
    }
    for (int c = 0; c < m && output < m; c++) {
      double factor =
          signals.feedthrough() ? at.constant(signals.place(output, c)) : root.get(output, c);
      double sum = 0;
      for (int k = 0; k < at.n; k++) {
        out[offset + k * m + c] += 2 * factor * entry.byC()[k];
        sum += 2 * at.numbers[k * m + c] * entry.byC()[k];
      }
      if (signals.feedthrough()) {
        out[constants + signals.place(output, c)] += sum;
        if (input < m) {
          out[constants + signals.place(output, c)] +=
              entry.byD() * at.constant(signals.place(input, c));
          out[constants + signals.place(input, c)] += entry.byD() * factor;
        }
      }
    }
    if (signals.feedthrough() && signals.isPort(output, input) && output != input) {
      out[constants + skewPlace(Math.min(output, input), Math.max(output, input))] +=
          Integer.signum(input - output) * entry.byD();
    }
  }
}
