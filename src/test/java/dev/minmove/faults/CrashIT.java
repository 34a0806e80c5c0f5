package dev.minmove.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.kafka.broker.Ports;
import dev.minmove.kafka.client.Cluster;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.Topics;
import dev.minmove.testing.DaemonProcess;
import dev.minmove.testing.TestBroker;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One daemon under load, killed at random moments. */
class CrashIT {
  /** What is deleted between a kill and the next start. */
  private enum Loss {
    NOTHING,
    STORES,
    DATA_DIRECTORY
  }

  private static final int KILLS_UNDER_LOAD = 100;

  private final Random random = new Random(1);

  @TempDir Path directory;

  @Test
  void survivesKillsAndSigterm() throws Exception {
    killRepeatedly(List.of(Loss.DATA_DIRECTORY));
  }

  @Test
  @Tag("long")
  void survivesTwentyKills() throws Exception {
    List<Loss> losses = new ArrayList<>();
    for (int kill = 0; kill < 20; kill++) {
      losses.add(kill % 2 == 0 ? Loss.NOTHING : kill % 4 == 1 ? Loss.STORES : Loss.DATA_DIRECTORY);
    }
    killRepeatedly(losses);
  }

  @Test
  void survivesAKillThatTakesTheEmbeddedBrokerToo() throws Exception {
    killWithEmbeddedBroker(List.of(Loss.NOTHING));
  }

  @Test
  @Tag("long")
  void survivesAHundredKillsThatTakeTheEmbeddedBrokerToo() throws Exception {
    int port = Ports.free();
    KafkaSettings kafka = KafkaSettings.of(Ports.LOOPBACK + ":" + port, Topics.DEFAULT_PREFIX);
    List<String> flags = List.of("--kafka-port", String.valueOf(port), "--backlog-after", "1d");
    try (DaemonProcess daemon = new DaemonProcess(directory, Map.of(), flags).start().awaitReady();
        FaultTraffic traffic = new FaultTraffic(kafka, 4)) {
      traffic.awaitServed(daemon.process());
      int startUpKills = 0;
      for (int kill = 1; kill <= KILLS_UNDER_LOAD; kill++) {
        Thread.sleep(random.nextInt(1_000));
        daemon.close();
        delete(daemon, kill % 10 == 0 ? Loss.STORES : Loss.NOTHING);
        if (kill % 8 == 0) {
          daemon.start();
          Thread.sleep(random.nextInt(10_000));
          startUpKills++;
        }
        report("kill " + kill, traffic.awaitServed(daemon.start().process()));
        // Nothing may need healing: that would mean that this broker had lost a marker.
        assertThat(daemon.awaitReady().process().output()).doesNotContain("hanging");
      }
      traffic.assertAllDealtWithOnce(daemon);
      System.out.printf(
          "%s kills under load, and %s during start-up%n", KILLS_UNDER_LOAD, startUpKills);
    }
  }

  private void killRepeatedly(List<Loss> losses) throws Exception {
    KafkaSettings kafka = TestBroker.newTopics(4);
    try (DaemonProcess daemon = DaemonProcess.on(kafka, directory).start();
        FaultTraffic traffic = new FaultTraffic(kafka)) {
      kill(daemon, traffic, losses);

      assertThat(members(kafka)).isNotEmpty();
      assertThat(daemon.process().terminate()).as(daemon.process().output()).isZero();
      assertThat(members(kafka)).as("members after SIGTERM").isEmpty();
      SentEvents.assertNoOpenTransaction(kafka);

      report("SIGTERM", traffic.awaitServed(daemon.start().process()));
      traffic.assertAllDealtWithOnce(daemon);
    }
  }

  private void killWithEmbeddedBroker(List<Loss> losses) throws Exception {
    int port = Ports.free();
    KafkaSettings kafka = KafkaSettings.of(Ports.LOOPBACK + ":" + port, Topics.DEFAULT_PREFIX);
    List<String> flags = List.of("--kafka-port", String.valueOf(port));
    try (DaemonProcess daemon = new DaemonProcess(directory, Map.of(), flags).start().awaitReady();
        FaultTraffic traffic = new FaultTraffic(kafka)) {
      kill(daemon, traffic, losses);
      traffic.assertAllDealtWithOnce(daemon);
      assertThat(daemon.process().terminate()).as(daemon.process().output()).isZero();
    }
  }

  private void kill(DaemonProcess daemon, FaultTraffic traffic, List<Loss> losses)
      throws Exception {
    traffic.awaitServed(daemon.process());
    for (int kill = 0; kill < losses.size(); kill++) {
      // A commit comes every 20 ms, so this hits every part of a transaction.
      Thread.sleep(random.nextInt(1_000));
      daemon.close();
      delete(daemon, losses.get(kill));
      daemon.start();
      if (kill % 3 == 2 && kill < losses.size() - 1) {
        // The next kill then comes while it starts, restores or catches up.
        daemon.process().awaitThat("being live", () -> daemon.status("/health/liveness") == 200);
      } else {
        report("kill -9, losing " + losses.get(kill), traffic.awaitServed(daemon.process()));
      }
    }
  }

  private static void delete(DaemonProcess daemon, Loss loss) throws IOException {
    if (loss != Loss.NOTHING) {
      Path data = daemon.dataDirectory();
      Path lost = loss == Loss.STORES ? data.resolve("state") : data;
      assertThat(lost).isDirectory();
      Utils.delete(lost.toFile());
    }
  }

  private static List<MemberDescription> members(KafkaSettings kafka) {
    try (Cluster cluster = Cluster.connect(kafka, Duration.ZERO)) {
      return cluster.members(kafka.topics().applicationId());
    }
  }

  private static void report(String fault, Duration wait) {
    System.out.printf("%s: served again after %s ms%n", fault, wait.toMillis());
  }
}
