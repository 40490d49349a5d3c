package org.phdmd.experiments.internal.yaml;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.files.Pipes;
import org.phdmd.core.options.Inline;
import org.phdmd.core.options.OptionTree;
import org.phdmd.core.text.Digits;
import org.phdmd.core.text.Words;

/**
 * Binds a tree to an options record, strictly: an unknown key or a value of the wrong kind is
 * refused at its path. Common types are converted here, for the sake of the messages and of
 * start-up time, and all others by Jackson.
 */
public final class Binder {
  private final Path folder;
  private final Set<Path> files = new LinkedHashSet<>();

  /** Paths are relative to the folder. */
  public Binder(Path folder) {
    this.folder = folder;
  }

  /** The files that the bound values name. */
  public Set<Path> files() {
    return files;
  }

  public <R> R bind(Class<R> type, Object tree, String path) {
    return bind(type, tree, path, List.of());
  }

  /** The keys in {@code handled} are allowed, and left to the caller. */
  public <R> R bind(Class<R> type, Object tree, String path, List<String> handled) {
    Map<String, Object> given = Trees.map(tree, path);
    List<String> names = Stream.concat(handled.stream(), OptionKey.names(type).stream()).toList();
    for (String name : given.keySet()) {
      if (!names.contains(name)) {
        throw new KeyException(
            Trees.join(path, name),
            "unknown key " + Words.quote(name) + Words.suggest(name, names));
      }
    }
    Map<String, Object> values = new HashMap<>();
    for (OptionKey key : OptionKey.of(type)) {
      Object value = given.getOrDefault(key.name(), key.fallback());
      if (value != null) {
        values.put(key.name(), convert(key.type(), value, Trees.join(path, key.name())));
      } else if (key.required()) {
        throw new KeyException(
            path,
            "the key "
                + Words.quote(key.name())
                + " is missing"
                + (key.description().isEmpty() ? "" : " (" + key.description() + ")"));
      }
    }
    try {
      return type.cast(assemble(type, values));
    } catch (InvalidInputException e) {
      if (names.contains(e.diagnostic().key())) {
        throw new KeyException(
            Trees.join(path, e.diagnostic().key()), e.diagnostic().concerning(""), e);
      }
      String key = culprit(type, values, given.keySet(), path);
      if (key.isEmpty()) {
        throw new KeyException(path, e.diagnostic(), e);
      }
      // The path names the key, so the text need not start with it again.
      throw new KeyException(
          Trees.join(path, key),
          e.diagnostic().text().replaceFirst("^" + Pattern.quote(key) + " ", ""));
    }
  }

  /**
   * For a complaint that carries no key, as a plug-in's: the one given key whose default would mend
   * it, or else empty.
   */
  private String culprit(
      Class<?> type, Map<String, Object> values, Set<String> given, String path) {
    List<String> mending = new ArrayList<>();
    for (OptionKey key : OptionKey.of(type)) {
      if (given.contains(key.name()) && !key.required()) {
        Map<String, Object> others = new HashMap<>(values);
        Object fallback = key.fallback();
        others.compute(
            key.name(),
            (name, value) -> fallback == null ? null : convert(key.type(), fallback, path));
        if (isAccepted(type, others)) {
          mending.add(key.name());
        }
      }
    }
    return mending.size() == 1 ? mending.get(0) : "";
  }

  private static boolean isAccepted(Class<?> type, Map<String, Object> values) {
    try {
      assemble(type, values);
      return true;
    } catch (InvalidInputException stillRefused) {
      return false;
    }
  }

  private static Object assemble(Class<?> type, Map<String, Object> values) {
    RecordComponent[] parts = type.getRecordComponents();
    @Nullable Object[] arguments = new Object[parts.length];
    Class<?>[] types = new Class<?>[parts.length];
    for (int i = 0; i < parts.length; i++) {
      types[i] = parts[i].getType();
      arguments[i] =
          parts[i].isAnnotationPresent(Inline.class)
              ? assemble(types[i], values)
              : values.get(OptionTree.nameOf(parts[i]));
    }
    try {
      return OptionKey.construct(type.getDeclaredConstructor(types), arguments);
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException("a record always has this constructor", e);
    }
  }

  public Path file(Object value, String path) {
    try {
      String text = text(value, path);
      // A config from Windows may separate folders with backslashes.
      Path file =
          Pipes.isDash(Path.of(text))
              ? Path.of(text)
              : folder.resolve(Files.exists(folder.resolve(text)) ? text : text.replace('\\', '/'));
      files.add(file);
      return file;
    } catch (InvalidPathException e) {
      throw new KeyException(
          path, Trees.describe(value) + " cannot be a file name here (" + e.getReason() + ")");
    }
  }

  private Object convert(Type type, Object value, String path) {
    KeyException.require(value != YamlReader.Nothing.NOTHING, path, "the value is missing");
    if (type == Object.class) {
      return value;
    }
    if (type == String.class) {
      return text(value, path);
    }
    if (type == Path.class) {
      return file(value, path);
    }
    if (type == double.class || type == Double.class) {
      return number(value, path);
    }
    if (type == int.class || type == Integer.class) {
      return (int) whole(value, path, Integer.MAX_VALUE);
    }
    if (type == long.class || type == Long.class) {
      return whole(value, path, Long.MAX_VALUE);
    }
    if (type == boolean.class || type == Boolean.class) {
      String word = Digits.plain(value).toLowerCase(Locale.ROOT);
      KeyException.require(
          List.of("true", "false", "yes", "no", "on", "off").contains(word),
          path,
          "must be true or false, but is " + Trees.describe(value));
      return List.of("true", "yes", "on").contains(word);
    }
    if (type instanceof Class<?> plain && plain.isEnum()) {
      int index = OptionKey.choices(plain).indexOf(text(value, path).toLowerCase(Locale.ROOT));
      if (index < 0) {
        throw new KeyException(
            path,
            "unknown value "
                + Trees.describe(value)
                + Words.suggest(text(value, path), OptionKey.choices(plain)));
      }
      return plain.getEnumConstants()[index];
    }
    if (type instanceof Class<?> plain && plain.isRecord()) {
      return bind(plain, value, path);
    }
    if (type instanceof ParameterizedType generic && generic.getRawType() == List.class) {
      List<?> items = Trees.list(value);
      return IntStream.range(0, items.size())
          .mapToObj(
              i ->
                  convert(
                      generic.getActualTypeArguments()[0],
                      items.get(i),
                      value instanceof List ? Trees.join(path, i) : path))
          .toList();
    }
    try {
      ObjectMapper mapper = new ObjectMapper();
      return mapper.convertValue(value, mapper.constructType(type));
    } catch (IllegalArgumentException e) {
      throw new KeyException(
          path, "must be a " + type.getTypeName() + ", but is " + Trees.describe(value));
    }
  }

  public static String text(Object value, String path) {
    if (value instanceof Map || value instanceof List || value == YamlReader.Nothing.NOTHING) {
      throw new KeyException(path, "must be text, but is " + Trees.describe(value));
    }
    return value.toString();
  }

  /** A number in quotes is taken too, since it can mean nothing else. */
  private static Number numeric(Object value, String path, String kind) {
    Object parsed =
        value instanceof String text && text.strip().matches("[+-]?[\\d.][\\d.eE+-]*")
            ? new YamlReader().parse(text)
            : value;
    if (parsed instanceof Number number && Double.isFinite(number.doubleValue())) {
      return number;
    }
    throw new KeyException(
        path,
        "must be "
            + kind
            + ", but is "
            + Trees.describe(value)
            + (Digits.plain(value).matches("\\d+,\\d+") ? "; write decimals with a point" : ""));
  }

  public static double number(Object value, String path) {
    return numeric(value, path, "a finite number").doubleValue();
  }

  public static long whole(Object value, String path, long most) {
    BigDecimal number = new BigDecimal(numeric(value, path, "a whole number").toString());
    if (number.stripTrailingZeros().scale() > 0) {
      throw new KeyException(path, "must be a whole number, but is " + Trees.describe(value));
    }
    if (number.abs().compareTo(BigDecimal.valueOf(most)) > 0) {
      throw new KeyException(path, Trees.describe(value) + " is over the limit of " + most);
    }
    return number.longValueExact();
  }
}
