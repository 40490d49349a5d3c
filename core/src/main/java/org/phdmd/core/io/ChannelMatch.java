package org.phdmd.core.io;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.checks.Require;
import org.phdmd.core.data.Channel;
import org.phdmd.core.data.Channels;
import org.phdmd.core.data.SampleView;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;
import org.phdmd.core.internal.units.Units;
import org.phdmd.core.io.DataLayout.Role;
import org.phdmd.core.matrix.Matrix;
import org.phdmd.core.numeric.Vectors;
import org.phdmd.core.text.Words;

/**
 * Holds a file's signals against those of a model or of other data: their order, names and units.
 */
final class ChannelMatch {
  /** The names that a signal has when its file gives it none of its own. */
  private static final Pattern PLACEHOLDER = Pattern.compile("(?i)[xuy][_ ]?\\d*|column \\d+");

  private final List<Diagnostic> notes;
  private final String other;

  private ChannelMatch(List<Diagnostic> notes, String other) {
    this.notes = notes;
    this.other = other;
  }

  /** The contents in the expected units. Messages call the source of those {@code other}. */
  static FileContents apply(FileContents own, Channels expected, String other) {
    ChannelMatch match = new ChannelMatch(new ArrayList<>(own.notes()), other);
    Map<Role, double[]> factors = new EnumMap<>(Role.class);
    Map<Role, List<Channel>> converted = new EnumMap<>(Role.class);
    for (Role role : Role.NAMED) {
      List<Channel> found = role.in(own.channels());
      List<Channel> wanted = role.in(expected).size() == found.size() ? role.in(expected) : found;
      match.compareNames(role, found, wanted);
      double[] each = Vectors.of(found.size(), i -> match.factor(found.get(i), wanted.get(i)));
      factors.put(role, each);
      converted.put(
          role,
          IntStream.range(0, each.length)
              .mapToObj(
                  i ->
                      each[i] == 1
                          ? found.get(i)
                          : new Channel(found.get(i).name(), wanted.get(i).unit()))
              .toList());
    }
    boolean same =
        factors.values().stream().flatMapToDouble(Arrays::stream).allMatch(factor -> factor == 1);
    return new FileContents(
        same
            ? own.runs()
            : own.runs().stream().<Samples>map(run -> new Converted(run, factors)).toList(),
        own.names(),
        Role.channels(own.channels().time(), role -> requireNonNull(converted.get(role)))
            .withReading(own.channels().reading()),
        match.notes,
        own.timed(),
        own.columns());
  }

  private void compareNames(Role role, List<Channel> found, List<Channel> wanted) {
    List<String> own = found.stream().map(channel -> Selector.fold(channel.name())).toList();
    List<String> theirs = wanted.stream().map(channel -> Selector.fold(channel.name())).toList();
    Set<String> known = Set.copyOf(theirs);
    int[] differing =
        IntStream.range(0, own.size()).filter(i -> !own.get(i).equals(theirs.get(i))).toArray();
    String difference =
        "its "
            + role.word()
            + " are ["
            + Words.list(found.stream().map(Channel::name).toList())
            + "], but those of "
            + other
            + " are ["
            + Words.list(wanted.stream().map(Channel::name).toList())
            + "]";
    // Numbers of columns, and x0… beside x1…, may shift from file to file without any mix-up.
    boolean swapped =
        Set.copyOf(own).equals(known)
            ? differing.length > 0
            : Arrays.stream(differing)
                .anyMatch(
                    i -> known.contains(own.get(i)) && !PLACEHOLDER.matcher(own.get(i)).matches());
    Require.that(!swapped, difference + "; list them in the same order");
    if (Arrays.stream(differing)
        .anyMatch(
            i ->
                !PLACEHOLDER.matcher(own.get(i)).matches()
                    && !PLACEHOLDER.matcher(theirs.get(i)).matches())) {
      notes.add(Diagnostic.of("other-names", difference + "; they are matched in this order"));
    }
  }

  private double factor(Channel found, Channel wanted) {
    if (found.unit().isEmpty() || wanted.unit().isEmpty() || found.unit().equals(wanted.unit())) {
      return 1;
    }
    OptionalDouble factor = Units.factor(found.unit(), wanted.unit());
    String start = Words.quote(found.name()) + " is in " + Words.printable(found.unit());
    if (factor.isEmpty()) {
      notes.add(
          Diagnostic.of(
              "other-unit",
              start
                  + ", but "
                  + other
                  + " has it in "
                  + Words.printable(wanted.unit())
                  + ". No conversion is known, so the numbers were used as they are"));
    } else if (factor.getAsDouble() != 1) {
      notes.add(
          Diagnostic.remark(
              "converted-unit",
              start
                  + ", and was converted to "
                  + Words.printable(wanted.unit())
                  + " as in "
                  + other));
    }
    return factor.orElse(1);
  }

  /** Samples with each signal multiplied by a factor. A derivative goes with its state. */
  private record Converted(Samples samples, Map<Role, double[]> factors) implements SampleView {
    @Override
    public Trajectory read(int from, int to) {
      Trajectory block = samples.read(from, to);
      return Role.trajectory(
          block.times(),
          role -> scale(role.in(block), role == Role.DERIVATIVES ? Role.STATES : role));
    }

    private Matrix scale(Matrix values, Role role) {
      return values.rows() == 0 ? values : values.scaleRows(requireNonNull(factors.get(role)));
    }
  }
}
