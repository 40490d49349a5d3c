package org.phdmd.experiments.internal.score;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.internal.Vectors;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.reports.internal.figure.Axis;
import org.phdmd.reports.internal.figure.Figure;
import org.phdmd.reports.internal.figure.Series;
import org.phdmd.reports.internal.figure.Thinner;
import org.phdmd.reports.internal.table.Column;
import org.phdmd.reports.internal.text.Palette;

/** Figures over time: inputs, outputs, their errors, and energy. */
final class TimeFigures {
  /** An error this many times the reference's peak is a blow-up. */
  private static final double BLOW_UP = 100;

  private static final Axis TIME = Axis.linear("time");

  private TimeFigures() {}

  static List<Figure> inputs(List<Trial> trials, int points) {
    List<Figure> figures = new ArrayList<>();
    for (Trial trial : trials) {
      List<Thinner> curves =
          thin(trial.drawn(), Trajectory::inputs, trial.drawn().inputCount(), points);
      figures.add(
          new Figure(
              trial.name() + "-input",
              "Input, " + trial.name() + " data",
              caption(trial, trial.drawn().inputCount()),
              TIME,
              Axis.linear("input"),
              IntStream.range(0, curves.size())
                  .mapToObj(
                      i ->
                          curves
                              .get(i)
                              .finish(
                                  trial.inputName(i), i == 0 ? Palette.REFERENCE : Palette.GUIDE)
                              .styled(Series.Style.LINE, Math.max(0, i - 1)))
                  .toList()));
    }
    return figures;
  }

  /** The test data come first. */
  static List<Figure> responses(List<Trial> trials, List<Outcome> outcomes, int points) {
    List<Figure> figures = new ArrayList<>();
    for (int k = trials.size() - 1; k >= 0; k--) {
      Trial trial = trials.get(k);
      List<Thinner> reference = thin(trial.drawn(), trial::channels, trial.channelCount(), points);
      double peak = 0;
      for (int i = 0; i < reference.size(); i++) {
        int channel = i;
        Series truth =
            reference
                .get(i)
                .finish(trial.origin() == null ? "data" : "true", Palette.REFERENCE)
                .styled(Series.Style.THICK, 0);
        List<Series> series = new ArrayList<>(List.of(truth));
        series.addAll(curves(trial, outcomes, playback -> playback.channels.get(channel)));
        double low = Arrays.stream(truth.y()).min().orElse(0);
        double high = Arrays.stream(truth.y()).max().orElse(0);
        peak = Math.max(peak, Math.max(high, -low));
        figures.add(
            new Figure(
                trial.name() + "-output-" + (i + 1),
                (trial.scoresStates() ? "State " : "Output ")
                    + trial.channelName(i)
                    + ", "
                    + trial.name()
                    + " data",
                caption(trial, trial.channelCount()),
                TIME,
                Axis.linear(trial.channelName(i))
                    .within(low - (high - low) / 2, high + (high - low) / 2, series),
                series));
      }
      List<Series> errors = curves(trial, outcomes, playback -> playback.distance);
      figures.add(
          new Figure(
              trial.name() + "-error",
              "Absolute error, " + trial.name() + " data",
              trial.channelCount() > 1 ? "The 2-norm over all channels." : "",
              TIME,
              Axis.log("absolute error").within(floor(errors), peak * BLOW_UP, errors),
              errors));
    }
    figures.add(energy(trials.get(trials.size() - 1), outcomes));
    return figures;
  }

  /**
   * Far below the usual errors of the best model, so that a zero crossing does not stretch the
   * axis.
   */
  private static double floor(List<Series> errors) {
    return errors.stream()
        .map(series -> Arrays.stream(series.y()).filter(value -> value > 0).sorted().toArray())
        .filter(sorted -> sorted.length > 0)
        .mapToDouble(sorted -> sorted[sorted.length / 4] / 1000)
        .min()
        .orElse(0);
  }

  private static Figure energy(Trial trial, List<Outcome> outcomes) {
    List<Series> series = new ArrayList<>();
    double calm = 0;
    double lowest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (Outcome outcome : outcomes) {
      Playback playback = outcome.playbacks.get(trial.name());
      if (playback != null && playback.hasEnergy()) {
        Series stored = playback.stored.finish(outcome.row.solver() + ", stored", outcome.colour);
        Series supplied =
            playback
                .supplied
                .finish(outcome.row.solver() + ", supplied", outcome.colour)
                .styled(Series.Style.LINE, 1);
        series.addAll(List.of(stored, supplied));
        double peak = Math.max(Vectors.maxAbs(stored.y()), Vectors.maxAbs(supplied.y()));
        least = Math.min(least, peak);
        if (outcome.row.flag(Column.STABLE).orElse(false)) {
          calm = Math.max(calm, peak);
          lowest =
              DoubleStream.concat(Arrays.stream(stored.y()), Arrays.stream(supplied.y()))
                  .reduce(lowest, Math::min);
        }
      }
    }
    double reach = 1.5 * (calm > 0 ? calm : least);
    return new Figure(
        "energy",
        "Stored and supplied energy, " + trial.name() + " input",
        "A passive model's stored energy, counted from the start, never rises above the supplied.",
        TIME,
        Axis.linear("energy").within(lowest - reach / 4, reach, series),
        series);
  }

  private static List<Series> curves(
      Trial trial, List<Outcome> outcomes, Function<Playback, Thinner> curve) {
    return outcomes.stream()
        .filter(outcome -> outcome.playbacks.containsKey(trial.name()))
        .map(
            outcome ->
                curve
                    .apply(requireNonNull(outcome.playbacks.get(trial.name())))
                    .finish(outcome.row.solver(), outcome.colour))
        .toList();
  }

  private static List<Thinner> thin(
      Samples samples, Function<Trajectory, Matrix> values, int channels, int points) {
    List<Thinner> curves =
        Stream.generate(() -> new Thinner(samples.size(), points))
            .limit(Math.min(Playback.DRAWN_CHANNELS, channels))
            .toList();
    for (int from = 0; from < samples.size() && channels > 0; from += samples.blockSize()) {
      Trajectory block = samples.read(from, Math.min(samples.size(), from + samples.blockSize()));
      for (int i = 0; i < curves.size(); i++) {
        curves.get(i).add(block.times(), values.apply(block).row(i));
      }
    }
    return curves;
  }

  private static String caption(Trial trial, int channels) {
    return ((trial.reference().size() > 1
                ? "The longest of " + trial.reference().size() + " trajectories. "
                : "")
            + (channels > Playback.DRAWN_CHANNELS
                ? "The first "
                    + Playback.DRAWN_CHANNELS
                    + " of "
                    + channels
                    + " channels are drawn."
                : ""))
        .strip();
  }
}
