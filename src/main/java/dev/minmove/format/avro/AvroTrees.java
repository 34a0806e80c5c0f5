package dev.minmove.format.avro;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.minmove.format.InputException;
import dev.minmove.format.json.FieldReader;
import dev.minmove.format.json.Json;
import java.io.EOFException;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.avro.JsonProperties;
import org.apache.avro.Schema;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * Avro's binary encoding to and from plain JSON, led by a schema. Unions have no wrappers, and
 * timestamps are ISO strings. Whatever has a JSON form thus gets its Avro form for nothing, and
 * data of an older or newer schema is resolved by the names of its fields.
 */
public final class AvroTrees {
  private static final int DIGITS_OF_A_DOUBLE = 15;

  private AvroTrees() {}

  /** Decodes one datum. Fields that are null are left out. */
  public static JsonNode read(Schema writer, Decoder in) throws IOException {
    return new TreeReader(in).read(writer, 0);
  }

  /** Encodes a tree that fits the schema. A field that is absent takes its default. */
  public static void write(Schema schema, JsonNode value, Encoder out) throws IOException {
    switch (schema.getType()) {
      case NULL -> out.writeNull();
      case BOOLEAN -> out.writeBoolean(value.booleanValue());
      case INT -> out.writeInt(value.intValue());
      case LONG ->
          out.writeLong(
              value.isTextual()
                  ? Instant.parse(value.textValue()).toEpochMilli()
                  : value.longValue());
      case DOUBLE -> out.writeDouble(value.doubleValue());
      case BYTES -> out.writeBytes(value.binaryValue());
      case STRING ->
          out.writeString(value.isNumber() ? value.decimalValue().toPlainString() : value.asText());
      case ENUM -> {
        String symbol =
            schema.hasEnumSymbol(value.asText()) ? value.asText() : schema.getEnumDefault();
        if (symbol == null) {
          throw new IllegalArgumentException(
              "the schema of " + schema.getName() + " lacks " + value);
        }
        out.writeEnum(schema.getEnumOrdinal(symbol));
      }
      case UNION -> {
        int index = branch(schema.getTypes(), value);
        out.writeIndex(index);
        write(schema.getTypes().get(index), value, out);
      }
      case ARRAY -> {
        out.writeArrayStart();
        out.setItemCount(value.size());
        for (JsonNode item : value) {
          out.startItem();
          write(schema.getElementType(), item, out);
        }
        out.writeArrayEnd();
      }
      case MAP -> {
        out.writeMapStart();
        out.setItemCount(value.size());
        for (Map.Entry<String, JsonNode> entry : value.properties()) {
          out.startItem();
          out.writeString(entry.getKey());
          write(schema.getValueType(), entry.getValue(), out);
        }
        out.writeMapEnd();
      }
      case RECORD -> writeFields(schema.getFields(), LaterFields.fold(schema, value), out);
      default -> throw new IllegalArgumentException("no schema of minmove uses " + schema);
    }
  }

  static void writeFields(List<Schema.Field> fields, JsonNode record, Encoder out)
      throws IOException {
    for (Schema.Field field : fields) {
      JsonNode value = valueOf(field, record);
      write(field.schema(), value != null ? value : defaultOf(field), out);
    }
  }

  /** Returns the name in JSON of a schema's field. */
  static String jsonName(Schema.Field field) {
    String name = field.name();
    return name.endsWith(FieldReader.BY_RESOURCE)
        ? name.substring(0, name.length() - FieldReader.BY_RESOURCE.length())
        : name;
  }

  /** Returns what a record has for a field. Of a pair of fields, only one holds the value. */
  static @Nullable JsonNode valueOf(Schema.Field field, JsonNode record) {
    JsonNode value = record.get(jsonName(field));
    if (value == null || field.name().endsWith(FieldReader.BY_RESOURCE)) {
      return value != null && value.isObject() ? value : null;
    }
    Schema type = field.schema();
    boolean number =
        type.isUnion()
            && type.getTypes().get(type.getTypes().size() - 1).getType() == Schema.Type.DOUBLE;
    return number && value.isObject() ? null : value;
  }

  private static JsonNode defaultOf(Schema.Field field) {
    if (!field.hasDefaultValue()) {
      throw new IllegalArgumentException("field " + field.name() + " has no value and no default");
    }
    Object value = field.defaultVal();
    return value.equals(JsonProperties.NULL_VALUE) ? NullNode.instance : Json.treeOf(value);
  }

  /**
   * Picks null for null. A number goes to the first branch that holds it exactly, else the last.
   */
  private static int branch(List<Schema> branches, JsonNode value) {
    for (int i = 0; i < branches.size() - 1; i++) {
      boolean fits =
          switch (branches.get(i).getType()) {
            case NULL -> value.isNull();
            case INT, LONG ->
                value.isNumber() && value.canConvertToExactIntegral() && value.canConvertToLong();
            case DOUBLE ->
                value.isNumber() && value.decimalValue().precision() <= DIGITS_OF_A_DOUBLE;
            default -> !value.isNull();
          };
      if (fits) {
        return i;
      }
    }
    return branches.size() - 1;
  }

  /** Returns the fault for bytes that do not follow their schema. */
  public static InputException malformed(Exception failure) {
    Throwable cause = failure.getCause() instanceof IOException inner ? inner : failure;
    String reason = cause instanceof EOFException ? "it is cut off" : cause.getMessage();
    return new InputException("not valid Avro: " + reason, failure);
  }
}
