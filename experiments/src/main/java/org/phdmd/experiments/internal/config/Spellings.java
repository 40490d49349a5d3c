package org.phdmd.experiments.internal.config;

import java.util.List;
import java.util.function.Predicate;
import org.phdmd.core.Setting;
import org.phdmd.reports.text.Escape;
import org.phdmd.reports.text.Spelling;

/** The settings that diagnostics name, as the user of a study or of a command writes them. */
public final class Spellings {
  /** As keys of a study. */
  public static final Spelling KEYS =
      settings -> {
        boolean bare = settings.stream().allMatch(setting -> setting.value().isEmpty());
        return isHeap(settings)
            ? Spellings.HEAP
            : bare
                ? (settings.size() == 1 ? "the key " : "the keys ")
                    + Spelling.join(settings, ", ", Setting::key)
                : Spelling.PLAIN.spell(settings);
      };

  private static final String HEAP = "PHDMD_JAVA_OPTS=-Xmx...";

  private Spellings() {}

  /** As flags of a command that has the given ones. Any other key is an option of the solver. */
  public static Spelling flags(Predicate<String> isFlag) {
    return settings ->
        isHeap(settings)
            ? HEAP
            : Spelling.join(
                settings,
                settings.get(0).value().isEmpty() ? ", " : " ",
                setting -> flag(setting, isFlag.test("--" + setting.key())));
  }

  private static boolean isHeap(List<Setting> settings) {
    return settings.equals(List.of(Setting.HEAP));
  }

  private static String flag(Setting setting, boolean own) {
    if (!own) {
      return "--option "
          + setting.key()
          + (setting.value().isEmpty() ? "" : "=" + Escape.shell(setting.value()));
    }
    return switch (setting.value()) {
      case "", "true" -> "--" + setting.key();
      case "false" -> "--no-" + setting.key();
      default -> "--" + setting.key() + " " + Escape.shell(setting.value());
    };
  }
}
