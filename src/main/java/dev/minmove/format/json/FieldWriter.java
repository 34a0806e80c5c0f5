package dev.minmove.format.json;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.minmove.fleet.event.Change.LoadChanged;
import dev.minmove.fleet.event.Thresholds;
import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.FieldValues;
import dev.minmove.fleet.event.field.Form;
import dev.minmove.format.value.Durations;
import dev.minmove.solver.Resources;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes declared fields as JSON, by their types. */
public final class FieldWriter {
  private FieldWriter() {}

  /** Writes an object of these fields. */
  public static void object(JsonGenerator out, FieldValues values) throws IOException {
    out.writeStartObject();
    for (int i = 0; i < values.size(); i++) {
      field(out, values.field(i), values.value(i));
    }
    out.writeEndObject();
  }

  /** Writes a record as an object, without the fields that have their default. */
  static void record(JsonGenerator out, Form<?> form, Object record) throws IOException {
    out.writeStartObject();
    fields(out, form, record);
    out.writeEndObject();
  }

  /** Writes a record's fields into an open object, but for those that have their default. */
  public static void fields(JsonGenerator out, Form<?> form, Object record) throws IOException {
    FieldValues values = form.values(record);
    for (int i = 0; i < values.size(); i++) {
      if (!values.value(i).equals(values.field(i).fallback())) {
        field(out, values.field(i), values.value(i));
      }
    }
  }

  /** Writes one field into an open object. */
  public static void field(JsonGenerator out, Field<?> field, Object value) throws IOException {
    out.writeFieldName(field.name());
    switch (field.type()) {
      case ID, TEXT, TIME, TIME_OF_DAY, ZONE -> out.writeString(value.toString());
      case CHOICE -> out.writeString(Field.word(value));
      case FLAG -> out.writeBoolean((Boolean) value);
      case WHOLE -> out.writeNumber((Integer) value);
      case LIMIT -> plain(out, (Integer) value < field.least() && value.equals(0) ? "none" : value);
      case FRACTION -> out.writeNumber((Double) value);
      case DURATION -> out.writeString(Durations.format((Duration) value));
      case LOAD, CAPACITY, FACTORS -> resources(out, (Resources) value);
      case LABELS, LABEL_CHOICES, LABEL_COUNTS, NAMES, DAYS -> plain(out, value);
      case THRESHOLDS -> {
        Thresholds thresholds = (Thresholds) value;
        plain(
            out,
            thresholds.byResource().isEmpty() ? thresholds.otherwise() : thresholds.byResource());
      }
      case SCRAPE -> {
        out.writeStartObject();
        for (Object each : (List<?>) value) {
          out.writeFieldName(((LoadChanged) each).job());
          resources(out, ((LoadChanged) each).load());
        }
        out.writeEndObject();
      }
      case RECORDS -> {
        out.writeStartArray();
        for (Object item : (List<?>) value) {
          object(out, field.items().values(item));
        }
        out.writeEndArray();
      }
    }
  }

  /** Writes maps, lists, numbers and words. Keys are sorted, so that equal values look equal. */
  private static void plain(JsonGenerator out, Object value) throws IOException {
    if (value instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (Map.Entry<?, ?> entry : new TreeMap<>(map).entrySet()) {
        out.writeFieldName((String) entry.getKey());
        plain(out, entry.getValue());
      }
      out.writeEndObject();
    } else if (value instanceof List<?> list) {
      out.writeStartArray();
      for (Object item : list) {
        plain(out, item);
      }
      out.writeEndArray();
    } else if (value instanceof Integer whole) {
      out.writeNumber(whole);
    } else if (value instanceof Double fraction) {
      out.writeNumber(fraction);
    } else {
      out.writeString(value.toString());
    }
  }

  private static void resources(JsonGenerator out, Resources amounts) throws IOException {
    out.writeStartObject();
    for (int i = 0; i < amounts.size(); i++) {
      long thousandths = amounts.thousandths(i);
      if (thousandths % 1000 == 0) {
        out.writeNumberField(amounts.name(i), thousandths / 1000);
      } else {
        JsonOutput.decimal(out, amounts.name(i), BigDecimal.valueOf(thousandths, 3));
      }
    }
    out.writeEndObject();
  }
}
