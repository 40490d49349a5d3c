package org.phdmd.experiments.internal.yaml;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.files.TextFile;
import org.phdmd.core.text.Words;

/** A tree of keys, with where each came from: a line of a file, or a flag. */
public final class Document {
  /** A no-break space where YAML needs a plain one, as pasting from a page leaves it. */
  private static final Pattern BLANK = Pattern.compile("(?<=[:,-]|^[ \\xA0]{0,40})\\xA0");

  private static final String PROBLEMS = "problems";

  private final String source;
  private final Map<String, Integer> lines;
  private final Map<String, String> flags = new HashMap<>();
  private Map<String, Object> tree;

  private Document(String source, Map<String, Integer> lines, Map<String, Object> tree) {
    this.source = source;
    this.lines = lines;
    this.tree = tree;
  }

  /** Keys that do not come from a file. */
  public static Document of(String source, Map<String, Object> tree) {
    return new Document(source, Map.of(), tree);
  }

  public static Document read(Path file) {
    return FileAccess.read(
        file,
        regular -> {
          StringBuilder text = new StringBuilder();
          try (TextFile in = TextFile.open(regular, fraction -> {})) {
            for (String line = in.readLine(); line != null; line = in.readLine()) {
              // A config that was copied from a page may bring its code fence along.
              text.append(line.startsWith("```") ? "" : BLANK.matcher(line).replaceAll(" "))
                  .append('\n');
              Require.that(
                  !in.isGuess(line.replaceFirst("(^|\\s)#[^\"']*$", "")),
                  "line "
                      + in.lineNumber()
                      + ": the file is not Unicode, so the letters here could be of any code page;"
                      + " save it as UTF-8");
              Require.that(
                  text.length() <= YamlReader.MOST_CHARACTERS,
                  "the file is over the limit of " + YamlReader.MOST_CHARACTERS + " characters");
            }
          }
          YamlReader reader = new YamlReader();
          Object tree = reader.parse(text.toString());
          Require.that(
              tree instanceof Map,
              "a study must be keys with values, such as model: and solvers:, but the file is "
                  + Trees.describe(tree));
          return new Document(file.toString(), reader.lines(), Trees.map(tree, ""));
        });
  }

  public Map<String, Object> tree() {
    return tree;
  }

  /** Applies KEY=VALUE, whose value is YAML. Setting a swept key takes it out of the sweep. */
  public void set(String flag, String assignment) {
    String origin = flag + " " + Words.printable(assignment);
    try {
      int equals = assignment.indexOf('=');
      Require.that(equals > 0, "expected KEY=VALUE");
      String path = assignment.substring(0, equals).strip();
      Object value = new YamlReader().parse(assignment.substring(equals + 1));
      Require.that(
          !assignment.substring(equals + 1).isBlank(), "the value is missing; null removes a key");
      flags.put(path, origin);
      if (!(tree.get(PROBLEMS) instanceof List<?> problems)) {
        tree = with(tree, path, value);
      } else if (Trees.steps(path).get(0).equals(PROBLEMS)) {
        tree = inOne(problems, path, value, origin);
      } else {
        tree = inAll(problems, path, value, origin);
      }
    } catch (InvalidInputException e) {
      throw e.at(origin);
    }
  }

  /** A key of the study changes in every problem, also in those that give it themselves. */
  private Map<String, Object> inAll(List<?> problems, String path, Object value, String origin) {
    String head = Trees.steps(path).get(0);
    List<Map<String, Object>> changed = new ArrayList<>();
    for (Object item : problems) {
      flags.put(PROBLEMS + "." + changed.size() + "." + path, origin);
      Map<String, Object> problem = Trees.map(item, PROBLEMS);
      boolean own =
          problem.getOrDefault(head, YamlReader.Nothing.NOTHING) != YamlReader.Nothing.NOTHING;
      changed.add(own ? with(problem, path, value) : unswept(problem, path));
    }
    boolean inherited = changed.stream().anyMatch(problem -> !problem.containsKey(head));
    return replaced(inherited ? with(tree, path, value) : unswept(tree, path), PROBLEMS, changed);
  }

  /** The problem gets its own copy of what it took from the study, and that changes. */
  private Map<String, Object> inOne(List<?> problems, String path, Object value, String origin) {
    List<String> steps = Trees.steps(path);
    if (steps.size() < 3) {
      return with(tree, path, value);
    }
    int index = Trees.indexIn(problems, steps.get(1), path);
    String key = String.join(".", steps.subList(2, steps.size()));
    flags.put(PROBLEMS + "." + index + "." + key, origin);
    Map<String, Object> problem = Trees.map(problems.get(index), PROBLEMS);
    Stream.of(steps.get(2), "sweep")
        .filter(tree::containsKey)
        .forEach(shared -> problem.putIfAbsent(shared, requireNonNull(tree.get(shared))));
    List<Object> changed = new ArrayList<>(problems);
    // A null stays in the problem, since without it the study's key would come back.
    changed.set(
        index,
        steps.size() == 3 && value == YamlReader.Nothing.NOTHING
            ? replaced(problem, key, value)
            : with(problem, key, value));
    return replaced(tree, PROBLEMS, changed);
  }

  private static Map<String, Object> replaced(Map<String, Object> keys, String key, Object value) {
    Map<String, Object> copy = new LinkedHashMap<>(keys);
    copy.put(key, value);
    return copy;
  }

  private static Map<String, Object> with(Map<String, Object> keys, String path, Object value) {
    if (!path.startsWith("sweep.")) {
      return Trees.with(unswept(keys, path), path, value);
    }
    Map<String, Object> sweep = replaced(sweepOf(keys), path.substring("sweep.".length()), value);
    sweep.values().remove(YamlReader.Nothing.NOTHING);
    return replaced(keys, "sweep", sweep);
  }

  private static Map<String, Object> unswept(Map<String, Object> keys, String path) {
    Map<String, Object> sweep = sweepOf(keys);
    return sweep.keySet().removeIf(key -> key.equals(path) || key.startsWith(path + "."))
        ? replaced(keys, "sweep", sweep)
        : keys;
  }

  private static Map<String, Object> sweepOf(Map<String, Object> keys) {
    return keys.get("sweep") instanceof Map<?, ?> given
        ? Trees.map(given, "sweep")
        : new LinkedHashMap<>();
  }

  /** Runs a step, and puts the file and line, or the flag, in front of a complaint about a key. */
  public <T> T locating(Supplier<T> step) {
    try {
      return step.get();
    } catch (KeyException e) {
      throw (e.path().isEmpty() ? e : e.at(Words.printable(e.path()))).at(place(e.path()));
    }
  }

  private String place(String path) {
    for (String known = path;
        !known.isEmpty();
        known = known.substring(0, Math.max(0, known.lastIndexOf('.')))) {
      for (String key : List.of("sweep." + known, known)) {
        if (flags.containsKey(key)) {
          return requireNonNull(flags.get(key));
        }
      }
    }
    for (String known = path;
        !known.isEmpty();
        known = known.substring(0, Math.max(0, known.lastIndexOf('.')))) {
      Integer line = lines.getOrDefault("sweep." + known, lines.get(known));
      if (line != null) {
        return source + ", line " + line;
      }
    }
    return source;
  }
}
