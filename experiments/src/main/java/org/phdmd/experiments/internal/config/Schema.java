package org.phdmd.experiments.internal.config;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.phdmd.experiments.internal.registry.Catalog;
import org.phdmd.experiments.internal.registry.Registry;
import org.phdmd.experiments.internal.yaml.OptionKey;
import org.phdmd.experiments.internal.yaml.Trees;

/** The JSON Schema (draft 7) of a study, made from the options records. */
public final class Schema {
  private static final Map<String, Object> NUMBER = Map.of("type", "number");

  /** Text may be written as a bare number, such as the input 1 or the column 3. */
  private static final Map<String, Object> TEXT = Map.of("type", List.of("string", "number"));

  /** For the keys whose records take any tree. */
  private final Map<String, Object> special = new HashMap<>();

  private Schema() {}

  public static Map<String, Object> of(Registry registry) {
    Schema schema = new Schema();
    Map<String, Object> solverKeys = new LinkedHashMap<>(Map.of("label", TEXT));
    solverKeys.putAll(
        Trees.map(
            requireNonNull(schema.record(PipelineKeys.class, Map.of()).get("properties")), ""));
    schema.special.put("integrator", schema.choice(registry.integrators(), Map.of()));
    schema.special.put(
        "model",
        schema.choice(
            registry.models(), ordered("label", TEXT, "initial-state", oneOrList(NUMBER))));
    schema.special.put(
        "solvers",
        oneOrList(
            anyOf(
                schema.choice(registry.solvers(), solverKeys),
                ordered("type", "string", "pattern", "\\.(py|m|jl)$"))));
    schema.special.put("metrics", oneOrList(schema.choice(registry.metrics(), Map.of())));
    schema.special.put(
        "order",
        ordered(
            "anyOf",
            List.of(
                ordered("type", "integer", "minimum", 1), Map.of("enum", List.of("full", "auto"))),
            "default",
            "full"));
    schema.special.put(
        "hamiltonian", ordered("type", List.of("string", "number", "array"), "items", NUMBER));
    schema.special.put(
        "sweep",
        ordered(
            "type",
            "object",
            "additionalProperties",
            anyOf(
                Map.of("type", List.of("array", "string", "number")),
                schema.record(Sweep.Range.class, Map.of()))));
    schema.special.put(Problem.KEY, ordered("type", "array", "items", problem()));
    Map<String, Object> root =
        ordered("$schema", "http://json-schema.org/draft-07/schema#", "title", "A phdmd study");
    root.putAll(schema.record(StudyKeys.class, Map.of()));
    root.put(
        "anyOf",
        Stream.of("model", "training", Problem.KEY)
            .map(key -> Map.of("required", List.of(key)))
            .toList());
    return root;
  }

  /** Its keys refer to those of the study, and null takes one away. */
  private static Map<String, Object> problem() {
    Map<String, Object> properties = new LinkedHashMap<>(Map.of("label", TEXT));
    OptionKey.names(StudyKeys.class).stream()
        .filter(key -> !Problem.OF_STUDY.contains(key))
        .forEach(
            key ->
                properties.put(
                    key, anyOf(Map.of("$ref", "#/properties/" + key), Map.of("type", "null"))));
    Map<String, Object> schema = ordered("type", "object", "properties", properties);
    schema.putAll(ordered("required", List.of("label"), "additionalProperties", false));
    return schema;
  }

  private Map<String, Object> choice(Catalog<?> catalog, Map<String, Object> extra) {
    List<Object> forms =
        new ArrayList<>(List.of(Map.of("enum", List.copyOf(catalog.plugins().keySet()))));
    catalog
        .plugins()
        .forEach(
            (name, plugin) -> {
              Map<String, Object> leading =
                  new LinkedHashMap<>(
                      Map.of("type", ordered("const", name, "description", plugin.description())));
              leading.putAll(extra);
              forms.add(record(plugin.options(), leading));
            });
    return Map.of("anyOf", forms);
  }

  private Map<String, Object> record(Class<?> options, Map<String, Object> leading) {
    Map<String, Object> properties = new LinkedHashMap<>(leading);
    List<String> required =
        new ArrayList<>(leading.containsKey("type") ? List.of("type") : List.of());
    for (OptionKey key : OptionKey.of(options)) {
      boolean open = key.type().getTypeName().contains("java.lang.Object");
      Map<String, Object> property =
          Trees.map(open ? special.getOrDefault(key.name(), Map.of()) : type(key.type()), "");
      if (!key.description().isEmpty()) {
        property.put("description", key.description());
      }
      if (key.fallback() != null) {
        property.put("default", key.fallback());
      }
      if (key.required()) {
        required.add(key.name());
      }
      properties.put(key.name(), property);
    }
    Map<String, Object> schema = ordered("type", "object", "properties", properties);
    schema.putAll(ordered("required", required, "additionalProperties", false));
    return schema;
  }

  private Map<String, Object> type(Type type) {
    if (type instanceof ParameterizedType generic && generic.getRawType() == List.class) {
      return oneOrList(type(generic.getActualTypeArguments()[0]));
    }
    if (type instanceof Class<?> plain && plain.isEnum()) {
      return Map.of("enum", OptionKey.choices(plain));
    }
    if (type instanceof Class<?> plain && plain.isRecord()) {
      return record(plain, Map.of());
    }
    if (List.of(int.class, Integer.class, long.class, Long.class).contains(type)) {
      return Map.of("type", "integer");
    }
    if (type == double.class || type == Double.class) {
      return NUMBER;
    }
    if (type == boolean.class || type == Boolean.class) {
      return Map.of("type", "boolean");
    }
    return type == String.class || type == Path.class ? TEXT : Map.of();
  }

  private static Map<String, Object> oneOrList(Object item) {
    return anyOf(item, ordered("type", "array", "items", item));
  }

  private static Map<String, Object> anyOf(Object first, Object second) {
    return Map.of("anyOf", List.of(first, second));
  }

  private static Map<String, Object> ordered(
      String firstKey, Object first, String secondKey, Object second) {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put(firstKey, first);
    map.put(secondKey, second);
    return map;
  }
}
