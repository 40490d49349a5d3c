package org.phdmd.experiments.internal.yaml;

import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.internal.Memo;
import org.phdmd.core.internal.formats.Pipes;
import org.phdmd.core.options.Description;
import org.phdmd.core.options.Inline;

/**
 * One YAML key of an options record.
 *
 * @param fallback the default as a tree; null if there is none
 */
public record Key(
    String name, Type type, String description, @Nullable Object fallback, boolean required) {
  private static final Memo<Class<?>, List<Key>> KEYS = new Memo<>();

  /** The keys of a record, with those of its inlined records. */
  public static List<Key> of(Class<?> options) {
    return KEYS.get(
        options,
        () -> {
          List<Key> keys = new ArrayList<>();
          collect(options, defaults(options).orElse(null), keys);
          return List.copyOf(keys);
        });
  }

  private static void collect(Class<?> options, @Nullable Object defaults, List<Key> keys) {
    for (RecordComponent part : options.getRecordComponents()) {
      Object value = defaults == null ? null : valueOf(part, defaults);
      if (part.isAnnotationPresent(Inline.class)) {
        collect(
            part.getType(), value != null ? value : defaults(part.getType()).orElse(null), keys);
      } else {
        Description description = part.getAnnotation(Description.class);
        keys.add(
            new Key(
                nameOf(part),
                part.getGenericType(),
                description == null ? "" : description.value(),
                value == null ? null : tree(value),
                value == null && !part.getAnnotatedType().isAnnotationPresent(Nullable.class)));
      }
    }
  }

  private static Optional<Object> defaults(Class<?> options) {
    return Arrays.stream(options.getDeclaredConstructors())
        .filter(constructor -> constructor.getParameterCount() == 0)
        .findFirst()
        .map(Key::construct);
  }

  /** A constructor's complaint about its arguments is bad input. */
  static Object construct(Constructor<?> constructor, @Nullable Object... arguments) {
    try {
      constructor.setAccessible(true);
      return constructor.newInstance(arguments);
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof IllegalArgumentException complaint) {
        throw new InvalidInputException(String.valueOf(complaint.getMessage()), complaint);
      }
      throw new IllegalStateException(
          "cannot make " + constructor.getDeclaringClass().getName() + ": " + e.getCause(), e);
    }
  }

  private static @Nullable Object valueOf(RecordComponent part, Object options) {
    try {
      java.lang.reflect.Method accessor = part.getAccessor();
      accessor.setAccessible(true);
      return accessor.invoke(options);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot read " + part, e);
    }
  }

  static String nameOf(RecordComponent part) {
    StringBuilder name = new StringBuilder();
    for (int i = 0; i < part.getName().length(); i++) {
      char c = part.getName().charAt(i);
      name.append(Character.isUpperCase(c) ? "-" : "").append(Character.toLowerCase(c));
    }
    return name.toString();
  }

  public static String nameOf(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static List<String> choices(Class<?> type) {
    return Arrays.stream(type.getEnumConstants()).map(choice -> nameOf((Enum<?>) choice)).toList();
  }

  /** A bound value as a tree again, with all defaults spelt out. */
  public static Object tree(Object value) {
    if (value instanceof Enum<?> choice) {
      return nameOf(choice);
    }
    if (value instanceof Path path) {
      return Pipes.isDash(path) ? "-" : path.toAbsolutePath().normalize().toString();
    }
    if (value instanceof List<?> list) {
      return list.stream().map(Key::tree).toList();
    }
    if (!(value instanceof Record)) {
      return value;
    }
    Map<String, Object> map = new LinkedHashMap<>();
    for (RecordComponent part : value.getClass().getRecordComponents()) {
      Object inner = valueOf(part, value);
      if (inner != null) {
        map.putAll(
            part.isAnnotationPresent(Inline.class)
                ? Trees.map(tree(inner), "")
                : Map.of(nameOf(part), tree(inner)));
      }
    }
    return map;
  }
}
