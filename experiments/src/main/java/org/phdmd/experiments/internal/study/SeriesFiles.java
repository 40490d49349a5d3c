package org.phdmd.experiments.internal.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.reports.text.Csv;
import org.phdmd.solvers.evaluate.ModelUnderTest;
import org.phdmd.solvers.evaluate.ScoringData;

/** The files of the folder series: signals over time, as CSV. */
final class SeriesFiles {
  /** The numbers that the files of one kind may hold, over all cases. */
  static final int BUDGET = 2_000_000;

  private SeriesFiles() {}

  /** Whether {@link #writePredictions} stays within the budget in a study of that size. */
  static boolean hasRoomForPredictions(ScoringData reference, int solvers, int cases) {
    return hasRoom(reference.data(), (solvers + 1.0) * reference.scoredCount(), cases);
  }

  /** The same for {@link #writeData}. */
  static boolean hasRoomForData(Dataset data, int cases) {
    return hasRoom(data, data.stateCount() + data.outputCount(), cases);
  }

  private static boolean hasRoom(Dataset data, double signals, int cases) {
    return (1 + data.inputCount() + signals) * (double) data.sampleCount() * cases <= BUDGET;
  }

  /** The time, the inputs, the scored signals, and each solver's prediction of them. */
  static void writePredictions(
      OutputStream out, ScoringData reference, Map<String, ModelUnderTest> subjects)
      throws IOException {
    List<String> header =
        header(reference.data(), Role.INPUTS, reference.data().inputCount(), List.of("t"));
    List<String> scored =
        IntStream.range(0, reference.scoredCount()).mapToObj(reference::scoredName).toList();
    header.addAll(scored);
    List<Matrix> rows = new ArrayList<>(List.of(joined(reference.data(), reference::scored)));
    subjects.forEach(
        (label, subject) ->
            subject
                .predictions(reference)
                .ifPresent(
                    predicted -> {
                      scored.forEach(name -> header.add(label + ":" + name));
                      rows.add(predicted);
                    }));
    out.write(Csv.line(header).getBytes(UTF_8));
    Csv.samples(out, Matrix.above(rows.toArray(Matrix[]::new)));
  }

  /** In the form that fit reads. */
  static void writeData(OutputStream out, Dataset data) throws IOException {
    List<String> header = header(data, Role.INPUTS, data.inputCount(), List.of("t"));
    header =
        header(
            data,
            Role.OUTPUTS,
            data.outputCount(),
            header(data, Role.STATES, data.stateCount(), header));
    out.write(Csv.line(header).getBytes(UTF_8));
    Csv.samples(out, joined(data, run -> Matrix.above(run.states(), run.outputs())));
  }

  private static List<String> header(Dataset data, Role role, int count, List<String> before) {
    List<String> header = new ArrayList<>(before);
    IntStream.range(0, count).forEach(i -> header.add(data.name(role, i)));
    return header;
  }

  /** The times, the inputs and further signals of all trajectories, one after another. */
  private static Matrix joined(Dataset data, Function<Trajectory, Matrix> further) {
    return Matrix.beside(
        data.trajectories().stream()
            .map(samples -> samples.read(0, samples.size()))
            .map(run -> Matrix.above(Matrix.ofRows(run.times()), run.inputs(), further.apply(run)))
            .toArray(Matrix[]::new));
  }
}
