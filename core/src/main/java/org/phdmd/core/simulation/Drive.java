package org.phdmd.core.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.system.Model;
import org.phdmd.core.system.Surroundings;
import org.phdmd.core.text.Words;

/**
 * What acts on a model along one trajectory, block by block: its inputs after the delay, the
 * disturbances, and the constant of the offsets.
 */
final class Drive {
  private final Model model;
  private final Samples logged;
  private final Samples delayed;

  /**
   * The drive for the steps between some samples.
   *
   * @param times those at which the drive is given, which may be more than the samples
   * @param places where each of the samples stands among them
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Stretch(Trajectory samples, double[] times, Matrix values, int[] places) {}

  Drive(Model model, Samples logged) {
    Require.that(
        logged.inputCount() == model.system().inputCount(),
        "the model has "
            + Words.count(model.system().inputCount(), "input")
            + ", but the data have "
            + logged.inputCount());
    int disturbances = model.surroundings().disturbanceCount();
    Require.coded(
        disturbances == 0 || disturbances == logged.disturbanceCount(),
        "disturbances",
        "the model has "
            + Words.count(disturbances, "disturbance")
            + ", but the data have "
            + logged.disturbanceCount()
            + "; name them with ",
        Setting.of("disturbances"));
    this.model = model;
    this.logged = logged;
    delayed = DelayedInputs.of(logged, model.delay(), model.sampling());
  }

  /** Whether the input jumps or kinks between the samples, so that steps have to end there too. */
  boolean switchesBetweenSamples() {
    return model.sampling().isPiecewise()
        && delayed instanceof DelayedInputs
        && !model.system().isDiscrete()
        && (!logged.steps().isEven()
            || DelayedInputs.switchingShare(model.delay(), logged.steps().mean())
                < 1 - Interpolation.AT_SAMPLE);
  }

  /**
   * For the samples from {@code from} up to {@code to}, with the margin where there are samples
   * from {@code earliest} on.
   */
  Stretch stretch(int from, int to, int margin, int earliest) {
    if (switchesBetweenSamples()) {
      return withSwitches((DelayedInputs) delayed, from, to);
    }
    int low = Math.max(earliest, from - margin);
    Trajectory around = delayed.read(low, Math.min(logged.size(), to + margin));
    return new Stretch(
        delayed instanceof DelayedInputs
            ? logged.read(from, to)
            : around.read(from - low, to - low),
        around.times(),
        stack(around.inputs(), around.disturbances()),
        IntStream.range(from - low, to - low).toArray());
  }

  /** The derivative of all that acts, at each sample of the trajectory. */
  Matrix rates() {
    List<Trajectory> blocks = new ArrayList<>();
    delayed.withoutStates().blocks().forEach(blocks::add);
    return InputRates.of(
        blocks.stream().flatMapToDouble(block -> Arrays.stream(block.times())).toArray(),
        Matrix.beside(
            blocks.stream()
                .map(block -> stack(block.inputs(), block.disturbances()))
                .toArray(Matrix[]::new)),
        model.sampling());
  }

  private Stretch withSwitches(DelayedInputs view, int from, int to) {
    DelayedInputs.History history = view.history(from, to);
    double[] clock = history.clock();
    DoubleStream.Builder merged = DoubleStream.builder();
    int[] places = new int[to - from];
    int count = 0;
    int source = 0;
    for (int k = from - history.first(); k < to - history.first(); k++) {
      places[k + history.first() - from] = count++;
      merged.add(clock[k]);
      if (k + 1 < to - history.first()) {
        double near = Interpolation.AT_SAMPLE * (clock[k + 1] - clock[k]);
        for (; clock[source] + model.delay() < clock[k + 1] - near; source++) {
          if (clock[source] + model.delay() > clock[k] + near) {
            merged.add(clock[source] + model.delay());
            count++;
          }
        }
      }
    }
    double[] times = merged.build().toArray();
    Matrix disturbances =
        new Interpolation(
                clock,
                history.block().disturbances(),
                Interpolation.points(model.sampling(), false))
            .at(times);
    return new Stretch(
        history.block().read(from - history.first(), to - history.first()),
        times,
        stack(view.acting(history, times), disturbances),
        places);
  }

  private Matrix stack(Matrix inputs, Matrix disturbances) {
    Surroundings around = model.surroundings();
    return around.onStates().columns() == 0
        ? inputs
        : Matrix.above(
            inputs,
            Surroundings.signals(
                disturbances.rowRange(0, around.disturbanceCount()), around.hasOffsets()));
  }
}
