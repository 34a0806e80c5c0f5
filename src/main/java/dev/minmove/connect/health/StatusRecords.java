package dev.minmove.connect.health;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.connect.link.ConnectionRecord;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A status as the connections topic holds it. */
final class StatusRecords {
  private static final String KIND = "status";

  private StatusRecords() {}

  static ConnectionRecord write(ConnectionStatus status) {
    return new ConnectionRecord(
        status.fleet(),
        KIND,
        List.of(status.role().name(), status.name()),
        ConnectionRecord.newValue()
            .put("type", status.type())
            .put("state", status.state().name())
            .put("instance", status.instance())
            .put("reportedAt", status.reportedAt().toString())
            .put("lastSuccess", Objects.toString(status.lastSuccess(), null))
            .put("lastError", status.lastError())
            .put("lastErrorAt", Objects.toString(status.lastErrorAt(), null))
            .put("failures", status.failures()));
  }

  /** Returns nothing for a record of another kind or version. */
  static Optional<ConnectionStatus> read(ConnectionRecord record) {
    JsonNode value = record.value();
    if (value == null
        || !record.kind().equals(KIND)
        || record.names().size() != 2
        || record.isOfOtherVersion()) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          new ConnectionStatus(
              record.fleet(),
              ConnectionStatus.Role.valueOf(record.names().get(0)),
              value.path("type").asText(),
              record.names().get(1),
              ConnectionStatus.ConnectionState.valueOf(value.path("state").asText()),
              value.path("instance").asText(),
              Instant.parse(value.path("reportedAt").asText()),
              time(value.path("lastSuccess")),
              value.path("lastError").textValue(),
              time(value.path("lastErrorAt")),
              value.path("failures").asLong()));
    } catch (IllegalArgumentException | DateTimeException unknown) {
      return Optional.empty();
    }
  }

  private static @Nullable Instant time(JsonNode value) {
    return value.isTextual() ? Instant.parse(value.asText()) : null;
  }
}
