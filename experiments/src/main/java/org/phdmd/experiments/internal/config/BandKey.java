package org.phdmd.experiments.internal.config;

import java.util.List;
import java.util.stream.Stream;
import org.phdmd.core.checks.Require;
import org.phdmd.core.frequency.FrequencyBand;
import org.phdmd.core.text.Words;

/** A band of frequencies as flags and studies give it: its two ends in Hz. */
public final class BandKey {
  private static final String NUMBER = "[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?";

  private BandKey() {}

  /** From the text of a flag, such as 0,1e3. */
  public static List<Object> items(String text) {
    return Stream.of(text.split(",", -1)).<Object>map(String::strip).toList();
  }

  /** Each end is a number or its text, and the second may be inf. */
  public static FrequencyBand parse(List<Object> ends) {
    List<String> texts = ends.stream().map(String::valueOf).toList();
    Require.option(
        texts.size() == 2
            && texts.get(0).matches(NUMBER)
            && texts.get(1).matches(NUMBER + "|(?i:\\.?inf(inity)?)"),
        "band",
        "takes two frequencies in Hz, as in 0,1e3, but is " + Words.quote(String.join(",", texts)));
    return FrequencyBand.ofHertz(
        Double.parseDouble(texts.get(0)),
        texts.get(1).matches(NUMBER) ? Double.parseDouble(texts.get(1)) : Double.POSITIVE_INFINITY);
  }
}
