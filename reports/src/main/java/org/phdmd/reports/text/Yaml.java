package org.phdmd.reports.text;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import org.phdmd.core.text.Json;

/** Trees of maps, lists and plain values as YAML. */
public final class Yaml {
  private Yaml() {}

  public static String of(Object tree) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out =
        YAMLFactory.builder()
            .disable(YAMLGenerator.Feature.WRITE_DOC_START_MARKER)
            .disable(YAMLGenerator.Feature.SPLIT_LINES)
            .build()
            .createGenerator(text)) {
      Json.write(out, tree);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }
}
