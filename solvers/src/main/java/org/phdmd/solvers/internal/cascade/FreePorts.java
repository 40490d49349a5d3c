package org.phdmd.solvers.internal.cascade;

import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.LtiSystem;

/** C = Lᵀ with any B and D. Every observable, stable system has this form. */
public record FreePorts(Signals signals) implements CascadePorts {
  @Override
  public int width() {
    return outputs();
  }

  @Override
  public int perState() {
    return inputs();
  }

  @Override
  public double[] constants(Matrix d) {
    return signals.unknown(d);
  }

  @Override
  public double[] constantsLike(Cascade other) {
    return constants(other.ports().d(other));
  }

  @Override
  public boolean isLinear(int ofState) {
    return true;
  }

  @Override
  public boolean isLinearConstant(int index) {
    return true;
  }

  @Override
  public Matrix b(Cascade at) {
    return at.own();
  }

  @Override
  public Matrix c(Cascade at) {
    return at.l().transpose();
  }

  @Override
  public Matrix d(Cascade at) {
    return signals.matrix(at);
  }

  @Override
  public LtiSystem system(Cascade at) {
    LtiSystem whole = at.whole();
    return LtiSystem.of(
        whole.a(),
        whole.b().columnRange(0, signals.inputs()),
        whole.c().rowRange(0, signals.outputs()),
        whole.d().block(0, signals.outputs(), 0, signals.inputs()));
  }

  @Override
  public void chain(Cascade at, Entry entry, double[] out, int offset) {
    int inputs = inputs();
    for (int k = 0; k < at.n; k++) {
      out[offset + k * at.width + entry.output()] += entry.byC()[k];
    }
    if (entry.input() < inputs) {
      int first = offset + at.firstOwn() + entry.input();
      for (int k = 0; k < at.n; k++) {
        out[first + k * inputs] += entry.byB()[k];
      }
      int place = signals.place(entry.output(), entry.input());
      if (place >= 0) {
        out[offset + at.firstConstant() + place] += entry.byD();
      }
    }
  }
}
