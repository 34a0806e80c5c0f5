package dev.minmove.testing;

import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.wire.EventCodec;
import dev.minmove.format.wire.JournalCodec;
import dev.minmove.format.wire.OutputDecoder;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** What the topics hold once the transactions now open have ended; in order within each fleet. */
public final class Committed {
  private Committed() {}

  public static List<ConsumerRecord<byte[], byte[]>> records(KafkaSettings kafka, String topic) {
    try (TopicReader reader = TopicReader.openSettled(kafka, topic)) {
      return Stream.generate(reader::next).takeWhile(Objects::nonNull).toList();
    }
  }

  public static List<Event> events(KafkaSettings kafka) {
    return values(kafka, kafka.topics().events()).map(new EventCodec(null)::decode).toList();
  }

  public static List<JournalEntry> journal(KafkaSettings kafka) {
    return values(kafka, kafka.topics().journal()).map(new JournalCodec()::decode).toList();
  }

  public static List<Plan> plans(KafkaSettings kafka) {
    OutputDecoder decoder = new OutputDecoder(null);
    return values(kafka, kafka.topics().plans()).flatMap(v -> decoder.plan(v).stream()).toList();
  }

  public static List<Notice> notices(KafkaSettings kafka) {
    OutputDecoder decoder = new OutputDecoder(null);
    return values(kafka, kafka.topics().notices())
        .flatMap(value -> decoder.notice(value).stream())
        .toList();
  }

  private static Stream<byte[]> values(KafkaSettings kafka, String topic) {
    return records(kafka, topic).stream().map(ConsumerRecord::value);
  }
}
