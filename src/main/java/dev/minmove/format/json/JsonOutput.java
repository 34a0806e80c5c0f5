package dev.minmove.format.json;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.minmove.format.value.Durations;
import dev.minmove.solver.Resources;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Writes the values that several of the JSON forms share. Each takes the name of its field. */
final class JsonOutput {
  /** Writes one item of a list. */
  @FunctionalInterface
  interface Item<T> {
    void write(JsonGenerator out, T item) throws IOException;
  }

  private JsonOutput() {}

  /** Writes a field, unless its value is null. Times and durations become strings. */
  static void optional(JsonGenerator out, String field, @Nullable Object value) throws IOException {
    if (value == null) {
      return;
    }
    out.writeFieldName(field);
    if (value instanceof Boolean flag) {
      out.writeBoolean(flag);
    } else if (value instanceof Integer whole) {
      out.writeNumber(whole);
    } else if (value instanceof Double fraction) {
      out.writeNumber(fraction);
    } else if (value instanceof Duration duration) {
      out.writeString(Durations.format(duration));
    } else {
      out.writeString(value.toString());
    }
  }

  static void resources(JsonGenerator out, String field, @Nullable Resources amounts)
      throws IOException {
    if (amounts == null) {
      return;
    }
    out.writeObjectFieldStart(field);
    for (int i = 0; i < amounts.size(); i++) {
      long thousandths = amounts.thousandths(i);
      if (thousandths % 1000 == 0) {
        out.writeNumberField(amounts.name(i), thousandths / 1000);
      } else {
        decimal(out, amounts.name(i), BigDecimal.valueOf(thousandths, 3));
      }
    }
    out.writeEndObject();
  }

  static void decimal(JsonGenerator out, String field, BigDecimal value) throws IOException {
    out.writeNumberField(field, new BigDecimal(value.stripTrailingZeros().toPlainString()));
  }

  static void labels(JsonGenerator out, String field, @Nullable Map<String, String> labels)
      throws IOException {
    if (labels == null) {
      return;
    }
    out.writeObjectFieldStart(field);
    for (Map.Entry<String, String> label : new TreeMap<>(labels).entrySet()) {
      out.writeStringField(label.getKey(), label.getValue());
    }
    out.writeEndObject();
  }

  static <T> void list(JsonGenerator out, String field, List<T> items, Item<T> item)
      throws IOException {
    out.writeArrayFieldStart(field);
    for (T each : items) {
      item.write(out, each);
    }
    out.writeEndArray();
  }
}
