package org.phdmd.experiments.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.text.Words;

/** Slurm's sbatch, with the options that the user gives all jobs. */
final class Sbatch {
  /** The share of a job's memory that Java's heap gets, as in the launcher. */
  private static final double HEAP_SHARE = 0.6;

  private static final Pattern CLUSTERS = Pattern.compile("(?s)-M.*|--clusters?(=.*)?");

  private final List<String> options = new ArrayList<>();
  private OptionalInt throttle = OptionalInt.empty();

  /**
   * A job that Slurm has taken.
   *
   * @param cluster empty unless the user named clusters
   */
  record Job(String number, String cluster) {}

  /**
   * Refuses options that would change what the jobs are. An array of that size may be throttled.
   */
  Sbatch(List<String> given, int shards) {
    for (String option : given) {
      Matcher array =
          Pattern.compile("(?:-a|--array=)1-" + shards + "%([1-9]\\d{0,8})").matcher(option);
      if (array.matches()) {
        throttle = OptionalInt.of(Integer.parseInt(array.group(1)));
        continue;
      }
      Require.that(
          option.startsWith("-") && !option.matches("(?s)(-[ad]|--(arr|dep|wrap)).*"),
          "--sbatch takes one option with its value, such as --time=30, and none for the array, its"
              + " dependency or its command, unlike "
              + Words.quote(option)
              + ". To limit how many shards run at once, give --throttle");
      options.add(option);
    }
  }

  /** How many tasks of the array may run at once, if an option says so. */
  OptionalInt throttle() {
    return throttle;
  }

  private Optional<Matcher> last(String pattern) {
    return options.stream()
        .map(Pattern.compile(pattern)::matcher)
        .filter(Matcher::matches)
        .reduce((earlier, later) -> later);
  }

  int cores() {
    return last("(?:-c ?|--cpus-per-task=)([1-9]\\d{0,2})")
        .map(found -> Integer.parseInt(found.group(1)))
        .orElse(1);
  }

  /**
   * The bytes of a job's heap, if the options give its memory. Slurm's unit is the mebibyte, and 0
   * means a whole node.
   */
  Optional<Long> heap() {
    return last("(?i)--mem(-per-cpu)?=([1-9]\\d{0,8})([KMGT]?)B?")
        .map(
            found -> {
              int power =
                  found.group(3).isEmpty()
                      ? 2
                      : 1 + "KMGT".indexOf(found.group(3).toUpperCase(Locale.ROOT));
              return (long)
                  (HEAP_SHARE
                      * Long.parseLong(found.group(2))
                      * Math.pow(1024, power)
                      * (found.group(1) == null ? 1 : cores()));
            });
  }

  /**
   * The user's options come last, and so prevail.
   *
   * @param cluster the one in which the job must run, in place of those that the user allows; empty
   *     for no such demand
   */
  List<String> command(String cluster, String... own) {
    return Stream.of(
            Stream.of("sbatch", "--parsable"),
            Stream.of(own),
            options.stream()
                .filter(option -> cluster.isEmpty() || !CLUSTERS.matcher(option).matches()),
            Stream.of("--clusters=" + cluster).filter(option -> !cluster.isEmpty()))
        .flatMap(words -> words)
        .toList();
  }

  static Job submit(List<String> command) throws IOException, InterruptedException {
    Process process;
    try {
      process = new ProcessBuilder(command).redirectErrorStream(true).start();
    } catch (IOException e) {
      throw new InvalidInputException(
          "sbatch was not found, so Slurm is not available here; start the parts yourself, with"
              + " phdmd run --shard K/N",
          e);
    }
    process.getOutputStream().close();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    Matcher job = Pattern.compile("(?m)^(\\d+)(?:;(.*))?$").matcher(said);
    Require.that(
        process.waitFor() == 0 && job.find(),
        "Slurm took no job: " + Words.printable(said.replace('\n', ' ')));
    return new Job(job.group(1), Objects.requireNonNullElse(job.group(2), "").strip());
  }
}
