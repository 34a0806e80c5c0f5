package dev.minmove.format.json;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.format.InputException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Typed access to an object that minmove wrote. Fields that it is not asked for are ignored, so
 * that a later version may add some.
 */
record Fields(JsonNode tree) {
  JsonNode node(String field) {
    if (!tree.hasNonNull(field)) {
      throw fault(field, "is missing");
    }
    return tree.get(field);
  }

  Fields object(String field) {
    return new Fields(node(field));
  }

  /** Reads a field with {@code reader}, or returns null if it is absent. */
  <T> @Nullable T optional(String field, Function<String, T> reader) {
    return tree.hasNonNull(field) ? reader.apply(field) : null;
  }

  String text(String field) {
    return checked(field, JsonNode::isTextual, "a string").textValue();
  }

  long whole(String field) {
    return checked(
            field, node -> node.isIntegralNumber() && node.canConvertToLong(), "a whole number")
        .longValue();
  }

  int small(String field) {
    return checked(
            field, node -> node.isIntegralNumber() && node.canConvertToInt(), "a whole number")
        .intValue();
  }

  /** Reads an amount to its shortest scale. Avro holds the largest ones as strings. */
  BigDecimal decimal(String field) {
    JsonNode node = node(field);
    try {
      BigDecimal value = new BigDecimal(node.asText()).stripTrailingZeros();
      if (Math.abs(value.scale()) > 100) {
        throw fault(field, "is out of range");
      }
      return value.setScale(Math.max(0, value.scale()), RoundingMode.UNNECESSARY);
    } catch (NumberFormatException e) {
      throw fault(field, "is not a number");
    }
  }

  Instant time(String field) {
    try {
      return Instant.parse(text(field));
    } catch (DateTimeParseException e) {
      throw fault(field, "is not a time");
    }
  }

  /** Reads an enum; {@code unknown} stands for the symbols of later versions. */
  <E extends Enum<E>> E constant(String field, E[] constants, E unknown) {
    String name = text(field);
    for (E constant : constants) {
      if (constant.name().equals(name)) {
        return constant;
      }
    }

    return unknown;
  }

  List<String> texts(String field) {
    return list(field, item -> item.tree.asText());
  }

  /** Reads a list, which is empty if it is absent. */
  <T> List<T> list(String field, Function<Fields, T> reader) {
    List<T> items = new ArrayList<>();
    if (tree.hasNonNull(field)) {
      checked(field, JsonNode::isArray, "a list")
          .forEach(item -> items.add(reader.apply(new Fields(item))));
    }
    return List.copyOf(items);
  }

  private JsonNode checked(String field, Predicate<JsonNode> test, String what) {
    JsonNode node = node(field);
    if (!test.test(node)) {
      throw fault(field, "is not " + what);
    }
    return node;
  }

  private static InputException fault(String field, String problem) {
    return new InputException(problem).at(null, 0, field);
  }
}
