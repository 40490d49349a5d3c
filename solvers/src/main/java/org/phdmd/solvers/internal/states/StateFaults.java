package org.phdmd.solvers.internal.states;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.data.Channel;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.system.Surroundings;
import org.phdmd.solvers.ModelClass;
import org.phdmd.solvers.StageProgress;
import org.phdmd.solvers.internal.Best;
import org.phdmd.solvers.internal.Thresholds;
import org.phdmd.solvers.internal.statistics.LeastSquares;
import org.phdmd.solvers.internal.trust.Clipping;
import org.phdmd.solvers.internal.trust.Evidence.Fault;
import org.phdmd.solvers.internal.trust.RecordDifferences;

/** The faults of data with states that show against the most likely unconstrained model. */
final class StateFaults {
  private static final int MOST_STEPS = 10;

  private final Excerpt excerpt;
  private final Optimum free;
  private final Dataset names;
  private final StageProgress progress;

  StateFaults(ConditionSearch search, Dataset names, StageProgress progress) {
    excerpt = search.excerpt;
    free = search.free;
    this.names = names;
    this.progress = progress;
  }

  /** The first cause of the misfit that is found, or else any clipped signals. */
  List<Fault> all() {
    return swap().or(this::integral).or(this::differences).map(List::of).orElseGet(this::clipping);
  }

  private List<Fault> clipping() {
    int n = free.estimate().order();
    double[] errors = free.errors();
    if (Vectors.maxAbs(errors) <= Thresholds.NOTICEABLE) {
      return List.of();
    }
    List<Matrix> blocks = new ArrayList<>();
    free.data()
        .simulate(
            free.estimate(),
            block ->
                blocks.add(
                    Matrix.above(block.simulated().plus(block.residuals()), block.simulated())));
    Matrix both = Matrix.beside(blocks.toArray(Matrix[]::new));
    int sensors = n + names.outputCount();
    IntFunction<Channel> channel =
        i ->
            i < n
                ? names.channel(Role.STATES, i)
                : i < sensors
                    ? names.channel(Role.OUTPUTS, i - n)
                    : names.channel(Role.SENSORS, i - sensors);
    return IntStream.range(excerpt.hasOwnStates ? 0 : n, errors.length)
        .mapToObj(
            i -> Clipping.of(channel.apply(i).name(), both.row(i), both.row(errors.length + i)))
        .flatMap(Optional::stream)
        .toList();
  }

  /** The largest share of a signal's variation that some others and a constant leave. */
  private static double unexplained(Matrix signals, Matrix... others) {
    Matrix constant = Matrix.of(1, signals.columns(), (i, j) -> 1);
    double[] whole = LeastSquares.residual(signals, constant).rowNorms();
    double[] left =
        LeastSquares.residual(signals, Matrix.above(constant, Matrix.above(others))).rowNorms();
    return Vectors.maxAbs(Vectors.of(left.length, i -> whole[i] > 0 ? left[i] / whole[i] : 1));
  }

  /**
   * An output follows from the states and the input, and an input does not follow from the states
   * and the output.
   */
  private Optional<Fault> swap() {
    Trajectory run = Best.longest(excerpt.runs());
    double error = free.residuals().error();
    if (error <= Thresholds.LARGE_ERROR
        || run.inputCount() == 0
        || run.inputCount() != run.outputCount()) {
      return Optional.empty();
    }
    double own = unexplained(run.outputs(), run.states(), run.inputs());
    Diagnostic note =
        Diagnostic.of(
            "swapped",
            "input and output seem to be swapped: the inputs follow from the states, and the"
                + " outputs do not. Exchange the columns in ",
            Setting.of("inputs"),
            " and ",
            Setting.of("outputs"));
    return Optional.of(new Fault(error, note))
        .filter(any -> unexplained(run.inputs(), run.states()) < Thresholds.WRONG_SIGN * own);
  }

  /** The integral of a port's output follows from the integrals of the states and the inputs. */
  private Optional<Fault> integral() {
    Trajectory run = Best.longest(excerpt.runs());
    double misfit = free.residuals().misfit();
    if (misfit <= Thresholds.MATTERS || run.inputCount() == 0 || run.outputCount() == 0) {
      return Optional.empty();
    }
    double[] times = run.times();
    Matrix inputs = Surroundings.signals(run.inputs(), true);
    Matrix integrals =
        Matrix.ofRows(
            IntStream.range(0, inputs.rows())
                .mapToObj(
                    i -> {
                      double[] sums =
                          Vectors.of(
                              times.length,
                              k -> k == 0 ? 0 : (times[k] - times[k - 1]) * inputs.get(i, k - 1));
                      Arrays.parallelPrefix(sums, Double::sum);
                      return sums;
                    })
                .toArray(double[][]::new));
    // The integral of a state is itself a combination of the states and the integrals of the
    // inputs.
    double own =
        unexplained(
            run.outputs(),
            run.states(),
            run.inputs(),
            integrals.rowRange(run.inputCount(), integrals.rows()));
    Diagnostic note =
        Diagnostic.of(
            "output-form",
            "an output follows the integral of the input, as a position or a charge does, and so is"
                + " not the port's output itself. If it is the integral of that, give ",
            List.of(Setting.of("hide-states", true), Setting.of("output-form", "integral")));
    return Optional.of(new Fault(misfit, note))
        .filter(
            any ->
                unexplained(run.outputs(), run.states(), run.inputs(), integrals)
                    < Thresholds.WRONG_SIGN * own);
  }

  /** A model in a few POD modes suits each record in its own way, so that is not tested. */
  private Optional<Fault> differences() {
    if (!excerpt.hasOwnStates) {
      return Optional.empty();
    }
    Estimate joint = free.estimate();
    return RecordDifferences.of(
        excerpt.runs(),
        names.files().size(),
        joint.order(),
        free.residuals(),
        part -> {
          Measurements data = free.data().like(List.of(part), joint.delay());
          return new LikelihoodSearch(
                  data,
                  ModelClass.GIVEN_ENERGY,
                  MOST_STEPS,
                  progress.begin("fitting the parts of the data one by one"))
              .from(Estimate.of(joint.model(), data), LikelihoodSearch.Start.FAR, false)
              .residuals();
        });
  }
}
