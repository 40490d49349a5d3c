package org.phdmd.solvers.internal.noise;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.solvers.internal.statistics.Autocorrelation;
import org.phdmd.solvers.internal.statistics.ResidualSums;
import org.phdmd.solvers.internal.statistics.Residuals;
import org.phdmd.solvers.internal.statistics.Segment;

/**
 * The first samples of a prediction, in memory, with the records one after another. Each matrix has
 * a column for each sample, and the signals are divided by their sizes.
 */
public final class Traces {
  /** The traces have at most so many samples, and so many values of each kind. */
  private static final int MOST_SAMPLES = 30_000;

  private static final int MOST_VALUES = 200_000;

  /** The inputs of the ports after any delay, and the disturbances. */
  final Matrix inputs;

  final Matrix disturbances;

  public final Matrix measured;

  /** The measured minus the simulated signals. */
  public final Matrix residuals;

  /** The measured minus the predicted signals. */
  public final Matrix errors;

  /** The signals of the plant's predicted states alone, without the noise that is added to them. */
  final Matrix motion;

  /** For each sample, how many of its record come before it. */
  final int[] ages;

  /** Of inputs and outputs that no model has explained any part of. */
  Traces(Trajectory run) {
    inputs = run.inputs();
    disturbances = run.disturbances();
    measured =
        run.outputs()
            .scaleRows(
                Vectors.reciprocals(
                    Vectors.map(run.outputs().rowNorms(), norm -> norm / Math.sqrt(run.size()))));
    residuals = measured;
    errors = measured;
    motion = Matrix.zeros(measured.rows(), run.size());
    ages = IntStream.range(0, run.size()).toArray();
  }

  Traces(Prediction<?> prediction) {
    Observed data = prediction.data;
    int budget = Math.min(MOST_SAMPLES, MOST_VALUES / data.sizes().length);
    List<Segment> runs = new ArrayList<>();
    int each = Math.max(budget / data.runs().size(), budget / 8);
    for (int k = 0, left = budget; k < data.runs().size() && left > 0; k++) {
      Segment run = data.runs().get(k);
      int size = Math.min(run.size(), Math.min(each, left));
      // A smooth input is interpolated from a few later samples too.
      int end = Math.min(run.whole().size(), run.from() + size + 32);
      runs.add(new Segment(run.whole().slice(0, end), run.from(), run.from() + size));
      left -= size;
    }
    List<Predictor.Block> blocks = new ArrayList<>();
    new Predictor(
            prediction.plant,
            prediction.noise,
            new Observed(runs, data.signals(), data.sizes(), data.count(), data.floor()))
        .run(prediction.starts, blocks::add);
    Function<Function<Predictor.Block, Matrix>, Matrix> joined =
        part -> Matrix.beside(blocks.stream().map(part).toArray(Matrix[]::new));
    Matrix drive = joined.apply(Predictor.Block::drive);
    inputs = drive.rowRange(0, data.inputs());
    disturbances =
        drive.rowRange(data.inputs(), data.inputs() + runs.get(0).whole().disturbanceCount());
    measured = joined.apply(Predictor.Block::measured);
    residuals = joined.apply(Predictor.Block::residuals);
    errors = joined.apply(Predictor.Block::errors);
    motion =
        prediction
            .predictor
            .sampled
            .c()
            .times(joined.apply(Predictor.Block::states).rowRange(0, prediction.plant.order()));
    ages = runs.stream().flatMapToInt(run -> IntStream.range(0, run.size())).toArray();
  }

  /** A constant, and a sine and a cosine at each of those frequencies in Hz, as rows. */
  Matrix waves(double[] tones, double step) {
    return Matrix.of(
        2 * tones.length + 1,
        size(),
        (i, k) -> i == 0 ? 1 : Math.sin(Math.PI * (2 * tones[(i - 1) / 2] * step * k + i / 2.0)));
  }

  int size() {
    return ages.length;
  }

  /**
   * The simulation error of the signals in a range, with the misfit and the inflation of their
   * prediction errors.
   *
   * @param units the size of each signal over its standard deviation
   */
  public Residuals summary(int from, int to, double[] units) {
    int q = errors.rows();
    ResidualSums sums = new ResidualSums(q, from, to);
    sums.add(errors, Matrix.zeros(q, size()), true);
    double[] scales = Vectors.map(units, unit -> unit / Math.sqrt(size()));
    Residuals left =
        sums.summary(errors.scaleRows(scales).rowNorms(), Vectors.of(q, i -> Autocorrelation.LAGS));
    double error = residuals.scaleRows(scales).rowRange(from, to).norm() / Math.sqrt(to - from);
    return new Residuals(error, left.misfit(), left.inflation());
  }
}
