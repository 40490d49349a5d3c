package org.phdmd.experiments.internal.command;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.phdmd.core.ComputationException;
import org.phdmd.core.DeclinedException;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.io.MatVariables;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.runtime.Parallel;
import org.phdmd.core.system.Model;
import org.phdmd.core.text.Words;

/** One run of a program on one input. */
final class Call {
  /** The exit status by which a method says that it does not apply, as in Automake's tests. */
  private static final int DECLINED = 77;

  private static final List<String> THREAD_LIMITS =
      Stream.of("OMP", "OPENBLAS", "MKL", "BLIS", "NUMEXPR", "NUMBA", "JULIA")
          .map(library -> library + "_NUM_THREADS")
          .toList();

  private Call() {}

  /**
   * The model that it wrote, as {@code accept} returns it.
   *
   * @throws ComputationException with the reason and the end of its output, if there is no model or
   *     {@code accept} refuses it
   */
  static Model run(
      Program program, MatVariables input, double timeout, UnaryOperator<Model> accept) {
    try (Workspace workspace = new Workspace()) {
      Path folder = workspace.open();
      Path data = folder.resolve("data.mat");
      Path model = folder.resolve("model.mat");
      try (OutputStream out = Files.newOutputStream(data)) {
        input.write(out);
      }
      Process process = workspace.start(builder(program, data, model));
      process.getOutputStream().close();
      OutputTail tail = new OutputTail(process.getInputStream());
      boolean ended = process.waitFor((long) (timeout * 1e9), TimeUnit.NANOSECONDS);
      workspace.stop();
      String reason;
      if (!ended) {
        reason = "the command was stopped after its timeout of " + Words.number(timeout) + " s";
      } else if (process.exitValue() == DECLINED) {
        throw new DeclinedException(
            with("the command does not apply to these data", tail.text(folder)));
      } else if (process.exitValue() != 0) {
        reason = "the command ended with status " + process.exitValue();
      } else if (!Files.isRegularFile(model)) {
        reason =
            "the command wrote no model to the file that its last argument names"
                + (program.words().stream().anyMatch(word -> word.endsWith(".py"))
                    ? " (in Python, end the file with phdmd.method(YOUR_FUNCTION))"
                    : "");
      } else {
        try {
          return accept.apply(ModelFiles.read(model));
        } catch (InvalidInputException | ComputationException e) {
          reason =
              "the command's model cannot be used: "
                  + String.valueOf(e.getMessage()).replace(model + ": ", "");
        }
      }
      throw new ComputationException(with(reason, tail.text(folder)));
    } catch (IOException e) {
      throw new ComputationException("the command could not be run: " + e.getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ComputationException("the work was interrupted", e);
    }
  }

  private static String with(String reason, String output) {
    return output.isEmpty() ? reason : reason + "; its output ends with: " + output;
  }

  private static ProcessBuilder builder(Program program, Path data, Path model) {
    List<String> words = new ArrayList<>(program.words());
    words.addAll(List.of(data.toString(), model.toString()));
    ProcessBuilder builder =
        new ProcessBuilder(words).directory(program.folder().toFile()).redirectErrorStream(true);
    Map<String, String> environment = builder.environment();
    String threads = String.valueOf(Parallel.kernelThreads());
    THREAD_LIMITS.forEach(name -> environment.put(name, threads));
    environment.put("VECLIB_MAXIMUM_THREADS", threads);
    environment.put("PYTHONDONTWRITEBYTECODE", "1");
    // What a script printed before it hung must not wait in a buffer.
    environment.put("PYTHONUNBUFFERED", "1");
    Program.HELPERS.ifPresent(
        scripts ->
            Stream.of("PYTHONPATH", "OCTAVE_PATH", "MATLABPATH")
                .forEach(
                    name ->
                        environment.merge(
                            name,
                            scripts.toString(),
                            (own, ours) ->
                                own.isEmpty() ? ours : own + File.pathSeparator + ours)));
    return builder;
  }
}
