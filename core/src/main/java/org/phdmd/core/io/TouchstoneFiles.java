package org.phdmd.core.io;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.hipparchus.complex.Complex;
import org.phdmd.core.checks.Require;
import org.phdmd.core.files.FileAccess;
import org.phdmd.core.files.Pipes;
import org.phdmd.core.frequency.FrequencyData;
import org.phdmd.core.frequency.FrequencyUnit;
import org.phdmd.core.text.Digits;
import org.phdmd.core.text.Words;

/**
 * Writes scattering parameters as Touchstone files: in version 1, or in version 2 if the ports
 * differ in their references. {@link FrequencyFiles} reads them.
 */
public final class TouchstoneFiles {
  /** Each file begins with this. */
  public static final String OPENING = "! Scattering parameters from phdmd";

  private static final int PAIRS_IN_A_LINE = 4;

  private TouchstoneFiles() {}

  /**
   * Replaces the file in one step. Its name must end in .ts, or in .sNp for the N ports of the
   * data, which must have references.
   */
  public static void write(Path file, FrequencyData data) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    String ending = ".s" + data.ports() + "p";
    Require.that(
        name.endsWith(ending) || name.endsWith(".ts") || Pipes.isStream(file),
        file
            + ": a Touchstone file of "
            + Words.count(data.ports(), "port")
            + " must end in "
            + ending
            + " or .ts");
    Require.that(data.reference().length > 0, "a Touchstone file needs reference resistances");
    FileAccess.replace(file, FileAccess.text(() -> text(data.scored(), name.endsWith(".ts"))));
  }

  private static String text(FrequencyData data, boolean wantsKeywords) {
    int m = data.ports();
    double[] reference = data.reference();
    boolean keywords = wantsKeywords || Arrays.stream(reference).distinct().count() > 1;
    StringBuilder text =
        new StringBuilder(OPENING)
            .append(keywords ? "\n[Version] 2.0" : "")
            .append("\n# Hz S RI R ")
            .append(Digits.exact(reference[0]))
            .append('\n');
    if (keywords) {
      text.append("[Number of Ports] ")
          .append(m)
          .append(m == 2 ? "\n[Two-Port Data Order] 21_12" : "")
          .append("\n[Number of Frequencies] ")
          .append(data.size())
          .append("\n[Reference]");
      Arrays.stream(reference).forEach(ohms -> text.append(' ').append(Digits.exact(ohms)));
      text.append("\n[Network Data]\n");
    }
    double[] frequencies = data.frequencies();
    for (int k = 0; k < data.size(); k++) {
      // Fifteen digits undo the round-off of going to rad/s and back.
      text.append(Words.number(frequencies[k] / FrequencyUnit.HERTZ.radiansPerSecond(), 15));
      for (int entry = 0; entry < m * m; entry++) {
        Complex value =
            m == 2 ? data.value(k, entry % m, entry / m) : data.value(k, entry / m, entry % m);
        text.append(m > 2 && entry > 0 && entry % m % PAIRS_IN_A_LINE == 0 ? "\n  " : " ")
            .append(Digits.exact(value.getReal()))
            .append(' ')
            .append(Digits.exact(value.getImaginary()));
      }
      text.append('\n');
    }
    return text.append(keywords ? "[End]\n" : "").toString();
  }
}
