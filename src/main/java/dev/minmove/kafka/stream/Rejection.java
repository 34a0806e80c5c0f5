package dev.minmove.kafka.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * Why a record was rejected, and where it stood. Each component is a header of the rejected record,
 * as text in UTF-8.
 */
public record Rejection(
    String reason, String topic, int partition, long offset, @Nullable String fleet) {
  public static final String REASON = "reason";
  public static final String TOPIC = "topic";
  public static final String PARTITION = "partition";
  public static final String OFFSET = "offset";

  /** Present if the record could be read far enough to tell. */
  public static final String FLEET = "fleet";

  /** Present if only the start of the value would fit: its whole length in bytes. */
  public static final String TRUNCATED_FROM = "truncatedFrom";

  private static final int MAX_HEADER_LENGTH = 2_000;

  Headers headers() {
    Headers headers = new RecordHeaders();
    add(headers, REASON, reason);
    add(headers, TOPIC, topic);
    add(headers, PARTITION, String.valueOf(partition));
    add(headers, OFFSET, String.valueOf(offset));
    if (fleet != null) {
      add(headers, FLEET, fleet);
    }
    return headers;
  }

  static void add(Headers headers, String name, String text) {
    headers.add(
        name, text.substring(0, Math.min(text.length(), MAX_HEADER_LENGTH)).getBytes(UTF_8));
  }
}
