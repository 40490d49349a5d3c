package org.phdmd.core.internal.touchstone;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.StringTokenizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Require;
import org.phdmd.core.files.TextFile;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.frequency.Scattering;
import org.phdmd.core.internal.formats.Format;
import org.phdmd.core.text.Words;

/** Reads one Touchstone file. */
public final class TouchstoneReader {
  static final int NOISE_VALUES = 5;

  private static final Pattern NAME =
      Pattern.compile("(?i).*\\.(?:[syzgh](\\d{1,6})p|ts)(?:\\.gz)?");
  private static final Pattern OPENING =
      Pattern.compile(
          "(?i)\\[version].*|#(?=.*(hz|\\bR\\s+\\d))(\\s*\\b([kmgt]?hz|[syzgh]|ri|ma|db|r|[\\d.e+]+)\\b){2,12}\\s*");
  private static final Pattern KEYWORD = Pattern.compile("\\[([^\\]]*)](.*)");

  private static final int MOST_OPENING_LINES = 2000;

  private final TextFile text;
  private final OptionalInt namedPorts;
  private final List<Diagnostic> notes = new ArrayList<>();
  private final Deque<Line> ahead = new ArrayDeque<>();
  private final PortComments comments = new PortComments();

  /**
   * The user's references, in place of the port impedances of the comments; empty if there are
   * none.
   */
  private final double[] override;

  private long number;

  /** Without its comment, in upper case. */
  private record Line(long number, String text) {
    List<String> words() {
      return TouchstoneReader.words(text);
    }

    /** Empty if it has none. */
    String keyword() {
      Matcher keyword = KEYWORD.matcher(text);
      return keyword.matches()
          ? String.join(" ", TouchstoneReader.words(keyword.group(1).replace('_', ' ')))
          : "";
    }

    List<String> arguments() {
      return TouchstoneReader.words(
          text.substring(text.startsWith("#") ? 1 : text.indexOf(']') + 1));
    }
  }

  private TouchstoneReader(TextFile text, Path name, double[] override) {
    this.override = override;
    this.text = text;
    Matcher ending = NAME.matcher(String.valueOf(name.getFileName()));
    namedPorts =
        ending.matches() && ending.group(1) != null
            ? OptionalInt.of(Integer.parseInt(ending.group(1)))
            : OptionalInt.empty();
  }

  static List<String> words(String text) {
    return Collections.list(new StringTokenizer(text)).stream().map(String.class::cast).toList();
  }

  /** By its name, or else by its first line that is no comment. */
  public static boolean recognises(Path name, Path content) throws IOException {
    if (NAME.matcher(String.valueOf(name.getFileName())).matches()) {
      return true;
    }
    if (Format.of(content) != Format.TABLE) {
      return false;
    }
    try (TextFile file = TextFile.open(content, share -> {})) {
      String line = file.readLine();
      while (line != null
          && (line.isBlank() || line.strip().startsWith("!"))
          && file.lineNumber() < MOST_OPENING_LINES) {
        line = file.readLine();
      }
      return line != null
          && line.length() < MOST_OPENING_LINES
          && OPENING.matcher(line.split("!", -1)[0].strip()).matches();
    }
  }

  /**
   * The name gives the number of ports of version 1; without one, the first frequency does. What is
   * noticed goes to the notes.
   *
   * @param override references in place of the port impedances of the comments; empty for none
   */
  public static FrequencyData read(
      Path name, Path content, double[] override, List<Diagnostic> notes) throws IOException {
    try (TextFile file = TextFile.open(content, share -> {})) {
      TouchstoneReader reader = new TouchstoneReader(file, name, override);
      try {
        Line first =
            reader
                .next()
                .orElseThrow(
                    () -> new InvalidInputException("the file has no option line and no data"));
        FrequencyData data =
            first.keyword().equals("VERSION")
                ? reader.secondVersion(first)
                : reader.firstVersion(first);
        notes.addAll(reader.notes);
        return data;
      } catch (InvalidInputException e) {
        throw reader.number > 0 ? e.at("line " + reader.number) : e;
      }
    }
  }

  private Optional<Line> next() throws IOException {
    Optional<Line> line = ahead.isEmpty() ? fetch() : Optional.of(ahead.remove());
    number = line.map(Line::number).orElse(0L);
    return line;
  }

  private Optional<Line> fetch() throws IOException {
    for (String line = text.readLine(); line != null; line = text.readLine()) {
      int comment = line.indexOf('!');

      String content =
          (comment < 0 ? line : line.substring(0, comment)).replace('\032', ' ').strip();
      comments.add(comment < 0 ? "" : line.substring(comment), !content.isEmpty());
      if (!content.isEmpty()) {
        return Optional.of(new Line(text.lineNumber(), content.toUpperCase(Locale.ROOT)));
      }
    }
    return Optional.empty();
  }

  private static OptionLine options(Line line) {
    Require.that(
        line.text.startsWith("#"),
        "the option line, such as '# GHz S MA R 50', must come before " + Words.quote(line.text));
    return OptionLine.of(line.arguments());
  }

  private FrequencyData firstVersion(Line opening) throws IOException {
    OptionLine options = options(opening);
    int ports = namedPorts.isPresent() ? namedPorts.getAsInt() : countPorts();
    Require.that(ports > 0, "the name says that there are no ports");
    NetworkRows rows = new NetworkRows(options, ports, "FULL", ports == 2, true);
    double[] reference = Scattering.references(options.reference(), ports);
    int noise = 0;
    for (Optional<Line> line = next(); line.isPresent(); line = next()) {
      String content = line.get().text;
      Require.that(
          !content.startsWith("["),
          "the keyword " + Words.quote(content) + " needs [Version] 2.0 at the top of the file");
      if (content.startsWith("#")) {
        passOver(line.get(), opening);
      } else if (noise > 0 || rows.beginsNoise(line.get().words())) {
        requireNoise(line.get());
        noise++;
      } else {
        rows.add(line.get().words(), number);
      }
    }
    return withPortImpedances(finish(rows, reference, noise), options, options.stated(), true);
  }

  /** Only the first option line counts. */
  private void passOver(Line line, Line first) {
    if (!line.arguments().equals(first.arguments()) && notes.isEmpty()) {
      notes.add(
          Diagnostic.of(
              "option-line", "line " + line.number + " is a second option line, which is ignored"));
    }
  }

  /** A frequency's first line has an odd count of numbers, and its further ones have pairs. */
  private int countPorts() throws IOException {
    long count = 0;
    for (Optional<Line> line = fetch(); line.isPresent(); line = fetch()) {
      ahead.add(line.get());
      int words = line.get().text.startsWith("#") ? 0 : line.get().words().size();
      if ((count > 0 && words % 2 == 1) || count > 2L * Keywords.MOST_PORTS * Keywords.MOST_PORTS) {
        break;
      }
      count += words;
    }
    long ports = Math.round(Math.sqrt(count / 2.0));
    Require.that(
        count > 1 && 2 * ports * ports + 1 == count,
        "the first frequency has "
            + Words.count(count, "number")
            + ", which suits no number of ports; end the name in .s2p or the like");
    return (int) ports;
  }

  private static void requireNoise(Line line) {
    Require.that(
        line.words().size() == NOISE_VALUES,
        "a line of noise data has "
            + NOISE_VALUES
            + " numbers, but this one has "
            + line.words().size());
    line.words().forEach(NetworkRows::number);
  }

  private Line expect(String keyword) throws IOException {
    return next()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "the file ends before " + keyword + "; it may be cut short"));
  }

  private FrequencyData secondVersion(Line version) throws IOException {
    Keywords keywords = new Keywords();
    keywords.add("VERSION", version.arguments());
    keywords.requireVersion();
    Line opening = expect("the option line");
    OptionLine options = options(opening);
    for (Line line = expect("[Network Data]");
        !line.keyword().equals("NETWORK DATA");
        line = expect("[Network Data]")) {
      if (line.keyword().equals("BEGIN INFORMATION")) {
        while (!line.keyword().equals("END INFORMATION")) {
          line = expect("[End Information]");
        }
      } else if (line.text.startsWith("#")) {
        passOver(line, opening);
      } else if (line.keyword().isEmpty()) {
        keywords.extend(line.words());
      } else {
        keywords.add(line.keyword(), line.arguments());
      }
    }
    int ports = keywords.count("NUMBER OF PORTS");
    Require.that(
        namedPorts.orElse(ports) == ports,
        "the name says "
            + Words.count(namedPorts.orElse(ports), "port")
            + ", but [Number of Ports] is "
            + ports);
    String format = keywords.matrixFormat();
    NetworkRows rows =
        new NetworkRows(
            options,
            ports,
            format,
            ports == 2 && format.equals("FULL") && keywords.byColumns(),
            false);
    double[] reference =
        Scattering.references(keywords.references(ports).orElse(options.reference()), ports);
    int frequencies = keywords.count("NUMBER OF FREQUENCIES");
    Optional<MixedModes> modes = keywords.mixedModes(reference);
    Optional<Line> line = next();
    for (; line.isPresent() && line.get().keyword().isEmpty(); line = next()) {
      rows.add(line.get().words(), number);
    }
    rows.requireWhole();
    Require.that(
        rows.count() == frequencies,
        "[Number of Frequencies] is "
            + frequencies
            + ", but there are "
            + rows.count()
            + (line.isEmpty() && rows.count() < frequencies ? "; the file may be cut short" : ""));
    FrequencyData data =
        withPortImpedances(
            finish(rows, reference, noiseAndEnd(line)),
            options,
            options.stated() || keywords.references(ports).isPresent(),
            modes.isEmpty());
    modes.ifPresent(
        order ->
            notes.add(
                Diagnostic.remark(
                    "mixed-mode",
                    "the mixed-mode data were converted to the single-ended ports 1 to " + ports)));
    return modes.map(order -> order.singleEnded(data)).orElse(data);
  }

  /**
   * Reads what follows the network data of version 2, from that line on, and counts the lines of
   * noise data.
   */
  private int noiseAndEnd(Optional<Line> first) throws IOException {
    Optional<Line> line = first;
    int noise = 0;
    if (line.isPresent() && line.get().keyword().equals("NOISE DATA")) {
      for (line = next(); line.isPresent() && line.get().keyword().isEmpty(); line = next()) {
        requireNoise(line.get());
        noise++;
      }
    }
    if (line.isEmpty()) {
      notes.add(
          Diagnostic.of(
              "no-end",
              "the file lacks [End]. It has all its frequencies, but check that its last number is"
                  + " whole"));
    } else {
      Require.that(
          line.get().keyword().equals("END"),
          "[End] must follow the data, but here is " + Words.quote(line.get().text));
      Require.that(next().isEmpty(), "there is more after [End]");
    }
    return noise;
  }

  private FrequencyData finish(NetworkRows rows, double[] reference, int noise) {
    rows.requireWhole();
    if (noise > 0) {
      notes.add(
          Diagnostic.remark(
              "noise-data", "skipped " + Words.count(noise, "line") + " of noise data"));
    }
    return rows.data(reference);
  }

  private FrequencyData withPortImpedances(
      FrequencyData data, OptionLine options, boolean stated, boolean singleEnded) {
    boolean applicable = singleEnded && options.parameter() == Parameter.SCATTERING;
    boolean commented = applicable && comments.areGiven();
    if (override.length > 0) {
      Require.coded(
          commented,
          "reference",
          "this Touchstone file has a reference of its own; leave out ",
          Setting.of("reference"));
      return data.as(Parameter.SCATTERING, override);
    }
    Require.that(
        !options.deferred() || stated || commented,
        "the R of the option line must be followed by a real resistance, unless comments give the"
            + " port impedances");
    return comments.apply(data, stated, applicable, notes);
  }
}
