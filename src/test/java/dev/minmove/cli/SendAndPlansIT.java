package dev.minmove.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Decision;
import dev.minmove.format.WallClock;
import dev.minmove.format.wire.Encoding;
import dev.minmove.format.wire.OutputEncoder;
import dev.minmove.kafka.broker.Ports;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.testing.ChildProcess;
import dev.minmove.testing.Commands;
import dev.minmove.testing.Committed;
import dev.minmove.testing.RawProducer;
import dev.minmove.testing.TestBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SendAndPlansIT {
  private static final String TICK = "{\"fleet\": \"web\", \"type\": \"Tick\"}\n";
  private static final String MISTAKE = "{\"fleet\": \"web\", \"type\": \"Tock\"}\n";

  private final KafkaSettings kafka = TestBroker.newTopics(1);

  @TempDir Path directory;

  @Test
  void aSnapshotGoesAsOneBatchKeyedByItsFleet() throws IOException {
    Commands.Result result = Commands.run(kafka, "send", snapshotFolder(), "--fleet", "web");

    assertThat(result.out())
        .isEqualToIgnoringNewLines("Sent 3 events to " + kafka.topics().events() + ".");
    assertThat(Committed.events(kafka)).map(Event::more).containsExactly(true, true, false);
    assertThat(Committed.records(kafka, kafka.topics().events()))
        .allSatisfy(record -> assertThat(record.key()).asString().isEqualTo("web"));
  }

  @Test
  void aLogOfReadingsFollowsItsSnapshot() throws IOException {
    String log = write("log.csv", "time,job,cpu\n2026-01-01 10:00:00Z,shop,2\n");

    assertThat(Commands.run(kafka, "send", log, "--snapshot", snapshotFolder()).status()).isZero();

    assertThat(Committed.events(kafka)).map(Event::fleet).hasSize(4).containsOnly("default");
  }

  @Test
  void aFileWithAMistakeAtItsEndSendsNothing() throws IOException {
    Commands.Result result =
        Commands.run(kafka, "send", write("log.jsonl", TICK.repeat(5_000) + MISTAKE));

    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).hasLineCount(1).contains("log.jsonl", "5001", "Tock");
    assertThat(Committed.events(kafka)).isEmpty();
  }

  @Test
  void standardInputIsSentAsItComesUpToAMistake() throws IOException {
    try (ChildProcess send =
        ChildProcess.start(directory, Map.of(), Commands.arguments(kafka, "send", "-"))) {
      for (int lines = 1; lines <= 2; lines++) {
        int expected = lines;
        send.input().write(TICK.getBytes(UTF_8));
        send.input().flush();
        send.awaitThat("sending a line", () -> Committed.events(kafka).size() == expected);
      }
      send.input().write((MISTAKE + TICK).getBytes(UTF_8));
      send.input().close();

      assertThat(send.awaitExit()).isEqualTo(2);
      assertThat(send.output()).hasLineCount(1).contains("Tock", "2 events sent");
    }
    assertThat(Committed.events(kafka)).hasSize(2);
  }

  @Test
  void aMissingBrokerOrTopicIsOneLine() throws IOException {
    String log = write("log.jsonl", TICK);
    KafkaSettings closed = kafka.withBootstrapServers(Ports.LOOPBACK + ":" + Ports.free());

    for (String[] command : new String[][] {{"send", log}, {"plans"}}) {
      assertThat(Commands.run(closed, command).err())
          .hasLineCount(1)
          .contains("cannot reach Kafka");
      assertThat(Commands.run(TestBroker.newSettings(), command).err())
          .hasLineCount(1)
          .contains("has no topic");
    }
  }

  @Test
  void printsPlansOfEitherEncodingPastAStrayRecord() throws IOException {
    assertThat(Commands.run(kafka, "plans").err()).contains("no plans yet");
    publishDecisions("east", Encoding.AVRO);
    RawProducer.send(kafka, kafka.topics().plans(), "stray", "not a plan");
    publishDecisions("west", Encoding.JSON);

    Commands.Result all = Commands.run(kafka, "plans", "--format", "json");
    assertThat(all.out()).hasLineCount(2).containsSubsequence("\"east-1\"", "\"west-1\"");
    assertThat(all.err()).hasLineCount(1).contains("skipping offset 1");
    assertThat(all.status()).isEqualTo(2);

    Commands.Result west = Commands.run(kafka, "plans", "--fleet", "west");
    assertThat(west.out()).contains("west-1", "WAVE", "shop").doesNotContain("east");
    assertThat(west.status()).isZero();
    assertThat(Commands.run(kafka, "plans", "--notices", "--fleet", "east").out())
        .containsSubsequence("FLEET_CREATED", "PLAN_ACTIVE")
        .doesNotContain("west");
  }

  @Test
  void followsOldPlansWithNewOnes() throws IOException {
    publishDecisions("east", Encoding.AVRO);
    try (ChildProcess plans =
        ChildProcess.start(directory, Map.of(), Commands.arguments(kafka, "plans", "--follow"))) {
      plans.awaitThat("the old plan", () -> plans.output().contains("east-1"));
      publishDecisions("west", Encoding.AVRO);
      plans.awaitThat("the new plan", () -> plans.output().contains("west-1"));

      assertThat(plans.output()).containsOnlyOnce("plan east-1");
    }
  }

  /** Publishes what a daemon would for the snapshot: one plan and its notices. */
  private void publishDecisions(String id, Encoding encoding) throws IOException {
    Commands.run(kafka, "send", snapshotFolder(), "--fleet", id);
    Fleet fleet = new Fleet(id);
    OutputEncoder encoder = new OutputEncoder(encoding, null);
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    String plans = kafka.topics().plans();
    String notices = kafka.topics().notices();
    long offset = 0;
    for (Event event : Committed.events(kafka)) {
      if (event.fleet().equals(id)) {
        JournalEntry entry =
            new JournalEntry(event, Instant.EPOCH, JournalEntry.Origin.PRODUCER, false);
        Decision decision = fleet.apply(entry, offset++, WallClock.backstops());
        byte[] key = id.getBytes(UTF_8);
        decision
            .plans()
            .forEach(
                it ->
                    records.add(
                        new ProducerRecord<>(plans, key, encoder.encode(plans, it).get(0))));
        decision
            .notices()
            .forEach(
                it ->
                    records.add(
                        new ProducerRecord<>(notices, key, encoder.encode(notices, it).get(0))));
      }
    }
    RawProducer.send(kafka, records);
  }

  private String snapshotFolder() throws IOException {
    write("servers.csv", "id,cpu\nsmall,1\nlarge,4\n");
    write("jobs.csv", "id,server,cpu\nshop,small,2\n");
    return directory.toString();
  }

  private String write(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text).toString();
  }
}
