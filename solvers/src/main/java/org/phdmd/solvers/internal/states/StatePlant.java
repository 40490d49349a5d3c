package org.phdmd.solvers.internal.states;

import java.util.List;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.solvers.ModelClass;
import org.phdmd.solvers.internal.noise.Plant;
import org.phdmd.solvers.internal.selection.Hypothesis;

/** An estimate as a plant of the search with a noise model. Its signals begin with the states. */
final class StatePlant implements Plant<StatePlant> {
  final Estimate estimate;
  private final ModelClass allowed;
  private final boolean freeDelay;
  private final Lazy<Unknowns> unknowns;

  /** A free delay stays at 0 once it gets there. */
  StatePlant(Estimate estimate, ModelClass allowed, boolean freeDelay) {
    this.estimate = estimate;
    this.allowed = allowed;
    this.freeDelay = freeDelay;
    unknowns = new Lazy<>(() -> new Unknowns(estimate, allowed, freeDelay));
  }

  /** With the unknowns of a class of models, and a fixed delay. */
  static StatePlant of(Estimate estimate) {
    return new StatePlant(estimate, ModelClass.GIVEN_ENERGY, false);
  }

  Unknowns unknowns() {
    return unknowns.get();
  }

  @Override
  public Matrix system() {
    return Matrix.above(estimate.dynamics(), estimate.observation());
  }

  @Override
  public int order() {
    return estimate.order();
  }

  @Override
  public Hypothesis hypothesis() {
    return estimate.hypothesis();
  }

  /** A delay's effect through D on the rate of a smooth input is left out. */
  @Override
  public Matrix derivatives() {
    int n = order();
    int width = estimate.dynamics().columns();
    int height = n + estimate.observation().rows();
    List<Unknowns.Cell> cells = unknowns().cells();
    int count = unknowns().count();
    return Matrix.build(
        height * width,
        count,
        all -> {
          for (int k = 0; k < count; k++) {
            int first = k * height * width;
            unknowns()
                .entries(k)
                .forEach(
                    (entry, factor) -> {
                      Unknowns.Cell cell =
                          entry < n * width
                              ? new Unknowns.Cell(entry % n - n, entry / n)
                              : cells.get(entry - n * width);
                      if (cell.column() < width) {
                        all[first + n + cell.channel() + height * cell.column()] = factor;
                      }
                    });
          }
        });
  }

  @Override
  public StatePlant moved(double[] step) {
    Estimate next = unknowns().moved(step, List.of());
    return new StatePlant(next, allowed, freeDelay && next.delay() > 0);
  }

  @Override
  public Matrix cone() {
    return unknowns().cone();
  }
}
