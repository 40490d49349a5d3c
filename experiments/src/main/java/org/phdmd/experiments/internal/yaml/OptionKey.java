package org.phdmd.experiments.internal.yaml;

import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.cache.Memo;
import org.phdmd.core.options.Description;
import org.phdmd.core.options.Inline;
import org.phdmd.core.options.OptionTree;

/**
 * One YAML key of an options record.
 *
 * @param fallback the default as a tree; null if there is none
 */
public record OptionKey(
    String name, Type type, String description, @Nullable Object fallback, boolean required) {
  private static final Memo<Class<?>, List<OptionKey>> KEYS = new Memo<>();

  /** The keys of a record, with those of its inlined records. */
  public static List<OptionKey> of(Class<?> options) {
    return KEYS.get(
        options,
        () -> {
          List<OptionKey> keys = new ArrayList<>();
          collect(options, defaults(options).orElse(null), keys);
          return List.copyOf(keys);
        });
  }

  public static List<String> names(Class<?> options) {
    return of(options).stream().map(OptionKey::name).toList();
  }

  private static void collect(Class<?> options, @Nullable Object defaults, List<OptionKey> keys) {
    for (RecordComponent part : options.getRecordComponents()) {
      Object value = defaults == null ? null : OptionTree.valueOf(part, defaults);
      if (part.isAnnotationPresent(Inline.class)) {
        collect(
            part.getType(), value != null ? value : defaults(part.getType()).orElse(null), keys);
      } else {
        Description description = part.getAnnotation(Description.class);
        keys.add(
            new OptionKey(
                OptionTree.nameOf(part),
                part.getGenericType(),
                description == null ? "" : description.value(),
                value == null ? null : OptionTree.of(value),
                value == null && !part.getAnnotatedType().isAnnotationPresent(Nullable.class)));
      }
    }
  }

  private static Optional<Object> defaults(Class<?> options) {
    return Arrays.stream(options.getDeclaredConstructors())
        .filter(constructor -> constructor.getParameterCount() == 0)
        .findFirst()
        .map(OptionKey::construct);
  }

  /** A constructor's complaint about its arguments is bad input. */
  static Object construct(Constructor<?> constructor, @Nullable Object... arguments) {
    try {
      constructor.setAccessible(true);
      return constructor.newInstance(arguments);
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof InvalidInputException refusal) {
        throw refusal;
      }
      if (e.getCause() instanceof IllegalArgumentException complaint) {
        throw new InvalidInputException(String.valueOf(complaint.getMessage()), complaint);
      }
      throw new IllegalStateException(
          "cannot make " + constructor.getDeclaringClass().getName() + ": " + e.getCause(), e);
    }
  }

  public static List<String> choices(Class<?> type) {
    return Arrays.stream(type.getEnumConstants())
        .map(choice -> OptionTree.nameOf((Enum<?>) choice))
        .toList();
  }
}
