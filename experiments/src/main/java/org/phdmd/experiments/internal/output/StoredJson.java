package org.phdmd.experiments.internal.output;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Map;

/**
 * Reads the JSON that phdmd wrote. It stands apart from the writing, since Jackson's mapper is slow
 * to load and most commands read none.
 */
public final class StoredJson {
  private static final ObjectMapper MAPPER =
      new ObjectMapper().enable(DeserializationFeature.USE_LONG_FOR_INTS);

  private StoredJson() {}

  /** An object as maps and lists, with Long for whole numbers and Double for others. */
  public static Map<String, Object> parse(String text) throws IOException {
    Map<String, Object> tree = MAPPER.readValue(text, new TypeReference<Map<String, Object>>() {});
    if (tree == null) {
      throw new IOException("not a JSON object");
    }
    return tree;
  }
}
