package org.phdmd.experiments.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.ComputationException;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Channel;
import org.phdmd.core.data.Channels;
import org.phdmd.core.data.Samples;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.files.Pipes;
import org.phdmd.core.io.Dataset;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.simulation.Response;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.simulation.Start;
import org.phdmd.core.simulation.TrajectoryError;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Words;
import org.phdmd.experiments.internal.output.Progress;
import org.phdmd.reports.text.Csv;
import org.phdmd.solvers.evaluate.DataCheck;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code phdmd simulate}. */
@Command(
    description =
        "Write a model's response to the inputs of a data file, from its first state if it has the"
            + " model's states. Columns are found by the names that the model was fitted to.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {"", "Example:", "  phdmd simulate fitted/model.mat run3.csv --out response.csv"})
final class SimulateCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "MODEL", description = "A MAT or NPZ model file.")
  Path modelFile = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "DATA",
      description = "The times and inputs; - is standard input.")
  Path dataFile = Path.of("");

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE.csv",
      description =
          "Gets t and y1, y2, ..., or x1, x2, ... if the model has no outputs, and then any sensors"
              + " s1, s2, ...; - is standard output.")
  Path target = Path.of("");

  @Option(names = "--force", description = "Replace the file, whatever it holds.")
  boolean force;

  @Option(
      names = "--start",
      paramLabel = "rest|fit",
      description =
          "Without the model's states: from rest, or from the state that fits the data's outputs"
              + " (default: fit for a model of ports alone, if there are outputs).")
  @Nullable Start start;

  @Mixin ColumnFlags columns = new ColumnFlags();

  private final TrajectoryError error = new TrajectoryError();
  private boolean overflowed;

  @Override
  public Integer call() throws IOException {
    Model model = ModelFiles.read(modelFile);
    OutputFile.requireReplaceable(
        target,
        force,
        List.of(modelFile, dataFile),
        "such a response",
        () -> !showsStates(model) && OutputFile.startsWith(target, header(model)));
    try (Progress progress = new Progress(err())) {
      Dataset data = read(model, progress);
      Simulator simulator = new Simulator(model);
      DoubleConsumer done = progress.start("simulating");
      FileAccess.Content table = out -> write(out, model, simulator, data.trajectories(), done);
      if (!Pipes.isStandardOutput(target)) {
        FileAccess.replace(target, table);
      } else if (!StandardOutput.print(out(), table)) {
        return 0;
      }
      warn(spelling().texts(data.diagnostics()));
      warn(
          spelling()
              .texts(
                  simulator
                      .startNote(data.trajectories().get(0), Optional.ofNullable(start))
                      .map(note -> note.at(dataFile))
                      .stream()
                      .toList()));
      warn(
          spelling().texts(simulator.roughInputNote(data.trajectories().get(0)).stream().toList()));
      warn(spelling().texts(DataCheck.wildSamples(data).stream().toList()));
      warn(
          data.trajectories().stream()
              .flatMap(samples -> simulator.stepWarning(samples).stream())
              .limit(1)
              .toList());
    }
    error
        .l2()
        .ifPresent(
            l2 ->
                messages(target)
                    .println(
                        "Relative error against the data: L2 "
                            + Words.number(l2)
                            + ", Linf "
                            + Words.number(error.linf().orElseThrow())));
    if (!Pipes.isStandardOutput(target)) {
      out().println("Response: " + target);
    }
    if (overflowed) {
      throw new ComputationException(
          "the simulation overflowed, since the model is unstable; "
              + target
              + " has inf from there on");
    }
    return 0;
  }

  private static boolean showsStates(Model model) {
    return model.system().outputCount() == 0;
  }

  private static String header(Model model) {
    boolean states = showsStates(model);
    BiFunction<String, Integer, Stream<String>> numbered =
        (letter, count) -> IntStream.rangeClosed(1, count).mapToObj(i -> letter + i);
    return Csv.line(
        Stream.of(
                Stream.of("t"),
                states
                    ? numbered.apply("x", model.fullOrder())
                    : numbered.apply("y", model.system().outputCount()),
                numbered.apply("s", model.surroundings().sensorCount()))
            .flatMap(names -> names)
            .toList());
  }

  private Dataset read(Model model, Progress progress) {
    Channels channels = FirstReleaseNames.of(model);
    Dataset data =
        Dataset.read(
            columns
                .layout()
                .expectingStates(model.hasInternalStates() ? 0 : model.fullOrder())
                .like(channels),
            List.of(dataFile),
            path -> progress.start("reading " + path.getFileName()));
    Require.that(
        channels.inputs().isEmpty() || !data.channels().inputs().isEmpty(),
        dataFile
            + ": the model's inputs ["
            + Words.list(channels.inputs().stream().map(Channel::name).toList())
            + "] were not found; name them with --inputs");
    return data.matching(channels, "the model");
  }

  private void write(
      OutputStream out,
      Model model,
      Simulator simulator,
      List<Samples> trajectories,
      DoubleConsumer done)
      throws IOException {
    double total = (double) trajectories.stream().mapToLong(Samples::size).sum();
    AtomicLong count = new AtomicLong();
    Consumer<Response> writer =
        response -> {
          Matrix values = showsStates(model) ? model.lift(response.states()) : response.outputs();
          Matrix measured =
              showsStates(model) ? response.samples().states() : response.samples().outputs();
          if (measured.rows() == values.rows()) {
            error.add(measured, values);
          }
          overflowed |= !values.isFinite();
          try {
            // The header waits for the first samples, since a stream cannot take it back after a
            // refusal.
            out.write((count.get() == 0 ? header(model) : "").getBytes(UTF_8));
            Csv.samples(
                out,
                Matrix.above(
                    Matrix.ofRows(response.samples().times()), values, response.sensors()));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          done.accept(count.addAndGet(values.columns()) / total);
        };
    try {
      trajectories.forEach(samples -> simulator.run(samples, Optional.ofNullable(start), writer));
    } catch (InvalidInputException e) {
      throw e.at(dataFile);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }
}
