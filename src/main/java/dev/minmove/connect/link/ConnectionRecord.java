package dev.minmove.connect.link;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.format.InputException;
import dev.minmove.format.json.Json;
import dev.minmove.kafka.client.Topics;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * A record of the compacted connections topic. Its key is a JSON list of the fleet, the kind and
 * the names, and its value a JSON object with a {@code version}.
 *
 * @param names tell it from others of its fleet and kind
 * @param value null to delete it
 */
public record ConnectionRecord(
    String fleet, String kind, List<String> names, @Nullable JsonNode value) {
  private static final int VERSION = 1;

  /** Starts a value of this version. */
  public static ObjectNode newValue() {
    return JsonNodeFactory.instance.objectNode().put("version", VERSION);
  }

  /** Returns nothing for a record that minmove has not written. */
  public static Optional<ConnectionRecord> of(ConsumerRecord<byte[], byte[]> record) {
    try {
      List<String> key =
          record.key() == null
              ? List.of()
              : Json.parse(record.key()).valueStream().map(JsonNode::asText).toList();
      JsonNode value = record.value() == null ? null : Json.parse(record.value());
      return key.size() < 2
          ? Optional.empty()
          : Optional.of(
              new ConnectionRecord(key.get(0), key.get(1), key.subList(2, key.size()), value));
    } catch (InputException foreign) {
      return Optional.empty();
    }
  }

  /** Returns whether a later minmove wrote it in a form that this one does not know. */
  public boolean isOfOtherVersion() {
    return value != null && value.path("version").asInt() != VERSION;
  }

  ProducerRecord<byte[], byte[]> in(Topics topics) {
    var key = JsonNodeFactory.instance.arrayNode().add(fleet).add(kind);
    names.forEach(key::add);
    return new ProducerRecord<>(
        topics.connections(), 0, Json.bytesOf(key), value == null ? null : Json.bytesOf(value));
  }
}
