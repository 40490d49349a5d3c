package org.phdmd.solvers.evaluate;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.curves.Curve;
import org.phdmd.core.curves.Thinner;
import org.phdmd.core.matrix.Matrix;

/** Thins the first few of some signals as they stream by. */
final class SignalCurves {
  /** At most this many signals of each kind get a curve. */
  static final int FOLLOWED = 4;

  private final List<Thinner> thinners;

  /** For {@code count} signals of so many samples, of which about {@code points} stay. */
  SignalCurves(int count, int samples, int points) {
    thinners =
        Stream.generate(() -> new Thinner(samples, Math.max(2, points)))
            .limit(Math.min(FOLLOWED, count))
            .toList();
  }

  /** The signals are computed only if any of them gets a curve. */
  void add(double[] times, Supplier<Matrix> signals) {
    if (!thinners.isEmpty()) {
      Matrix values = signals.get();
      IntStream.range(0, thinners.size()).forEach(i -> thinners.get(i).add(times, values.row(i)));
    }
  }

  List<Curve> finish() {
    return thinners.stream().map(Thinner::finish).toList();
  }
}
