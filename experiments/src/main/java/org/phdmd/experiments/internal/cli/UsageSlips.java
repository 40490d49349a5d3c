package org.phdmd.experiments.internal.cli;

import java.io.File;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.phdmd.core.checks.Require;
import org.phdmd.core.text.Words;
import org.phdmd.reports.text.Escape;

/**
 * Arguments that were plainly meant otherwise. They are refused with the command that was meant,
 * before any file is read.
 */
final class UsageSlips {
  private static final List<String> TAKING_DATA = List.of("fit", "inspect", "simulate");

  /** The flags of those commands that take a list, with commas between its items. */
  private static final Pattern LIST =
      Pattern.compile(
          "(?s)(--(?:states|inputs|outputs|derivatives|disturbances|sensors|real|imaginary|magnitude|phase|reference|metrics|hamiltonian))(?:=(.*))?");

  private static final Pattern DATA =
      Pattern.compile(
          "(?is).*\\.(csv|tsv|txt|dat|lvm|xls[xm]|mat|np[yz]|h5|hdf5|[syz]\\d+p|ts)(\\.gz)?");

  private UsageSlips() {}

  static void refuse(List<String> words) {
    if (words.size() < 2 || words.contains("--help") || words.contains("-h")) {
      return;
    }
    String command = words.get(0);
    if (TAKING_DATA.contains(command)) {
      IntStream.range(1, words.size()).forEach(k -> refuseSpacedList(words, k));
    }
    if (command.matches("fit|inspect")) {
      words.stream()
          .filter(word -> word.matches("(?is)[^-].*\\.ya?ml") && isFile(word))
          .forEach(
              study ->
                  Require.that(
                      false,
                      Words.printable(study)
                          + ": this is a study, and "
                          + command
                          + " takes data files; run it with: phdmd run "
                          + Words.printable(Escape.shell(study))));
    }
    Require.that(
        !command.matches("run|submit")
            || words.get(1).startsWith("-")
            || !DATA.matcher(words.get(1)).matches(),
        Words.printable(words.get(1))
            + ": this is a data file, and "
            + command
            + " takes studies in YAML; fit it with: phdmd fit "
            + Words.printable(Escape.shell(words.get(1))));
  }

  private static boolean isFile(String word) {
    return new File(word).isFile();
  }

  /** Refuses words after a list's value that are neither flags nor files, as in "--outputs a b". */
  private static void refuseSpacedList(List<String> words, int place) {
    Matcher flag = LIST.matcher(words.get(place));
    if (!flag.matches() || (flag.group(2) == null && place + 1 == words.size())) {
      return;
    }
    String first = flag.group(2) != null ? flag.group(2) : words.get(place + 1);
    List<String> further =
        words.stream()
            .skip(place + (flag.group(2) != null ? 1 : 2))
            .takeWhile(
                word ->
                    !word.startsWith("-")
                        && !new File(word).exists()
                        && !DATA.matcher(word).matches())
            .toList();
    Require.that(
        further.isEmpty(),
        "there is no file "
            + Words.quote(further.stream().findFirst().orElse(""))
            + "; if it belongs to "
            + flag.group(1)
            + ", write the list with commas and without spaces: "
            + flag.group(1)
            + " "
            + Words.printable(
                Escape.shell((first + "," + String.join(",", further)).replaceAll(",+", ","))));
  }
}
