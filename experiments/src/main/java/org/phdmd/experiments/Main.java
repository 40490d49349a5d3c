package org.phdmd.experiments;

import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import org.phdmd.experiments.internal.cli.RootCommand;
import org.phdmd.experiments.internal.cli.StandardOutput;
import org.phdmd.experiments.internal.cli.Startup;

/** The {@code phdmd} command. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    Startup.prepare(args);
    StandardOutput output = new StandardOutput();
    PrintWriter out =
        new PrintWriter(new OutputStreamWriter(output, Startup.consoleCharset()), true);
    PrintWriter err =
        new PrintWriter(new OutputStreamWriter(System.err, Startup.consoleCharset()), true);
    System.exit(output.status(run(args, out, err), err));
  }

  /** Runs a command, and returns its exit status: 0 done, 1 a computation failed, 2 bad input. */
  public static int run(String[] args, PrintWriter out, PrintWriter err) {
    return RootCommand.execute(args, out, err);
  }
}
