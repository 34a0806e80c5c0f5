package dev.minmove.faults;

import static dev.minmove.testing.Daemons.placement;
import static dev.minmove.testing.Daemons.ready;
import static dev.minmove.testing.Daemons.until;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.wire.Encoding;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.Topics;
import dev.minmove.kafka.daemon.Daemon;
import dev.minmove.kafka.daemon.DaemonSettings;
import dev.minmove.kafka.daemon.HttpSettings;
import dev.minmove.kafka.daemon.StreamSettings;
import dev.minmove.kafka.stream.LocalFleets;
import dev.minmove.kafka.topic.Retention;
import dev.minmove.solver.Move;
import dev.minmove.testing.ChildProcess;
import dev.minmove.testing.Commands;
import dev.minmove.testing.Committed;
import dev.minmove.testing.RawProducer;
import dev.minmove.testing.TopicAdmin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Opens a data directory that the first release left in the middle of a plan. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class UpgradeIT {
  private static final List<String> FLEETS = List.of("approval", "full", "shop", "swap");

  @TempDir Path directory;

  /** The recorded plans expire in time, and a report that comes late counts all the same. */
  @Test
  void goesOnWithThePlanAndTakesCheckpointsAndARetention() throws IOException {
    unpack("/data-directories/engine-1-mid-plan.tgz");
    Retention century = new Retention(Duration.ofDays(36_500));
    DaemonSettings settings =
        new DaemonSettings(
            KafkaSettings.of(KafkaSettings.DEFAULT_BOOTSTRAP_SERVERS, Topics.DEFAULT_PREFIX),
            0,
            directory,
            HttpSettings.LOCAL,
            StreamSettings.DEFAULT.withRecord(Duration.ofDays(1), century),
            Encoding.AVRO,
            null);

    try (Daemon daemon = ready(settings);
        TopicAdmin admin = new TopicAdmin(daemon.settings().kafka())) {
      KafkaSettings kafka = daemon.settings().kafka();
      Topics topics = kafka.topics();
      assertThat(daemon.bean(LocalFleets.class).readAll(Fleet::id)).isEqualTo(FLEETS);
      Plan plan = SentEvents.plansOf(kafka, "shop").get(0);
      Map<String, String> planned = new HashMap<>();
      plan.repair().moves().forEach(move -> planned.put(move.job(), move.to()));
      assertThat(placement(daemon, "shop"))
          .hasSize(5)
          .containsEntry("cart", planned.get("cart"))
          .containsEntry("blog", "web-1");

      for (Move move : plan.repair().moves()) {
        String fields = "\"plan\": \"%s\", \"job\": \"%s\"".formatted(plan.id(), move.job());
        RawProducer.send(
            kafka, topics.events(), "shop", FaultEvents.json("shop", "MoveCompleted", fields));
      }
      until(() -> placement(daemon, "shop").entrySet().containsAll(planned.entrySet()));
      await()
          .atMost(ChildProcess.PATIENCE)
          .untilAsserted(() -> assertThat(checkpointed(kafka)).containsAll(FLEETS));

      for (String topic :
          List.of(topics.journal(), topics.plans(), topics.notices(), topics.checkpoints())) {
        assertThat(admin.setting(topic, "retention.ms")).as(topic).isEqualTo("3153600000000");
      }
      assertThat(admin.setting(topics.journal(), "compression.type")).isEqualTo("zstd");
      assertThat(SentEvents.journaled(kafka)).hasSize(30 + planned.size());
      Commands.Result audit = Commands.run(kafka, "audit");
      assertThat(audit.status()).as(audit.toString()).isZero();
    }
  }

  private static List<String> checkpointed(KafkaSettings kafka) {
    return Committed.records(kafka, kafka.topics().checkpoints()).stream()
        .map(record -> new String(record.key(), UTF_8))
        .toList();
  }

  private void unpack(String resource) throws IOException {
    try (TarArchiveInputStream archive =
        new TarArchiveInputStream(new GZIPInputStream(getClass().getResourceAsStream(resource)))) {
      for (TarArchiveEntry entry = archive.getNextEntry();
          entry != null;
          entry = archive.getNextEntry()) {
        Path target = directory.resolve(entry.getName());
        if (entry.isDirectory()) {
          Files.createDirectories(target);
        } else {
          Files.copy(archive, target);
        }
      }
    }
  }
}
