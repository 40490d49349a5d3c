package org.phdmd.core.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.phdmd.core.io.Reading.layout;
import static org.phdmd.core.io.Reading.whole;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.data.Channel;
import org.phdmd.core.data.Trajectory;

/** Each table has the state 1.5, 2.5, 3.5 and the input 4, 5, 6 at steps of 0.5 s. */
class HeadersTest {
  private static final String ROWS = "0,1.5,4\n0.5,2.5,5\n1,3.5,6\n";
  private static final String NUMBERS = "time=1 states=2 inputs=3";
  private static final String NAMES = "states=pos inputs=force";
  private static final String LVM =
      "LabVIEW Measurement\t\n"
          + "Separator\tTab\n"
          + "Decimal_Separator\t.\n"
          + "X_Columns\tNo\n"
          + "***End_of_Header***\t\n"
          + "\t\n"
          + "Channels\t2\t\t\n"
          + "Samples\t3\t3\t\n"
          + "Y_Unit_Label\tmm\tNewtons\t\n"
          + "X_Dimension\tTime\tTime\t\n"
          + "X0\t0.0E+0\t0.0E+0\t\n"
          + "Delta_X\t0.5\t0.5\t\n"
          + "***End_of_Header***\t\t\t\n"
          + "X_Value\tpos\tforce\tComment\n"
          + "\t1.5\t4\tfirst run\n"
          + "\t2.5\t5\n"
          + "\t3.5\t6\n";

  @TempDir Path folder;

  private DataFile read(String text, String settings) throws IOException {
    return DataFile.read(Files.writeString(folder.resolve("data.txt"), text), layout(settings));
  }

  static Stream<Arguments> forms() {
    String spaced = ROWS.replace(',', ' ');
    return Stream.of(
        Arguments.of("# 3 of 1\n" + spaced, NUMBERS),
        Arguments.of("# 3 2 1\n" + spaced, NUMBERS),
        Arguments.of("% Table: Probe 1\n% Time (s)  Hot side (K)  Power (W)\n" + spaced, NUMBERS),
        Arguments.of("Run 3 done\n" + spaced, NUMBERS),
        Arguments.of("Run 1 2\n" + ROWS, NUMBERS),
        Arguments.of("# min and max\n" + spaced, NUMBERS),
        Arguments.of("Hours of testing\n" + spaced, NUMBERS),
        Arguments.of("# Motor (left) test run\n" + spaced, NUMBERS),
        Arguments.of("3\n" + spaced, NUMBERS),
        Arguments.of("time,pos,force\nUnit,mm,N\n" + ROWS, NAMES),
        Arguments.of(
            "TraceName,pos,force\nBlockSize,3,3\nHOffset,0,0\n,1.5,4\n,2.5,5\n,3.5,6\n",
            NAMES + " step=0.5"),
        Arguments.of("   time pos force\n0 0 1.5 4\n1 0.5 2.5 5\n2 1 3.5 6\n", NAMES),
        Arguments.of("time,pos,force\n" + ROWS + "CH1 mean,2.5,5\nmean,std\n0.5,0.7\n", NAMES),
        Arguments.of("Gain,1,1\n" + ROWS, NUMBERS),
        Arguments.of("Test,of,rig\ntime [ms],a,b\n0,1.5,4\n500,2.5,5\n1000,3.5,6\n", NUMBERS),
        Arguments.of("# force pos time\ntime,pos,force\n" + ROWS, NAMES),
        Arguments.of("x-axis,1,2\nsecond,Volt,Volt\n" + ROWS, NUMBERS),
        Arguments.of("x-axis,1,2\nsecond,Volt,Volt\n" + ROWS, "states=1 inputs=2"),
        Arguments.of("x-axis,1,2\nsecond,Volt,Volt\n" + ROWS, "states=name:1 inputs=column:3"),
        Arguments.of("time,10,20\n" + ROWS, "states=10 inputs=20"),
        Arguments.of("time,10,20\n" + ROWS, "states=2 inputs=3"),
        Arguments.of("time,pos,1\n" + ROWS, "states=pos inputs=1"),
        Arguments.of(",0,1\n0,1.5,4\n1,2.5,5\n2,3.5,6\n", "step=0.5 states=2 inputs=3"),
        Arguments.of(",0,1\n0,1.5,4\n1,2.5,5\n2,3.5,6\n", "step=0.5 states=0 inputs=1"),
        Arguments.of(",7,9\n0,1.5,4\n1,2.5,5\n2,3.5,6\n", "step=0.5 states=7 inputs=9"),
        Arguments.of("0,1,2\n" + ROWS, NUMBERS),
        Arguments.of("0,1\n1.5,4.0\n2.5,5.0\n3.5,6.0\n", "step=0.5 states=1 inputs=2"),
        Arguments.of("1,2,time\n1.5,4,0\n2.5,5,0.5\n3.5,6,1\n", "states=1 inputs=2"),
        Arguments.of("Channels,1,2\nGain,10,10\nOffset,0,0.5\ntime,pos,force\n" + ROWS, NAMES),
        Arguments.of("time,pos,force\nRange,10,10\ns,m,N\n" + ROWS, NAMES),
        Arguments.of("Rate,Gain,Bits\n1000,2,16\n\ntime,pos,force\n" + ROWS, NAMES),
        Arguments.of("3,2,16\ntime,pos,force\n" + ROWS, NAMES),
        Arguments.of("Date,2026-01-02,10:00:00\nStep,5 ms\ntime,pos,force\n" + ROWS, NAMES),
        Arguments.of("key = 1\nother: 2.5\n".repeat(20) + "time,pos,force\n" + ROWS, NAMES),
        Arguments.of("key,1\n".repeat(40) + "time,pos,force\n" + ROWS, NAMES),
        Arguments.of("time pos force\n1 0 1.5 4\n2 0.5 2.5 5\n3 1 3.5 6\n", NAMES),
        Arguments.of(
            "\"time\",\"pos\",\"force\"\n\"a\",0,1.5,4\n\"b\",0.5,2.5,5\n\"c\",1,3.5,6\n", NAMES),
        Arguments.of(
            "\"\",\"time\",\"pos\",\"force\"\n\"11\",0,1.5,4\n\"12\",0.5,2.5,5\n\"14\",1,3.5,6\n",
            NAMES),
        Arguments.of("time,pos,force\n" + ROWS + "\nMean,2.5,5\nTotal rows: 3\n", NAMES),
        Arguments.of("time pos force\n" + spaced + "[3 rows x 3 columns]\n", NAMES),
        Arguments.of("time pos force\n" + spaced + "3 rows\n", NAMES),
        Arguments.of("time,pos,force\n" + ROWS + "Stopped,2026-01-02 10:00:01\n-----\n", NAMES),
        Arguments.of("time,pos,force\n" + ROWS + "END,,\n", NAMES),
        Arguments.of("time,pos,force\n" + ROWS.replace("\n1,", "\ntime,pos,force\n1,"), NAMES),
        Arguments.of("time,pos,force,remark\n" + ROWS.replace("5,5", "5,5,valve opened"), NAMES),
        Arguments.of("T [K],time,pos,force\n" + ROWS.replaceAll("(?m)^", "300,"), NAMES),
        Arguments.of(LVM, NAMES),
        Arguments.of(LVM.replace('.', ','), NUMBERS),
        Arguments.of(LVM.replace('\t', ','), NAMES),
        Arguments.of(
            LVM.replace(
                "\t3.5",
                "\t\n"
                    + "Channels\t2\n"
                    + "X0\t1\t1\n"
                    + "Delta_X\t0.5\t0.5\n"
                    + "***End_of_Header***\n"
                    + "X_Value\tpos\tforce\tComment\n"
                    + "\t3.5"),
            NAMES),
        Arguments.of("0,0.5,1\n1.5,2.5,3.5\n4,5,6\n", NUMBERS + " across"),
        Arguments.of(
            "# rig\nRun 3\ntime;0;0,5;1\npos;1,5;2,5;3,5\nforce;4;5;6\n", NAMES + " across"),
        Arguments.of("time,ms,0,500,1000\npos,m,1.5,2.5,3.5\nforce,N,4,5,6\n", NAMES + " across"),
        Arguments.of("pos,1.5,2.5,3.5\nforce,4,5,6\n", NAMES + " step=0.5"),
        Arguments.of("time,pos,force\n" + ROWS, NAMES + " across"));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyFormGivesTheSameSamples(String text, String settings) throws IOException {
    Trajectory data = whole(read(text, settings));
    assertThat(data.times()).containsExactly(0, 0.5, 1);
    assertThat(data.states().toArray()).containsExactly(1.5, 2.5, 3.5);
    assertThat(data.inputs().toArray()).containsExactly(4, 5, 6);
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of(
            "# A motor: 2 ohm, 0.05 H, no load\ntime,pos,force\n" + ROWS,
            "",
            "The columns are: time, pos, force"),
        Arguments.of(
            "# A motor: 2 ohm, 0.05 H, no load\ntime,pos,force\n" + ROWS,
            "states=pos inputs=froce",
            "inputs: no column matches 'froce'; did you mean 'force'"),
        Arguments.of("a,pos,force\n" + ROWS, NAMES, "The columns are: a, pos, force"),
        Arguments.of("0,1,2\n" + ROWS, "step=1 states=1 inputs=2", "write name:"),
        Arguments.of("time,pos,force\n" + ROWS.replace("\n1,", "\nPAUSE\n1,"), NAMES, "line 4"),
        Arguments.of(
            "time,pos,force\n" + ROWS.replace("\n1,", "\nfoo,bar,baz\n1,"), NAMES, "line 4"),
        Arguments.of("time,pos,force\nabout " + ROWS, NAMES, "line 2"),
        Arguments.of("time,pos,force\n" + ROWS + "about 1.5,4.5,7\n", NAMES, "line 5"),
        Arguments.of("time,pos,force\n" + ROWS + "1.5,4.\n", NAMES, "line 5"),
        Arguments.of("time,pos,force\n" + ROWS + "lost,,\n".repeat(300), NAMES, "line 5"),
        Arguments.of(LVM.replace("0.5\t0.5", "0.5\t0.25"), NAMES, "one Delta_X"),
        Arguments.of(
            LVM.replace("Time\tTime", "Frequency\tFrequency"),
            NAMES,
            "'Frequency' is not understood"),
        Arguments.of("0,0.5,1,1.5\n0,2.5,3.5,4\n0,5,6,7\n", NUMBERS, "samples-in: columns"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void faultsAreNamed(String text, String settings, String message) {
    assertThatThrownBy(() -> read(text, settings))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void whatIsPassedOverIsSaid() throws IOException {
    assertThat(read("time,pos,force\nRange,10,10\n" + ROWS + "End\n", NAMES).notes())
        .hasSize(2)
        .anyMatch(note -> note.startsWith("line 2"))
        .anyMatch(note -> note.contains("footer of 1 line from line 6"));
    assertThat(read("0,1,2\n" + ROWS, NUMBERS).notes())
        .singleElement()
        .asString()
        .startsWith("line 1");
  }

  @Test
  void unitsComeFromTheHeaderOrTheRowUnderIt() throws IOException {
    assertThat(read(LVM, NAMES).channels().inputs())
        .containsExactly(new Channel("force", "Newtons"));
    assertThat(
            read("t,v(out),I/mA,x(2),p in bar,dx/dt\n0,1,2,3,4,5\n1,1,2,3,4,5\n", "states=2-6")
                .channels()
                .states())
        .extracting(Channel::toString)
        .containsExactly("v(out)", "I [mA]", "x(2)", "p [bar]", "dx/dt");
  }

  @ParameterizedTest
  @MethodSource("forms")
  void mutationsAreReadOrRefused(String text, String settings) throws IOException {
    Reading.assertMutationsAreReadOrRefused(
        text.getBytes(UTF_8),
        folder.resolve("data.txt"),
        60,
        file -> {
          Survey.of(file, DataLayout.standard(), share -> {}).extent();
          DataFile.read(file, layout(settings));
        });
  }
}
