package org.phdmd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.util.List;
import org.junit.jupiter.api.Test;

class DiagnosticTest {
  @Test
  void placesAndSettingsSurviveBeingPassedOn() {
    Diagnostic inner =
        Diagnostic.of(
                "no-time",
                "give ",
                Setting.of("step"),
                " or ",
                List.of(Setting.of("time", 1), Setting.of("time-unit", "ms")))
            .withFigure("columns", 3);
    Diagnostic passed =
        new InvalidInputException(inner).at("line 2").at("--odd name.csv").diagnostic();
    assertThat(passed.code()).isEqualTo("no-time");
    assertThat(passed.places()).containsExactly("--odd name.csv", "line 2");
    assertThat(passed.figures()).containsExactly(entry("columns", 3.0));
    assertThat(passed.settings())
        .extracting(Setting::key)
        .containsExactly("step", "time", "time-unit");
    assertThat(passed.text())
        .isEqualTo("--odd name.csv: line 2: give 'step' or time: 1, time-unit: ms");
    assertThat(Diagnostic.of("outer", "no: ", passed).text(settings -> "<" + settings.size() + ">"))
        .isEqualTo("no: --odd name.csv: line 2: give <1> or <2>");
  }
}
