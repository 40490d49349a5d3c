package org.phdmd.reports.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.text.Normalizer;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.phdmd.core.text.Words;

/** Makes any text safe to stand in each format. */
public final class Escape {
  private static final int LONGEST_SLUG = 64;
  private static final String GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ";
  private static final String GREEK_NAMES =
      "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau"
          + " upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega";

  private Escape() {}

  public static String html(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  /** A cell. An apostrophe goes before text that a spreadsheet would take for a formula. */
  public static String csv(String text) {
    String line = Words.printable(text);
    String start = line.stripLeading();
    String cell = !start.isEmpty() && "=+-@".indexOf(start.charAt(0)) >= 0 ? "'" + line : line;
    // A semicolon is quoted too, since it starts a new cell in many countries' spreadsheets.
    return cell.contains(",") || cell.contains("\"") || cell.contains(";")
        ? "\"" + cell.replace("\"", "\"\"") + "\""
        : cell;
  }

  public static String markdown(String text) {
    StringBuilder result = new StringBuilder();
    Words.printable(text)
        .chars()
        .forEach(
            c ->
                result.append(
                    c == '<'
                        ? "&lt;"
                        : c == '>'
                            ? "&gt;"
                            : c == '&'
                                ? "&amp;"
                                : ("\\`*_[]|#~$!".indexOf(c) >= 0 ? "\\" : "") + (char) c));
    return result.toString();
  }

  /**
   * For pdflatex without any package. A character that it has no glyph for is written as its code
   * point.
   */
  public static String latex(String text) {
    StringBuilder result = new StringBuilder();
    Normalizer.normalize(Words.printable(text), Normalizer.Form.NFC)
        .codePoints()
        .forEach(c -> result.append(latex(c)));
    return result.toString().replace("--", "-{}-");
  }

  private static String latex(int c) {
    return switch (c) {
      case '\\' -> "\\textbackslash{}";
      case '~' -> "\\textasciitilde{}";
      case '^' -> "\\textasciicircum{}";
      case '<' -> "\\textless{}";
      case '>' -> "\\textgreater{}";
      case '|' -> "\\textbar{}";
      case '"' -> "''";
      case '∞' -> "$\\infty$";
      case '±' -> "$\\pm$";
      case '−' -> "$-$";
      case 'µ' -> "$\\mu$";
      case '²' -> "$^2$";
      case '°' -> "$^\\circ$";
      case '#', '$', '%', '&', '_', '{', '}' -> "\\" + (char) c;
      case '[', ']', '*', '`' -> "{" + (char) c + "}";
      default -> {
        String letter = Character.toString(c);
        if (c < 127
            || Normalizer.normalize(letter, Normalizer.Form.NFD)
                .matches("[A-Za-z][\\x{300}-\\x{30C}\\x{327}]|[ßæÆøØłŁœŒ–—]")) {
          yield letter;
        }
        yield GREEK.contains(letter)
            ? "$\\" + GREEK_NAMES.split(" ", -1)[GREEK.indexOf(c)] + "$"
            : "{[}U+" + Integer.toHexString(c).toUpperCase(Locale.ROOT) + "{]}";
      }
    };
  }

  /**
   * Part of a file name: lower-case ASCII letters, digits, and inner hyphens and points. Text that
   * had to change gets a checksum, so that different texts keep different names on any file system.
   */
  public static String fileName(String text) {
    String name = slug(text);
    boolean device = name.length() <= 4 && name.matches("con|prn|aux|nul|com\\d|lpt\\d");
    if (name.equals(text) && !name.isEmpty() && !device) {
      return name;
    }
    CRC32 sum = new CRC32();
    sum.update(text.getBytes(UTF_8));
    return name
        + (name.isEmpty() || name.endsWith("-") ? "" : "-")
        + HexFormat.of().toHexDigits((int) sum.getValue());
  }

  /** A word for a POSIX shell. */
  public static String shell(String word) {
    return word.matches("[\\w./=:,+@%-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  /** A command line for a POSIX shell. */
  public static String shell(List<String> words) {
    return words.stream().map(Escape::shell).collect(Collectors.joining(" "));
  }

  /** The plain characters of a text. Different texts may give the same. */
  public static String slug(String text) {
    StringBuilder slug = new StringBuilder();
    for (int i = 0; i < text.length() && slug.length() < LONGEST_SLUG; i++) {
      char c = Character.toLowerCase(text.charAt(i));
      if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9')) {
        slug.append(c);
      } else if (!slug.isEmpty()
          && Character.isLetterOrDigit(slug.charAt(slug.length() - 1))
          && i + 1 < text.length()) {
        slug.append(c == '.' || c == '_' ? c : '-');
      }
    }
    return slug.toString();
  }

  /** A study's folder: its name if that is safe, in any letter case, and else its file name. */
  public static String folderName(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return fileName(lower).equals(lower) && name.chars().allMatch(c -> c < 127)
        ? name
        : fileName(name);
  }
}
