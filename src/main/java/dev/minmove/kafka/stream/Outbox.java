package dev.minmove.kafka.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.wire.JournalCodec;
import dev.minmove.format.wire.OutputEncoder;
import dev.minmove.kafka.client.Topics;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Writes a processor's records. Each fits a broker's default size limit, and bears the present time
 * and none of the input's headers, so that no input can make a write fail.
 */
final class Outbox {
  /** With key and headers, this stays within 1 MiB. */
  private static final int MAX_REJECTED_VALUE_BYTES = 1_020_000;

  private static final int MAX_REJECTED_KEY_BYTES = 4_096;

  /** Where records go. */
  enum RecordSink {
    JOURNAL,
    PLANS,
    NOTICES,
    CHECKPOINTS,
    REJECTED;

    String nodeName(String processor) {
      return processor + "-to-" + name();
    }

    String topic(Topics topics) {
      return switch (this) {
        case JOURNAL -> topics.journal();
        case PLANS -> topics.plans();
        case NOTICES -> topics.notices();
        case CHECKPOINTS -> topics.checkpoints();
        case REJECTED -> topics.rejected();
      };
    }
  }

  private final StreamSetup setup;
  private final ProcessorContext<byte[], byte[]> context;
  private final List<String> nodeNames;
  private final JournalCodec journal = new JournalCodec();
  private final OutputEncoder output;

  Outbox(StreamSetup setup, String processor, ProcessorContext<byte[], byte[]> context) {
    this.setup = setup;
    this.context = context;
    this.nodeNames =
        Arrays.stream(RecordSink.values()).map(sink -> sink.nodeName(processor)).toList();
    this.output = new OutputEncoder(setup.planFormat(), setup.registry());
  }

  void journal(JournalEntry entry) {
    send(RecordSink.JOURNAL, entry.event().fleet(), journal.encode(entry));
  }

  void publish(Decision decision) {
    for (Plan plan : decision.plans()) {
      send(RecordSink.PLANS, plan.fleet(), output.encode(setup.topics().plans(), plan));
    }
    for (Notice notice : decision.notices()) {
      send(RecordSink.NOTICES, notice.fleet(), output.encode(setup.topics().notices(), notice));
    }
  }

  void checkpoint(String fleet, List<byte[]> parts) {
    send(RecordSink.CHECKPOINTS, fleet, parts);
  }

  void reject(byte @Nullable [] key, byte @Nullable [] value, Rejection rejection) {
    Headers headers = rejection.headers();
    if (value != null && value.length > MAX_REJECTED_VALUE_BYTES) {
      Rejection.add(headers, Rejection.TRUNCATED_FROM, String.valueOf(value.length));
    }
    forward(
        RecordSink.REJECTED,
        new Record<>(
            start(key, MAX_REJECTED_KEY_BYTES),
            start(value, MAX_REJECTED_VALUE_BYTES),
            setup.clock().millis(),
            headers));
  }

  private void send(RecordSink sink, String fleet, List<byte[]> parts) {
    byte[] key = fleet.getBytes(UTF_8);
    for (byte[] part : parts) {
      forward(sink, new Record<>(key, part, setup.clock().millis()));
    }
  }

  @SuppressWarnings("EnumOrdinal")
  private void forward(RecordSink sink, Record<byte[], byte[]> record) {
    context.forward(record, nodeNames.get(sink.ordinal()));
  }

  private static byte @Nullable [] start(byte @Nullable [] bytes, int length) {
    return bytes == null || bytes.length <= length ? bytes : Arrays.copyOf(bytes, length);
  }
}
