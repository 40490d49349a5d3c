package org.phdmd.experiments.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.data.Samples;
import org.phdmd.core.internal.Require;
import org.phdmd.core.internal.Words;
import org.phdmd.core.internal.formats.FileAccess;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.simulation.Response;
import org.phdmd.core.simulation.Simulator;
import org.phdmd.core.simulation.TrajectoryError;
import org.phdmd.core.system.Model;
import org.phdmd.experiments.internal.output.Progress;
import org.phdmd.experiments.internal.score.Recordings;
import org.phdmd.reports.internal.text.Csv;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code phdmd simulate}. */
@Command(
    description =
        "Write a model's response to the inputs of a data file, from its first state, or from rest"
            + " if it has no states.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {"", "Example:", "  phdmd simulate fitted/model.mat run3.csv --out response.csv"})
final class SimulateCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "MODEL", description = "A MAT or NPZ model file.")
  Path modelFile = Path.of("");

  @Parameters(index = "1", paramLabel = "DATA", description = "The times and inputs.")
  Path dataFile = Path.of("");

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE.csv",
      description = "Gets t and y1, y2, ..., or x1, x2, ... if the model has no outputs.")
  Path target = Path.of("");

  @Option(names = "--force", description = "Replace the file, whatever it holds.")
  boolean force;

  @Mixin ColumnFlags columns = new ColumnFlags();

  @Override
  public Integer call() throws IOException {
    Model model = ModelFiles.read(modelFile);
    boolean states = model.system().outputCount() == 0;
    String header =
        Csv.line(
            Stream.concat(
                    Stream.of("t"),
                    IntStream.rangeClosed(
                            1, states ? model.fullOrder() : model.system().outputCount())
                        .mapToObj(i -> (states ? "x" : "y") + i))
                .toList());
    if (Files.exists(target)) {
      Require.that(
          !Files.isDirectory(target), target + ": this is a folder; --out must name a file");
      Require.that(
          !Files.isSameFile(target, modelFile)
              && !(Files.exists(dataFile) && Files.isSameFile(target, dataFile)),
          target + ": this is an input of the command; choose another --out");
      try (InputStream in = Files.newInputStream(target)) {
        String start = new String(in.readNBytes(header.length()), UTF_8);
        Require.that(
            force || start.isEmpty() || (start.equals(header) && !states),
            target
                + ": the file exists, and is not such a response; choose another --out, or give"
                + " --force");
      }
    }
    TrajectoryError error = new TrajectoryError();
    AtomicBoolean overflowed = new AtomicBoolean();
    try (Progress progress = new Progress(err())) {
      Recordings data =
          Recordings.read(
              List.of(dataFile),
              columns.keys().toLayout(columns.step).expectingStates(model.fullOrder()),
              path -> progress.start("reading " + path.getFileName()));
      Simulator simulator = new Simulator(model);
      DoubleConsumer done = progress.start("simulating");
      double total = (double) data.trajectories().stream().mapToLong(Samples::size).sum();
      AtomicLong count = new AtomicLong();
      FileAccess.replace(
          target,
          out -> {
            out.write(header.getBytes(UTF_8));
            for (Samples samples : data.trajectories()) {
              simulate(
                  simulator,
                  samples,
                  response -> {
                    Matrix values = states ? model.lift(response.states()) : response.outputs();
                    Matrix measured =
                        states ? response.samples().states() : response.samples().outputs();
                    if (measured.rows() == values.rows()) {
                      error.add(measured, values);
                    }
                    overflowed.compareAndSet(false, !values.isFinite());
                    done.accept(count.addAndGet(values.columns()) / total);
                    write(out, Matrix.above(Matrix.ofRows(response.samples().times()), values));
                  });
            }
          });
      warn(data.notes());
    }
    error
        .l2()
        .ifPresent(
            l2 ->
                out()
                    .println(
                        "Relative error against the data: L2 "
                            + Words.number(l2)
                            + ", Linf "
                            + Words.number(error.linf().orElseThrow())));
    out().println("Response: " + target);
    if (overflowed.get()) {
      throw new ComputationException(
          "the simulation overflowed, since the model is unstable; "
              + target
              + " has inf from there on");
    }
    return 0;
  }

  private void simulate(Simulator simulator, Samples samples, Consumer<Response> consumer) {
    try {
      simulator.run(samples, consumer);
    } catch (InvalidInputException e) {
      throw e.at(dataFile);
    }
  }

  private void write(OutputStream out, Matrix samples) {
    try {
      Csv.samples(out, samples);
    } catch (IOException e) {
      throw new ComputationException(
          String.valueOf(FileAccess.cannotWrite(target, e).getMessage()), e);
    }
  }
}
