package org.phdmd.core;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Something that a user should know about data, options or a model. Programs read its {@link
 * #code}, {@link #key}, {@link #figures} and {@link #settings}; the text is for people, and may
 * change. Immutable.
 */
@SuppressWarnings("serial") // The JDK's own lists and maps are serializable.
public final class Diagnostic implements Serializable {
  /** The code of a diagnostic that was given as text alone. */
  public static final String GENERAL = "note";

  private static final long serialVersionUID = 1L;

  private final String code;
  private final String key;
  private final boolean warning;
  private final List<String> places;
  private final Map<String, Double> figures;

  /** Each is a String, or a list of settings that stand together. */
  private final List<Object> parts;

  private Diagnostic(
      String code,
      boolean warning,
      String key,
      List<String> places,
      Map<String, Double> figures,
      List<Object> parts) {
    this.code = code;
    this.warning = warning;
    this.key = key;
    this.places = places;
    this.figures = figures;
    this.parts = parts;
  }

  /**
   * A warning whose text is its parts one after another.
   *
   * @param code the kind, in lower case with hyphens, such as {@code rank}
   * @param parts each a {@link Setting}, a list of settings, another diagnostic, or else text
   */
  public static Diagnostic of(String code, Object... parts) {
    return new Diagnostic(code, true, "", List.of(), Map.of(), List.of()).followedBy(parts);
  }

  /** As {@link #of}, for something that was done or found and calls for no action. */
  public static Diagnostic remark(String code, Object... parts) {
    return new Diagnostic(code, false, "", List.of(), Map.of(), List.of()).followedBy(parts);
  }

  /** With further parts, as in {@link #of}. */
  public Diagnostic followedBy(Object... more) {
    List<Object> all = new ArrayList<>(parts);
    for (Object part : more) {
      if (part instanceof Diagnostic inner) {
        inner.places.forEach(place -> all.add(place + ": "));
        all.add(inner.key.isEmpty() ? "" : inner.key + " ");
        all.addAll(inner.parts);
      } else {
        all.add(
            part instanceof Setting
                ? List.of(part)
                : part instanceof List<?> list ? List.copyOf(list) : part.toString());
      }
    }
    return new Diagnostic(code, warning, key, places, figures, List.copyOf(all));
  }

  /** About the value of one option. The text goes on from the key, as in "must be positive". */
  public Diagnostic concerning(String option) {
    return new Diagnostic(code, warning, option, places, figures, parts);
  }

  /** With the file, line or key where it arose, in front of any earlier places. */
  public Diagnostic at(Object place) {
    return new Diagnostic(
        code,
        warning,
        key,
        Stream.concat(Stream.of(place.toString()), places.stream()).toList(),
        figures,
        parts);
  }

  public Diagnostic withFigure(String name, double value) {
    Map<String, Double> all = new LinkedHashMap<>(figures);
    all.put(name, value);
    return new Diagnostic(code, warning, key, places, Collections.unmodifiableMap(all), parts);
  }

  public String code() {
    return code;
  }

  /** False for a {@link #remark}. */
  public boolean isWarning() {
    return warning;
  }

  /** The option whose value is at fault; empty if there is none. */
  public String key() {
    return key;
  }

  /** Where it arose, outermost first. */
  public List<String> places() {
    return places;
  }

  /** The numbers behind it, by name. */
  public Map<String, Double> figures() {
    return figures;
  }

  /** The settings that the text names. */
  public List<Setting> settings() {
    return parts.stream().flatMap(part -> settingsIn(part).stream()).toList();
  }

  private static List<Setting> settingsIn(Object part) {
    return part instanceof List<?> list
        ? list.stream().map(Setting.class::cast).toList()
        : List.of();
  }

  /** The text, with settings as {@code key: value}. */
  public String text() {
    return text(
        settings -> settings.stream().map(Setting::toString).collect(Collectors.joining(", ")));
  }

  /** The text, with each run of settings as a front end spells it. */
  public String text(Function<List<Setting>, String> spelling) {
    StringBuilder text = new StringBuilder();
    places.forEach(place -> text.append(place).append(": "));
    text.append(key.isEmpty() ? "" : key + " ");
    parts.forEach(
        part ->
            text.append(part instanceof String words ? words : spelling.apply(settingsIn(part))));
    return text.toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Diagnostic that && code.equals(that.code) && text().equals(that.text());
  }

  @Override
  public int hashCode() {
    return Objects.hash(code, text());
  }

  @Override
  public String toString() {
    return code + ": " + text();
  }
}
