package org.phdmd.core.internal.touchstone;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.checks.Require;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.Parameter;
import org.phdmd.core.internal.formats.NumberParser;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;

/**
 * What HFSS and scikit-rf say of the ports in comments: after each frequency, the impedances to
 * which its scattering parameters refer, where the format itself has only one resistance for all
 * frequencies.
 */
final class PortComments {
  private static final Pattern IMPEDANCES =
      Pattern.compile("(?i)!\\s*port impedance[\\s!:=]*((?:[-+\\d.]|nan|inf).*)");
  private static final Pattern DEFINITION =
      Pattern.compile("(?i)uses the (power|pseudo|traveling) definition");
  private static final Pattern RENORMALISED =
      Pattern.compile("(?i)data (?:is|are) (not )?renormali[sz]ed");

  /** Impedances that differ by less than this, relatively, are the same. */
  private static final double SAME = 1e-9;

  /** A difference below this is too small to be worth a warning. */
  private static final double SLIGHT = 1e-3;

  /** The numbers of each comment, with those of the lines that continue it. */
  private final List<List<double[]>> comments = new ArrayList<>();

  private boolean continuing;
  private long count;
  private @Nullable WaveDefinition definition;
  private @Nullable Boolean renormalised;

  /**
   * Takes each line of the file: its comment from the ! on, and whether anything stands before
   * that.
   */
  void add(String comment, boolean afterData) {
    Matcher opening = IMPEDANCES.matcher(comment);
    boolean opens = opening.matches();
    if (opens || (continuing && !afterData && !comment.isEmpty())) {
      double[] numbers =
          TouchstoneReader.words(opens ? opening.group(1) : comment.substring(1)).stream()
              .mapToDouble(NumberParser::lenient)
              .toArray();
      continuing =
          opens || (numbers.length > 0 && Arrays.stream(numbers).allMatch(Double::isFinite));
      if (opens) {
        comments.add(new ArrayList<>());
      }
      if (continuing) {
        count += numbers.length + 16;
        Memory.require(4.0 * Double.BYTES * count, "so many port impedances");
        comments.get(comments.size() - 1).add(numbers);
        return;
      }
    }
    continuing = false;
    Matcher defined = DEFINITION.matcher(comment);
    if (defined.find()) {
      definition = WaveDefinition.valueOf(defined.group(1).toUpperCase(Locale.ROOT));
    }
    Matcher stated = RENORMALISED.matcher(comment);
    if (stated.find()) {
      renormalised = stated.group(1) == null;
    }
  }

  boolean areGiven() {
    return !comments.isEmpty();
  }

  private double[] numbers(int comment) {
    return comments.get(comment).stream().flatMapToDouble(Arrays::stream).toArray();
  }

  /** A comment has a complex number for each port, or a matrix of them. */
  private List<Complex> impedances(int comment, int ports) {
    double[] numbers = numbers(comment);
    String place = "port impedance comment " + (comment + 1);
    boolean matrix = numbers.length == 2 * ports * ports;
    Require.that(
        (matrix || numbers.length == 2 * ports)
            && Arrays.stream(numbers).allMatch(Double::isFinite),
        place
            + " must have a real and an imaginary part for each of "
            + Words.count(ports, "port")
            + ", or a matrix of them, and nothing else");
    List<Complex> all =
        IntStream.range(0, numbers.length / 2)
            .mapToObj(k -> new Complex(numbers[2 * k], numbers[2 * k + 1]))
            .toList();
    List<Complex> own =
        IntStream.range(0, ports)
            .mapToObj(port -> all.get(matrix ? port * (ports + 1) : port))
            .toList();
    Require.that(
        !matrix
            || IntStream.range(0, all.size())
                .allMatch(
                    k ->
                        k % (ports + 1) == 0
                            || all.get(k).norm() <= SAME * own.get(k / ports).norm()),
        place
            + " is a matrix that couples the terminals, which is not supported; export the data"
            + " renormalised to 50 ohms");
    Require.that(
        own.stream().allMatch(ohms -> waves().admits(ohms)),
        place
            + " has an impedance that is zero or has no positive resistance; export the data"
            + " renormalised to 50 ohms");
    return own;
  }

  /** Where the file does not say, scikit-rf takes this for HFSS's. */
  private WaveDefinition waves() {
    return Objects.requireNonNullElse(definition, WaveDefinition.TRAVELING);
  }

  /**
   * The data for real references that are the same at all frequencies.
   *
   * @param stated whether the file gives its references itself
   * @param applicable whether the data are scattering parameters of single-ended ports
   */
  FrequencyData apply(
      FrequencyData data, boolean stated, boolean applicable, List<Diagnostic> notes) {
    double[] reference = data.reference();
    int ports = data.ports();
    if (comments.isEmpty() || (stated && Boolean.TRUE.equals(renormalised))) {
      return data;
    }
    // A single comment may be free text, such as "Port impedance 50 ohm".
    boolean freeText =
        comments.size() == 1 && data.size() > 1 && stated && !Boolean.FALSE.equals(renormalised);
    if (freeText || !applicable) {
      if (IntStream.range(0, comments.size())
          .anyMatch(k -> Math.abs(numbers(k)[0] / reference[0] - 1) > SLIGHT)) {
        notes.add(
            Diagnostic.of(
                "reference",
                "a comment gives a port impedance other than the reference of "
                    + Words.number(reference[0])
                    + " ohms. Such comments are used only if single-ended scattering parameters"
                    + " have one for each frequency"));
      }
      return data;
    }
    Require.coded(
        comments.size() == data.size() || comments.size() == 1,
        "reference",
        "there are "
            + comments.size()
            + " port impedance comments for "
            + data.size()
            + " frequencies; to pass them over, give the resistance with ",
        Setting.of("reference"));
    List<List<Complex>> given =
        IntStream.range(0, comments.size()).mapToObj(k -> impedances(k, ports)).toList();
    if (distance(given, reference) <= SAME) {
      return data;
    }
    double[] first = Vectors.of(ports, port -> given.get(0).get(port).getReal());
    boolean constant = distance(given, first) <= SAME;
    double[] chosen =
        constant ? first : Vectors.of(ports, port -> typical(given, port, reference[port]));
    notes.add(
        note(
            constant,
            chosen,
            stated && renormalised == null && distance(given, reference) > SLIGHT));
    if (definition == null
        && given.stream()
            .flatMap(List::stream)
            .anyMatch(ohms -> Math.abs(ohms.getArgument()) > SLIGHT)) {
      notes.add(
          Diagnostic.of(
              "wave-definition",
              "the port impedances are complex, and the file does not say how its waves are"
                  + " defined; they were taken as travelling waves. For power waves, add the line"
                  + " '! S-parameter uses the power definition'"));
    }
    return constant
        ? data.as(Parameter.SCATTERING, chosen)
        : waves().renormalise(data, k -> given.get(Math.min(k, given.size() - 1)), chosen);
  }

  /** The largest relative difference from a resistance for each port. */
  private static double distance(List<List<Complex>> given, double[] ohms) {
    return given.stream()
        .flatMapToDouble(
            each ->
                IntStream.range(0, ohms.length)
                    .mapToDouble(
                        port -> each.get(port).subtract(ohms[port]).norm() / each.get(port).norm()))
        .max()
        .orElseThrow();
  }

  /**
   * The usual resistance if a port's median impedance is within a factor of 2 of it, and otherwise
   * that median to two digits.
   */
  private static double typical(List<List<Complex>> given, int port, double usual) {
    double median =
        given.stream()
            .mapToDouble(each -> each.get(port).norm())
            .sorted()
            .toArray()[given.size() / 2];
    return median > usual / 2 && median < usual * 2
        ? usual
        : Double.parseDouble(Words.number(median, 2));
  }

  private static Diagnostic note(boolean constant, double[] chosen, boolean contradicted) {
    String text =
        "the port impedances were taken from the comments"
            + (constant
                ? ", so the reference is "
                : ", and the data were renormalised from them to ")
            + Words.list(Arrays.stream(chosen).mapToObj(Words::number).toList())
            + " ohms";
    return contradicted
        ? Diagnostic.of(
            "reference",
            text
                + ". The file also states another reference; if the data already refer to that one,"
                + " give it with ",
            Setting.of("reference"))
        : Diagnostic.remark("reference", text);
  }
}
