package dev.minmove.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.kafka.broker.Ports;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.Topics;
import dev.minmove.testing.DaemonProcess;
import dev.minmove.testing.TestBroker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The disk of the data directory fills up under load. */
@Tag("long")
class FullDiskIT {
  private static final String CAUSE = "is full; make room";

  @TempDir Path directory;

  @Test
  void withTheEmbeddedBrokerItEndsSayingSoAndLosesNothing() throws IOException {
    int port = Ports.free();
    fillAndFree(
        KafkaSettings.of(Ports.LOOPBACK + ":" + port, Topics.DEFAULT_PREFIX),
        new DaemonProcess(directory, Map.of(), List.of("--kafka-port", String.valueOf(port))),
        FullDiskIT::assertEndsForTheDisk);
  }

  @Test
  void onAnOutsideClusterItSaysSoAndLosesNothing() throws IOException {
    KafkaSettings kafka = TestBroker.newTopics(4);
    // Its stores write seldom, so it may go on for a while.
    fillAndFree(
        kafka,
        DaemonProcess.on(kafka, directory),
        daemon ->
            daemon
                .process()
                .awaitThat("saying so", () -> daemon.process().output().contains(CAUSE)));
  }

  private static void fillAndFree(
      KafkaSettings kafka, DaemonProcess prepared, Consumer<DaemonProcess> whenFull)
      throws IOException {
    try (SmallDisk disk = new SmallDisk(prepared.dataDirectory());
        DaemonProcess daemon = prepared.through(disk.entry()).start().awaitReady();
        FaultTraffic traffic = new FaultTraffic(kafka, 20)) {
      traffic.awaitServed(daemon.process());

      disk.fill();
      whenFull.accept(daemon);
      daemon.close();
      disk.fill();
      assertEndsForTheDisk(daemon.start());
      disk.free();

      traffic.awaitServed(daemon.start().process());
      traffic.assertAllDealtWithOnce(daemon);
    }
  }

  private static void assertEndsForTheDisk(DaemonProcess daemon) {
    assertThat(daemon.process().awaitExit()).as(daemon.process().output()).isEqualTo(2);
    assertThat(daemon.process().output().lines()).last().asString().contains(CAUSE);
  }
}
