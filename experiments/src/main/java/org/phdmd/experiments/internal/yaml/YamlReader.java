package org.phdmd.experiments.internal.yaml;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.text.Words;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeId;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/**
 * Parses YAML into maps, lists, String, Long, BigDecimal and Boolean, within limits. It uses the
 * parser inside Jackson's YAML module directly, because Jackson's tree keeps neither lines nor
 * aliases. Tags never create objects.
 */
public final class YamlReader {
  public static final int MOST_CHARACTERS = 1_000_000;
  public static final int MOST_NESTING = 20;
  public static final int MOST_VALUES = 200_000;

  private static final Pattern WHOLE = Pattern.compile("[+-]?\\d{1,18}");
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d{1,400}(\\.\\d{0,400})?|\\.\\d{1,400})([eE][+-]?\\d{1,3})?");

  private final Map<String, Integer> lines = new HashMap<>();
  private int values;

  /** The value of a key that has none. */
  public enum Nothing {
    NOTHING
  }

  /** The line of each path that has been parsed. */
  Map<String, Integer> lines() {
    return lines;
  }

  public Object parse(String text) {
    LoaderOptions options = new LoaderOptions();
    options.setMaxAliasesForCollections(MOST_VALUES);
    options.setNestingDepthLimit(MOST_NESTING);
    Resolver textOnly =
        new Resolver() {
          @Override
          protected void addImplicitResolvers() {}

          @Override
          public Tag resolve(NodeId kind, String value, boolean implicit) {
            return kind == NodeId.scalar ? Tag.STR : super.resolve(kind, value, implicit);
          }
        };
    try {
      Node root =
          new Composer(new ParserImpl(new StreamReader(text), options), textOnly, options)
              .getSingleNode();
      return root == null ? Nothing.NOTHING : convert(root, "", 0);
    } catch (MarkedYAMLException e) {
      String problem = Words.printable(String.valueOf(e.getProblem()));
      throw new InvalidInputException(
          "line "
              + (e.getProblemMark().getLine() + 1)
              + ": not valid YAML: "
              + (problem.contains("\\t")
                  ? "indent with spaces, not tabs"
                  : problem.contains("another document")
                      ? "a file holds one study, but a second starts here"
                      : problem),
          e);
    } catch (YAMLException e) {
      String problem = Words.printable(String.valueOf(e.getMessage()));
      throw new InvalidInputException(
          problem.contains("Nesting")
              ? "the YAML is nested deeper than the limit of " + MOST_NESTING + " levels"
              : "not valid YAML: " + problem,
          e);
    }
  }

  private Object convert(Node node, String path, int depth) {
    int line = node.getStartMark().getLine() + 1;
    if (++values > MOST_VALUES || depth > MOST_NESTING) {
      throw new InvalidInputException(
          "line "
              + line
              + ": with its aliases expanded, the YAML is over the limit of "
              + MOST_VALUES
              + " values or "
              + MOST_NESTING
              + " levels");
    }
    lines.putIfAbsent(path, line);
    if (node instanceof ScalarNode scalar) {
      return scalar.isPlain() ? scalar(scalar.getValue()) : scalar.getValue();
    }
    if (node instanceof SequenceNode sequence) {
      List<Object> list = new ArrayList<>();
      for (Node item : sequence.getValue()) {
        list.add(convert(item, Trees.join(path, list.size()), depth + 1));
      }
      return list;
    }
    Map<String, Object> map = new LinkedHashMap<>();
    Map<String, Object> merged = new LinkedHashMap<>();
    for (NodeTuple entry : ((MappingNode) node).getValue()) {
      int keyLine = entry.getKeyNode().getStartMark().getLine() + 1;
      if (!(entry.getKeyNode() instanceof ScalarNode key)) {
        throw new InvalidInputException("line " + keyLine + ": a key must be text");
      }
      if (key.getValue().equals("<<")) {
        Object source = convert(entry.getValueNode(), path, depth + 1);
        for (Object each : source instanceof List<?> several ? several : List.of(source)) {
          Trees.map(each, path).forEach(merged::putIfAbsent);
        }
      } else {
        lines.put(Trees.join(path, key.getValue()), keyLine);
        if (map.put(
                key.getValue(),
                convert(entry.getValueNode(), Trees.join(path, key.getValue()), depth + 1))
            != null) {
          throw new InvalidInputException(
              "line " + keyLine + ": the key " + Words.quote(key.getValue()) + " is given twice");
        }
      }
    }
    merged.forEach(map::putIfAbsent);
    return map;
  }

  /** By YAML 1.2, in which 1e-4 is a number and 010 is ten. */
  private static Object scalar(String text) {
    if (WHOLE.matcher(text).matches()) {
      return Long.parseLong(text);
    }
    if (DECIMAL.matcher(text).matches()) {
      return new BigDecimal(text);
    }
    return switch (text) {
      case "", "~", "null", "Null", "NULL" -> Nothing.NOTHING;
      case "true", "True", "TRUE" -> true;
      case "false", "False", "FALSE" -> false;
      default -> text;
    };
  }
}
