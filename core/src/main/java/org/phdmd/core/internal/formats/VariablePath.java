package org.phdmd.core.internal.formats;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.text.Words;

/**
 * Paths to arrays as MATLAB writes them: {@code signals.values}, {@code run.Y(2).Data}, {@code
 * cells{3}}, {@code data(:,2:3)}. A slash may stand for the dot, as in HDF5. A field of a struct
 * array is that of each element in turn.
 */
public final class VariablePath {
  private static final Pattern ELEMENT =
      Pattern.compile("[({]\\s*(?:1\\s*,\\s*)?(\\d{1,9})(?:\\s*,\\s*1)?\\s*[)}]");
  private static final Pattern PART = Pattern.compile("\\((\\s*\\[[^\\]]*]\\s*|[^,]*),(.*)\\)");
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9}|end)(?:[:-](\\d{1,9}|end))?");

  /** How many nodes, and how deep, a listing goes. */
  private static final int MOST_LISTED = 2000;

  private static final int DEEPEST = 8;

  /**
   * An array.
   *
   * @param unit empty if the file gives none
   * @param samplesInRows what the place of a colon says; null without one
   */
  public record Found(
      String path, Variable variable, String unit, @Nullable Boolean samplesInRows) {}

  /** A node on the way, with the struct that holds it. */
  private record Place(String path, Node node, Node parent) {
    Place field(String name) throws IOException {
      return new Place(path.isEmpty() ? name : path + "." + name, node.field(name), node);
    }

    Place element(int index) throws IOException {
      return new Place(path + "(" + (index + 1) + ")", node.elements().get(index), node);
    }

    List<Place> children() throws IOException {
      List<Place> children = new ArrayList<>();
      for (String name : node.fields()) {
        children.add(field(name));
      }
      for (Node item : node.elements()) {
        children.add(new Place(path + "(" + (children.size() + 1) + ")", item, node));
      }
      return children;
    }

    Found array() throws IOException {
      return new Found(path, node.numbers(Words.quote(path)), unit(), null);
    }

    /** dSPACE and others keep the unit in a field beside the data. */
    private String unit() throws IOException {
      String unit = node.unit();
      if (path.matches("(?i).*\\.(data|values?)")) {
        for (String name : parent.fields()) {
          if (unit.isEmpty() && name.matches("(?i)units?")) {
            try {
              unit = parent.field(name).text(name).strip();
            } catch (InvalidInputException notText) {
              return "";
            }
          }
        }
      }
      return unit;
    }
  }

  private VariablePath() {}

  /** The longest field with which the path starts, since names may hold dots and brackets. */
  static Optional<String> firstField(Node node, String path) throws IOException {
    String rest = path.replaceFirst("^[./]", "");
    List<String> fits =
        node.fields().stream()
            .filter(
                name ->
                    rest.regionMatches(true, 0, name, 0, name.length())
                        && (rest.length() == name.length()
                            || "./({".indexOf(rest.charAt(name.length())) >= 0))
            .toList();
    List<String> exact = fits.stream().filter(rest::startsWith).toList();
    return fits.size() == 1
        ? Optional.of(fits.get(0))
        : exact.stream().max(Comparator.comparingInt(String::length));
  }

  static List<Found> follow(Node start, String path) throws IOException {
    List<Found> found = new ArrayList<>();
    follow(new Place("", start, start), path, found, 0);
    return found;
  }

  private static void follow(Place place, String rest, List<Found> found, int depth)
      throws IOException {
    Node node = place.node;
    boolean array = node.fields().isEmpty() && node.elements().isEmpty() && !place.path.isEmpty();
    Matcher element = ELEMENT.matcher(rest);
    if (array && (rest.isEmpty() || rest.equals("(:)"))) {
      found.add(place.array());
    } else if (array) {
      found.add(part(place.array(), rest));
    } else if (rest.isEmpty() && !place.path.isEmpty()) {
      throw new InvalidInputException(
          Words.quote(place.path)
              + " is not a numeric array; name one inside it. Choices: "
              + Words.list(paths(place)));
    } else if (element.lookingAt()) {
      int index = Integer.parseInt(element.group(1));
      int count = Math.max(1, node.elements().size());
      Require.that(
          index >= 1 && index <= count,
          Words.quote(place.path)
              + " has "
              + Words.count(count, "element")
              + ", so there is no element "
              + index);
      follow(
          node.elements().isEmpty() ? place : place.element(index - 1),
          rest.substring(element.end()),
          found,
          depth);
    } else if (!node.elements().isEmpty() && depth < DEEPEST) {
      for (Place each : place.children()) {
        follow(each, rest.replaceFirst("^[({]:[)}]", ""), found, depth + 1);
      }
    } else {
      String asked = rest.replaceFirst("^[./]", "");
      Optional<String> field = firstField(node, rest);
      if (field.isEmpty()) {
        String whole = place.path.isEmpty() ? asked : place.path + "." + asked;
        throw new InvalidInputException(
            "there is no variable " + Words.quote(whole) + Words.suggest(whole, paths(place)));
      }
      follow(place.field(field.get()), asked.substring(field.get().length()), found, depth);
    }
  }

  private static List<String> paths(Place place) throws IOException {
    List<String> paths = arrays(place.node, place.path).stream().map(Found::path).toList();
    return paths.isEmpty() ? place.children().stream().map(Place::path).toList() : paths;
  }

  private static Found part(Found whole, String index) {
    Matcher part = PART.matcher(index);
    Variable all = whole.variable;
    Require.that(
        part.matches(),
        Words.quote(whole.path)
            + " is a "
            + all.size()
            + " array, so "
            + Words.quote(index)
            + " cannot follow it; its columns are written as in "
            + Words.printable(whole.path)
            + "(:,2:3)");
    int[] rows = indices(part.group(1), all.rows(), whole, "rows");
    int[] columns = indices(part.group(2), all.columns(), whole, "columns");
    boolean allRows = part.group(1).strip().equals(":");
    return new Found(
        whole.path + index,
        new Variable.Part(all, rows, columns),
        whole.unit,
        allRows == part.group(2).strip().equals(":") ? null : allRows);
  }

  /** From 0. */
  private static int[] indices(String text, int size, Found whole, String noun) {
    if (text.strip().equals(":")) {
      return IntStream.range(0, size).toArray();
    }
    IntStream.Builder chosen = IntStream.builder();
    for (String item :
        text.replaceAll("[\\[\\]]", " ")
            .strip()
            .replaceAll("\\s*:\\s*", ":")
            .split("[\\s,]+", -1)) {
      Matcher range = RANGE.matcher(item);
      int first = range.matches() ? index(range.group(1), size) : 0;
      int last = first == 0 || range.group(2) == null ? first : index(range.group(2), size);
      Require.that(
          first >= 1 && first <= last && last <= size,
          Words.quote(item)
              + " is not within the "
              + noun
              + " 1:"
              + size
              + " of "
              + Words.quote(whole.path)
              + ", which is "
              + whole.variable.size());
      IntStream.range(first - 1, last).forEach(chosen);
    }
    return chosen.build().toArray();
  }

  private static int index(String text, int size) {
    return text.equals("end") ? size : Integer.parseInt(text);
  }

  /** The real arrays below a node. What cannot be read is left out. */
  static List<Found> arrays(Node node, String path) throws IOException {
    List<Found> found = new ArrayList<>();
    list(new Place(path, node, node), 0, new AtomicInteger(), found);
    return found;
  }

  private static void list(Place place, int depth, AtomicInteger visited, List<Found> found) {
    try {
      List<Place> children = place.children();
      if (children.isEmpty() && depth > 0) {
        found.add(place.array());
      }
      for (Place child : children) {
        if (depth < DEEPEST && visited.incrementAndGet() <= MOST_LISTED) {
          list(child, depth + 1, visited, found);
        }
      }
    } catch (InvalidInputException | IOException unreadable) {
      // It is refused, with the cause, if someone asks for it.
    }
  }
}
