package org.phdmd.solvers.internal.cascade;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.analysis.Analysis;
import org.phdmd.core.analysis.Balanced;
import org.phdmd.core.analysis.Norm;
import org.phdmd.core.matrix.Lyapunov;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.matrix.Qr;
import org.phdmd.core.matrix.Schur;
import org.phdmd.core.system.LtiSystem;
import org.phdmd.core.system.PortHamiltonianSystem;

/**
 * The iterative rational Krylov algorithm (Gugercin, Antoulas and Beattie, 2008), whose fixed
 * points interpolate a system at the mirror images of their own poles. The Krylov bases are
 * solutions of Sylvester equations, so that repeated poles do no harm.
 *
 * @param converged false if this is the best of the steps up to the cap
 */
public record Irka(LtiSystem system, boolean converged) {
  public static final int MOST_STEPS = 200;

  /** IRKA has converged when a step moves the model by less than this share of its error. */
  private static final double SETTLED = 1e-5;

  /** IRKA has also converged when a step moves the model by less than this share of its norm. */
  private static final double ROUND_OFF = 1e-11;

  /** A run that has not converged wins only if it is better than the others by this factor. */
  private static final double UNSETTLED = 1.01;

  /**
   * The best by some error of several iterations on a balanced system, since IRKA has many fixed
   * points. They start from its first states, from those with the last one or two skipped, and from
   * those that weigh most in the H2 norm (Kabamba, 1985).
   *
   * @param size how many of the states stand for the system
   */
  public static Irka best(
      Balanced form, int size, int order, int mostSteps, ToDoubleFunction<LtiSystem> error) {
    LtiSystem full = form.truncated(size);
    int n = full.order();
    int kept = Math.min(order, n);
    double[] values = form.values();
    double[] gains = full.b().rowNorms();
    List<List<Integer>> choices = new ArrayList<>();
    for (int passed = 0; passed <= Math.min(2, Math.min(kept, n - kept)); passed++) {
      IntStream last = IntStream.range(kept, kept + passed);
      choices.add(IntStream.concat(IntStream.range(0, kept - passed), last).boxed().toList());
    }
    Comparator<Integer> byWeight =
        Comparator.comparingDouble(i -> -Math.sqrt(values[i]) * gains[i]);
    choices.add(IntStream.range(0, n).boxed().sorted(byWeight).limit(kept).sorted().toList());
    List<Irka> results = new ArrayList<>();
    for (List<Integer> states : new LinkedHashSet<>(choices)) {
      Matrix basis = Matrix.of(n, kept, (i, j) -> i == states.get(j) ? 1 : 0);
      results.add(of(full, full.project(basis), mostSteps));
    }
    ToDoubleFunction<Irka> cost =
        each -> error.applyAsDouble(each.system) * (each.converged ? 1 : UNSETTLED);
    return results.stream().min(Comparator.comparingDouble(cost)).orElseThrow();
  }

  /** Iterates on a stable system with E = I. The result is stable, and no worse than the start. */
  private static Irka of(LtiSystem full, LtiSystem start, int mostSteps) {
    Schur form = Schur.of(full.a());
    Schur dual = Schur.of(full.a().transpose());
    return iterate(
        full,
        start,
        mostSteps,
        small -> {
          Matrix right = basis(form, small.a(), full.b().timesTranspose(small.b()));
          Matrix left = basis(dual, small.a().transpose(), full.c().transposeTimes(small.c()));
          Matrix mass = left.transposeTimes(right);
          return LtiSystem.of(
              mass.solve(left.transposeTimes(full.a().times(right))),
              mass.solve(left.transposeTimes(full.b())),
              full.c().times(right),
              full.d());
        });
  }

  /**
   * The one-sided iteration of Gugercin, Polyuga, Beattie and van der Schaft (2012) for H = I,
   * whose steps are all port-Hamiltonian. The start only gives the first points.
   */
  public static Irka keepingStructure(PortHamiltonianSystem full, LtiSystem start) {
    Schur form = Schur.of(full.a());
    UnaryOperator<LtiSystem> step =
        small -> full.project(basis(form, small.a(), full.b().timesTranspose(small.b())));
    return iterate(full, step.apply(start), MOST_STEPS, step);
  }

  private static Matrix basis(Schur full, Matrix small, Matrix drive) {
    return Qr.of(Lyapunov.sylvester(full, Schur.of(small), drive)).q();
  }

  private static Irka iterate(
      LtiSystem full, LtiSystem start, int mostSteps, UnaryOperator<LtiSystem> step) {
    Analysis truth = Analysis.of(full);
    LtiSystem now = start;
    Analysis before = Analysis.of(start);
    LtiSystem best = start;
    double least = distance(before, truth);
    for (int k = 0; k < mostSteps; k++) {
      try {
        now = step.apply(now);
      } catch (ComputationException singular) {
        break;
      }
      Analysis after = Analysis.of(now);
      double error = distance(after, truth);
      if (error < least) {
        least = error;
        best = now;
      }
      if (Double.isFinite(error) && distance(before, after) <= SETTLED * error + ROUND_OFF) {
        return new Irka(best, true);
      }
      before = after;
    }
    return new Irka(best, false);
  }

  private static double distance(Analysis model, Analysis truth) {
    return model.h2Error(truth).map(Norm::value).orElse(Double.POSITIVE_INFINITY);
  }
}
