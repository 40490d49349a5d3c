package org.phdmd.reports.text;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.phdmd.core.Diagnostic;
import org.phdmd.core.Setting;

/** How a front end spells the settings that a diagnostic names. */
@FunctionalInterface
public interface Spelling {
  /** As the library's own messages do. */
  Spelling PLAIN = settings -> join(settings, ", ", Setting::toString);

  String spell(List<Setting> settings);

  default String text(Diagnostic diagnostic) {
    return diagnostic.text(this::spell);
  }

  default List<String> texts(List<Diagnostic> diagnostics) {
    return diagnostics.stream().map(this::text).toList();
  }

  static String join(List<Setting> settings, String separator, Function<Setting, String> each) {
    return settings.stream().map(each).collect(Collectors.joining(separator));
  }
}
