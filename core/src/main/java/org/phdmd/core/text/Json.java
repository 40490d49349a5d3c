package org.phdmd.core.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Trees of maps, lists, text, numbers and booleans as JSON. Infinity is the string "inf". */
public final class Json {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();

  private Json() {}

  /** A JSON string. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    JsonStringEncoder.getInstance().quoteAsString(text, quoted);
    return quoted.append('"').toString();
  }

  public static String compact(@Nullable Object tree) {
    return text(tree, false);
  }

  public static String pretty(Object tree) {
    return text(tree, true) + "\n";
  }

  /** The same, without holding the text. The stream stays open. */
  public static void pretty(OutputStream out, Object tree) throws IOException {
    try (JsonGenerator generator = FACTORY.createGenerator(new OutputStreamWriter(out, UTF_8))) {
      write(generator.setPrettyPrinter(new DefaultPrettyPrinter()), tree);
      generator.writeRaw('\n');
    }
  }

  private static String text(@Nullable Object tree, boolean pretty) {
    StringWriter out = new StringWriter();
    try (JsonGenerator generator = FACTORY.createGenerator(out)) {
      write(pretty ? generator.setPrettyPrinter(new DefaultPrettyPrinter()) : generator, tree);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toString();
  }

  /** Writes to any of Jackson's formats. */
  public static void write(JsonGenerator out, @Nullable Object tree) throws IOException {
    if (tree instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        out.writeFieldName(String.valueOf(entry.getKey()));
        write(out, entry.getValue());
      }
      out.writeEndObject();
    } else if (tree instanceof List<?> list) {
      out.writeStartArray();
      for (Object item : list) {
        write(out, item);
      }
      out.writeEndArray();
    } else if (tree instanceof Number number && Double.isFinite(number.doubleValue())) {
      out.writeNumber(Digits.plain(number));
    } else if (tree instanceof Boolean flag) {
      out.writeBoolean(flag);
    } else if (tree == null) {
      out.writeNull();
    } else {
      out.writeString(Digits.plain(tree));
    }
  }
}
