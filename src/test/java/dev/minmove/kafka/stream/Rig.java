package dev.minmove.kafka.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.wire.Encoding;
import dev.minmove.format.wire.JournalCodec;
import dev.minmove.format.wire.OutputDecoder;
import dev.minmove.kafka.checkpoint.CheckpointSettings;
import dev.minmove.kafka.client.Topics;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;

/** The topology without a broker, on clocks that only the test moves. */
final class Rig implements AutoCloseable {
  static final Topics TOPICS = new Topics("t");
  static final int MAX_FLEETS = 3;

  final TopologyTestDriver driver;
  final LocalFleets local = new LocalFleets();
  Instant now = Instant.parse("2026-03-01T12:00:00Z");

  /** How long each entry seems to take. */
  Duration effort = Duration.ZERO;

  private final Map<String, List<TestRecord<byte[], byte[]>>> read = new HashMap<>();
  private Instant drained = Instant.EPOCH;
  private long nanos;

  Rig(Path directory) {
    StreamSetup setup =
        new StreamSetup(
            TOPICS,
            1,
            Encoding.AVRO,
            null,
            Duration.ofMinutes(5),
            new CheckpointSettings(true, CheckpointSettings.DEFAULT_EVERY, null),
            MAX_FLEETS,
            () -> now,
            () -> nanos += effort.toNanos(),
            () -> drained,
            List.of());
    Properties properties = new Properties();
    properties.put("application.id", TOPICS.applicationId());
    properties.put("state.dir", directory.toString());
    driver = new TopologyTestDriver(new FleetTopology(setup, local).build(), properties, now);
  }

  void send(List<String> events) {
    events.forEach(this::send);
  }

  void send(String event) {
    sendAt(now, event);
  }

  void sendAt(Instant written, String event) {
    pipe(TOPICS.events(), null, event.getBytes(UTF_8), written);
  }

  void pipe(String topic, byte[] key, byte[] value, Instant written) {
    driver
        .createInputTopic(topic, new ByteArraySerializer(), new ByteArraySerializer())
        .pipeInput(key, value, written);
  }

  /** Lets time pass while events may still wait in the input. */
  void pass(Duration time) {
    now = now.plus(time);
    nanos += time.toNanos();
    driver.advanceWallClockTime(time);
  }

  /** Declares the input empty, and lets the timers run. */
  void drain() {
    drained = now;
    pass(Duration.ofSeconds(1));
  }

  List<TestRecord<byte[], byte[]>> records(String topic) {
    List<TestRecord<byte[], byte[]>> all = read.computeIfAbsent(topic, key -> new ArrayList<>());
    all.addAll(
        driver
            .createOutputTopic(topic, new ByteArrayDeserializer(), new ByteArrayDeserializer())
            .readRecordsToList());
    return List.copyOf(all);
  }

  List<JournalEntry> journal() {
    JournalCodec codec = new JournalCodec();
    return records(TOPICS.journal()).stream().map(record -> codec.decode(record.value())).toList();
  }

  List<Plan> plans() {
    OutputDecoder decoder = new OutputDecoder(null);
    return records(TOPICS.plans()).stream()
        .flatMap(record -> decoder.plan(record.value()).stream())
        .toList();
  }

  List<Notice> notices(NoticeType type) {
    OutputDecoder decoder = new OutputDecoder(null);
    return records(TOPICS.notices()).stream()
        .flatMap(record -> decoder.notice(record.value()).stream())
        .filter(notice -> notice.type() == type)
        .toList();
  }

  static String header(TestRecord<byte[], byte[]> record, String name) {
    return new String(record.headers().lastHeader(name).value(), UTF_8);
  }

  @Override
  public void close() {
    driver.close();
  }
}
