package dev.minmove.format.json;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.InvalidNullException;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedParameter;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import dev.minmove.fleet.event.EventFields;
import dev.minmove.fleet.event.EventType;
import dev.minmove.fleet.event.InventoryFields;
import dev.minmove.fleet.event.ServerType;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.format.InputException;
import dev.minmove.format.draft.ResourcesDraft;
import dev.minmove.solver.Status;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Binds JSON that minmove wrote to its records, with Jackson. A component is required unless it is
 * nullable, a list or a flag. Unknown fields are skipped, so that a later version may add some.
 */
final class OutputBinding {
  private static final int MAX_SCALE = 100;

  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
          .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
          .annotationIntrospector(new Nullness())
          .addModule(
              new SimpleModule()
                  .addDeserializer(Instant.class, by(tree -> Instant.parse(tree.asText())))
                  .addDeserializer(BigDecimal.class, by(OutputBinding::decimal))
                  .addDeserializer(Status.class, constants(Status.values(), Status.UNKNOWN))
                  .addDeserializer(
                      NoticeType.class, constants(NoticeType.values(), NoticeType.OTHER))
                  .addDeserializer(
                      EventType.class,
                      by(tree -> (EventType) FieldReader.value(tree, EventFields.TYPE)))
                  .addDeserializer(ServerType.class, by(OutputBinding::serverType)))
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .build();

  private OutputBinding() {}

  static <T> T read(JsonNode tree, Class<T> type) {
    if (!tree.isObject()) {
      throw new InputException("the record is not an object");
    }
    try {
      return MAPPER.treeToValue(tree, type);
    } catch (JsonProcessingException e) {
      String field = null;
      if (e instanceof JsonMappingException placed) {
        for (JsonMappingException.Reference step : placed.getPath()) {
          field = step.getFieldName() == null ? field : step.getFieldName();
        }
      }
      throw new InputException(
              e instanceof InvalidNullException ? "is missing" : "is not of its type", e)
          .at(null, 0, field);
    }
  }

  /** Reads an amount to its shortest scale. Avro holds the largest ones as strings. */
  private static BigDecimal decimal(JsonNode tree) {
    BigDecimal value = new BigDecimal(tree.asText()).stripTrailingZeros();
    if (Math.abs(value.scale()) > MAX_SCALE) {
      throw new InputException("is out of range");
    }
    return value.setScale(Math.max(0, value.scale()));
  }

  private static ServerType serverType(JsonNode tree) {
    return JsonInput.read(
        tree, new ResourcesDraft(), in -> FieldReader.record(in, InventoryFields.SERVER_TYPE_FORM));
  }

  /** Reads an enum; {@code unknown} stands for the symbols of later versions. */
  private static <E extends Enum<E>> JsonDeserializer<E> constants(E[] constants, E unknown) {
    return by(
        tree ->
            Arrays.stream(constants)
                .filter(each -> each.name().equals(tree.asText()))
                .findAny()
                .orElse(unknown));
  }

  private static <T> JsonDeserializer<T> by(Function<JsonNode, T> reader) {
    return new JsonDeserializer<>() {
      @Override
      public T deserialize(JsonParser parser, DeserializationContext context) throws IOException {
        return reader.apply(context.readTree(parser));
      }
    };
  }

  private static final class Nullness extends JacksonAnnotationIntrospector {
    private static final long serialVersionUID = 1L;

    @Override
    public JsonSetter.Value findSetterInfo(Annotated member) {
      if (!(member instanceof AnnotatedParameter parameter)
          || ((Executable) parameter.getMember())
              .getAnnotatedParameterTypes()[parameter.getIndex()].isAnnotationPresent(
                  Nullable.class)) {
        return JsonSetter.Value.empty();
      }
      return JsonSetter.Value.forValueNulls(
          member.getRawType() == List.class || member.getRawType() == boolean.class
              ? Nulls.AS_EMPTY
              : Nulls.FAIL,
          Nulls.FAIL);
    }
  }
}
