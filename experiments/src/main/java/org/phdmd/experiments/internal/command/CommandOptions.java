package org.phdmd.experiments.internal.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.checks.Require;
import org.phdmd.core.options.Description;

/** The keys of the solver {@code command}. */
public record CommandOptions(
    @Description(
            "the program and its arguments, as a list; it also gets a MAT file to read and the"
                + " model file to write")
        @Nullable List<String> run,
    @Description("in place of run: a .py, .m or .jl file, or an executable, relative to the config")
        @Nullable Path script,
    @Description("seconds after which a call is stopped, and its row fails") double timeout,
    @Description("any keys with values, which the method gets as JSON") @Nullable Object options,
    @Description(
            "the training data; the true model, for a reduction method; or the raw data, with any"
                + " algebraic variables")
        Sees sees,
    @Description("further files whose change makes a study start afresh")
        @Nullable List<Path> depends,
    @Description("the folder in which the command runs; the config's folder if unset")
        @Nullable Path folder) {
  public static final String TYPE = "command";

  /** What a command is given. */
  public enum Sees {
    DATA,
    MODEL,
    RAW
  }

  public CommandOptions {
    Require.option(
        run == null || (!run.isEmpty() && !run.get(0).isBlank()),
        "run",
        "must start with a program");
    Require.positive("timeout", timeout);
    Require.option(
        options == null || options instanceof Map,
        "options",
        "must be keys with values, as in {rank: 4}");
  }

  public CommandOptions() {
    this(null, null, 600, null, Sees.DATA, null, null);
  }
}
