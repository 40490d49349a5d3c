package org.phdmd.core.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.phdmd.core.io.Reading.layout;
import static org.phdmd.core.io.Reading.sizes;
import static org.phdmd.core.io.Reading.whole;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.data.Extent;

class TimesTest {
  @TempDir Path folder;

  /** The state counts the samples. */
  private Path file(String header, String... times) throws IOException {
    return Files.writeString(
        folder.resolve("data.csv"),
        IntStream.range(0, times.length)
            .mapToObj(k -> "\"" + times[k] + "\"," + k + "\n")
            .collect(Collectors.joining("", header + ",x1\n", "")));
  }

  private Path file(DoubleStream times) throws IOException {
    return file("t", times.mapToObj(String::valueOf).toArray(String[]::new));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time|1",
        "t [-]|1",
        "Time (s)|1",
        "time_s|1",
        "Time [sec.]|1",
        "timestamp|1",
        "sim_time|1",
        "Zeit [s]|1",
        "time_rel|1",
        "Time(1)|1",
        "time_ms|1e-3",
        "timeMs|1e-3",
        "TIME_MS|1e-3",
        "t_msec|1e-3",
        "Time (milliseconds)|1e-3",
        "Time in ms|1e-3",
        "t/ms|1e-3",
        "Time..ms.|1e-3",
        "Time ms|1e-3",
        "timems|1e-3",
        "TimeInMilliSeconds|1e-3",
        "millis|1e-3",
        "elapsed_ms|1e-3",
        "Time (ms since start)|1e-3",
        "Time (ms) - Plot 0|1e-3",
        "Time (milli-seconds)|1e-3",
        "time [1e-3 s]|1e-3",
        "time_us|1e-6",
        "t [µs]|1e-6",
        "t [μs]|1e-6",
        "time_ns|1e-9",
        "time [10 ms]|1e-2",
        "time_100us|1e-4",
        "Time (min)|60",
        "time_minutes|60",
        "Time (hr)|3600",
        "time_h|3600",
        "Time [Hours]|3600",
        "Zeit [Std]|3600",
        "time_days|86400",
        "t [d]|86400"
      })
  void unitsInTheName(String name, double seconds) throws IOException {
    assertThat(whole(DataFile.read(file(name, "0", "2"), layout("time=1"))).times()[1])
        .isCloseTo(2 * seconds, withinPercentage(1e-12));
    if (!name.matches("time_rel|.*Plot 0")) {
      assertThat(whole(DataFile.read(file(name, "0", "2"))).times()[1])
          .as("without a flag")
          .isCloseTo(2 * seconds, withinPercentage(1e-12));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time [ticks]",
        "Time (fortnights)",
        "time_m",
        "t [m]",
        "time_xyz",
        "timeTicks",
        "t/tau",
        "Time in beats",
        "clock_cycles",
        "time [tenths of seconds]",
        "Time (years)",
        "T [K]"
      })
  void aUnitThatIsNotUnderstoodIsRefusedUntilOneIsGiven(String name) throws IOException {
    Path file = file(name, "0", "2");
    assertThatThrownBy(() -> DataFile.read(file, layout("time=1")))
        .hasMessageContainingAll("not understood", "'time-unit'");
    assertThat(whole(DataFile.read(file, layout("time=1 time-unit=0.25"))).times())
        .containsExactly(0, 0.5);
  }

  @Test
  void theFilesUnitComesBeforeTheUsers() throws IOException {
    DataFile data = DataFile.read(file("t [ms]", "0", "500"), layout("time-unit=h"));
    assertThat(whole(data).times()).containsExactly(0, 0.5);
    assertThat(data.notes()).anyMatch(note -> note.contains("h was not used"));
    assertThat(whole(DataFile.read(file("n", "0", "1"), layout("step=500 time-unit=ms"))).times())
        .containsExactly(0, 0.5);
    assertThat(whole(DataFile.read(file("# Rig 3, time in ms\nt", "0", "500"))).times())
        .containsExactly(0, 0.5);
    assertThatThrownBy(() -> DataFile.read(file("t,x1\nticks,m\n0", "1", "2")))
        .hasMessageContaining("'ticks' is not understood");
    assertThatThrownBy(() -> layout("time-unit=soon")).hasMessageContaining("'soon'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1766000000000|1766000000250",
        "1766000000000000|1766000000250000",
        "1766000000123456789|1766000000373456789",
        "0 days 00:00:00|0 days 00:00:00.250000",
        "0 days 23:59:59.75|1 days 00:00:00",
        "-1 days +23:59:59.75|0 days 00:00:00",
        "23:59:59.75|1 day, 0:00:00",
        "23:59:59.75|1.00:00:00",
        "-00:00:00.25|00:00:00",
        "PT0S|PT0.25S",
        "P0DT0H0M59.75S|PT1M",
        "0 sec|0.25 sec",
        "750ms|1s",
        "59.75s|1m0s",
        "0 hr|250000 µs",
        "23:59:59.875|00:00:00.125",
        "10:00:00:750|10:00:01:000",
        "26-03-14 23:59:59.75|26-03-15 00:00:00",
        "14-03-26 23:59:59.75|15-03-26 00:00:00",
        "03/14/26 23:59:59.75|03/15/26 00:00:00",
        "14.03.26 23:59:59.75|15.03.26 00:00:00",
        "31-Dec-99 23:59:59.75|01-Jan-00 00:00:00",
        "01/02/03 23:59:59.75|01/03/03 00:00:00",
        "31 Jan 2026 23:59:59.75|1 Feb 2026 00:00:00",
        "January 31 2026 11:59:59.75 PM|February 1 2026 12:00:00 AM",
        "20260131T235959.75Z|20260201T000000Z",
        "01/02/2026 23:59:59.75|02/02/2026 00:00:00"
      })
  void aQuarterOfASecond(String first, String second) throws IOException {
    assertThat(whole(DataFile.read(file("time", first, second))).times()).containsExactly(0, 0.25);
    Reading.assertMutationsAreReadOrRefused(
        Files.readAllBytes(file("time", first, second)),
        folder.resolve("data.csv"),
        40,
        DataFile::read);
  }

  @ParameterizedTest
  @CsvSource({
    "26-03-14, 26-03-15, two digits",
    "20260314235959, 20260315000000, no plausible number",
    "5m, 6m, not a finite number"
  })
  void doubtfulTimesAreRefused(String first, String second, String cause) {
    assertThatThrownBy(() -> DataFile.read(file("time", first, second)))
        .hasMessageContaining(cause);
  }

  @Test
  void repeatedRowsAreDroppedAndEventsSplit() throws IOException {
    DataFile data =
        DataFile.read(
            Files.writeString(
                folder.resolve("data.csv"),
                "t,x1,u1\n"
                    + "0,1,0\n"
                    + "0,1,0\n"
                    + "0.1,2,0\n"
                    + "0.3,3,0\n"
                    + "0.30000000000000004,3,1\n"
                    + "0.4,4,1\n"
                    + "0.5,5,1\n"
                    + "0.5,-5,1\n"
                    + "0.6,-4,1\n"
                    + "0.6,-4,1\n"));
    assertThat(data.trajectories())
        .extracting(run -> run.read(0, run.size()).states().toArray())
        .containsExactly(new double[] {1, 2, 3}, new double[] {3, 4, 5}, new double[] {-5, -4});
    assertThat(data.notes())
        .containsExactly(
            "dropped 2 repeated samples, at lines 3, 11",
            "the signals jump at one instant, so a new trajectory starts at lines 6, 9");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.1, 2, 10})
  void aCoarseClockIsNotTakenForEvents(double samplesPerTick) {
    assertThatThrownBy(
            () ->
                DataFile.read(
                    file(IntStream.range(0, 200).mapToDouble(k -> Math.floor(k / samplesPerTick)))))
        .hasMessageContainingAll("too coarse", "'step'");
  }

  @ParameterizedTest
  @CsvSource({"2, 3", "50, 3", "50, 3600", "97, 10"})
  void aLongStepIsNamedOrSplits(int before, int lost) throws IOException {
    Path file = file(IntStream.range(0, 100).mapToDouble(k -> k < before ? k : k + lost));
    assertThat(DataFile.read(file).notes())
        .singleElement()
        .asString()
        .contains(
            "line " + (before + 2) + ": a gap of " + (lost + 1) + " s", "split-at-gaps: true");
    assertThat(sizes(DataFile.read(file, layout("split")))).containsExactly(before, 100 - before);
  }

  @Test
  void aClockThatIsSetBackSplitsOnlyIfAsked() throws IOException {
    Path file = file("t", "02:59:58", "02:59:59", "02:00:00", "02:00:01", "02:00:02");
    assertThatThrownBy(() -> DataFile.read(file))
        .hasMessageContainingAll("line 4", "split-at-gaps: true");
    assertThat(sizes(DataFile.read(file, layout("split")))).containsExactly(2, 3);
  }

  @Test
  void unevenStepsAreNoGaps() throws IOException {
    Random random = new Random(1);
    for (IntToDoubleFunction time :
        List.<IntToDoubleFunction>of(
            k -> Math.pow(1.3, k),
            k -> Math.pow(2, k),
            k -> k < 50 ? k : 100.0 * (k - 49),
            k -> k + 0.9 * random.nextDouble())) {
      assertThat(
              DataFile.read(file(IntStream.range(0, 100).mapToDouble(time)), layout("split"))
                  .notes())
          .isEmpty();
    }
  }

  @Test
  void theStepOfAnExtentIsTheMedian() throws IOException {
    assertThat(Extent.of(DataFile.read(file("t", "1", "2", "4", "6", "16")).trajectories()))
        .isEqualTo(new Extent(5, 1, 2, 15));
  }
}
