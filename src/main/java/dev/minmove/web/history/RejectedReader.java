package dev.minmove.web.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.format.Text;
import dev.minmove.format.json.Json;
import dev.minmove.kafka.stream.Rejection;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Describes the rejected records of one fleet or, given none, all. */
record RejectedReader(@Nullable String fleet) implements Pager.Reader {
  private static final int EXCERPT_BYTES = 200;

  @Override
  public Optional<String> apply(ConsumerRecord<byte[], byte[]> record) {
    // Of a record that could not be read, the key is the best guess.
    String named = header(record, Rejection.FLEET);
    String owner = named != null || record.key() == null ? named : new String(record.key(), UTF_8);
    if (fleet != null && !fleet.equals(owner)) {
      return Optional.empty();
    }
    return Optional.of(
        Json.text(
            out -> {
              out.writeStartObject();
              out.writeStringField("time", Instant.ofEpochMilli(record.timestamp()).toString());
              out.writeStringField("fleet", owner);
              out.writeStringField("reason", header(record, Rejection.REASON));
              out.writeStringField("topic", header(record, Rejection.TOPIC));
              for (String name : List.of(Rejection.PARTITION, Rejection.OFFSET)) {
                String number = header(record, name);
                if (number != null && number.matches("\\d{1,18}")) {
                  out.writeNumberField(name, Long.parseLong(number));
                }
              }
              out.writeStringField("excerpt", excerpt(record.value()));
              out.writeEndObject();
            }));
  }

  private static @Nullable String header(ConsumerRecord<byte[], byte[]> record, String name) {
    Header header = record.headers().lastHeader(name);
    return header == null || header.value() == null ? null : new String(header.value(), UTF_8);
  }

  /** Only JSON or other text is worth showing; Avro starts with a zero byte or its marker. */
  private static @Nullable String excerpt(byte @Nullable [] value) {
    if (value == null || value.length == 0 || value[0] == 0 || value[0] == (byte) 0xC3) {
      return null;
    }
    String start = new String(value, 0, Math.min(value.length, EXCERPT_BYTES), UTF_8);
    return Text.printable(start) + (value.length > EXCERPT_BYTES ? "…" : "");
  }
}
