package org.phdmd.core.options;

import java.lang.reflect.RecordComponent;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.phdmd.core.NotApi;
import org.phdmd.core.files.Pipes;

/** Options records under the names that they have in YAML. */
@NotApi
public final class OptionTree {
  private OptionTree() {}

  /** A value as maps, lists and plain values, with all defaults spelt out. */
  public static Object of(Object value) {
    if (value instanceof Enum<?> choice) {
      return nameOf(choice);
    }
    if (value instanceof Path path) {
      return Pipes.isDash(path) ? "-" : path.toAbsolutePath().normalize().toString();
    }
    if (value instanceof List<?> list) {
      return list.stream().map(OptionTree::of).toList();
    }
    return value instanceof Record options ? keys(options) : value;
  }

  /** The keys of a record that are set, with those of its inlined records. */
  public static Map<String, Object> keys(Record options) {
    Map<String, Object> map = new LinkedHashMap<>();
    for (RecordComponent part : options.getClass().getRecordComponents()) {
      Object inner = valueOf(part, options);
      if (inner instanceof Record inlined && part.isAnnotationPresent(Inline.class)) {
        map.putAll(keys(inlined));
      } else if (inner != null) {
        map.put(nameOf(part), of(inner));
      }
    }
    return map;
  }

  public static String nameOf(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static String nameOf(RecordComponent part) {
    return (Character.isUpperCase(part.getName().charAt(0)) ? "-" : "")
        + hyphenated(part.getName());
  }

  /** As maxSteps becomes max-steps. */
  public static String hyphenated(String camelCase) {
    StringBuilder name = new StringBuilder();
    for (int i = 0; i < camelCase.length(); i++) {
      char c = camelCase.charAt(i);
      name.append(i > 0 && Character.isUpperCase(c) ? "-" : "").append(Character.toLowerCase(c));
    }
    return name.toString();
  }

  public static @Nullable Object valueOf(RecordComponent part, Object options) {
    try {
      java.lang.reflect.Method accessor = part.getAccessor();
      accessor.setAccessible(true);
      return accessor.invoke(options);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot read " + part, e);
    }
  }
}
