package dev.minmove.format.state;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.wire.Encoding;
import dev.minmove.format.wire.EventCodec;
import dev.minmove.format.wire.OutputDecoder;
import dev.minmove.format.wire.OutputEncoder;
import dev.minmove.solver.Resources;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/**
 * Maps Java records to and from Avro's generic ones, field by field of the same name. A plan, a
 * notice, a policy or an event is held as its records on the topics, and so keeps their versioning.
 */
final class RecordMapper {
  private record RecordShape(Constructor<?> constructor, List<RecordComponent> components) {}

  private static final ClassValue<RecordShape> SHAPES =
      new ClassValue<>() {
        @Override
        protected RecordShape computeValue(Class<?> type) {
          RecordComponent[] components = type.getRecordComponents();
          Class<?>[] types =
              Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
          try {
            return new RecordShape(type.getConstructor(types), List.of(components));
          } catch (NoSuchMethodException e) {
            throw new IllegalStateException(e);
          }
        }
      };

  private static final String NO_TOPIC = "";

  private final OutputEncoder encoder = new OutputEncoder(Encoding.AVRO, null);
  private final OutputDecoder decoder = new OutputDecoder(null);
  private final EventCodec events = new EventCodec(null);

  GenericRecord toAvro(Record value, Schema schema) throws ReflectiveOperationException {
    GenericRecord record = new GenericData.Record(schema);
    for (RecordComponent component : SHAPES.get(value.getClass()).components()) {
      Schema.Field field = schema.getField(component.getName());
      record.put(field.pos(), write(component.getAccessor().invoke(value), field.schema()));
    }
    return record;
  }

  private @Nullable Object write(@Nullable Object value, Schema declared)
      throws ReflectiveOperationException {
    Schema schema = declared.isUnion() ? declared.getTypes().get(1) : declared;
    if (value instanceof Plan plan) {
      return wrap(encoder.encode(NO_TOPIC, plan));
    } else if (value instanceof Notice notice) {
      return wrap(encoder.encode(NO_TOPIC, notice));
    } else if (value instanceof PolicyPatch policy) {
      return wrap(
          EventCodec.encode(new Event("policy", null, null, false, new Change.PolicySet(policy))));
    } else if (value instanceof Change change) {
      return wrap(EventCodec.encode(new Event("state", null, null, false, change)));
    } else if (value instanceof Record record) {
      return toAvro(record, schema);
    } else if (value instanceof Resources resources) {
      return resources.toThousandths();
    } else if (value instanceof Enum<?> symbol) {
      return new GenericData.EnumSymbol(schema, symbol.name());
    } else if (value instanceof List<?> list
        && schema.getElementType().getType() == Schema.Type.RECORD) {
      List<@Nullable Object> elements = new ArrayList<>();
      for (Object element : list) {
        elements.add(write(element, schema.getElementType()));
      }
      return elements;
    }
    return value;
  }

  private static List<ByteBuffer> wrap(List<byte[]> parts) {
    return parts.stream().map(ByteBuffer::wrap).toList();
  }

  Object fromAvro(GenericRecord record, Class<?> type) throws ReflectiveOperationException {
    RecordShape shape = SHAPES.get(type);
    @Nullable Object[] values = new Object[shape.components().size()];
    for (int i = 0; i < values.length; i++) {
      RecordComponent component = shape.components().get(i);
      Object value = record.get(component.getName());
      values[i] = value == null ? null : read(value, component.getGenericType());
    }
    return shape.constructor().newInstance(values);
  }

  private Object read(Object value, Type type) throws ReflectiveOperationException {
    if (type.equals(Plan.class)) {
      return join(value, decoder::plan);
    } else if (type.equals(Notice.class)) {
      return join(value, decoder::notice);
    } else if (type.equals(PolicyPatch.class)) {
      return ((Change.PolicySet) join(value, part -> Optional.of(events.decode(part))).change())
          .patch();
    } else if (type.equals(Change.class)) {
      return join(value, part -> Optional.of(events.decode(part))).change();
    } else if (type.equals(Resources.class)) {
      return Resources.ofThousandths(sorted(value, Long.class::cast));
    } else if (value instanceof Map) {
      return sorted(value, Object::toString);
    } else if (value instanceof GenericRecord record) {
      return fromAvro(record, (Class<?>) type);
    } else if (value instanceof GenericData.EnumSymbol) {
      return ((Class<?>) type).getField(value.toString()).get(null);
    } else if (value instanceof List<?> list) {
      List<Object> elements = new ArrayList<>(list.size());
      for (Object element : list) {
        elements.add(read(element, ((ParameterizedType) type).getActualTypeArguments()[0]));
      }
      return List.copyOf(elements);
    }
    return value instanceof CharSequence ? value.toString() : value;
  }

  private static <V> Map<String, V> sorted(Object map, Function<Object, V> convert) {
    Map<String, V> sorted = new TreeMap<>();
    ((Map<?, ?>) map).forEach((key, value) -> sorted.put(key.toString(), convert.apply(value)));
    return sorted;
  }

  private static <T> T join(Object parts, Function<byte[], Optional<T>> decode) {
    Optional<T> whole = Optional.empty();
    for (Object part : (List<?>) parts) {
      ByteBuffer buffer = ((ByteBuffer) part).duplicate();
      byte[] bytes = new byte[buffer.remaining()];
      buffer.get(bytes);
      whole = decode.apply(bytes);
    }
    return whole.orElseThrow();
  }
}
