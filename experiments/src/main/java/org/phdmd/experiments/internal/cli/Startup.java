package org.phdmd.experiments.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import org.phdmd.core.runtime.Platform;

/**
 * Settings of the process that only the command line may make, and the loading that can go on
 * beside reading the arguments.
 */
public final class Startup {
  private Startup() {}

  public static void prepare(String[] args) {
    // Log4j's own simple logger writes to standard error, and starts ten times as fast as its full
    // one.
    System.getProperties()
        .putIfAbsent("log4j.provider", "org.apache.logging.log4j.simple.internal.SimpleProvider");
    System.getProperties()
        .putIfAbsent(
            "log4j2.simplelogLevel", List.of(args).contains("--verbose") ? "INFO" : "WARN");
    System.getProperties().putIfAbsent("guice_bytecode_gen_option", "DISABLED");
    System.getProperties().putIfAbsent("guice_include_stack_traces", "OFF");
    // The tables print their numbers themselves; this covers what libraries print.
    Locale.setDefault(Locale.ROOT);
    Thread handlers = new Thread(Termination::install, "phdmd-signals");
    handlers.setDaemon(true);
    handlers.start();
    if (args.length > 1
        && List.of("run", "fit", "simulate", "analyze", "export").contains(args[0])) {
      Platform.preload();
    }
  }

  public static Charset consoleCharset() {
    String name = System.getProperty("stdout.encoding", System.getProperty("sun.stdout.encoding"));
    return name != null
            && System.getProperty("os.name", "").startsWith("Windows")
            && Charset.isSupported(name)
        ? Charset.forName(name)
        : UTF_8;
  }
}
