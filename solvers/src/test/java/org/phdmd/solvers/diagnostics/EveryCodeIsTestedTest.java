package org.phdmd.solvers.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EveryCodeIsTestedTest {
  private static final Pattern CODE =
      Pattern.compile(
          "(?:Diagnostic\\.(?:of|remark)\\(|Decline\\.because\\(|about\\(|Require\\.coded\\([^;\"]*,)\\s*\"([a-z-]+)\"");

  @Test
  void eachCodeInTheSourceHasAProbe() throws IOException {
    Set<String> codes = new TreeSet<>();
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        CODE.matcher(Files.readString(file)).results().forEach(match -> codes.add(match.group(1)));
      }
    }
    assertThat(codes).hasSizeGreaterThan(70);
    assertThat(
            Stream.of(
                    StateDiagnosticsTest.probes(),
                    PortDiagnosticsTest.probes(),
                    FrequencyDiagnosticsTest.probes(),
                    SweepFaultsTest.probes(),
                    LogFaultsTest.probes(),
                    ScoreDiagnosticsTest.probes(),
                    TransformDiagnosticsTest.probes())
                .flatMap(probes -> probes.map(Probe::code)))
        .containsAll(codes);
  }
}
