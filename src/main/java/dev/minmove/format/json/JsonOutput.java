package dev.minmove.format.json;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;

/** Writes the values that several of the JSON forms share. Each takes the name of its field. */
final class JsonOutput {
  /** Writes one item of a list. */
  @FunctionalInterface
  interface ListItemWriter<T> {
    void write(JsonGenerator out, T item) throws IOException;
  }

  private JsonOutput() {}

  static void decimal(JsonGenerator out, String field, BigDecimal value) throws IOException {
    out.writeNumberField(field, new BigDecimal(value.stripTrailingZeros().toPlainString()));
  }

  static <T> void list(JsonGenerator out, String field, List<T> items, ListItemWriter<T> item)
      throws IOException {
    out.writeArrayFieldStart(field);
    for (T each : items) {
      item.write(out, each);
    }
    out.writeEndArray();
  }
}
