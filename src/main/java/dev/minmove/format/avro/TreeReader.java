package dev.minmove.format.avro;

import com.fasterxml.jackson.core.io.NumberOutput;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.InputLimits;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.io.Decoder;
import org.jspecify.annotations.Nullable;

/** Decodes one datum of any schema into plain JSON, within the limits on input. */
final class TreeReader {
  /** Nulls take no bytes, so the size of the input does not bound the size of the tree. */
  private static final int MAX_NODES = 3 * InputLimits.MAX_ITEMS;

  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private final Decoder in;
  private final AvroText text = new AvroText();
  private int nodes;

  TreeReader(Decoder in) {
    this.in = in;
  }

  JsonNode read(Schema schema, int depth) throws IOException {
    InputLimits.require(depth, InputLimits.MAX_NESTING, "levels of nesting");
    InputLimits.require(++nodes, MAX_NODES, "values in one record");
    return switch (schema.getType()) {
      case NULL -> NODES.nullNode();
      case BOOLEAN -> NODES.booleanNode(in.readBoolean());
      case INT -> NODES.numberNode(in.readInt());
      case LONG -> whole(schema.getProp("logicalType"), in.readLong());
      case FLOAT -> decimal(NumberOutput.toString(in.readFloat(), true));
      case DOUBLE -> decimal(Amount.shortest(in.readDouble()));
      case STRING -> NODES.textNode(text.read(in));
      case BYTES -> binary(schema, text.bytes(in, in.readLong()));
      case FIXED -> binary(schema, text.bytes(in, schema.getFixedSize()));
      case ENUM -> NODES.textNode(pick(schema.getEnumSymbols(), in.readEnum()));
      case UNION -> read(pick(schema.getTypes(), in.readIndex()), depth);
      case ARRAY -> array(schema.getElementType(), depth + 1);
      case MAP -> map(schema.getValueType(), depth + 1);
      case RECORD -> LaterFields.unfold(schema, fields(schema.getFields(), depth + 1));
    };
  }

  ObjectNode fields(List<Schema.Field> fields, int depth) throws IOException {
    ObjectNode record = NODES.objectNode();
    for (Schema.Field field : fields) {
      JsonNode value = read(field.schema(), depth);
      if (!value.isNull() && record.replace(AvroTrees.jsonName(field), value) != null) {
        throw new InputException(AvroTrees.jsonName(field) + " is given twice; keep one");
      }
    }
    return record;
  }

  private JsonNode array(Schema items, int depth) throws IOException {
    ArrayNode array = NODES.arrayNode();
    for (long left = in.readArrayStart(); left > 0; left = left > 1 ? left - 1 : in.arrayNext()) {
      array.add(read(items, depth));
    }
    return array;
  }

  private JsonNode map(Schema values, int depth) throws IOException {
    ObjectNode map = NODES.objectNode();
    for (long left = in.readMapStart(); left > 0; left = left > 1 ? left - 1 : in.mapNext()) {
      String key = text.read(in);
      if (map.replace(key, read(values, depth)) != null) {
        throw new InputException(Text.quote(key) + " is given twice; keep one");
      }
    }
    return map;
  }

  static <T> T pick(List<T> choices, int index) throws IOException {
    if (index < 0 || index >= choices.size()) {
      throw new IOException("a union or enum has no choice " + index);
    }
    return choices.get(index);
  }

  private static JsonNode whole(@Nullable String logicalType, long value) {
    ChronoUnit unit =
        switch (String.valueOf(logicalType)) {
          case "timestamp-millis", "local-timestamp-millis" -> ChronoUnit.MILLIS;
          case "timestamp-micros", "local-timestamp-micros" -> ChronoUnit.MICROS;
          case "timestamp-nanos", "local-timestamp-nanos" -> ChronoUnit.NANOS;
          default -> null;
        };
    return unit == null
        ? NODES.numberNode(value)
        : NODES.textNode(Instant.EPOCH.plus(value, unit).toString());
  }

  /** NaN and the infinities become strings, for whoever reads the field to refuse. */
  private static JsonNode decimal(String digits) {
    return Character.isDigit(digits.charAt(digits.length() - 1))
        ? DecimalNode.valueOf(new BigDecimal(digits))
        : NODES.textNode(digits);
  }

  private static JsonNode binary(Schema schema, byte[] bytes) {
    return schema.getLogicalType() instanceof LogicalTypes.Decimal type
            && bytes.length > 0
            && bytes.length <= 32
        ? DecimalNode.valueOf(new BigDecimal(new BigInteger(bytes), type.getScale()))
        : NODES.binaryNode(bytes);
  }
}
