package org.phdmd.experiments.internal.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import org.junit.jupiter.api.Test;

class ProgressTest {
  private static String show(boolean terminal) {
    StringWriter text = new StringWriter();
    AtomicLong clock = new AtomicLong();
    try (Progress progress = new Progress(new PrintWriter(text, true), terminal, clock::get)) {
      progress.start("study", 10, 3);
      progress.step();
      clock.set(6000);
      progress.step();
    }
    return text.toString();
  }

  @Test
  void aTerminalGetsABarThatIsClearedAtTheEnd() {
    assertThat(show(true).strip()).isEqualTo("study [==========          ] 5 of 10, 15 s left");
  }

  @Test
  void aLogGetsPlainLines() {
    assertThat(show(false).lines()).containsExactly("study: 5 of 10, 15 s left");
  }

  @Test
  void silentWorkIsNamedAndNoLineComesTwice() {
    StringWriter text = new StringWriter();
    AtomicLong clock = new AtomicLong();
    try (Progress progress = new Progress(new PrintWriter(text, true), false, clock::get)) {
      DoubleConsumer pass = progress.start("trying 4 states");
      for (int second = 1; second <= 25; second++) {
        clock.set(1000L * second);
        pass.accept(0);
        progress.show();
      }
      progress.start("judging");
    }
    assertThat(text.toString().lines())
        .containsExactly(
            "trying 4 states",
            "trying 4 states: 10 s so far",
            "trying 4 states: 20 s so far",
            "judging");
  }
}
